"""The functions that every host gets."""

import datetime
import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from .series import REDUCERS, SHIFTS
from .types import Axis, Type
from .values import Floats, Gap, Value, combine, restrict
from .vocabulary import Primitive

# Keeps a float that should be a whole number of steps from being rounded past it.
_NOISE = 1e-9
_HALF = Fraction(1, 2)


def _rounding(down: bool, offset: Fraction) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def vectorised(value: Any, step: Any) -> Any:
        steps = value / step + float(offset)
        return (np.floor(steps + _NOISE) if down else np.ceil(steps - _NOISE)) * step + 0.0

    def exact(value: Any, step: Any) -> Any:
        if isinstance(value, float):
            return float(vectorised(value, float(step)))
        return (math.floor if down else math.ceil)(Fraction(value) / step + offset) * step

    return exact, vectorised


# Name to the exact and the vectorised form. All arguments and the result share one unit.
ROUNDINGS = {
    "round_down": _rounding(True, Fraction(0)),
    "round_up": _rounding(False, Fraction(0)),
    "round_half_up": _rounding(True, _HALF),
    "round_half_down": _rounding(False, -_HALF),
}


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


EXTREMES: dict[str, Callable[[Value, Value], Value]] = {
    "min": partial(combine, min, np.minimum),
    "max": _greater,
}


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
PRIMITIVES = {
    "running_count": Primitive(
        (_CONDITIONS,), Type("number", Axis.YEAR), lambda marked: marked.cumsum(axis=0)
    ),
    "latest": Primitive((_AMOUNTS, _CONDITIONS), _AMOUNTS, _latest),
    "delayed": Primitive((_AMOUNTS, Type("years")), _AMOUNTS, _delayed),
    "ln": Primitive((Type("rate"),), Type("rate"), _logarithm, scalar=True),
    "year_of": Primitive(
        (Type("date"),), Type("number"), lambda day: datetime.date.fromordinal(int(day)).year, scalar=True
    ),
    "run_length": Primitive((_AMOUNTS, _CONDITIONS), Type("years", Axis.YEAR), _run_length),
}
CLOCKS = {"year": Type("years", Axis.YEAR), "anniversary": Type("years", Axis.ANNIVERSARY)}
UNDECIDED_FORMS = ("review", "missing")
FUNCTION_NAMES = frozenset({*ROUNDINGS, *EXTREMES, *REDUCERS, *SHIFTS, *UNDECIDED_FORMS, "abs"})
