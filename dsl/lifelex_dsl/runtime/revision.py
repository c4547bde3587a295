"""A scope in which one fact takes value after value, and only what that changes is computed again.

Each value remembers what it read. One that comes out as before stops the change from spreading, so that
two dates under the same versions and rates share all of their heavy work.
"""

from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache, partial
from typing import Any, TypeVar

import numpy as np

from ..compile.law import Law
from ..core.deferred import Deferred
from ..core.limits import Budget
from ..core.values import Coded, Value
from ..core.vocabulary import Subject
from ..syntax import tree as s
from .scope import Scope

T = TypeVar("T")

# For each set of names that is supposed, how many scopes are kept.
_KEPT = 3


def _same_data(one: Any, other: Any) -> bool:
    if type(one) is not type(other):
        return False
    if isinstance(one, Coded):
        return one.options == other.options and np.array_equal(one.index, other.index)
    return one is other or bool(np.array_equal(one, other) if isinstance(one, np.ndarray) else one == other)


def _same(one: Any, other: Any) -> bool:
    if one is other or not all(
        isinstance(each, Value) and not isinstance(each, Deferred) for each in (one, other)
    ):
        return one is other
    return (
        _same_data(one.data, other.data)
        and one.gaps.keys() == other.gaps.keys()
        and all(_same_data(mask, other.gaps[gap]) for gap, mask in one.gaps.items())
    )


@lru_cache(1024)
def _goes_outside(law: Law, new: frozenset[str], old: frozenset[str]) -> bool:
    """Two suppositions that do not touch give the same in either order. The wider is best shared."""

    def reach(names: frozenset[str]) -> set[str]:
        return {*names, *(name for name, needs in law.rests_on.items() if not names.isdisjoint(needs))}

    return reach(new).isdisjoint(old) and reach(old).isdisjoint(new) and len(reach(new)) > len(reach(old))


class _Node:
    __slots__ = ("checked", "compute", "reads", "value")

    def __init__(self, compute: Callable[[], Any]) -> None:
        self.compute, self.checked = compute, -1
        self.value: Any = None
        # Only those reads that the fact can change, each with the value that was seen.
        self.reads: list[tuple[_Node, Any]] | None = None


class _History:
    def __init__(self, fact: str) -> None:
        self.fact, self.revision = fact, 0
        self.given = _Node(lambda: None)
        self.reads: list[tuple[_Node, Any]] = []

    def current(self, node: _Node) -> Any:
        if node.checked != self.revision:
            if node.reads is None or self._any_changed(node.reads):
                outer, self.reads = self.reads, []
                try:
                    value = node.compute()
                    node.reads = self.reads
                finally:
                    self.reads = outer
                node.value = node.value if _same(node.value, value) else value
            node.checked = self.revision
        return node.value

    def _any_changed(self, reads: list[tuple[_Node, Any]]) -> bool:
        revision = self.revision
        for each, seen in reads:
            if (each.value if each.checked == revision else self.current(each)) is not seen:
                return True
        return False

    def read(self, node: _Node) -> Any:
        value = self.current(node)
        if node.reads or node is self.given:
            self.reads.append((node, value))
        return value


class RevisedScope(Scope):
    """The related subjects take the same value of the fact."""

    def __init__(
        self, law: Law, subject: Subject, fact: "str | _History", budget: Budget | None = None
    ) -> None:
        super().__init__(law, subject, budget)
        self._history = _History(fact) if isinstance(fact, str) else fact
        self._nodes: dict[Hashable, _Node] = {}
        self._inner: dict[frozenset[str], list[RevisedScope]] = {}

    def revise(self, value: Value) -> None:
        history = self._history
        history.revision += 1
        history.given.value, history.given.checked, history.reads = value, history.revision, []
        self.budget.renew()

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Gives the very object that it gave before, for as long as what that rests on is unchanged."""
        node = self._nodes.get(key) or self._nodes.setdefault(key, _Node(compute))
        found: T = self._history.read(node)
        return found

    def is_settled(self, key: Hashable) -> bool:
        """Whether something that was asked for is beyond the reach of the fact."""
        return key in self._nodes and self._nodes[key].reads == []

    def value(self, name: str) -> Value:
        if name in self._held:
            return self._values[name]
        if name == self._history.fact and not self._outer:
            found: Value = self._history.read(self._history.given)
            return found
        return self.remember(name, partial(self._compute, name))

    def evaluate(self, expr: s.Expr) -> Value:
        """Remembered too, so that a verdict is not judged again when its tests come out as before."""
        return self.remember(expr, partial(super().evaluate, expr))

    def covers(self, dates: s.Dates | None) -> Value:
        return self.remember(dates, partial(self._covered, dates))

    def supposing(self, values: Mapping[str, Value]) -> Scope:
        # A name that tries values for itself has none yet to compare them with.
        is_trial = any(name in self.law.rests_on.get(name, ()) for name in values)
        if not is_trial and all(_same(self.value(name), value) for name, value in values.items()):
            return self
        if self._outer and _goes_outside(self.law, frozenset(values), self._supposed):
            return self._outer.supposing(values).supposing(
                {name: self._held[name] for name in self._supposed}
            )
        kept = self._inner.setdefault(frozenset(values), [])
        for inner in kept:
            if all(_same(inner._values[name], value) for name, value in values.items()):
                return inner
        made = self._supposing(values)
        assert isinstance(made, RevisedScope)
        kept.append(made)
        if len(kept) > _KEPT:
            kept.pop(0)._forget()
        return made

    def _scope_of(self, subject: Subject) -> Scope:
        return RevisedScope(self.law, subject, self._history, self.budget)

    def _forget(self) -> None:
        for inner in (each for kept in self._inner.values() for each in kept):
            inner._forget()
        self._nodes.clear()
        self._inner.clear()

    def close(self) -> None:
        """Frees the arrays now. They lie in cycles, which the collector would come to only much later."""
        for scope in (each for scopes in self._related.values() for each in scopes):
            assert isinstance(scope, RevisedScope)
            scope.close()
        self._forget()
        self._history.reads = []
