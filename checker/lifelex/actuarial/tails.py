"""Statistics across cells, where each cell is a scenario."""

from typing import Any

import numpy as np

from lifelex_dsl.core.values import Floats, Value, undecided


def _tail(amounts: Floats, counted: Any, level: Floats) -> tuple[Floats, Floats]:
    """The amounts beyond the level, highest first, with their weights. The last may count in part."""
    ranked = np.sort(amounts[counted])[::-1]
    weights = np.clip(round(len(ranked) * (1 - float(level[0])), 9) - np.arange(len(ranked)), 0, 1)
    return ranked[weights > 0], weights[weights > 0]


def tail_average(amounts: Floats, counted: Any, level: Floats) -> float | Value:
    tail, weights = _tail(amounts, counted, level)
    return float(np.average(tail, weights=weights)) if len(tail) else undecided("review", "the tail is empty")


def tail_error(amounts: Floats, counted: Any, level: Floats) -> float | Value:
    """The standard error of that average: from the scatter in the tail, and from where it begins."""
    tail, weights = _tail(amounts, counted, level)
    if (count := weights.sum()) < 2:
        return undecided("review", "a tail of under two scenarios has no standard error")
    mean = np.average(tail, weights=weights)
    variance = (weights * (tail - mean) ** 2).sum() / (count - 1)
    return float(np.sqrt((variance + level[0] * (mean - tail[-1]) ** 2) / count))


def greatest_among(amounts: Floats, counted: Any) -> float | Value:
    return float(amounts[counted].max()) if counted.any() else undecided("review", "no scenario counts")
