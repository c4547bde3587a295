"""Decides exactly whether a path of straight runs passes every gate, and finds one.

Working backwards, the values from which the end can still be reached form a union of intervals at each
anniversary. One run maps an interval at its stop to an interval at its start.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.core.values import Floats

from .corridor import Corridor, Ints

# A share is never negative, and never more than this many times the payment.
_LARGEST_SHARE = 100.0


class _Intervals(NamedTuple):
    """Any number of intervals for each cell, one to a row."""

    cell: Ints
    low: Floats
    high: Floats

    def where(self, rows: NDArray[np.bool_]) -> "_Intervals":
        return _Intervals(self.cell[rows], self.low[rows], self.high[rows])


def _union(parts: list[_Intervals]) -> _Intervals:
    cell, low, high = (np.concatenate(column) for column in zip(*parts, strict=True))
    cells, edges, step = np.tile(cell, 2), np.concatenate([low, high]), np.repeat([1, -1], len(cell))
    order = np.lexsort((-step, edges, cells))
    depth = np.cumsum(step[order])
    opens, closes = order[(depth == 1) & (step[order] == 1)], order[depth == 0]
    return _Intervals(cells[opens], edges[opens], edges[closes])


def _limits(corridor: Corridor, start: int, stop: int, ahead: _Intervals) -> tuple[Floats, Floats, Floats]:
    """A run from y to x is sound if `least <= x + slope * y <= most` in every row."""
    on_start, on_stop = corridor.weights(start, stop, ahead.cell)
    on_stop = np.maximum(on_stop, np.finfo(float).eps)
    length = corridor.to_come[start, ahead.cell] - corridor.to_come[stop, ahead.cell]
    zero, inside = np.zeros_like(length), slice(start + 1, stop)
    slope = np.vstack([on_start / on_stop, zero, zero - 1])
    least = np.vstack([corridor.low[inside, ahead.cell] / on_stop, ahead.low, -_LARGEST_SHARE * length])
    most = np.vstack([corridor.high[inside, ahead.cell] / on_stop, ahead.high, zero])
    return slope, least, most


def _starts(corridor: Corridor, start: int, stop: int, ahead: _Intervals) -> _Intervals:
    """Eliminates x: each lower limit on it must lie under each upper one."""
    slope, least, most = _limits(corridor, start, stop, ahead)
    low, high = corridor.low[start, ahead.cell], corridor.high[start, ahead.cell]
    # Slopes fall from each row to the next, so the sign of every difference is known.
    for row in range(len(slope) - 1):
        difference = np.maximum(slope[row] - slope[row + 1 :], 1e-150)
        high = np.minimum(high, ((most[row] - least[row + 1 :]) / difference).min(axis=0))
        low = np.maximum(low, ((least[row] - most[row + 1 :]) / difference).max(axis=0))
    return _Intervals(ahead.cell, low, high).where((low <= high) & (least <= most).all(axis=0))


def _reachable(corridor: Corridor) -> dict[int, _Intervals]:
    reach: dict[int, _Intervals] = {}
    for start in range(corridor.end.max(), -1, -1):
        ending = np.flatnonzero(corridor.end == start)
        parts = [_Intervals(ending, np.zeros(len(ending)), np.zeros(len(ending)))]
        for stop, allowed in corridor.runs_from(start):
            if (ahead := reach[stop].where(allowed[reach[stop].cell])).cell.size:
                parts.append(_starts(corridor, start, stop, ahead))
        reach[start] = _union(parts)
    return reach


def _best_rows(cell: Ints, score: Floats) -> Ints:
    order = np.lexsort((-score, cell))
    return order[np.unique(cell[order], return_index=True)[1]]


def exact_shares(corridor: Corridor) -> tuple[Floats, NDArray[np.bool_]]:
    """The share for each year, and the cells that have a path."""
    reach = _reachable(corridor)
    size = len(corridor.end)
    shares = np.ones((len(corridor.to_come) - 1, size))
    position, value, share = np.full(size, -1), np.zeros(size), corridor.most.copy()
    cell, low, high = reach[0]
    widest = _best_rows(cell, high - low)
    position[cell[widest]], value[cell[widest]] = 0, (low + high)[widest] / 2
    found = position == 0
    for start in range(corridor.end.max()):
        options = []
        for stop, allowed in corridor.runs_from(start):
            if (ahead := reach[stop].where((allowed & (position == start))[reach[stop].cell])).cell.size:
                options.append(_option(corridor, start, stop, ahead, value[ahead.cell], share[ahead.cell]))
        if options:
            cell, stops, slopes, scores = (np.concatenate(column) for column in zip(*options, strict=True))
            best = _best_rows(cell, scores)
            cell = cell[best]
            position[cell], share[cell] = stops[best], slopes[best]
            value[cell] -= share[cell] * (corridor.to_come[start, cell] - corridor.to_come[stops[best], cell])
            shares[start:, cell] = share[cell]
    return shares, found


def _option(
    corridor: Corridor, start: int, stop: int, ahead: _Intervals, value: Floats, current: Floats
) -> tuple[Ints, Ints, Floats, Floats]:
    """A share for one run, scored to favour one that can last to the end, then keeping the current one."""
    slope, least, most = _limits(corridor, start, stop, ahead)
    low, high = (least - slope * value).max(axis=0), (most - slope * value).min(axis=0)
    to_come = corridor.to_come[start, ahead.cell]
    length = to_come - corridor.to_come[stop, ahead.cell]
    flattest, steepest = (value - high) / length, (value - low) / length
    room = steepest - flattest
    share, score = (flattest + steepest) / 2, np.arctan(room)
    straight = value / to_come
    rest, later = corridor.to_come[start + 1 :, ahead.cell] * straight, (slice(start + 1, None), ahead.cell)
    lasts = ((rest >= corridor.low[later]) & (rest <= corridor.high[later])).all(axis=0)
    # Recomputed, a share that already leads to the end would differ from itself by rounding.
    straight = np.where(np.abs(straight - current) < 1e-9, current, straight)
    for bonus, wanted in ((2, straight), (4, current), (6, np.where(lasts, straight, -1))):
        fits = (wanted >= flattest - 1e-12) & (wanted <= steepest + 1e-12)
        share, score = np.where(fits, wanted, share), np.where(fits, bonus + np.arctan(room), score)
    return ahead.cell, np.full(len(share), stop), np.maximum(share, 0), score
