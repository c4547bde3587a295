"""The problem that `step_fit` solves, in coordinates that make it linear.

Discount everything to issue. Against S, the value of the payments still to come, the value of a constant
share of them is a straight line whose slope is the share. So a pattern of shares is a path of straight
runs that ends at the origin, and the bounds at each anniversary are a gate that the path must pass.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.core.values import Floats

from .discounting import discount_to_issue, remaining

Ints = NDArray[np.intp]

# Gates narrow by this much, so that rounding cannot carry a path that was found outside the true bounds.
_MARGIN = 1e-6
# Stands in for a year without a payment, so that no two gates share one S.
_TRACE = 1e-9


@dataclass(frozen=True, eq=False)
class Corridor:
    """Arrays are anniversaries by cells. A cell's path ends at anniversary `end`."""

    to_come: Floats
    low: Floats
    high: Floats
    end: Ints
    most: Floats
    level_from: Ints
    level_to: Ints
    shortest: Ints

    @classmethod
    def of(
        cls, payment: Floats, carry: Floats, low: Floats, high: Floats, most: Floats, *runs: Floats
    ) -> "Corridor":
        year = np.arange(1, len(payment) + 1)[:, None]
        end = np.where(payment > 0, year, 0).max(axis=0)
        discount = discount_to_issue(np.where(year < end, np.maximum(carry, _TRACE), 1.0))
        to_come = remaining(np.where(year <= end, np.maximum(payment, _TRACE), 0.0) * discount[:-1])
        paying = to_come > 0
        low = np.where(paying & (low > 0), (low + _MARGIN) * discount, 0.0)
        high = np.where(
            paying, np.minimum((high - _MARGIN) * discount, most * to_come + _MARGIN * discount), 0.0
        )
        level_from, level_to, shortest = (np.ceil(each).astype(np.intp) for each in runs)
        return cls(
            to_come, low, high, end, most, level_from, np.minimum(level_to, end), np.maximum(shortest, 1)
        )

    def only(self, cells: Ints) -> "Corridor":
        return Corridor(*(np.ascontiguousarray(each[..., cells]) for each in vars(self).values()))

    def runs_from(self, start: int) -> list[tuple[int, NDArray[np.bool_]]]:
        """Each anniversary at which a run from `start` may stop, and the cells for which it may.

        A run of twice the shortest length or more is two shorter ones, so those need not be tried.
        """
        stop = np.arange(start + 1, self.end.max() + 1)[:, None]
        if start > self.level_from.max():
            stop = stop[: 2 * self.shortest.max()]
        long_enough = stop - start >= self.shortest
        free = (stop == start + 1) & (stop <= self.level_from)
        first = (start <= self.level_from) & (stop < self.level_to + self.shortest)
        first &= (stop == self.level_to) | ((stop > self.level_to) & long_enough)
        later = (start >= self.level_to) & long_enough & (stop - start < 2 * self.shortest)
        allowed = (free | first | later) & (stop <= self.end)
        return [(int(stop[row, 0]), allowed[row]) for row in np.flatnonzero(allowed.any(axis=1))]

    def weights(self, start: int, stop: int, cells: Any) -> tuple[Floats, Floats]:
        """A run's value at each gate inside it is these two weights on its values at `start` and `stop`."""
        to_come = self.to_come[start : stop + 1, cells]
        length = to_come[0] - to_come[-1]
        return (to_come[1:-1] - to_come[-1]) / length, (to_come[0] - to_come[1:-1]) / length

    def passes(self, path: Floats) -> NDArray[np.bool_]:
        return (path >= self.low) & (path <= self.high)
