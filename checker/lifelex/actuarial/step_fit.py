"""Finds shares of a stream of payments, changing only in steps, whose present value stays within bounds."""

import numpy as np

from lifelex_dsl.core.values import Floats

from .corridor import Corridor
from .discounting import remaining
from .exact_path import exact_shares
from .nearest_path import nearest_shares


def fit_steps(
    payment: Floats,
    carry: Floats,
    low: Floats,
    high: Floats,
    most: Floats,
    level_from: Floats,
    level_to: Floats,
    shortest: Floats,
) -> Floats:
    """A share of `payment` for each year, such that at each anniversary the value of the shares to come

    - lies from `low` to `high`, if any pattern can achieve that, and otherwise at most anniversaries;
    - is never over `most` times the value of the payments to come.

    One share holds from anniversary `level_from` to `level_to`. Later ones last at least `shortest` years.
    """
    corridor = Corridor.of(payment, carry, low, high, most, level_from, level_to, shortest)
    level, fits = _level_share(corridor)
    shares = np.tile(level, (len(payment), 1))
    if (cells := np.flatnonzero(~fits)).size:
        stepped = corridor.only(cells)
        found_shares, found = exact_shares(stepped)
        if (without := np.flatnonzero(~found)).size:
            found_shares[:, without] = nearest_shares(stepped.only(without))
        shares[:, cells] = _tidied(stepped, found_shares)
    return shares


def _level_share(corridor: Corridor) -> tuple[Floats, np.typing.NDArray[np.bool_]]:
    """Most products need only one share for all years."""
    paying = corridor.to_come > 0
    to_come = np.where(paying, corridor.to_come, 1.0)
    least = (corridor.low / to_come).max(axis=0)
    most = np.minimum((corridor.high / to_come).min(axis=0, where=paying, initial=np.inf), corridor.most)
    return np.where(most == corridor.most, most, (least + most) / 2), least <= most


def _tidied(corridor: Corridor, shares: Floats) -> Floats:
    """Gives each free early year the share of the next, wherever that misses no further gate."""
    payments = corridor.to_come[:-1] - corridor.to_come[1:]
    for year in range(min(corridor.level_from.max(), len(shares) - 1), 0, -1):
        tidier = shares.copy()
        tidier[:year] = shares[year]
        before, after = (remaining(each * payments) for each in (shares, tidier))
        harmless = (corridor.passes(after) | ~corridor.passes(before))[1:].all(axis=0)
        harmless &= (after <= np.maximum(corridor.most * corridor.to_come, corridor.high))[1:].all(axis=0)
        shares = np.where(harmless & (year <= corridor.level_from), tidier, shares)
    return shares
