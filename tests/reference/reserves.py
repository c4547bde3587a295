"""Reserves for one policy, in plain loops, written from §§954 and 957 and Rule 47. See reference.py."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

from reference.nonforfeiture import Policy

_APPENDIX = Path(__file__).parents[2] / "checker/lifelex/product/mortality/appendix_select_factors.csv"


def with_appendix_factors(q, table, age):
    rows = csv.reader(_APPENDIX.read_text().splitlines())
    factors = next(row[2:] for row in rows if row[:2] == [table, str(min(age, 85))])
    return [rate * float(factors[min(t, 19)]) / 100 if rate < 1 else 1 for t, rate in enumerate(q)]


def segments(premiums, q, n, start=0, adjustment=1.0):
    """§4B: the anniversaries after `start` at which segments end."""
    premiums, ends = premiums + [0] * n, []
    for t in range(start + 1, n):
        now, then = premiums[t - 1], premiums[t]
        growth = then / now if now else 1000 * (then > 0)
        if growth > max(1, adjustment * q[t] / q[t - 1]) + 1e-10:
            ends.append(t)
    return [*ends, n]


@dataclass(frozen=True)
class Valued(Policy):
    """`older` holds the rates of a life one year older."""

    older: list = None

    def cut(self, years, endowment=0.0):
        return replace(
            self, benefits=self.benefits[:years], premiums=self.premiums[:years], endowment=endowment
        )

    def reserves(self, net):
        """From issue on."""
        return [self.value(t, net) for t in range(self.n + 1)]

    def allowance(self, reduction=0.0, amount=None):
        renewals = self.annuity(0, [t > 0 and premium > 0 for t, premium in enumerate(self.premiums)])
        if not renewals:
            return 0.0
        first_cost, first_worth = self.insurance(0, self.benefits[:1]), self.annuity(0, [1])
        life, years = replace(self, q=self.older), len(self.older)
        limit = life.insurance(0, [amount or self.renewal_amount()] * years) / life.annuity(
            0, [1] * min(19, years)
        )
        level = min((self.future_benefits(0) - first_cost) / renewals, limit) - reduction
        return max(0.0, (level - first_cost / first_worth) * first_worth)

    def renewal_amount(self):
        amounts = self.benefits[1:10] or self.benefits
        return sum(amounts) / len(amounts)

    def net_premiums(self, allowance=0.0):
        share = (self.future_benefits(0) + allowance) / self.annuity(0, self.premiums)
        return [share * premium for premium in self.premiums]

    def crvm_premiums(self):
        return self.net_premiums(self.allowance())

    def segmented_premiums(self, ends, values=None):
        """`values` holds the amounts that are treated as endowments, by anniversary."""
        values, net, start = {**(values or {}), self.n: self.endowment}, [], 0
        for end in ends:
            part = self.cut(end, values.get(end, 0))
            cost = part.future_benefits(start) - values.get(start, 0)
            cost += part.allowance(amount=self.renewal_amount()) if start == 0 else 0
            income = part.annuity(start, part.premiums)
            net += [premium * cost / income if income else 0 for premium in part.premiums[start:]]
            start = end
        return net

    def quantity_a(self, net, gross=None):
        """None if no premium is deficient."""
        pairs = list(zip(net, gross or self.premiums, strict=True))
        return self.reserves([min(pair) for pair in pairs]) if any(g < p - 1e-9 for p, g in pairs) else None


def means(reserves, net):
    net = net + [0] * len(reserves)
    return [(reserves[t] + net[t] + reserves[t + 1]) / 2 for t in range(len(reserves) - 1)]


def regulation(policy, ends, minimum=None, values=None):
    """§6A and B, from the first anniversary. With `values` true, the unitary reserves are the endowments."""
    minimum = minimum or policy

    def segmented_premiums(basis):
        unitary = {t: max(0, each) for t, each in enumerate(basis.reserves(basis.crvm_premiums())) if t}
        return basis.segmented_premiums(ends, unitary if values is True else values)

    found = {
        "segmented_reserve": policy.reserves(segmented_premiums(policy))[1:],
        "unitary_reserve": policy.reserves(policy.crvm_premiums())[1:],
        "basic_reserve": [],
        "deficiency_reserve": [],
    }
    segmented_a = minimum.quantity_a(segmented_premiums(minimum))
    unitary_a = minimum.quantity_a(minimum.crvm_premiums())
    for t in range(policy.n):
        segmented, unitary = found["segmented_reserve"][t], found["unitary_reserve"][t]
        basic, a = max(0, segmented, unitary), unitary_a if unitary > segmented + 1e-6 else segmented_a
        found["basic_reserve"].append(basic)
        found["deficiency_reserve"].append(max(0, a[t + 1] - basic) if a else 0)
    return found


def carvm(policy, t, cash_values, payments=(), considerations=()):
    """§954(2): try each year's end in turn."""
    best = 0.0
    for end in range(t, policy.n + 1):
        value = policy.insurance(t, policy.benefits[:end]) + cash_values[end - 1] * policy.survival(t, end)
        value += sum(amount * policy.survival(t, k) for k, amount in enumerate(payments, 1) if t < k <= end)
        best = max(best, value - policy.annuity(t, list(considerations[:end])))
    return best
