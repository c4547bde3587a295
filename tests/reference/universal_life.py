"""Universal life by plain loops, a month and a policy at a time. It shares no code with the engine."""

from dataclasses import dataclass, replace
from functools import cached_property

CORRIDOR = {40: 2.5, 45: 2.15, 50: 1.85, 55: 1.5, 60: 1.3, 65: 1.2, 70: 1.15, 75: 1.05, 90: 1.05, 95: 1.0}


def corridor(age):
    below = max((each for each in CORRIDOR if each <= age), default=40)
    above = min((each for each in CORRIDOR if each >= age), default=95)
    share = (age - below) / (above - below) if above != below else 0
    return CORRIDOR[below] + share * (CORRIDOR[above] - CORRIDOR[below])


def least(is_enough, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


@dataclass(frozen=True)
class Fund:
    """Lists are by year, from 0. Without an `age` there is no corridor."""

    load: list
    excess_load: float
    target: float
    charge: list
    cost: list
    i: float
    risk_i: float
    increasing: bool
    age: int | None = None

    def net(self, t, paid):
        return min(paid, self.target) * (1 - self.load[t]) + max(0, paid - self.target) * (
            1 - self.excess_load
        )

    def gross(self, t, net):
        return least(lambda paid: self.net(t, paid) >= net, 0, 5000)

    def benefit(self, t, fund):
        floor = 0 if self.age is None else corridor(self.age + t) * fund
        return max(1000 + self.increasing * max(0, fund), floor)

    def year(self, t, fund, paid):
        fund += self.net(t, paid)
        for _ in range(12):
            fund -= self.charge[t] / 12
            at_risk = self.benefit(t, fund) / (1 + self.risk_i) ** (1 / 12) - max(0, fund)
            fund = (fund - self.cost[t] / 12 * max(0, at_risk)) * (1 + self.i) ** (1 / 12)
        return fund

    def run(self, premiums, start=0, fund=0.0):
        """At each anniversary from `start` on."""
        funds = [fund]
        for t in range(start, len(premiums)):
            funds.append(self.year(t, funds[-1], premiums[t]))
        return funds

    def minimum_premium(self, t):
        return least(lambda paid: self.year(t, 0, paid) >= 0, 0, 5000)

    def needed(self, t, end):
        return least(lambda fund: self.run([0] * end, t, fund)[-1] >= 0, 0, 5000) if end > t else 0


@dataclass(frozen=True)
class Basis:
    q: list
    i: float
    lapses: tuple = (0,) * 130

    def worth(self, t, end, on_death=None, at_start=None, at_end=0.0):
        total, alive = 0.0, 1.0
        for k in range(t, end):
            total += alive * (at_start[k] if at_start else 0)
            total += alive * self.q[k] * (on_death[k] if on_death else 0) / (1 + self.i)
            alive *= (1 - self.q[k]) * (1 - self.lapses[k]) / (1 + self.i)
        return total + alive * at_end

    def cover(self, t, end):
        return self.worth(t, end, on_death=[1000] * end)

    def annuity(self, t, end):
        return self.worth(t, end, at_start=[1] * end)

    def allowance(self, benefits, first_claim, paying, amount=1000):
        older = Basis(self.q[1:], self.i)
        limit = amount / 1000 * older.cover(0, len(older.q)) / older.annuity(0, 19)
        return (
            max(0, min((benefits - first_claim) / (self.annuity(0, paying) - 1), limit) - first_claim)
            if paying > 1
            else 0
        )


@dataclass(frozen=True)
class Policy:
    age: int
    n: int
    paying: int
    premium: float
    charges: list
    guaranteed: Fund
    current: Fund
    shadow: Fund
    period: int
    basis: Basis
    ceiling: float
    nonforfeiture: Basis
    version: str

    def level(self, premium):
        return [premium] * self.paying + [0] * (self.n - self.paying)

    @cached_property
    def account(self):
        return self.current.run(self.level(self.premium))

    def cash_value(self, t):
        return max(0, self.account[t] - self.charges[t - 1])

    def minimum_cash_values(self, scale):
        """Premiums less the charges that count, accumulated beside the account."""
        basis, premiums = self.nonforfeiture, self.level(self.premium)
        net_level = basis.worth(0, self.n, on_death=[1000] * self.n, at_end=1000) / basis.annuity(
            0, self.paying
        )
        allowance = 10 + 1.25 * min(net_level, 40)
        later = range(1, min(20, self.n))
        averaged = replace(
            scale,
            load=[sum(scale.load[t] for t in later) / len(later)],
            charge=[sum(scale.charge[t] for t in later) / len(later)],
        )
        load, charge = (
            averaged.net(0, self.premium) - scale.net(0, self.premium),
            scale.charge[0] - averaged.charge[0],
        )
        acquisition = max(0, load + charge)
        put_back = load * (1 + scale.i) + sum(charge / 12 * (1 + scale.i) ** (m / 12) for m in range(1, 13))
        put_back *= max(0, 1 - allowance / acquisition) if acquisition else 1
        promised = Basis(self.guaranteed.cost, self.guaranteed.i)
        unused = max(0, allowance - acquisition) / promised.annuity(0, self.paying)
        return [
            max(0, fund + put_back * (1 + scale.i) ** (t - 1) - unused * promised.annuity(t, self.paying))
            for t, fund in enumerate(scale.run(premiums))
        ][1:]

    @cached_property
    def maturity_premium(self):
        return least(lambda premium: self.guaranteed.run(self.level(premium))[-1] >= 1000, 0, 1000)

    @cached_property
    def maturity_fund(self):
        return self.guaranteed.run(self.level(self.maturity_premium))

    def benefits(self, basis, t, fund):
        funds = self.guaranteed.run(self.level(self.maturity_premium), t, fund)
        amounts = [0] * t + [self.guaranteed.benefit(t + k, each) for k, each in enumerate(funds[1:])]
        return basis.worth(t, self.n, on_death=amounts, at_end=funds[-1])

    def net_premium(self, basis):
        amounts = [self.guaranteed.benefit(t, each) for t, each in enumerate(self.maturity_fund[1:])]
        at_issue, first = self.benefits(basis, 0, 0), basis.worth(0, 1, on_death=amounts)
        return (
            at_issue + basis.allowance(at_issue, first, self.paying, sum(amounts[1:10]) / 9)
        ) / basis.annuity(0, self.paying)

    def model_585(self, t, value):
        """The commissioners reserve, and the alternative minimum."""
        value, fund, minimum = max(0, value), self.maturity_fund[t], replace(self.basis, i=self.ceiling)

        def reserve(basis, premium):
            r = value / fund if value < fund else 1
            return max(
                0, r * (self.benefits(basis, t, max(value, fund)) - premium * basis.annuity(t, self.paying))
            )

        own = reserve(self.basis, self.net_premium(self.basis))
        is_low = self.maturity_premium < self.net_premium(minimum)
        return own, max(own, reserve(minimum, self.maturity_premium) if is_low else 0)

    @cached_property
    def guarantee(self):
        last = (
            30
            if self.age <= 50
            else 80 - self.age
            if self.age <= 60
            else 20
            if self.age <= 70
            else 90 - self.age
        )
        lapses = [(0.02 if t < 5 else 0.01) * (t < last and self.version in "CE") for t in range(130)]
        premiums = [self.shadow.minimum_premium(t) for t in range(self.period)]
        return Segmented(premiums, replace(self.basis, lapses=lapses), self.ceiling)

    @cached_property
    def implicit(self):
        premiums = [self.guaranteed.minimum_premium(t) for t in range(self.n)]
        free = replace(self.guaranteed, load=[0] * self.n, excess_load=0, charge=[0] * self.n)
        tabular = replace(free, cost=self.basis.q, i=self.ceiling, risk_i=self.ceiling)
        low = [t + 1 for t in range(self.n) if premiums[t] < tabular.minimum_premium(t) - 1e-9]
        return Segmented(premiums[: max(low, default=0)], self.basis, self.ceiling)

    def guideline_38(self, t, fund, surrender_charge):
        guarantee, highest = self.guarantee, replace(self.basis, i=self.ceiling)
        if t >= self.period:
            return 0
        step_two = guarantee.total(t)
        if fund < 0:
            return max(0, step_two - self.shadow.gross(t, -fund))
        if self.version != "A":
            life = len(highest.q)
            surrender_charge *= highest.cover(0, self.period) / highest.annuity(0, self.period)
            surrender_charge /= highest.cover(0, life) / highest.annuity(0, life)
        found = [step_two]
        for end in [self.period] if self.version == "A" else [each for each in guarantee.ends if each > t]:
            full, single = self.shadow.needed(t, end), guarantee.basis.cover(t, end)
            ratio = fund / self.shadow.gross(t, full) if self.version == "A" else min(1, fund / (full / 0.93))
            is_spared = self.version == "B" and fund >= full
            found.append(
                min(single, step_two + ratio * (single - step_two)) - (0 if is_spared else surrender_charge)
            )
        return max(found)

    def minimum_reserve(self, t, value, fund, cash_value):
        by_guideline = self.guideline_38(t, fund, max(0, value) - cash_value)
        return max(by_guideline, self.implicit.total(t), self.model_585(t, value)[1], cash_value)


@dataclass(frozen=True)
class Segmented:
    premiums: list
    basis: Basis
    ceiling: float

    @cached_property
    def ends(self):
        premiums, q, n = self.premiums, self.basis.q, len(self.premiums)
        return [
            t
            for t in range(1, n + 1)
            if t == n or premiums[t] / premiums[t - 1] > max(1, q[t] / q[t - 1]) + 1e-9
        ]

    def net_premiums(self, basis):
        found = []
        for start, end in zip([0, *self.ends], self.ends, strict=False):
            cost = basis.cover(start, end)
            cost += 0 if start else basis.allowance(cost, basis.cover(0, 1), end)
            share = cost / basis.worth(start, end, at_start=self.premiums)
            found += [share * each for each in self.premiums[start:end]]
        return found

    def total(self, t):
        n, minimum = len(self.premiums), replace(self.basis, i=self.ceiling)
        if t >= n:
            return 0
        basic = max(
            0, self.basis.cover(t, n) - self.basis.worth(t, n, at_start=self.net_premiums(self.basis))
        )
        net = self.net_premiums(minimum)
        lesser = list(map(min, net, self.premiums))
        return (
            max(basic, minimum.cover(t, n) - minimum.worth(t, n, at_start=lesser)) if lesser != net else basic
        )
