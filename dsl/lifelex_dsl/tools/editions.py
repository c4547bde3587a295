"""A law on one day: the versions in force, and each formula with what the day settles worked out."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..compile.dependencies import names_behind, written_for
from ..compile.law import Law
from ..core.builtins import CLOCKS
from ..core.operators import both
from ..core.types import Axis
from ..core.values import Value
from ..core.vocabulary import Known
from ..runtime.scope import Scope
from ..syntax import tree as s
from ..trace.explanation import written
from ..trace.frames import Context, Point

_STRING_OR_COMMENT = re.compile(r'("[^"\n]*")|#[^\n]*')


class Day(NamedTuple):
    """The fact that holds the date, and its value. The law's own dates may rest on the `choices`."""

    fact: str
    ordinal: int
    choices: Mapping[str, Value]

    def subject(self) -> Known:
        return Known(1, {**self.choices, self.fact: Value(self.ordinal)})


def without_comments(text: str) -> str:
    return " ".join(_STRING_OR_COMMENT.sub(lambda found: found[1] or "", text).split())


class Edition:
    """Without a day, every version is in force and nothing is worked out."""

    def __init__(self, law: Law, day: Day | None) -> None:
        self.law, self.day = law, day
        self._context = Context(Scope(law, day.subject()), 0) if day else None
        self._is_settled: dict[str, bool] = {}

    def has(self, provision: s.Provision) -> bool | None:
        """None where that rests on more than the day."""
        if self._context is None:
            return True
        scope = self._context.scope
        covered = both(
            scope.covers(self.law.enacted_for.get(provision)), lambda: scope.covers(provision.dates)
        )
        point = self._context.point(covered, 0)
        return None if point.gaps else point.holds

    def dates(self, dates: s.Dates) -> str:
        words = [f"for {dates.subject.name}"]
        for word, bound in (("from", dates.start), ("before", dates.before)):
            if bound:
                point = (
                    self._context.frame.point(bound, 0)
                    if self._context and isinstance(bound, s.Name)
                    else None
                )
                words.append(
                    f"{word} {bound.span.text}"
                    + (f" ({written(point, 'date')})" if point and not point.gaps else "")
                )
        return " ".join(words)

    def text(self, expr: s.Expr, local: frozenset[str] = frozenset()) -> str:
        if point := self._settled(expr, local):
            unit = self.law.types[expr].unit
            if unit == "condition" or isinstance(point.data, str):
                return str(point.holds).lower() if unit == "condition" else f'"{point.data}"'
            return "age " * (unit == "age") + written(point, unit)
        if isinstance(expr, s.Repeat):
            local |= {expr.counter, expr.carried}
        elif self.day and _is_of_another_day(expr, self.day):
            return without_comments(expr.span.source.text[expr.span.start : expr.span.end])
        children = sorted(
            (each for each in expr.children() if each.span != expr.span), key=lambda each: each.span.start
        )
        source, texts = expr.span.source.text, [self.text(each, local) for each in children]
        if self.day and isinstance(expr, s.Operation) and (kept := _kept(expr, texts)) is not None:
            before = source[expr.span.start : children[kept].span.start].rstrip()
            is_bracketed = expr.operator != "if" and before.endswith("(") and " " in texts[kept]
            return f"({texts[kept]})" if is_bracketed else texts[kept]
        edges = [expr.span.start, *(edge for each in children for edge in each.span[1:]), expr.span.end]
        between = [source[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        text = without_comments("".join(a + b for a, b in zip(between, [*texts, ""], strict=True)))
        return {"not true": "false", "not false": "true"}.get(text, text) if self.day else text

    def _settled(self, expr: s.Expr, local: frozenset[str]) -> Point | None:
        if (
            not self._context
            or not self.day
            or expr not in self.law.types
            or self.law.types[expr].axis is not Axis.NONE
        ):
            return None
        names = set(expr.names_within())
        if names & local or not all(map(self._rests_on_the_day_alone, names)):
            return None
        if self.day.fact not in names_behind(self.law, [expr]):
            return None
        point = self._context.frame.point(expr, 0)
        return None if point.gaps else point

    def _rests_on_the_day_alone(self, name: str) -> bool:
        assert self.day
        if name not in self._is_settled:
            law, function = self.law, self.law.callables.get(name)
            self._is_settled[name] = False
            names = {each for part in written_for(law, name) for each in part.names_within()}
            if name in law.definitions and law.value_types[name].unit == "date":
                names -= self.day.choices.keys()
            if isinstance(function, s.Function):
                names -= {each.name for each in function.parameters}
                names -= self.day.choices.keys() if function.type.unit == "date" else set()
            is_given = any(name in each for each in (CLOCKS, law.vocabulary.facts, law.vocabulary.relations))
            primitive = law.vocabulary.primitives.get(name)
            self._is_settled[name] = name == self.day.fact or not (
                is_given
                or (primitive and primitive.takes_subject)
                or not all(map(self._rests_on_the_day_alone, names))
            )
        return self._is_settled[name]


def _is_of_another_day(expr: s.Expr, day: Day) -> bool:
    supposed = [each.name for each in expr.names] if isinstance(expr, s.Supposing) else []
    return isinstance(expr, s.Related) or day.fact in supposed


def _kept(expr: s.Operation, texts: list[str]) -> int | None:
    """The operand that is all that is left, once another is known to be true or false."""
    truths = [{"true": True, "false": False}.get(each.strip("()")) for each in texts]
    if expr.operator == "if" and truths[0] is not None:
        return 1 if truths[0] else 2
    if expr.operator in ("and", "or"):
        for position, truth in enumerate(truths):
            if truth is not None:
                return position if truth is (expr.operator == "or") else 1 - position
    return None
