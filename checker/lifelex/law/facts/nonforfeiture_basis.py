"""Facts about the basis of the nonforfeiture values."""

from dataclasses import replace
from typing import Any

from lifelex_dsl.core.types import Type

from ...product.mortality.rates import Mortality
from ..policy import Fact, Policy
from .readers import HIGHEST, RATE, RATE_BY_YEAR, stated
from .tables import form_facts, rates


def _term_mortality(policy: Policy) -> Any:
    if "extended_term" in policy.cover.insured.rates:
        return policy.cover.insured.rates["extended_term"][: policy.years]
    policy.assume(("nonforfeiture", "extended_term_table"), "as the law assigns")
    return policy.missing("nonforfeiture", "extended_term_table")


def _factors(policy: Policy) -> Any:
    factors = policy.product.factors
    return policy.missing("nonforfeiture", "factors") if factors is None else factors


FACTS: dict[str, Fact] = {
    **form_facts("nonforfeiture"),
    "stated_mortality": rates("nonforfeiture"),
    "stated_mortality_a_year_older": rates("nonforfeiture", Mortality.a_year_older),
    "standard_mortality": rates("nonforfeiture", lambda basis: replace(basis, multiple=1.0)),
    "stated_term_mortality": Fact(RATE_BY_YEAR, _term_mortality),
    "select_form": stated(Type("select_form"), "nonforfeiture.select"),
    "mortality_multiple": Fact(RATE, lambda policy: policy.product.spec.nonforfeiture.multiple),
    "stated_interest": stated(RATE, "nonforfeiture.interest", HIGHEST),
    "stated_interest_ceiling": stated(RATE, "nonforfeiture.interest_ceiling"),
    "stated_factors": Fact(RATE_BY_YEAR, _factors),
    "death_timing": stated(Type("death_timing"), "nonforfeiture.deaths"),
    "premium_timing": stated(Type("premium_timing"), "nonforfeiture.premium_timing"),
}
