"""Bounds on rule files and on their evaluation, far above what a law needs."""

import math
from typing import Any

from .diagnostics import RuleError, Span, error

FILE_BYTES = 2 * 2**20
FOLDER_BYTES = 16 * 2**20
MOST_REPEATS = 10_000
MOST_STEPS = 100_000
_EXACT_BITS, _WHOLE_BITS = 4_000, 1_000


def bounded(number: Any) -> Any:
    """An exact number that grows long becomes a float. One that no float can hold raises OverflowError."""
    if isinstance(number, float):
        if math.isinf(number):
            raise OverflowError
        return number
    below = number.denominator.bit_length()
    if number.numerator.bit_length() - below > _WHOLE_BITS:
        raise OverflowError
    return float(number) if below > _EXACT_BITS else number


def too_large(span: Span) -> RuleError:
    return error(
        span, "this gives a number too large to hold", "look for a value that is multiplied by itself"
    )


class Budget:
    """Counts the calls, suppositions and repeats made for one subject: all that can multiply the work."""

    def __init__(self) -> None:
        self.left = MOST_STEPS

    def renew(self) -> None:
        self.left = MOST_STEPS

    def spend(self, span: Span) -> None:
        self.left -= 1
        if self.left < 0:
            message = f"the rules took more than {MOST_STEPS:,} calls and repeats, and were stopped here"
            raise error(
                span, message, "look for a repeat within a repeat, or functions that each call the next twice"
            )
