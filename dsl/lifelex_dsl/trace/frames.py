"""Follows an evaluation step by step for one cell: what explanations and spreadsheets both walk."""

import math
from collections.abc import Iterator, Mapping
from copy import copy
from fractions import Fraction
from itertools import tee
from typing import Any, NamedTuple

import numpy as np

from ..core.registry import Shift
from ..core.types import Axis
from ..core.values import Coded, Gap, Value
from ..runtime.evaluator import code_of
from ..runtime.scope import Origin, Scope
from ..syntax import tree as s


class Point(NamedTuple):
    """A value for one cell, in year or at anniversary `time`."""

    data: Any
    gaps: list[Gap]

    @property
    def holds(self) -> bool:
        return not self.gaps and bool(self.data)


class Bound(NamedTuple):
    """An expression, and the frame in which its names have their meaning."""

    expr: s.Expr
    frame: "Frame"


class Context:
    """A subject under some suppositions, seen from one cell."""

    def __init__(
        self,
        scope: Scope,
        cell: int,
        label: str = "",
        outer: "Context | None" = None,
        supposed: Mapping[str, Bound] | None = None,
    ) -> None:
        self.scope, self.law, self.cell, self.label = scope, scope.law, cell, label
        self.years = scope.subject.years
        self.frame = Frame(self, {}, {})
        self._outer, self._supposed = outer, supposed or {}
        self._related: dict[str, list[Context]] = outer._related if outer else {}
        self._origins: dict[str, Iterator[Origin]] = {}

    def point(self, value: Value, time: int) -> Point:
        gaps = [gap for gap, mask in value.gaps.items() if self._at(mask, time)]
        return Point(None if gaps else self._at(value.data, time), gaps)

    def _at(self, data: Any, time: int) -> Any:
        if isinstance(data, Coded):
            return data.options[data.index[self.cell]]
        if isinstance(data, np.ndarray) and data.ndim == 2:
            data = data[max(0, min(time, self.years) - (len(data) == self.years))]
        if isinstance(data, np.ndarray) and data.ndim == 1:
            data = data[self.cell if len(data) > 1 else 0]
        return data.item() if isinstance(data, np.generic | np.ndarray) else data

    def owner(self, name: str) -> "Bound | Context":
        """What a name is supposed to be, or else the context in which it is computed."""
        if name in self._supposed:
            return self._supposed[name]
        if self._outer and (self.scope.is_supposed(name) or self.scope.inherits(name)):
            return self._outer.owner(name)
        return self

    def related(self, relation: str) -> list["Context"]:
        if relation not in self._related:
            scopes = self.scope.related(relation)
            numbered = [f"{relation} {n}" if len(scopes) > 1 else relation for n in range(1, len(scopes) + 1)]
            pairs = zip(scopes, numbered, strict=True)
            self._related[relation] = [Context(each, self.cell, f"of {label}") for each, label in pairs]
        return self._related[relation]

    def origin(self, name: str, time: int) -> Origin | None:
        """The first that may hold at that time. None if no version covers the date."""
        if name not in self._origins:
            # A copy of a tee starts again, and the scope is asked for each origin once.
            (self._origins[name],) = tee(self.scope.origins(name), 1)
        points = ((each, self.point(each.holds, time)) for each in copy(self._origins[name]))
        return next((each for each, point in points if point.gaps or point.data), None)


class Frame:
    """A context, and the arguments of the function or the turn of the `repeat` that is being read."""

    def __init__(
        self, context: Context, arguments: Mapping[str, Bound], values: Mapping[str, Value], turn: str = ""
    ) -> None:
        self.context, self.arguments, self.turn = context, arguments, turn
        self._local = values
        self._values: dict[s.Expr, Value] = {}
        self._inner: dict[s.Expr, list[Frame]] = {}

    def value(self, expr: s.Expr) -> Value:
        if expr not in self._values:
            self._values[expr] = code_of(self.context.law, expr)(self.context.scope, self._local)
        return self._values[expr]

    def point(self, expr: s.Expr, time: int) -> Point:
        return self.context.point(self.value(expr), time)

    def shifted_from(self, shift: Shift, time: int) -> int | None:
        """The time that a shift reads on its argument, or None where that series has ended or not begun."""
        moved, first = time + shift.offset, shift.takes is Axis.YEAR
        return moved if first <= moved <= self.context.years else None

    def meaning(self, name: str) -> "Bound | Context":
        return self.arguments.get(name) or self.context.owner(name)

    def inside(self, expr: s.Call | s.Supposing | s.Related) -> list["Frame"]:
        """The frames in which the body of a function, a supposition or a relation is read."""
        if expr not in self._inner:
            self._inner[expr] = self._enter(expr)
        return self._inner[expr]

    def solved(self, expr: s.Solve) -> "Frame | None":
        """The frame in which the unknown has the value that was found, if one was."""
        if (found := self.point(expr, 0)).gaps:
            return None
        if expr not in self._inner:
            name, context = expr.unknown.name, self.context
            literal = s.Literal(expr.unknown.span, Fraction(found.data), context.law.types[expr].unit)
            label = f"{context.label} with {name} as solved".strip()
            scope = context.scope.supposing({name: self.value(expr)})
            inner = Context(scope, context.cell, label, context, {name: Bound(literal, self)})
            self._inner[expr] = [Frame(inner, self.arguments, self._local, self.turn)]
        return self._inner[expr][0]

    def turns(self, expr: s.Repeat) -> list[Bound]:
        """What is carried at first, and after each turn. Empty if their number is unknown."""
        first, last = self.point(expr.first, 0), self.point(expr.last, 0)
        if first.gaps or last.gaps:
            return []
        if expr not in self._inner:
            self._inner[expr], carried = [], Bound(expr.initial, self)
            for count in range(math.ceil(first.data), math.floor(last.data) + 1):
                counter = Bound(s.Literal(expr.first.span, Fraction(count), "number"), self)
                bound = {expr.counter: counter, expr.carried: carried}
                values = {name: each.frame.value(each.expr) for name, each in bound.items()}
                turn = f"{self.turn}, {expr.counter} = {count}".removeprefix(", ")
                inner = Frame(self.context, {**self.arguments, **bound}, {**self._local, **values}, turn)
                self._inner[expr].append(inner)
                carried = Bound(expr.step, inner)
        return [Bound(expr.initial, self), *(Bound(expr.step, each) for each in self._inner[expr])]

    def _enter(self, expr: s.Call | s.Supposing | s.Related) -> list["Frame"]:
        context, local = self.context, self._local
        if isinstance(expr, s.Related):
            return [
                Frame(each, self.arguments, local, self.turn) for each in context.related(expr.relation.name)
            ]
        if isinstance(expr, s.Call):
            names, exprs = list(context.law.parameters(expr.callee.name)), context.law.arguments(expr)
        else:
            names, exprs = [each.name for each in expr.names], expr.values
        bound = {name: Bound(each, self) for name, each in zip(names, exprs, strict=True)}
        values = {name: self.value(each.expr) for name, each in bound.items()}
        if isinstance(expr, s.Call):
            return [Frame(context, bound, values, self.turn)]
        changes = ", ".join(f"{name} = {each.expr.span.text}" for name, each in bound.items())
        label = f"{context.label} with {changes}".strip()
        inner = Context(context.scope.supposing(values), context.cell, label, context, bound)
        return [Frame(inner, self.arguments, local, self.turn)]
