"""Scopes for members of cells that have facts of their own.

What rests on none of those facts is computed for the cells, and handed to each member.
"""

import weakref
from collections import ChainMap
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..compile.law import Law
from ..compile.window import Given
from ..core.values import Coded, Value, restrict
from ..core.vocabulary import Subject
from ..syntax import tree as s
from .scope import Scope


class MemberScope(Scope):
    """For members that need the whole time axis."""

    def __init__(
        self, cells: Scope, index: NDArray[np.intp], subject: Subject, own: Mapping[str, Value]
    ) -> None:
        """`index` has each member's cell. The `subject` gives only the members' size and years."""
        super().__init__(cells.law, subject)
        self._cells, self._index, self._own = cells, index, own
        self._values.update(own)
        # By the identity of each value that was handed down, the cells' own.
        self._origins: ChainMap[int, Value] = ChainMap()

    def _handed_down(self, value: Value) -> Value:
        def spread(data: Any) -> Any:
            if isinstance(data, Coded):
                return Coded(data.options, data.index[self._index])
            is_by_cell = np.ndim(data) > 0 and (data.shape[-1] > 1 or data.ndim == 1)
            return data.take(self._index, axis=-1, mode="clip") if is_by_cell else data

        gaps = {gap: spread(mask) for gap, mask in value.gaps.items()}
        handed = Value(spread(value.data), restrict(gaps, np.True_))
        self._origins[id(handed)] = value
        return handed

    def _compute(self, name: str) -> Value:
        if self._outer and self.inherits(name):
            return self._outer.value(name)
        if self._own.keys().isdisjoint(self.law.rests_on.get(name, ())):
            return self._handed_down(self._cells.value(name))
        return super()._compute(name)

    def _supposing(self, values: Mapping[str, Value]) -> Scope:
        """What is the same for a whole cell is supposed of the cells, so that their work is still shared."""
        shared = {
            name: self._origins.get(id(value), value)
            for name, value in values.items()
            if id(value) in self._origins or not (value.gaps or isinstance(value.data, np.ndarray | Coded))
        }
        own = {name: value for name, value in {**self._own, **values}.items() if name not in shared}
        cells = self._cells.supposing(shared) if shared else self._cells
        inner = MemberScope(cells, self._index, self.subject, own)
        # Weakly, or a batch's arrays would lie in a cycle, and wait for the collector.
        inner._outer, inner._origins = weakref.proxy(self), self._origins.new_child()
        inner._supposed, inner._held = frozenset(values), {**self._held, **values}
        inner._values.update(inner._held)
        return inner

    def related(self, relation: str) -> list[Scope]:
        return [MemberScope(each, self._index, self.subject, {}) for each in self._cells.related(relation)]


class WindowScope(Scope):
    """The subject has one year. `look_up` gives what was computed beforehand, or None."""

    def __init__(self, law: Law, subject: Subject, look_up: Callable[[Given], Value | None]) -> None:
        super().__init__(law, subject)
        self._look_up = look_up

    def evaluate(self, expr: s.Expr) -> Value:
        return self._look_up(expr.name if isinstance(expr, s.Name) else expr) or super().evaluate(expr)

    def _compute(self, name: str) -> Value:
        return self._look_up(name) or super()._compute(name)
