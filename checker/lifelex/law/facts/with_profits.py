"""Facts about a with-profits policy's bonuses, assets and bases."""

from typing import Any

import numpy as np

from ..policy import Fact, Policy
from .readers import RATE, RATE_BY_YEAR, has, or_else, percentages, shown_values

_KEY = "with_profits"


def _by_entry_year(policy: Policy) -> Any:
    """A claim in year t takes the rate of those who entered t years before the scale was declared."""
    final = policy.product.stated(_KEY, "final_bonus")
    if final is None or final.by_entry_year is None:
        return 0
    entries, rates = zip(*final.by_entry_year, strict=True)
    entered = final.declared_in - np.arange(1, policy.years + 1)
    return np.array([*map(float, rates), 0.0])[np.searchsorted(entries, entered)][:, None]


def _valuation_rates(policy: Policy) -> Any:
    rates = policy.cover.insured.rates.get(f"{_KEY}.valuation")
    return policy.missing(_KEY) if rates is None else rates[: policy.years]


FACTS: dict[str, Fact] = {
    "is_with_profits": has(_KEY),
    "bonus_on_sum_assured": percentages(f"{_KEY}.bonus.on_sum_assured"),
    "bonus_on_bonus": percentages(f"{_KEY}.bonus.on_bonus"),
    "final_bonus_on_sum_assured": percentages(f"{_KEY}.final_bonus.on_sum_assured", "none"),
    "final_bonus_on_bonus": percentages(f"{_KEY}.final_bonus.on_bonus", "none"),
    "final_bonus_by_entry": Fact(RATE_BY_YEAR, _by_entry_year, f"{_KEY}.final_bonus.by_entry_year"),
    # Assets
    **{
        name: percentages(f"{_KEY}.assets.{name}")
        for name in ("gilt_yield", "equity_backing", "dividend_yield")
    },
    "stated_equity_growth": percentages(f"{_KEY}.assets.equity_growth"),
    "has_market_values": has(f"{_KEY}.assets.market_values"),
    "market_value": shown_values(RATE_BY_YEAR, f"{_KEY}.assets.market_values"),
    **{name: or_else(RATE, f"{_KEY}.assets.{name}", 0) for name in ("gilt_dealing", "equity_dealing")},
    # Bases
    "office_rates": Fact(RATE_BY_YEAR, _valuation_rates, f"{_KEY}.valuation.table"),
    "office_zillmer": or_else(RATE, f"{_KEY}.valuation.zillmer", 0),
    **{
        name: or_else(RATE, f"{_KEY}.valuation.{name}", 0)
        for name in ("margin_of_reserve", "margin_of_sum_at_risk")
    },
    "surrender_zillmer": or_else(RATE, f"{_KEY}.surrender.zillmer", 0),
}
