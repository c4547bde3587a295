"""Facts about the experience that a profit test assumes, and the company's targets."""

from collections.abc import Callable
from typing import Any

from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Value, as_array

from ...product.spec.model import PER
from ..policy import Fact, Policy
from .readers import (
    CONDITION,
    MONEY_BY_YEAR,
    RATE,
    RATE_BY_YEAR,
    face_units,
    has,
    or_else,
    percentages,
    scaled,
    shown_values,
)

EXPECTED, ACTUAL = "experience", "experience.actual"


def _gives(policy: Policy, group: str, *keys: str) -> bool:
    part = policy.product.stated(*f"{group}.{keys[0]}".split(".")[:-1])
    return part is not None and any(each.rpartition(".")[2] in part.model_fields_set for each in keys)


def group_of(policy: Policy, *keys: str) -> str:
    """Actual experience is as expected, but for the keys that it gives."""
    return ACTUAL if policy.is_actual and _gives(policy, ACTUAL, *keys) else EXPECTED


def _assumed(kind: Type, key: str, fact_of: Callable[[str], Fact]) -> Fact:
    return Fact(
        kind, lambda policy: fact_of(f"{group_of(policy, key)}.{key}").read(policy), f"{EXPECTED}.{key}"
    )


def _counted(key: str) -> Fact:
    """As shares of the policies issued."""

    def read(policy: Policy) -> Any:
        counts = shown_values(RATE_BY_YEAR, f"{group_of(policy, key)}.{key}").read(policy)
        return scaled(counts, 1 / as_array(policy.stated(EXPECTED, "policies")))

    return Fact(RATE_BY_YEAR, read, f"{EXPECTED}.{key}")


def _is_counted(counts: str, rates: str) -> Fact:
    def read(policy: Policy) -> bool:
        is_of_another = counts == "death_counts" and policy.cover.insured is not policy.product.insured
        return not is_of_another and _gives(policy, group_of(policy, counts, rates), counts)

    return Fact(CONDITION, read, f"{EXPECTED}.{counts}")


def _table_rates(policy: Policy) -> Any:
    rates = policy.cover.insured.rates.get(group_of(policy, "table"))
    return policy.missing(EXPECTED, "table") if rates is None else rates[: policy.years]


def _expense(kind: Type, name: str, in_currency: bool = False) -> Fact:
    """A spec that says nothing of expenses has not said that there are none."""
    key = f"expenses.{name}"

    def read(policy: Policy) -> Any:
        if policy.product.stated(EXPECTED, "expenses") is None:
            return policy.missing(EXPECTED, "expenses")
        path = f"{group_of(policy, key)}.{key}"
        amounts = shown_values(kind, path, "none", percent=kind is RATE_BY_YEAR).read(policy)
        if not (in_currency and isinstance(amounts, Value)):
            return amounts
        face = policy.product.face
        return policy.missing("face_amount") if face is None else scaled(amounts, PER / face)

    return Fact(kind, read, f"{EXPECTED}.{key}")


FACTS: dict[str, Fact] = {
    "face_units": Fact(Type("number"), face_units, "face_amount"),
    "policies_issued": or_else(Type("number"), "experience.policies", 1),
    "has_actual_experience": has(ACTUAL),
    # Decrements
    "experience_rates": Fact(RATE_BY_YEAR, _table_rates, "experience.table"),
    "has_experience_multiple": Fact(CONDITION, lambda p: _gives(p, group_of(p, "multiple"), "multiple")),
    "experience_multiple": _assumed(RATE_BY_YEAR, "multiple", percentages),
    "has_improvement": Fact(CONDITION, lambda p: _gives(p, group_of(p, "improvement"), "improvement")),
    "improvement_rate": _assumed(RATE_BY_YEAR, "improvement", percentages),
    "has_death_counts": _is_counted("death_counts", "table"),
    "counted_deaths": _counted("death_counts"),
    "claim_timing": _assumed(Type("death_timing"), "deaths", lambda key: or_else(RATE, key, "end_of_year")),
    "lapse_rate": _assumed(RATE_BY_YEAR, "lapses", percentages),
    "has_lapses_without_value": _assumed(CONDITION, "lapses_without_value", has),
    "stated_lapses_without_value": _assumed(RATE_BY_YEAR, "lapses_without_value", percentages),
    "has_surrender_counts": _is_counted("surrender_counts", "lapses"),
    "counted_surrenders": _counted("surrender_counts"),
    # Interest, expenses and tax
    "experience_interest": _assumed(RATE_BY_YEAR, "interest", percentages),
    "has_discount_rate": has("experience.discount_rate", "the rate earned"),
    "stated_discount_rate": percentages("experience.discount_rate"),
    "expense_of_premium": _expense(RATE_BY_YEAR, "of_premium"),
    "commission_share": _expense(RATE_BY_YEAR, "commission"),
    **{each: _expense(RATE_BY_YEAR, each) for each in ("premium_tax", "commission_on_target")},
    "acquisition_of_target": _expense(RATE_BY_YEAR, "acquisition_of_target"),
    "acquisition_per_thousand": _expense(MONEY_BY_YEAR, "acquisition_per_thousand"),
    "acquisition_per_policy": _expense(MONEY_BY_YEAR, "acquisition_per_policy", in_currency=True),
    "expense_per_thousand": _expense(MONEY_BY_YEAR, "per_thousand"),
    **{
        f"expense_per_{each}": _expense(MONEY_BY_YEAR, f"per_{each}", in_currency=True)
        for each in ("policy", "death", "surrender", "maturity")
    },
    "expense_inflation": _expense(RATE_BY_YEAR, "inflation"),
    "expenses_to_the_cent": _assumed(
        CONDITION, "expenses.to_the_cent", lambda key: or_else(CONDITION, key, False)
    ),
    "tax_rate": percentages("experience.tax.rate", "none"),
    "tax_base": or_else(Type("tax_base"), "experience.tax.base", "profit"),
    "tax_relief": or_else(Type("tax_relief"), "experience.tax.relief", "given"),
    "cash_value_link": or_else(Type("cash_value_link"), "experience.cash_values", "fixed"),
    # Targets
    "has_targets": has("targets"),
}
