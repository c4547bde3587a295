"""A value for one cell and time as a tree: each formula, its numbers, and where they came from."""

import datetime
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import assert_never

from ..core.builtins import CLOCKS, FOLDS
from ..core.registry import Doubt, Fold, Pointwise, Primitive, Shift
from ..core.types import Axis, Type
from ..core.vocabulary import Subject
from ..syntax import tree as s
from ..syntax.lookup import find_row
from .frames import Bound, Context, Frame, Point

# Where a fact came from, given the subject, the fact's name, the cell and the time.
Sources = Callable[[Subject, str, int, int], str]


@dataclass
class Step:
    """`unfold` fills in the working, and gives the steps that it rests on."""

    title: str
    value: str
    key: Hashable = None
    citation: str = ""
    reason: str = ""
    formula: str = ""
    numbers: str = ""
    source: str = ""
    label: str = ""
    # True of a step that only chose a branch.
    aside: bool = False
    unfold: Callable[["Step"], list["Step"]] = field(default=lambda _: [], repr=False)


def written(point: Point, unit: str) -> str:
    if point.gaps:
        return "unknown"
    if unit == "condition":
        return "yes" if point.data else "no"
    if isinstance(point.data, str):
        return point.data
    if unit == "date":
        return datetime.date.fromordinal(int(point.data)).isoformat()
    number = f"{float(point.data) * (100 if unit == 'rate' else 1) + 0.0:.6f}".rstrip("0").rstrip(".")
    number = "0" if number == "-0" else number
    if unit in ("years", "months", "days"):
        return f"{number} {unit[:-1] if number == '1' else unit}"
    return number + "%" * (unit == "rate")


def _when(axis: Axis, time: int) -> str:
    if axis is Axis.NONE:
        return ""
    return f" in year {time}" if axis is Axis.YEAR else f" at anniversary {time}" if time else " at issue"


def _asides(steps: Iterable[Step]) -> list[Step]:
    return [replace(each, aside=True) for each in steps]


