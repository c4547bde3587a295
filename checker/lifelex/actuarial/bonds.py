"""A portfolio of bonds at book value, year by year. docs/modelled-reserves.md has the method."""

import numpy as np

from lifelex_dsl.core.values import Floats


def _prices(short: Floats, long: Floats, bond_term: Floats, longest: int) -> tuple[Floats, Floats]:
    """By the years left: the worth of 1 at maturity, and of 1 a year until then."""
    left = np.arange(1, longest + 1)[:, None]
    along = np.minimum(np.log(left) / np.log(np.maximum(bond_term, 2)), 1)
    rate = short + along * (long - short)
    discount = (1 + rate) ** -left
    return discount, np.divide(1 - discount, rate, out=left * np.ones_like(rate), where=rate != 0)


def bonds_held(
    starting: Floats,
    opening: Floats,
    closing: Floats,
    short: Floats,
    long: Floats,
    book_yield: Floats,
    run_off: Floats,
    bond_term: Floats,
) -> Floats:
    """The assets at each year's end, as cash comes in at its `opening` and `closing`. A debt is negative.

    New bonds pay the `long` rate, and so does a debt. A sale is priced on the curve between the rates.
    """
    longest = int(max(run_off.max(), bond_term.max()))
    left = np.arange(1, longest + 1)[:, None]
    # By the years left to run.
    par = np.maximum(starting, 0) * (left <= run_off) / run_off
    coupons, cash, is_new = par * book_yield, np.minimum(starting, 0), left == bond_term
    assets = np.empty((len(opening) + 1, opening.shape[1]))
    assets[0] = starting

    def sell(year: int) -> None:
        if (cash < 0).any():
            discount, annuity = _prices(short[year], long[year], bond_term, longest)
            market = (par * discount + coupons * annuity).sum(axis=0)
            raised = np.clip(-cash, 0, np.maximum(market, 0))
            kept = 1 - np.divide(raised, market, out=np.zeros_like(market), where=market > 0)
            par[:], coupons[:], cash[:] = par * kept, coupons * kept, cash + raised

    for year in range(len(opening)):
        cash += opening[year]
        sell(year)
        bought = is_new * np.maximum(cash, 0)
        par += bought
        coupons += bought * long[year]
        cash[:] = np.minimum(cash, 0) * (1 + long[year]) + coupons.sum(axis=0) + par[0] + closing[year]
        for each in (par, coupons):
            each[:-1], each[-1] = each[1:], 0
        sell(min(year + 1, len(opening) - 1))
        assets[year + 1] = par.sum(axis=0) + cash
    return assets
