"""What each operator does to values, including values that are partly unknown."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from .deferred import Deferred
from .diagnostics import Span
from .limits import bounded
from .values import (
    Gap,
    Value,
    anywhere,
    as_array,
    combine,
    everywhere,
    merge,
    pointwise,
    restrict,
    select,
    with_gaps,
)

COMPARISONS: dict[str, Callable[..., Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "is": operator.eq,
    "is not": operator.ne,
}
PLAIN_OPERATORS: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
_EXACT: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    "+": lambda left, right: bounded(left + right),
    "-": lambda left, right: bounded(left - right),
    "*": lambda left, right: bounded(left * right),
}
TRUE, FALSE = Value(True), Value(False)
_NEUTRAL = {"+": 0, "-": 0, "*": 1}
_NUMBERS = (int, float, Fraction)


def compute(symbol: str, left: Value, right: Value) -> Value:
    if type(right) is Deferred and symbol == "-" and type(left) is Deferred and left.is_like(right):
        return left.less(right)
    # Many terms of a sum are a plain zero, and adding one would cost a pass over the grid.
    if (
        symbol in _NEUTRAL
        and type(right.data) in _NUMBERS
        and not right.gaps
        and right.data == _NEUTRAL[symbol]
    ):
        return left
    return combine(_EXACT[symbol], PLAIN_OPERATORS[symbol], left, right)


def _exact_quotient(dividend: Any, divisor: Any) -> Any:
    return bounded(Fraction(dividend) / divisor if isinstance(dividend, int) else dividend / divisor)


def divide(dividend: Value, divisor: Value, formula: Span) -> Value:
    """Division by zero is a gap, so that no NaN can slip through a comparison as a pass."""
    if divisor.data is not None and anywhere(zero := as_array(divisor.data) == 0):
        zero = np.asarray(zero)
        undefined = restrict({Gap("review", f"`{formula.text}` divides by zero"): zero}, ~divisor.unknown)
        divisor = Value(select(zero, Value(1), Value(divisor.data)).data, merge([divisor.gaps, undefined]))
    return combine(_exact_quotient, np.divide, dividend, divisor)


def negate(value: Value) -> Value:
    return pointwise(operator.not_, np.logical_not, [value])


def _connect(decisive: bool, left: Value, right: Callable[[], Value]) -> Value:
    """`or` when true is decisive, `and` when false is. One decisive side is enough."""
    if type(left.data) is bool and not left.gaps:
        return left if left.data is decisive else right()
    settled = left.is_surely(decisive)
    if everywhere(settled):
        return TRUE if decisive else FALSE
    other = right()
    if not left.gaps and not anywhere(settled):
        return other
    settled = settled | other.is_surely(decisive)
    return Value(settled if decisive else ~settled, restrict(merge([left.gaps, other.gaps]), ~settled))


def either(left: Value, right: Callable[[], Value]) -> Value:
    return _connect(True, left, right)


def both(left: Value, right: Callable[[], Value]) -> Value:
    return _connect(False, left, right)


def referring(
    connect: Callable[[Value, Callable[[], Value]], Value], left: Value, referral: Callable[[], Value]
) -> Value:
    """In `a or review("...")` the reason takes `a` to be false, so it is not told where `a` is unknown."""
    result = connect(left, referral)
    if not left.gaps:
        return result
    return Value(result.data, merge([left.gaps, restrict(result.gaps, ~left.unknown)]))


def choose(condition: Value, then: Callable[[], Value], otherwise: Callable[[], Value]) -> Value:
    """A branch that no cell takes is not computed."""
    if condition.data is None:
        return condition
    mask = condition.data
    if everywhere(mask):
        result = then()
    elif not anywhere(mask):
        result = otherwise()
    else:
        result = select(mask, then(), otherwise())
    if not condition.gaps:
        return result
    return with_gaps(Value(result.data, restrict(result.gaps, ~condition.unknown)), condition.gaps)


def fall_back(preferred: Value, fallback: Callable[[], Value]) -> Value:
    return select(preferred.unknown, fallback(), preferred) if preferred.gaps else preferred


UNARY: dict[str, Callable[[Value], Value]] = {
    "not": negate,
    "negative": lambda value: pointwise(operator.neg, operator.neg, [value]),
    "given": lambda value: Value(~value.unknown) if value.gaps else TRUE,
}
# These compute their second operand only if some cell needs it.
LAZY: dict[str, Callable[[Value, Callable[[], Value]], Value]] = {
    "and": both,
    "or": either,
    "otherwise": fall_back,
}
