"""A fund charged and credited monthly, taken forward and back. docs/universal-life.md has the month."""

from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.values import Floats

_MONTHS = 12
# Keeps the inverse of a month finite where a corridor's charge would take the whole fund.
_LEAST_KEPT = 1e-9


def _month_of(interest: Floats) -> Floats:
    """Powers are slow, and most rates are the same for all cells."""
    distinct = interest[:, :1] if (interest == interest[:, :1]).all() else interest
    return np.broadcast_to((1 + distinct) ** (1 / _MONTHS), interest.shape)


class Months(NamedTuple):
    """The terms of a year's months. The amount at risk is the greatest of 0 and two lines in the fund."""

    charge: Floats
    cost: Floats
    growth: Floats
    face_at_risk: Floats
    slope: Floats
    corridor_slope: Floats

    @classmethod
    def of(cls, *terms: Floats) -> "Months":
        charge, cost, interest, risk_interest, face, added, corridor = terms
        discount, growth = 1 / _month_of(risk_interest), _month_of(interest)
        slopes = (added * discount - 1, corridor * discount - 1)
        return cls(charge / _MONTHS, cost / _MONTHS, growth, face * discount, *slopes)

    def at(self, *where: Any) -> "Months":
        return Months(*(each[where] for each in self))

    def forward(self, fund: Floats) -> Floats:
        """In place, as a block's projection spends most of its time here."""
        on_face, on_fund = self.cost * self.face_at_risk, self.cost * self.slope
        in_corridor, has_charge = self.cost * np.maximum(self.corridor_slope, 0), self.charge.any()
        fund, held, cost = fund.copy(), np.empty_like(fund), np.empty_like(fund)
        for _ in range(_MONTHS):
            if has_charge:
                fund -= self.charge
            np.maximum(fund, 0, out=held)
            np.multiply(on_fund, held, out=cost)
            cost += on_face
            held *= in_corridor
            fund -= np.maximum(cost, held, out=cost)
            fund *= self.growth
        return fund

    def backward(self, fund: Floats) -> Floats:
        on_face, kept = self.cost * self.face_at_risk, 1 - self.cost * self.slope
        kept_in_corridor = np.maximum(1 - self.cost * np.maximum(self.corridor_slope, 0), _LEAST_KEPT)
        for _ in range(_MONTHS):
            left = fund / self.growth
            overdrawn = left + on_face
            fund = np.where(overdrawn < 0, overdrawn, np.maximum(overdrawn / kept, left / kept_in_corridor))
            fund += self.charge
        return fund


def fund_reached(deposit: Floats, *terms: Floats) -> Floats:
    """The fund at each anniversary, from deposits at the start of each year. It may fall below zero."""
    months, fund = Months.of(*terms), np.zeros((len(deposit) + 1, deposit.shape[1]))
    for year in range(len(deposit)):
        fund[year + 1] = months.at(year).forward(fund[year] + deposit[year])
    return fund


def fund_needed(deposit: Floats, ends: Any, goal: Floats, *terms: Floats) -> Floats:
    """The fund before each year's deposit that closes the next year that `ends` with the `goal`."""
    months = Months.of(*terms)
    if ends.all():
        return months.backward(goal) - deposit
    needed = np.zeros((len(deposit) + 1, deposit.shape[1]))
    for year in reversed(range(len(deposit))):
        closing = np.where(ends[year], goal[year], needed[year + 1])
        needed[year] = months.at(year).backward(closing) - deposit[year]
    return needed[:-1]


def benefits_from(
    start: Floats,
    wanted: Any,
    last_year: Floats,
    deposit: Floats,
    claim: Floats,
    carry: Floats,
    *terms: Floats,
) -> Floats:
    """At the end of each `wanted` year, the worth of the later benefits if the fund is then `start`.

    `claim` is each year's worth of 1 on death. The benefit is the year-end one, and the fund is paid last.
    """
    months, (face, added, corridor) = Months.of(*terms), terms[-3:]
    years, cells = np.nonzero(wanted)
    fund, worth, discount = start[years, cells], np.zeros(len(years)), np.ones(len(years))
    for year in range(int(years.min(initial=len(start))) + 1, len(start)):
        going = np.flatnonzero((years < year) & (year < last_year[cells]))
        at = year, cells[going]
        fund[going] = reached = months.at(*at).forward(fund[going] + deposit[at])
        benefit = np.maximum(face[at] + added[at] * reached, corridor[at] * reached)
        worth[going] += discount[going] * claim[at] * benefit
        discount[going] *= carry[at]
    found = np.zeros(start.shape)
    found[years, cells] = worth + discount * fund
    return found


def at_anniversary(values: Floats, anniversary: Floats) -> Floats:
    """For each year, the value at the anniversary that it names."""
    # Most often all years name the same one, and then one row is enough.
    named = anniversary[:1] if anniversary.strides[0] == 0 else anniversary
    rows = np.clip(named, 0, len(values) - 1).astype(np.intp)
    return np.broadcast_to(np.take_along_axis(values, rows, axis=0), anniversary.shape)
