"""Modelled reserves by plain loops, a bond and a scenario at a time. It shares no code with the engine."""

import math

from reference.universal_life import least


def assets(starting, flows, short, long, book_yield, run_off, term):
    """At each year's end, from the cash that comes in at the start and the end of each year."""
    bonds = [[starting / run_off, book_yield, end] for end in range(1, run_off + 1)] if starting > 0 else []
    cash, found = min(starting, 0), [starting]

    def sell(now, year):
        def price(par, coupon, end):
            rate = short[year] + (long[year] - short[year]) * min(1, math.log(end - now) / math.log(term))
            return sum(par * coupon / (1 + rate) ** t for t in range(1, end - now + 1)) + par / (
                1 + rate
            ) ** (end - now)

        market = sum(price(*each) for each in bonds) if cash < 0 else 0
        share = min(1, -cash / market) if market else 0
        for each in bonds:
            each[0] *= 1 - share
        return cash + share * market

    for year, (opening, closing) in enumerate(flows):
        cash += opening
        cash = sell(year, year)
        if cash > 0:
            bonds.append([cash, long[year], year + term])
        cash = min(cash, 0) * (1 + long[year]) + closing
        cash += sum(par * (coupon + (end == year + 1)) for par, coupon, end in bonds)
        bonds = [each for each in bonds if each[2] > year + 1]
        cash = sell(year + 1, min(year + 1, len(flows) - 1))
        found.append(cash + sum(each[0] for each in bonds))
    return found


def assets_needed(flows, *market):
    return least(lambda starting: assets(starting, [*flows, (0, 0)], *market)[-1] >= 0, -1e9, 1e9)


def account_outgo(policy, t, value, fund, yields, new_money, book_yield):
    """For 1,000 of face at anniversary t: each later year's outgo at its start, on deaths, and at its end.

    Deaths are 60% of the table, and expenses 10% of premiums. Lapses are 4%, and more if rates rise.
    """
    alive, found, premiums = 1.0, [], policy.level(policy.premium)
    for ahead, k in enumerate(range(t, policy.n)):
        credited = max(policy.guaranteed.i, policy.current.i + yields[ahead] - book_yield)
        value = type(policy.current)(**vars(policy.current) | {"i": credited}).year(k, value, premiums[k])
        fund = policy.shadow.year(k, fund, premiums[k]) if k < policy.period else -1
        cash, q = max(0, value - policy.charges[k]), 0.6 * policy.basis.q[k]
        lapse = 0.04 + (2 * max(0, new_money[ahead] - yields[ahead]) if cash else 0)
        if value < 0 and (fund < 0 or k + 1 >= policy.period):
            lapse = 1
        leaving = max(0, value) if k == policy.n - 1 else lapse * cash
        found.append(
            (
                -0.9 * alive * premiums[k],
                alive * q * policy.current.benefit(k, value),
                alive * (1 - q) * leaving,
            )
        )
        alive *= (1 - q) * (1 - lapse)
    return found


def tail_average(amounts, level):
    highest = sorted(amounts)[round(len(amounts) * level) :]
    return sum(highest) / len(highest)
