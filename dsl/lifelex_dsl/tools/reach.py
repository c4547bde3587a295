"""Records which expressions an evaluation reaches, and which way each condition goes."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from ..compile.law import Law
from ..core.values import Value, anywhere
from ..runtime.environment import Environment
from ..runtime.evaluator import Code, Local
from ..syntax import tree as s
from ..syntax.walking import expressions, rules_in


@dataclass
class Reach:
    evaluated: set[s.Expr] = field(default_factory=set)
    # Each condition, with a value that it surely had for some cell and year.
    went: set[tuple[s.Expr, bool]] = field(default_factory=set)
    tables: set[s.Table] = field(default_factory=set)

    def add(self, other: "Reach") -> None:
        self.evaluated |= other.evaluated
        self.went |= other.went
        self.tables |= other.tables


class Recorder:
    def __init__(self) -> None:
        self._reach = Reach()

    def take(self) -> Reach:
        """What was reached since it was last taken."""
        reach, self._reach = self._reach, Reach()
        return reach

    @contextmanager
    def watching(self, laws: Iterable[Law]) -> Iterator[None]:
        watched = list(laws)
        for law in watched:
            law.watch, law.compiled = self._wrap, {}
        try:
            yield
        finally:
            for law in watched:
                law.watch, law.compiled = None, {}

    def _wrap(self, expr: s.Expr, code: Code) -> Code:
        def run(scope: Environment, local: Local) -> Value:
            reach, value = self._reach, code(scope, local)
            reach.evaluated.add(expr)
            if isinstance(expr, s.Call) and isinstance(
                table := scope.law.callables.get(expr.callee.name), s.Table
            ):
                reach.tables.add(table)
            if scope.law.types[expr].unit == "condition":
                reach.went.update((expr, way) for way in (True, False) if anywhere(value.is_surely(way)))
            return value

        return run


class Branch(NamedTuple):
    condition: s.Expr
    way: bool

    def in_words(self) -> str:
        return f"`{self.condition.span.text}` is never {str(self.way).lower()}"


def branches_of(file: s.File) -> list[Branch]:
    """Both ways of each condition that chooses: `if`, `applies when`, `where` and an exception's `when`."""
    conditions = [
        each.operands[0]
        for each in expressions(rules_in(file))
        if isinstance(each, s.Operation) and each.operator == "if"
    ]
    for provision in (each for each in file.provisions if not each.listings):
        guards = [provision.applies, *(each.where for each in provision.requirements)]
        conditions += [each for each in guards if each] + [each.when for each in provision.exceptions]
    return [
        Branch(each, way) for each in conditions if not isinstance(each, s.Literal) for way in (True, False)
    ]
