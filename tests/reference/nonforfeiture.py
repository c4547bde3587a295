"""The nonforfeiture law for one policy, in plain loops, written from the statute.

It shares no code with Lifelex. Present values are forward sums, the older adjusted premium is found by
bisection, and tables come through pymort's own reader.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

from pymort import MortXML


@cache
def _tables(soa_id):
    return [table.Values["vals"].dropna().to_dict() for table in MortXML.from_id(soa_id).Tables]


def table_rates(soa_id, age, select=False, factors_id=None, multiple=1.0):
    """The rate of death in each policy year, to the end of the table."""
    *select_part, ultimate = _tables(soa_id)
    rates = []
    for attained in range(age, max(ultimate) + 1):
        year = attained - age + 1
        if select and (age, year) in select_part[0]:
            rate = select_part[0][age, year]
        else:
            rate = ultimate[attained] if attained in ultimate else select_part[0][0, attained + 1]
        if rate < 1:
            if factors_id and year <= 10:
                factors = _tables(factors_id)[0]
                rate *= factors[min(age, max(issue_age for issue_age, _ in factors)), year]
            rate = min(1.0, rate * multiple)
        rates.append(rate)
        if rate == 1:
            break
    return rates


def first_death(one, other):
    return [a + b - a * b for a, b in zip(one, other, strict=False)]


def last_death(one, other):
    rates, alive_one, alive_other, either = [], 1.0, 1.0, 1.0
    for year in range(max(len(one), len(other))):
        alive_one *= 1 - one[year] if year < len(one) else 0
        alive_other *= 1 - other[year] if year < len(other) else 0
        still = alive_one + alive_other * (1 - alive_one)
        rates.append(1 - still / either)
        either = still
    return rates


@dataclass(frozen=True)
class Policy:
    q: list
    i: float
    benefits: list
    premiums: list
    endowment: float = 0.0
    fee: float = 0.0
    deaths: str = "end_of_year"
    continuous: bool = False

    @property
    def n(self):
        return len(self.benefits)

    def survival(self, t, until):
        """The value at t of 1 paid at `until` to a survivor."""
        value = 1.0
        for year in range(t, until):
            value *= (1 - self.q[year]) / (1 + self.i)
        return value

    def insurance(self, t, amounts):
        timing = {"end_of_year": 1, "mid_year": 1 + self.i / 2}.get(self.deaths)
        timing = timing or (self.i / math.log(1 + self.i) if self.i else 1)
        total, alive = 0.0, 1.0
        for year in range(t, len(amounts)):
            total += alive * self.q[year] * amounts[year] * timing / (1 + self.i) ** (year - t + 1)
            alive *= 1 - self.q[year]
        return total

    def annuity(self, t, amounts):
        total, now = 0.0, 1.0
        for year in range(t, len(amounts)):
            later = now * (1 - self.q[year]) / (1 + self.i)
            total += amounts[year] * (now - (now - later) / 2 if self.continuous else now)
            now = later
        return total

    def future_benefits(self, t):
        return self.insurance(t, self.benefits) + self.endowment * self.survival(t, self.n)

    def average_amount(self, t=0):
        return sum(self.benefits[t : t + 10]) / len(self.benefits[t : t + 10])

    def premium_dates(self, t):
        return self.annuity(t, [1 if premium > 0 else 0 for premium in self.premiums])

    def net_level_premium(self):
        return self.future_benefits(0) / self.premium_dates(0)

    def adjusted_premiums(self):
        """§2532-A(1)."""
        amount = self.average_amount()
        allowance = 0.01 * amount + 1.25 * min(self.net_level_premium(), 0.04 * amount)
        share = (self.future_benefits(0) + allowance) / self.annuity(0, self.premiums)
        return [share * premium for premium in self.premiums]

    def uniform_amount(self):
        return self.insurance(0, self.benefits) / self.insurance(0, [1] * self.n)

    def older_adjusted_premiums(self, amount=None, is_whole_life=False):
        """§2532(2)."""
        amount = self.uniform_amount() if amount is None else amount
        premiums = [premium + self.fee for premium in self.premiums]
        whole_life = math.inf
        if not is_whole_life:
            years = len(self.q)
            similar = replace(self, benefits=[amount] * years, premiums=[1] * years, endowment=0, fee=0)
            whole_life = similar.older_adjusted_premiums(amount, is_whole_life=True)[0]
        benefits, income = self.future_benefits(0), self.annuity(0, premiums)
        low, high = 0.0, 1e7
        for _ in range(200):
            share = (low + high) / 2
            first = min(share * premiums[0], 0.04 * amount)
            needed = benefits + 0.02 * amount + 0.40 * first + 0.25 * min(first, whole_life)
            low, high = (share, high) if share * income < needed else (low, share)
        return [share * premium for premium in premiums]

    def value(self, t, adjusted):
        return self.future_benefits(t) - self.annuity(t, adjusted)

    def minimum_values(self, adjusted=None):
        adjusted = adjusted or self.adjusted_premiums()
        return [max(0.0, self.value(t, adjusted)) for t in range(1, self.n + 1)]

    def paid_up(self, t, value):
        worth = self.future_benefits(t)
        unit = self.benefits[0] if len(set(self.benefits)) == 1 else 1000
        return unit * value / worth if worth else 0.0

    def extended_term(self, t, value, q=None):
        """Years, days and the pure endowment."""
        term = replace(self, q=q or self.q)
        spent = 0.0
        for years in range(self.n - t):
            cost = term.insurance(t, self.benefits[: t + years + 1])
            if cost > value:
                days = math.ceil(365 * (value - spent) / (cost - spent) - 1e-7)
                return (years + 1, 0, 0.0) if days == 365 else (years, days, 0.0)
            spent = cost
        survival = term.survival(t, self.n)
        return self.n - t, 0, (value - spent) / survival if survival else 0.0


def after_change(old, new, t, value, earlier_premium=None, earlier_change=0):
    """§2532-A(4)-(6): the recalculated adjusted premiums and net level premium."""
    old_premium = old.net_level_premium() if earlier_premium is None else earlier_premium
    increase = new.future_benefits(t) - old.future_benefits(t)
    premium = (old_premium * old.premium_dates(t) + increase) / new.premium_dates(t)
    allowance = 0.01 * max(0, new.average_amount(t) - old.average_amount(earlier_change))
    allowance += 1.25 * max(0, premium - old_premium)
    share = (new.future_benefits(t) + allowance - value) / new.annuity(t, new.premiums)
    return [share * each for each in new.premiums], premium


def whole_life(soa_id=42, age=35, i=0.05, premium_years=None, **rest):
    q = table_rates(soa_id, age)
    return Policy(q, i, [1000] * len(q), [20.0] * (premium_years or len(q)), **rest)


def life_valuation_rates(averages, weight):
    """§953-A(2)(A) and the half-percent rule, from {June: (12-month, 36-month)}, as exact percentages."""
    rates, previous = {}, None
    for june in sorted(averages):
        reference = min(averages[june])
        exact = 3 + weight * (min(reference, 9) - 3) + weight / 2 * (max(reference, 9) - 9)
        quarters = math.floor(exact * 4)
        rate = (quarters + (exact * 4 - quarters > 0.5)) / 4
        previous = rates[june + 1] = previous if previous and abs(rate - previous) < 0.5 else rate
    return rates
