"""Profit tests in plain loops, one policy at a time. They share no code with Lifelex."""

from dataclasses import dataclass, replace


def root(function, low, high):
    rising = function(high) > function(low)
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) < 0) == rising else (low, middle)
    return low


class Tax:
    def __init__(self, rate, relief):
        self.rate, self.relief, self.losses = rate, relief, 0.0

    def on(self, income, outgo):
        taxable = max(0.0, income) if self.relief == "denied" else income - outgo
        if self.relief == "deferred":
            taxable, self.losses = max(0.0, taxable - self.losses), max(0.0, self.losses - taxable)
        return self.rate * taxable


@dataclass(frozen=True)
class Experience:
    q: list
    lapse: float
    i: float
    of_premium: list
    per_policy: float
    per_death: float
    inflation: float
    mid_year: bool

    def year(self, t, premium, benefit, value):
        """For a policy in force at the start: what is invested, what is paid at the end, and who is left."""
        prices, q = (1 + self.inflation) ** t, self.q[t]
        invested = premium * (1 - self.of_premium[t]) - self.per_policy * prices
        claims = q * benefit * (1 + self.i / 2 * self.mid_year) + (1 - q) * self.lapse * value
        return invested, claims + q * self.per_death * prices, (1 - q) * (1 - self.lapse)


def asset_shares(experience, premiums, benefits, values):
    shares = [0.0]
    for t, amounts in enumerate(zip(premiums, benefits, values, strict=False)):
        invested, paid, left = experience.year(t, *amounts)
        shares.append(((shares[-1] + invested) * (1 + experience.i) - paid) / left)
    return shares[1:]


def signature(experience, premiums, benefits, values, reserves, tax):
    """The profits after tax and the premiums, for each policy issued."""
    profits, income, in_force = [], [], 1.0
    for t, amounts in enumerate(zip(premiums, benefits, values, strict=False)):
        invested, paid, left = experience.year(t, *amounts)
        before = in_force * (
            ((reserves[t - 1] if t else 0) + invested) * (1 + experience.i) - paid - left * reserves[t]
        )
        profits.append(before - tax.on(before, 0))
        income.append(in_force * premiums[t])
        in_force *= left
    return profits, income


def worth(amounts, rate, delay):
    return sum(each / (1 + rate) ** (t + delay) for t, each in enumerate(amounts))


@dataclass(frozen=True)
class WithProfits:
    """Per 1,000, with a level bonus on the sum assured and another on the bonus."""

    q: list
    valuation_q: list
    n: int
    premium: float
    lapse: float
    expenses: list
    bonus: tuple
    final: float
    shareholders: float
    yields: list
    dividend: float
    index: list
    backing: float
    matching: str
    is_dated: bool
    dealing: tuple
    tax: float
    relief: str
    valuation: tuple
    surrender: tuple

    def assurance(self, t, i):
        total, alive = 0.0, 1.0
        for year in range(t, self.n):
            total += alive * self.valuation_q[year] / (1 + i) ** (year - t + 1)
            alive *= 1 - self.valuation_q[year]
        return total + alive / (1 + i) ** (self.n - t)

    def value(self, t, bonus, i, zillmer):
        """An annuity follows from the assurance, as 1 = d * annuity + assurance."""
        paid_off = (1 - self.assurance(t, i)) / (1 - self.assurance(0, i))
        return 1000 * (1 - paid_off * (1 + zillmer)) + bonus * self.assurance(t, i)

    def funds(self):
        fund, in_force, bonus, held, found, tax = 0.0, 1.0, 0.0, (0.0, 0.0), [], Tax(self.tax, self.relief)
        for t in range(self.n):
            y, left = self.yields[t], self.n - t
            fund += in_force * (self.premium - self.expenses[t])
            guarantee = {"none": 0, "sum_assured": 1000, "sum_assured_and_bonuses": 1000 + bonus}[
                self.matching
            ]
            net = y * (1 - self.tax)
            matched = max(0.0, guarantee / (1 + net) ** left - worth([self.premium] * (left - 1), net, 1))
            equities = self.backing * max(0.0, fund - in_force * matched)
            gilts = fund - equities
            price = 1.0
            if self.is_dated and left > 1:
                price = worth([y] * (left - 2) + [1 + y], self.yields[t + 1], 1)
            costs = sum(
                c * max(0.0, x - h) for c, x, h in zip(self.dealing, (gilts, equities), held, strict=True)
            )
            held = max(0.0, gilts) * price, equities * self.index[t] / (self.index[t - 1] if t else 1)
            income = gilts * y + equities * self.dividend
            fund = min(0.0, gilts) + sum(held) + income - costs - tax.on(income, in_force * self.expenses[t])

            new = 1000 * self.bonus[0] + bonus * self.bonus[1]
            bonus += new
            deaths = in_force * self.q[t]
            lapses = (in_force - deaths) * self.lapse
            in_force -= deaths + lapses
            claims = deaths + in_force * (left == 1)
            cost = (
                new * (deaths + in_force * self.assurance(t + 1, self.valuation[0]))
                + claims * self.final * bonus
            )
            fund -= claims * (1000 + bonus * (1 + self.final)) + self.shareholders * cost
            at_maturity = 1000 + bonus * (1 + self.final)
            fund -= lapses * (
                at_maturity if left == 1 else max(0.0, self.value(t + 1, bonus, *self.surrender))
            )
            found.append(fund)
        return found

    def left_with(self, **changes):
        return replace(self, **changes).funds()[-1]