class Explainer:
    def __init__(self, context: Context, sources: Sources) -> None:
        self.root, self.law, self._sources = context, context.law, sources
        # What each `repeat` met so far carries after each turn: its title, and the time last listed.
        self._carried: dict[Bound, tuple[str, int]] = {}

    def name(self, name: str, time: int, context: Context | None = None) -> Step:
        context, kind = context or self.root, self.law.value_types[name]
        time = time * (kind.axis is not Axis.NONE)
        point = context.point(context.scope.value(name), time)
        step = self._step(name, kind, point, time, context)
        step.key = (id(context), name, time)
        if context.scope.is_supposed(name):
            step.source = "supposed"
        elif name in self.law.exemptions:
            step.unfold = lambda _: self._exemptions(name, context)
        elif name in self.law.definitions:
            step.unfold = lambda into: self._definition(into, name, time, context)
        else:
            step.source = self._sources(context.scope.subject, name, context.cell, time)
        return step

    def expression(self, title: str, expr: s.Expr, time: int, frame: Frame | None = None) -> Step:
        frame = frame or self.root.frame
        step = self._step(title, self.law.types[expr], frame.point(expr, time), time, frame.context)
        step.unfold = lambda into: self._work(into, expr, time, frame)
        return step

    def _step(self, title: str, kind: Type, point: Point, time: int, context: Context) -> Step:
        lacking = "; ".join(("needs " if gap.kind == "input" else "") + gap.reason for gap in point.gaps)
        value = written(point, kind.unit) + f" ({lacking})" * bool(lacking)
        return Step(f"{title}{_when(kind.axis, time)} {context.label}".strip(), value)

    def _exemptions(self, group: str, context: Context) -> list[Step]:
        steps = []
        for each in self.law.exemptions[group]:
            assert each.applies
            step = self.expression(each.name, each.applies, 0, context.frame)
            steps.append(replace(step, citation=self.law.citations[each].text, reason=each.note))
        # Once an exemption applies, the others are beside the point.
        applies = any(each.value == "yes" for each in steps)
        return [replace(each, aside=applies and each.value != "yes") for each in steps]

    def _definition(self, step: Step, name: str, time: int, context: Context) -> list[Step]:
        origin, frame, reasons = context.origin(name, time), context.frame, []
        if origin is None:
            return []
        if provision := origin.provision:
            step.citation = self.law.citations[provision].text
            if origin.exception:
                step.reason = f"an exception in {provision.key}, when {origin.exception.when.span.text}"
                reasons = self._substituted(origin.exception.when, time, frame)[1]
            elif provision.dates and (provision in self.law.entries or len(self.law.definitions[name]) > 1):
                step.reason, reasons = self.version(provision, frame)
            elif any(each.target.name == name for each in provision.replacements):
                step.reason = f"the jurisdiction's own, in {provision.key}"
        if not origin.exception and (confirmed := self.law.confirmed.get(name)):
            step.citation, step.reason = confirmed, "the model's value, which this section confirms"
        elif not origin.exception and {None, provision and provision.dates} & {
            *self.law.unread.get(name, ())
        }:
            step.reason = "a stand-in, as the jurisdiction's own has not been read"
        return self._work(step, origin.body, time, frame) + _asides(reasons)

    def version(self, provision: s.Provision, frame: Frame) -> tuple[str, list[Step]]:
        """Why the provision's dates are met, and the steps that give those dates."""
        dates = provision.dates
        assert dates
        words, steps = [], []
        for word, expr in (
            (f"{dates.subject.name} is", dates.subject),
            ("from", dates.start),
            ("before", dates.before),
        ):
            if expr:
                words.append(f"{word} {written(frame.point(expr, 0), 'date')}")
                steps += [self.name(expr.name, 0, frame.context)] if isinstance(expr, s.Name) else []
        kind = "the jurisdiction's own, in" if provision in self.law.entries else "version"
        return f"{kind} {provision.key}: " + ", ".join(words), steps

    def _work(self, step: Step, expr: s.Expr, time: int, frame: Frame) -> list[Step]:
        step.formula = expr.span.text * (not isinstance(expr, s.Literal))
        numbers, steps = self._substituted(expr, time, frame)
        step.numbers = numbers * (numbers not in (expr.span.text, step.value))
        return steps

    def _substituted(self, expr: s.Expr, time: int, frame: Frame) -> tuple[str, list[Step]]:
        """The expression's text with numbers for its names, and the steps that give those numbers."""
        match expr:
            case s.Literal():
                return expr.span.text, []
            case s.Recurrence():
                return self._substituted(expr.step if time else expr.first, time, frame)
            case s.Operation():
                return self._operation(expr, time, frame)
            case s.Call():
                return self._called(expr, time, frame)
            case s.Name():
                steps = self._named(expr.name, time, frame)
            case s.Field():
                steps = [self._field(expr, time, frame), *_asides(self._steps(expr.record, time, frame))]
            case s.Index():
                position = frame.point(expr.position, time)
                steps = [] if position.gaps else self._steps(expr.series, int(position.data), frame)
                steps += _asides(self._steps(expr.position, time, frame))
            case s.Solve():
                at_root = frame.solved(expr) or frame
                steps = [*self._steps(expr.left, time, at_root), *self._steps(expr.right, time, at_root)]
            case s.Supposing() | s.Related():
                steps = [step for inner in frame.inside(expr) for step in self._steps(expr.body, time, inner)]
            case s.Repeat():
                steps = self._repeat(expr, time, frame)
            case _:
                assert_never(expr)
        return self._written(expr, time, frame), steps

    def _steps(self, expr: s.Expr, time: int, frame: Frame) -> list[Step]:
        return self._substituted(expr, time, frame)[1]

    def _written(self, expr: s.Expr, time: int, frame: Frame) -> str:
        return written(frame.point(expr, time), self.law.types[expr].unit)

    def _spliced(self, expr: s.Expr, parts: list[s.Expr], time: int, frame: Frame) -> tuple[str, list[Step]]:
        source, position, text = expr.span.source.text, expr.span.start, ""
        steps: list[Step] = []
        for part in parts:
            numbers, found = self._substituted(part, time, frame)
            if source[part.span.start] == "(" and " " in numbers and not numbers.startswith("("):
                numbers = f"({numbers})"
            text, position, steps = (
                text + source[position : part.span.start] + numbers,
                part.span.end,
                steps + found,
            )
        return " ".join((text + source[position : expr.span.end]).split()), steps

    def _operation(self, expr: s.Operation, time: int, frame: Frame) -> tuple[str, list[Step]]:
        first, *rest = expr.operands
        point = frame.point(first, time)
        if expr.operator == "if" and point.gaps:
            return "unknown", self._substituted(first, time, frame)[1]
        if expr.operator == "if" or (expr.operator == "otherwise" and point.gaps):
            numbers, steps = self._substituted(rest[0] if point.holds else rest[-1], time, frame)
            return numbers, steps + _asides(self._substituted(first, time, frame)[1])
        if expr.operator == "otherwise":
            return self._substituted(first, time, frame)
        if expr.operator in ("and", "or"):
            for side in expr.operands:
                found = frame.point(side, time)
                if not found.gaps and bool(found.data) is (expr.operator == "or"):
                    return self._substituted(side, time, frame)
        return self._spliced(expr, expr.operands, time, frame)

    def _named(self, name: str, time: int, frame: Frame) -> list[Step]:
        if name in CLOCKS:
            return []
        meaning = frame.meaning(name)
        if isinstance(meaning, Context):
            return [self.name(name, time, meaning)]
        if meaning in self._carried:
            return [] if time == self._carried[meaning][1] else [self._turn(meaning, time)]
        return self._steps(meaning.expr, time, meaning.frame)

    def _field(self, expr: s.Field, time: int, frame: Frame) -> Step:
        context, title = frame.context, f"{expr.kind} {self._written(expr.record, 0, frame)}'s {expr.field}"
        step = self._step(title, self.law.types[expr], frame.point(expr, time), time, context)
        step.key, step.source = step.title, self._sources(context.scope.subject, title, context.cell, time)
        return step

    def _repeat(self, expr: s.Repeat, time: int, frame: Frame) -> list[Step]:
        """The turns stand side by side, so that a long run of them does not make a deep tree."""
        turns = frame.turns(expr)
        bounds = [*self._steps(expr.first, time, frame), *self._steps(expr.last, time, frame)]
        for count, each in enumerate(turns):
            when = f"after {each.frame.turn}" if count else "at first"
            self._carried[each] = f"{expr.carried} {when}", time
        return [*(self._turn(each, time) for each in turns), *(_asides(bounds) if turns else bounds)]

    def _turn(self, carried: Bound, time: int) -> Step:
        step = self.expression(self._carried[carried][0], carried.expr, time, carried.frame)
        step.key = (carried, time * (self.law.types[carried.expr].axis is not Axis.NONE))
        return step

    def _called(self, expr: s.Call, time: int, frame: Frame) -> tuple[str, list[Step]]:
        match callee := self.law.callee(expr.callee.name):
            case Doubt():
                return expr.span.text, []
            case Pointwise():
                return self._spliced(expr, expr.arguments, time, frame)
            case Shift():
                moved = frame.shifted_from(callee, time)
                steps = [] if moved is None else self._steps(expr.arguments[0], moved, frame)
            case s.Function() | s.Table() | Fold() | Primitive():
                steps = [self._call(expr, time, frame)]
            case _:
                assert_never(callee)
        return self._written(expr, time, frame), steps

    def _call(self, expr: s.Call, time: int, frame: Frame) -> Step:
        kind, function = self.law.types[expr], self.law.callables.get(expr.callee.name)
        step = self._step(expr.span.text, kind, frame.point(expr, time), time, frame.context)
        step.key = (id(frame), expr, time * (kind.axis is not Axis.NONE))
        if owner := next((each for each in self.law.provisions if function in each.declarations), None):
            step.citation = self.law.citations[owner].text
        if isinstance(function, s.Function):
            step.unfold = lambda into: self._work(into, function.body, time, frame.inside(expr)[0])
            return step
        if function:
            keys = [frame.point(each, time) for each in self.law.arguments(expr)]
            row = None if any(key.gaps for key in keys) else find_row(function, *(key.data for key in keys))
            step.source = f"{PurePath(row.span.source.path).name}, line {row.span.line}" if row else ""
        step.unfold = lambda into: self._arguments(into, expr, time, frame)
        return step

    def _arguments(self, step: Step, expr: s.Call, time: int, frame: Frame) -> list[Step]:
        """A fold or a primitive reads whole series. One telling point of them is shown."""
        years, parts = frame.context.years, [*expr.arguments, *filter(None, [expr.where])]
        axes = {self.law.types[each].axis for each in parts}
        if expr.callee.name in FOLDS:
            time = self._witness(expr, range(Axis.ANNIVERSARY not in axes, years + 1), frame)
        elif self.law.types[expr].axis is Axis.ANNIVERSARY and Axis.ANNIVERSARY not in axes:
            time = min(time + 1, years)
        if axes != {Axis.NONE}:
            axis = Axis.ANNIVERSARY if Axis.ANNIVERSARY in axes else Axis.YEAR
            step.reason = f"over the whole series; its terms{_when(axis, time)} are shown"
        step.numbers, steps = self._spliced(expr, parts, max(time, Axis.ANNIVERSARY not in axes), frame)
        return steps

    def _witness(self, expr: s.Call, times: range, frame: Frame) -> int:
        """The first point that gives the fold its value, or failing one, the first that it takes in."""
        included = [t for t in times if not expr.where or frame.point(expr.where, t).holds] or [times[0]]
        result = frame.point(expr, 0).data
        return next((t for t in included if frame.point(expr.arguments[0], t).data == result), included[0])
