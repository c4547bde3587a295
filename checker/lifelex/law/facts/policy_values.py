"""Facts about the values that a policy gives, and the text of its form."""

from typing import Any

import numpy as np

from lifelex_dsl.core.types import Axis, Type

from ...product.spec.model import Provisions
from ...product.spec.schedule_format import NotOffered
from ...product.spec.schedules import Grid
from ..policy import Fact, Policy
from .readers import (
    CONDITION,
    MONEY_AT_ANNIVERSARIES,
    MONEY_BY_YEAR,
    has,
    last_year,
    per_cell,
    shown_values,
    stated,
)


def _any_amount(policy: Policy, grids: list[Grid]) -> Any:
    """A cell offers nothing only if its schedules show zero to the end of its coverage."""
    coverage = policy.cover.coverage_years
    if coverage is None:
        return True
    return per_cell(
        np.any([grid.amounts.any(axis=0) | (grid.last_year < coverage) for grid in grids], axis=0)
    )


def _offers(key: str) -> Fact:
    def read(policy: Policy) -> Any:
        spec, grid = policy.product.spec, policy.product.grids.get((key,))
        if policy.rider:
            return policy.stated(*policy.cover.path, "has_own_values")
        if spec.universal_life:
            return key == "cash_values"
        if grid is None and key == "paid_up_amounts" and isinstance(spec.cash_values, NotOffered):
            policy.assume((key,), "none")
            return False
        if grid is None:
            return policy.missing(key)
        if isinstance(getattr(spec, key), NotOffered):
            return False
        return _any_amount(policy, [grid])

    return Fact(CONDITION, read, key)


def _offers_extended_term(policy: Policy) -> Any:
    if policy.rider or not has("extended_term", "none").read(policy):
        return False
    return _any_amount(
        policy, [grid for path, grid in policy.product.grids.items() if path[0] == "extended_term"]
    )


def _declared_type(name: str) -> Type:
    unit = name.rpartition("_")[2]
    return Type(unit) if unit in ("days", "months", "years") else CONDITION


FACTS: dict[str, Fact] = {
    "offers_cash_values": _offers("cash_values"),
    "cash_value": shown_values(MONEY_AT_ANNIVERSARIES, "cash_values"),
    "cash_value_years": last_year("cash_values"),
    "offers_paid_up": _offers("paid_up_amounts"),
    "paid_up_amount": shown_values(MONEY_AT_ANNIVERSARIES, "paid_up_amounts"),
    "paid_up_years": last_year("paid_up_amounts"),
    "offers_extended_term": Fact(CONDITION, _offers_extended_term),
    "stated_term_years": shown_values(Type("years", Axis.ANNIVERSARY), "extended_term.years"),
    "stated_term_days": shown_values(Type("days", Axis.ANNIVERSARY), "extended_term.days"),
    "stated_pure_endowment": shown_values(MONEY_AT_ANNIVERSARIES, "extended_term.pure_endowment"),
    "extended_term_table_years": last_year("extended_term.years"),
    "has_interim_values": has("between_anniversaries"),
    "interim_cash_value": shown_values(MONEY_BY_YEAR, "between_anniversaries.cash_values"),
    "interim_value_years": last_year("between_anniversaries.cash_values"),
    "is_continued": has("continued"),
    "continued_cash_value": shown_values(MONEY_AT_ANNIVERSARIES, "continued.cash_values"),
    "continued_indebtedness": shown_values(MONEY_AT_ANNIVERSARIES, "continued.indebtedness", "none"),
    "continued_value_years": last_year("continued.cash_values"),
    "indebtedness": shown_values(MONEY_AT_ANNIVERSARIES, "indebtedness", "none"),
    "has_additions": has("paid_up_additions", "none"),
    "paid_up_additions": shown_values(MONEY_AT_ANNIVERSARIES, "paid_up_additions", "none"),
    "additions_years": last_year("paid_up_additions"),
    "additions_bought_with": shown_values(MONEY_AT_ANNIVERSARIES, "additions_bought_with"),
    **{
        f"form_{name}": stated(_declared_type(name), f"provisions.{name}") for name in Provisions.model_fields
    },
}
