"""Facts about the lives, benefits and premiums of a policy, a rider or a change."""

from typing import Any

import numpy as np

from lifelex_dsl.core.types import Type

from ...product.spec.model import PER
from ..policy import Fact, Policy
from .readers import AGE, CONDITION, DATE, MONEY, MONEY_BY_YEAR, YEARS, no_table, own_key, per_cell, stated


def _of_cover(kind: Type, field: str, key: str | None = None) -> Fact:
    def read(policy: Policy) -> Any:
        value = getattr(policy.cover, field)
        if value is not None:
            return per_cell(value) if np.ndim(value) == 1 else value
        path = policy.cover.path if policy.rider else ()
        if key == "death_benefits" and policy.rider and policy.rider.kind == "disability":
            return (
                policy.missing(*path, "claim_values")
                if policy.rider.claim_values is None
                else no_table(policy)
            )
        if key and policy.product.stated(*path, key) is None and (policy.rider or key == "premiums"):
            return policy.missing(*path, key)
        return no_table(policy)

    return Fact(kind, read, key or field)


def _plan(policy: Policy) -> str:
    if policy.rider is None:
        return policy.product.spec.plan
    return {"life": "whole_life", "annuity": "annuity"}.get(policy.rider.kind, "term")


def _policy_fee(policy: Policy) -> Any:
    if policy.rider or not policy.product.spec.policy_fee:
        return 0
    fees = policy.product.fees
    face = policy.stated("face_amount") if policy.product.face is None else policy.product.face
    return no_table(policy) if fees is None else fees * PER / face


def _substandard(policy: Policy) -> bool:
    spec = policy.product.spec
    if spec.substandard is not None:
        return spec.substandard
    multiples = [basis.multiple for basis in (spec.nonforfeiture, spec.valuation) if basis]
    rated = max(multiples) > 1 or spec.standard_equivalent_amount is not None
    policy.assume(("substandard",), str(rated).lower())
    return rated


def _table_years(policy: Policy) -> Any:
    years = policy.cover.insured.table_years
    return no_table(policy) if years is None else per_cell(years)


def _policy_years(policy: Policy) -> Any:
    """The longest under any of the policy's terms."""
    periods = [cover.coverage_years for cover in policy.product.covers if cover.coverage_years is not None]
    return per_cell(np.max(periods, axis=0)) if periods else no_table(policy)


def _first_life(kind: Type, field: str) -> Fact:
    return Fact(
        kind,
        lambda policy: per_cell(getattr(policy.cover.insured.lives[0], field)),
        field.replace("age", "issue_age"),
    )


FACTS: dict[str, Fact] = {
    "issue_date": stated(DATE, "issue_date"),
    "plan": Fact(Type("plan"), _plan, "plan"),
    "substandard": Fact(CONDITION, _substandard),
    "sex": _first_life(Type("sex"), "sex"),
    "risk_class": _first_life(Type("risk_class"), "risk_class"),
    "issue_age": _first_life(AGE, "age"),
    "oldest_issue_age": Fact(
        AGE, lambda p: per_cell(np.max([life.age for life in p.cover.insured.lives], axis=0))
    ),
    # Benefits and premiums
    "unit_of_face": Fact(MONEY, lambda _: PER),
    "coverage_years": _of_cover(YEARS, "coverage_years"),
    "premium_years": _of_cover(YEARS, "premium_years"),
    "death_benefit": _of_cover(MONEY_BY_YEAR, "death_benefits", "death_benefits"),
    "premium": _of_cover(MONEY_BY_YEAR, "premiums", "premiums"),
    "endowment": _of_cover(MONEY, "endowment", "endowment"),
    "policy_fee": Fact(MONEY_BY_YEAR, _policy_fee, "policy_fee"),
    "table_years": Fact(YEARS, _table_years),
    "has_yields": Fact(CONDITION, lambda policy: policy.yields is not None),
    # Of a rider
    "is_rider": Fact(CONDITION, lambda policy: policy.rider is not None),
    "rider_kind": own_key(Type("rider_kind"), "kind"),
    "on_another_life": Fact(CONDITION, lambda policy: policy.cover.insured is not policy.product.insured),
    "policy_coverage_years": Fact(YEARS, _policy_years),
    "separate_premium": own_key(CONDITION, "separate_premium"),
    "expires_at_child_age": own_key(AGE, "expires_at_child_age"),
    "level_after_age": own_key(AGE, "level_after_age"),
    "paid_up_by_parents_death": own_key(CONDITION, "paid_up_by_parents_death"),
    # Of a change
    "is_changed": Fact(CONDITION, lambda policy: policy.change is not None),
    "changed_at": Fact(YEARS, lambda policy: policy.change.at if policy.change else 0),
    "stated_value_at_change": own_key(MONEY, "value_at_change"),
}
