"""VM-20's net premium reserve by plain loops, a policy at a time. It shares no code with the engine."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from reference.universal_life import Policy, least

# By the longest level period before the rise and after it: the lapse, and that for a steep rise.
SHOCKS = [(5, 1, 0.5, 0.5), (5, 999, 0.25, 0.25), (10, 1, 0.7, 0.8), (10, 5, 0.5, 0.5), (10, 999, 0.25, 0.25)]
SHOCKS += [(999, 1, 0.7, 0.8), (999, 5, 0.7, 0.7), (999, 999, 0.5, 0.5)]


def worth(q, i, lapses, t, end, on_death=None, at_start=None, on_survival=None):
    """At anniversary t, with claims paid at once. Lists are by year, from 0."""
    total, alive = 0.0, 1.0
    for k in range(t, end):
        total += alive * (at_start[k] if at_start else 0)
        total += alive * q[k] * (on_death[k] if on_death else 0) * i / math.log(1 + i) / (1 + i)
        alive *= (1 - q[k]) / (1 + i)
        total += alive * (on_survival[k] if on_survival else 0)
        alive *= 1 - lapses[k]
    return total


@dataclass(frozen=True)
class Term:
    q: list
    i: float
    premiums: list
    cash_values: list
    endowment: float

    @cached_property
    def lapses(self):
        runs = [(premium, len(list(years))) for premium, years in groupby(self.premiums)]
        found, first = [], runs[0][1]
        for (premium, length), (following, after) in zip(runs, [*runs[1:], (0, 0)], strict=True):
            rates = [0.1 if min(length, first) < 5 else 0.06] * length if premium else [0] * length
            if self.endowment and not found:
                rates[length // 2 : -1] = [0] * (length - length // 2 - 1)
            if not following:
                rates[-1] = 0
            if following > premium and length > 1:
                row = next(each for each in SHOCKS if length <= each[0] and after <= each[1])
                rates[-1] = row[3 if following >= 5 * premium else 2]
            found += rates
        return found

    def value(self, t, end=None, **payments):
        return worth(self.q, self.i, self.lapses, t, end or len(self.premiums), **payments)

    def benefits(self, t):
        paid = [lapse * value for lapse, value in zip(self.lapses, self.cash_values, strict=True)]
        return self.value(t, on_death=[1000] * len(paid), on_survival=[*paid[:-1], self.endowment])

    @cached_property
    def net_premiums(self):
        adjusted = [each * (0 if t == 0 else 0.9 if t < 5 else 1) for t, each in enumerate(self.premiums)]
        cost = self.benefits(0) + 2.5
        net = [each * cost / self.value(0, at_start=adjusted) for each in adjusted]
        shocks = [t + 1 for t, lapse in enumerate(self.lapses) if lapse >= 0.25]
        ratio, shock = max(
            ((self.value(t, at_start=net) / self.benefits(t), t) for t in shocks), default=(0, 0)
        )
        if ratio <= 1.35:
            return net
        later = [0] * shock + [each * 1.35 / ratio for each in net[shock:]]
        share = (cost - self.value(0, at_start=later)) / self.value(0, shock, at_start=net)
        return [each * share for each in net[:shock]] + later[shock:]

    def terminal(self, t):
        """Before its floors."""
        closing = self.endowment if t == len(self.premiums) else 0
        return self.benefits(t) - self.value(t, at_start=self.net_premiums) + closing

    def between(self, year, gone, paid):
        net = self.net_premiums[year - 1]
        line = (1 - gone) * (self.terminal(year - 1) + net) + gone * self.terminal(year) - (1 - paid) * net
        cost = worth(self.q, self.i, self.lapses, year - 1, year, on_death=[1000] * year) * (paid - gone)
        values = [0, *self.cash_values]
        return max(line, cost, (1 - gone) * values[year - 1] + gone * values[year])


@dataclass(frozen=True)
class Guaranteed:
    """Universal life with a shadow fund."""

    policy: Policy
    i: float
    enhanced: float

    def value(self, i, lapse, t, end, **payments):
        return worth(self.policy.basis.q, i, [lapse] * end, t, end, **payments)

    def allowance(self, i, lapse, t, paying, gross, benefits):
        def annuity(start):
            return self.value(i, lapse, start, paying, at_start=[1] * paying)

        spread = sum(1 / annuity(w) for w in range(1, min(t, 5)))
        return (
            benefits / (gross * annuity(0)) * annuity(t) * ((gross + 2.5) / annuity(0) + 0.1 * gross * spread)
        )

    @cached_property
    def level_premium(self):
        return least(lambda premium: self.policy.guaranteed.run(self.policy.level(premium))[-1] >= 0, 0, 1000)

    @cached_property
    def guarantee_premium(self):
        policy = self.policy
        return least(
            lambda premium: min(policy.shadow.run(policy.level(premium)[: policy.period])[1:]) >= 0, 0, 1000
        )

    def benefits(self, t, fund):
        policy = self.policy
        funds = policy.guaranteed.run(policy.level(self.level_premium), t, fund)
        amounts = [0] * t + [policy.guaranteed.benefit(t + k, each) for k, each in enumerate(funds[1:])]
        return self.value(
            self.i, 0, t, policy.n, on_death=amounts, on_survival=[0] * (policy.n - 1) + funds[-1:]
        )

    def reserve(self, t, value, fund, cash_value):
        policy, value = self.policy, max(0, value)
        needed = policy.guaranteed.run(policy.level(self.level_premium))[t]
        r, at_issue = min(1, value / needed) if needed > 0 else 1, self.benefits(0, 0)
        annuities = [self.value(self.i, 0, each, policy.paying, at_start=[1] * policy.n) for each in (0, t)]
        ignored = r * (
            self.benefits(t, max(value, needed))
            - at_issue * annuities[1] / annuities[0]
            - self.allowance(self.i, 0, t, policy.paying, self.level_premium, at_issue)
        )
        return max(ignored, self.in_effect(t, value, fund, r) if t <= policy.period else 0, cash_value)

    def in_effect(self, t, value, fund, r):
        policy, gross, face = self.policy, self.guarantee_premium, [1000] * self.policy.n
        full, level = (
            policy.shadow.needed(t, policy.period),
            policy.shadow.run(policy.level(gross)[: policy.period])[t],
        )
        unfunded = 0 if fund >= full else 1 if fund <= level else (full - fund) / (full - level)
        lapse = 0.01 * unfunded + 0.005 * (1 - unfunded) * r
        single = self.value(self.enhanced, lapse, t, policy.period, on_death=face)
        at_issue = self.value(self.enhanced, 0.01, 0, policy.period, on_death=face)
        allowance = self.allowance(self.enhanced, 0.01, t, min(policy.paying, policy.period), gross, at_issue)
        single *= 1 + policy.current.increasing * max(0, value) / 1000
        return (min(1, fund / full) if full else 1) * single - allowance
