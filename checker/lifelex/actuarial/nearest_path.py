"""Where no path passes every gate, finds one that misses few, so that the years at fault can be named.

A shortest-path search over a few points in each gate. The misses that it leaves are enough to correct,
though a smaller set may exist.
"""

import numpy as np

from lifelex_dsl.core.values import Floats

from .corridor import Corridor

# Where in a gate a run may turn, and a slight cost that favours the middle.
_POSITIONS = np.array([0.5, 0.05, 0.95])[:, None]
_TURNING_COST = np.array([0.0, 1e-3, 1e-3, 5e-4])[:, None]


def _turning_points(corridor: Corridor) -> Floats:
    """Anniversaries by points by cells. The last point is the ceiling, along which a path always exists."""
    ceiling = corridor.most * corridor.to_come
    low, high = np.clip(corridor.low, 0, ceiling), np.clip(corridor.high, 0, ceiling)
    points = low[:, None] + _POSITIONS * (high - low)[:, None]
    # At a gate that is wide open, the natural point keeps the proportion of the last closed one.
    closed = (low > 0) & (ceiling > 0)
    last_closed = np.maximum.accumulate(np.where(closed, np.arange(len(low))[:, None], 0))
    proportion = np.divide(points[:, 0], ceiling, out=np.ones_like(ceiling), where=closed)
    points[:, 0] = np.where(
        closed, points[:, 0], np.take_along_axis(proportion, last_closed, axis=0) * ceiling
    )
    return np.concatenate([points, ceiling[:, None]], axis=1)


def nearest_shares(corridor: Corridor) -> Floats:
    points = _turning_points(corridor)
    at_point = (points < corridor.low[:, None]) + _TURNING_COST + (points > corridor.high[:, None])
    misses = np.where(
        np.arange(len(points))[:, None, None] == corridor.end, 0.0, np.full(points.shape, np.inf)
    )
    next_stop, next_point = np.zeros(points.shape, dtype=np.intp), np.zeros(points.shape, dtype=np.intp)
    for start in range(corridor.end.max() - 1, -1, -1):
        for stop, allowed in corridor.runs_from(start):
            cells = np.flatnonzero(allowed)
            here, there = points[start][:, None, cells], points[stop][None, :, cells]
            on_start, on_stop = (each[:, None, None] for each in corridor.weights(start, stop, cells))
            path = on_start * here + on_stop * there
            inside = slice(start + 1, stop)
            outside = (path < corridor.low[inside, None, None, cells]) | (
                path > corridor.high[inside, None, None, cells]
            )
            cost = np.where(
                there <= here, outside.sum(axis=0, dtype=np.uint8) + misses[stop][:, cells], np.inf
            )
            total = cost.min(axis=1) + at_point[start][:, cells]
            point, column = np.nonzero(total < misses[start][:, cells])
            better = (start, point, cells[column])
            misses[better], next_stop[better] = total[point, column], stop
            next_point[better] = cost[point, :, column].argmin(axis=1)

    shares = np.ones((len(points) - 1, len(corridor.end)))
    position, point = np.zeros_like(corridor.end), misses[0].argmin(axis=0)
    for start in range(corridor.end.max()):
        cells = np.flatnonzero((position == start) & (corridor.end > start))
        this = (start, point[cells], cells)
        position[cells], point[cells] = next_stop[this], next_point[this]
        fall = points[this] - points[position[cells], point[cells], cells]
        shares[start:, cells] = fall / (
            corridor.to_come[start, cells] - corridor.to_come[position[cells], cells]
        )
    return shares
