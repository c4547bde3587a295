"""Finds, for all cells at once, the input at which a difference is zero."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.values import Gap, Gaps, Value, as_array, merge, restrict

_MOST_TRIALS = 100
_CLOSE = 1e-13
# What is left of the difference, as a share of its size at the bounds, if it jumps over zero.
_JUMP = 1e-6


def solve(difference: Callable[[Value], Value], low: Value, high: Value, size: int, no_root: Gap) -> Value:
    """Chandrupatla's method: inverse quadratic steps where they are safe, and otherwise halving.

    Every trial is of all cells, which the rules need, so a library's method that drops cells does not fit.
    """
    gaps: Gaps = merge([low.gaps, high.gaps])
    if low.data is None or high.data is None:
        return Value(None, gaps)

    def tried(inputs: Any) -> Any:
        nonlocal gaps
        found = difference(Value(inputs))
        gaps = merge([gaps, found.gaps])
        return np.where(
            found.unknown, 0.0, np.zeros(size) + (0.0 if found.data is None else as_array(found.data))
        )

    a, b = (np.zeros(size) + as_array(each.data) for each in (low, high))
    at_a, at_b = tried(a), tried(b)
    is_bracketed, scale = np.sign(at_a) * np.sign(at_b) <= 0, np.minimum(np.abs(at_a), np.abs(at_b))
    share = np.full(size, 0.5)
    for _ in range(_MOST_TRIALS):
        best, least = np.where(np.abs(at_a) < np.abs(at_b), a, b), np.minimum(np.abs(at_a), np.abs(at_b))
        close = _CLOSE * np.maximum(np.abs(best), 1e-2)
        goes_on = is_bracketed & (least > _CLOSE * scale) & (np.abs(b - a) > 2 * close)
        if not goes_on.any():
            break
        margin = close / np.where(goes_on, np.abs(b - a), 1.0)
        x = np.where(goes_on, a + np.clip(share, margin, 1 - margin) * (b - a), a)
        at_x = tried(x)
        crossed = goes_on & (np.sign(at_x) != np.sign(at_a))
        c, at_c = np.where(crossed, b, a), np.where(crossed, at_b, at_a)
        b, at_b = np.where(crossed, a, b), np.where(crossed, at_a, at_b)
        a, at_a = x, at_x
        share = _next_share(a, b, c, at_a, at_b, at_c)
    is_known = ~Value(None, gaps).unknown
    unsolved = restrict({no_root: ~is_bracketed | (least > _JUMP * scale)}, is_known)
    return Value(best, merge([gaps, unsolved]))


def _next_share(a: Any, b: Any, c: Any, at_a: Any, at_b: Any, at_c: Any) -> Any:
    """How far from `a` towards `b` to try next."""
    with np.errstate(all="ignore"):
        along, rise = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
        quadratic = at_a / (at_b - at_a) * at_c / (at_b - at_c) + (
            (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
        )
        return np.where((rise**2 < along) & ((1 - rise) ** 2 < 1 - along), quadratic, 0.5)
