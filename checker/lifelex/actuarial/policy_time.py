"""Where a valuation date falls in a policy's year."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.values import Floats

_DAY_ZERO = np.datetime64("0000-12-31")


class PolicyTime(NamedTuple):
    """The policy year, and the shares of it that have passed and are paid for. An anniversary ends a year.

    `paid` is negative if a premium of an earlier year is not.
    """

    year: Any
    elapsed: Floats
    paid: Floats


def _months_on(start: Any, months: Any) -> Any:
    """A day that the month lacks becomes its last, so February 29 has its anniversary on the 28th."""
    first = start.astype("datetime64[M]")
    month = first + months
    return np.minimum(month + (start - first), (month + 1).astype("datetime64[D]") - 1)


@lru_cache(8)
def _due_dates(valued: int, span: int, step: int) -> tuple[Any, Any, Any]:
    """By the days since issue: the whole periods of `step` months, and the next one's start and end."""
    valued_on = _DAY_ZERO + valued
    days = valued_on - np.arange(span)
    months = (valued_on.astype("datetime64[M]") - days.astype("datetime64[M]")).astype(np.int_)
    periods = (months - (_months_on(days, months) > valued_on)) // step
    start, end = (
        (_months_on(days, step * each) - _DAY_ZERO).astype(np.int_) for each in (periods, periods + 1)
    )
    return periods, start, end


def policy_time(issued: Any, valued: int, payments_a_year: Any, paid_to: Any) -> PolicyTime:
    """Dates are ordinals, and no issue is later than `valued`.

    Where `paid_to` is negative, every payment that has fallen due is paid.
    """
    # Calendar arithmetic is slow, so it is done once for each day, and kept for the next batch.
    day = valued - issued
    span = 1 << int(np.max(day)).bit_length()
    years, last, following = (each[day] for each in _due_dates(valued, span, 12))
    for payments in np.flatnonzero(np.bincount(np.atleast_1d(payments_a_year))).tolist():
        due = _due_dates(valued, span, 12 // payments)[2][day]
        paid_to = np.where((paid_to < 0) & (payments_a_year == payments), due, paid_to)
    elapsed, paid = ((each - last) / (following - last) for each in (valued, paid_to))
    on_anniversary = (last == valued) & (years > 0)
    return PolicyTime(
        years + ~on_anniversary,
        np.where(on_anniversary, 1.0, elapsed),
        np.minimum(paid + on_anniversary, 1.0),
    )
