"""Facts about the valuation basis, the reserves held, and what decides which reserve law governs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Gap, Value, restrict

from ...product.mortality.rates import Mortality
from ..policy import Fact, Policy
from .readers import (
    CONDITION,
    HIGHEST,
    MONEY_BY_YEAR,
    RATE,
    RATE_BY_YEAR,
    has,
    last_year,
    percentages,
    shown_values,
    stated,
)
from .tables import form_facts, rates


def _rates_in_each_form(name: str) -> dict[str, Fact]:
    return {
        f"{name}_rates": rates(name),
        f"{name}_ultimate_rates": rates(
            name, lambda basis: basis if basis.select == "none" else replace(basis, select="none")
        ),
        f"{name}_ten_year_rates": rates(name, lambda basis: replace(basis, select="ten_year")),
        f"{name}_rates_a_year_older": rates(name, Mortality.a_year_older),
    }


def _deficiency_select(policy: Policy) -> Any:
    return policy.product.stated("valuation", "deficiency", "select") or policy.stated("valuation", "select")


def _claim_table(read: Callable[[Mortality, Policy], Any]) -> Callable[[Policy], Any]:
    def read_table(policy: Policy) -> Any:
        table = policy.product.claim_tables.get(policy.cover.path)
        return read(table, policy) if table else policy.missing(*policy.cover.path, "claim_table")

    return read_table


def _claim_rates(table: Mortality, policy: Policy) -> Any:
    found, years = table.rates()
    year = np.arange(1, policy.years + 1)[:, None]
    coverage = policy.cover.coverage_years
    short = (year > years) & (year <= (policy.years if coverage is None else coverage))
    gap = Gap(
        "input", f"{policy.product.document.place(*policy.cover.path, 'claim_table').key} for the later years"
    )
    return Value(found[: policy.years], restrict({gap: short}, np.True_))


def _original_face_ratio(policy: Policy) -> Any:
    spec = policy.product.spec
    if spec.reentry is None or policy.product.face is None:
        return policy.missing("face_amount" if spec.reentry else "reentry")
    return spec.reentry.original_face_amount / policy.product.face


FACTS: dict[str, Fact] = {
    "has_valuation_basis": has("valuation"),
    **form_facts("valuation", "valuation_"),
    **_rates_in_each_form("valuation"),
    "valuation_select": stated(Type("select_form"), "valuation.select"),
    "valuation_multiple": stated(RATE, "valuation.multiple"),
    "stated_valuation_interest": stated(RATE, "valuation.interest", HIGHEST),
    "stated_valuation_ceiling": stated(RATE, "valuation.interest_ceiling"),
    "valuation_death_timing": stated(Type("death_timing"), "valuation.deaths"),
    "valuation_premium_timing": stated(Type("premium_timing"), "valuation.premium_timing"),
    # Deficiency reserves
    **{
        f"deficiency_{name}": form_facts("deficiency")[name]
        for name in ("table_is_for_another_class", "table_is_preferred", "table_is_composite")
    },
    **_rates_in_each_form("deficiency"),
    "deficiency_select": Fact(Type("select_form"), _deficiency_select),
    "has_x_factors": has("valuation.deficiency.x_factors"),
    "x_factor": percentages("valuation.deficiency.x_factors"),
    "anticipated_deaths": shown_values(MONEY_BY_YEAR, "valuation.deficiency.anticipated_deaths"),
    # Options
    "has_ratio_adjustment": has("valuation.ratio_adjustment"),
    "ratio_adjustment": percentages("valuation.ratio_adjustment"),
    # The reserves held
    "reserve_held": shown_values(MONEY_BY_YEAR, "reserves_held"),
    "reserve_held_years": last_year("reserves_held"),
    # The contract
    "has_current_premiums": has("current_premiums"),
    "stated_current_premium": shown_values(MONEY_BY_YEAR, "current_premiums"),
    "surrender_charge": shown_values(MONEY_BY_YEAR, "surrender_charges", "none"),
    "is_reentry": has("reentry", "none"),
    "original_face_ratio": Fact(RATE, _original_face_ratio),
    "has_guarantee_change": has("guarantee_change", "none"),
    "is_reissue": Fact(CONDITION, lambda policy: policy.product.is_reissue),
    "claim_rate": Fact(RATE_BY_YEAR, _claim_table(_claim_rates)),
    "claim_table_name": Fact(Type("mortality_table"), _claim_table(lambda t, _: t.groups[0].form.family)),
    # Annuities
    "has_face_amount": Fact(CONDITION, lambda policy: policy.product.face is not None),
    "has_death_benefits": has("death_benefits"),
    "has_payments": has("annuity.payments"),
    "stated_payment": shown_values(MONEY_BY_YEAR, "annuity.payments"),
    "has_fund": has("annuity.credited_interest"),
    "credited_interest": percentages("annuity.credited_interest"),
    "fund_charge": percentages("annuity.surrender_charges", "none"),
    "has_consideration_share": has("annuity.consideration_share", "100%"),
    "consideration_share": percentages("annuity.consideration_share"),
}
