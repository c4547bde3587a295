"""The functions that every host gets, each with its one entry."""

import datetime
import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np

from . import formulas, series
from .formulas import FALSE, ONE, TRUE, ZERO, call, infix
from .registry import Builtin, Doubt, Fold, InPlace, Lagged, Pointwise, Primitive, RowByRow, Shift
from .types import ORDERED, Axis, Type
from .values import Floats, Gap, Value, combine, pointwise, restrict

# Keeps a float that should be a whole number of steps from being rounded past it.
_NOISE = 1e-9
_HALF = Fraction(1, 2)


def _rounding(down: bool, offset: Fraction) -> Pointwise:
    def vectorised(value: Any, step: Any) -> Any:
        steps = value / step + float(offset)
        return (np.floor(steps + _NOISE) if down else np.ceil(steps - _NOISE)) * step + 0.0

    def exact(value: Any, step: Any) -> Any:
        if isinstance(value, float):
            return float(vectorised(value, float(step)))
        return (math.floor if down else math.ceil)(Fraction(value) / step + offset) * step

    return Pointwise(
        partial(pointwise, exact, vectorised), partial(formulas.rounding, not down, bool(offset)), arity=2
    )


class _Floored(Value):
    """Statutes floor at zero again and again, and once is enough."""

    __slots__ = ()


def _greater(one: Value, other: Value) -> Value:
    if type(one.data) is not int or one.data or one.gaps:
        return combine(max, np.maximum, one, other)
    if type(other) is _Floored:
        return other
    floored = combine(max, np.maximum, one, other)
    return _Floored(floored.data, floored.gaps)


def _total(data: Floats, included: Any, count: Any) -> Any:
    return data.sum(axis=0, where=included)


def _average(data: Floats, included: Any, count: Any) -> Any:
    return data.sum(axis=0, where=included) / np.maximum(count, 1)


def _extreme(pick: Callable[..., Any], start: float, data: Floats, included: Any, count: Any) -> Any:
    return np.where(count > 0, pick(data, axis=0, where=included, initial=start), 0.0)


def _logarithm(value: float) -> float | Gap:
    return math.log(value) if value > 0 else Gap("review", "the logarithm of a number that is not positive")


def _run_length(values: Floats, counted: Any) -> Value:
    """For each year, the length of the run of equal values that it lies in, among the counted years."""
    position = np.arange(len(values))[:, None]
    edge = np.ones((len(values) + 1, values.shape[1]), dtype=bool)
    edge[1:-1] = (values[1:] != values[:-1]) | ~counted[1:] | ~counted[:-1]
    first = np.maximum.accumulate(np.where(edge[:-1], position, 0))
    last = np.minimum.accumulate(np.where(edge[1:], position, len(values))[::-1])[::-1]
    return Value(
        last - first + 1.0, restrict({Gap("review", "a year outside every run"): ~counted}, np.True_)
    )


def _latest(values: Floats, marked: Any) -> Floats:
    """For each year, the value in the last marked year so far, or in the first year if none is."""
    rows = np.maximum.accumulate(np.where(marked, np.arange(len(values))[:, None], 0))
    return np.take_along_axis(values, rows, axis=0)


def _delayed(values: Floats, years: Floats) -> Floats:
    rows = np.arange(len(values))[:, None] - years.astype(np.intp)
    inside = (rows >= 0) & (rows < len(values))
    return np.where(inside, np.take_along_axis(values, rows * inside, axis=0), 0.0)


_AMOUNTS, _CONDITIONS = Type("amount", Axis.YEAR), Type("condition", Axis.YEAR)
AT_START = Shift(Axis.ANNIVERSARY, Axis.YEAR, -1, "start")

BUILTINS: dict[str, Builtin] = {
    "min": Pointwise(partial(reduce, partial(combine, min, np.minimum)), partial(call, "MIN"), units=ORDERED),
    "max": Pointwise(partial(reduce, _greater), partial(call, "MAX"), units=ORDERED),
    "abs": Pointwise(partial(pointwise, abs, np.abs), partial(call, "ABS"), arity=1, notation="|{}|"),
    "round_down": _rounding(True, Fraction(0)),
    "round_up": _rounding(False, Fraction(0)),
    "round_half_up": _rounding(True, _HALF),
    "round_half_down": _rounding(False, -_HALF),
    "sum": Fold(partial(series.reduce, _total, needs_one=False), partial(call, "SUM"), "+", "Σ"),
    "average": Fold(partial(series.reduce, _average), partial(call, "AVERAGE")),
    "largest": Fold(partial(series.reduce, partial(_extreme, np.ndarray.max, -np.inf)), partial(call, "MAX")),
    "smallest": Fold(partial(series.reduce, partial(_extreme, np.ndarray.min, np.inf)), partial(call, "MIN")),
    "all": Fold(
        partial(series.settle, False), lambda terms: infix("is", [call("COUNTIF", terms, FALSE), ZERO]), "and"
    ),
    "any": Fold(
        partial(series.settle, True), lambda terms: infix(">", [call("COUNTIF", terms, TRUE), ZERO]), "or"
    ),
    "at_start": AT_START,
    "at_end": Shift(Axis.ANNIVERSARY, Axis.YEAR, 0, "end"),
    "year_ahead": Shift(Axis.YEAR, Axis.ANNIVERSARY, 1, "year ahead"),
    "year_ended": Shift(Axis.YEAR, Axis.ANNIVERSARY, 0, "year ended"),
    "review": Doubt("review"),
    "missing": Doubt("input"),
    "running_count": Primitive(
        {"marked": _CONDITIONS},
        Type("number", Axis.YEAR),
        lambda marked: marked.cumsum(axis=0),
        RowByRow(lambda marked, before: infix("+", [before, call("IF", marked, ONE, ZERO)])),
    ),
    "latest": Primitive(
        {"x": _AMOUNTS, "marked": _CONDITIONS},
        _AMOUNTS,
        _latest,
        RowByRow(lambda x, marked, before: call("IF", marked, x, before)),
    ),
    "delayed": Primitive({"x": _AMOUNTS, "years": Type("years")}, _AMOUNTS, _delayed, Lagged()),
    "ln": Primitive({"x": Type("rate")}, Type("rate"), _logarithm, InPlace(partial(call, "LN")), scalar=True),
    "year_of": Primitive(
        {"date": Type("date")},
        Type("number"),
        lambda day: datetime.date.fromordinal(int(day)).year,
        scalar=True,
    ),
    "run_length": Primitive({"x": _AMOUNTS, "counted": _CONDITIONS}, Type("years", Axis.YEAR), _run_length),
}
CLOCKS = {"year": Type("years", Axis.YEAR), "anniversary": Type("years", Axis.ANNIVERSARY)}
FOLDS = {name: each for name, each in BUILTINS.items() if isinstance(each, Fold)}
UNDECIDED_FORMS = frozenset(name for name, each in BUILTINS.items() if isinstance(each, Doubt))
