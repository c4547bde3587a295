"""Facts about a universal life policy's account, and the terms of each of its secondary guarantees."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lifelex_dsl.core.registry import Primitive
from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Gap, Value, restrict, undecided

from ...files.document import KeyPath, key_of
from ...product.spec.model import PER
from ..policy import Fact, Policy
from .readers import (
    CONDITION,
    MONEY_AT_ANNIVERSARIES,
    MONEY_BY_YEAR,
    RATE,
    RATE_BY_YEAR,
    YEARS,
    has,
    no_table,
    per_cell,
    scaled,
    shown_values,
    values_at,
)

KEY = "universal_life"
_GUARANTEED, _CURRENT = (KEY, "guaranteed"), (KEY, "current")
# Given the policy and the path of a scale.
Term = Callable[[Policy, KeyPath], Any]


def _owner(policy: Policy, scale: KeyPath, *keys: str) -> KeyPath:
    """The current scale is the guaranteed one, but for the keys that it gives."""
    is_own = scale != _CURRENT or any(policy.product.stated(*scale, key) is not None for key in keys)
    return scale if is_own else _GUARANTEED


def _schedule(key: str, absent: str | None = None, percent: bool = False) -> Term:
    return lambda policy, scale: values_at(
        policy, MONEY_BY_YEAR, (*_owner(policy, scale, key), key), absent, percent
    )


_load = _schedule("load", "none", percent=True)


def _excess_load(policy: Policy, scale: KeyPath) -> Any:
    if policy.product.stated(*_owner(policy, scale, "excess_load"), "excess_load") is None:
        return _load(policy, scale)
    return _schedule("excess_load", percent=True)(policy, scale)


def _per_policy(policy: Policy, scale: KeyPath) -> Any:
    amounts, face = _schedule("per_policy", "none")(policy, scale), policy.product.face
    if face is None:
        return policy.missing("face_amount") if isinstance(amounts, Value) else amounts
    return scaled(amounts, PER / face)


def _insurance_rate(policy: Policy, scale: KeyPath) -> Any:
    scale = _owner(policy, scale, "table", "cost_of_insurance")
    if (table := policy.product.insured.bases.get(key_of(scale))) is None:
        return scaled(_schedule("cost_of_insurance")(policy, scale), 1 / PER)
    if (coverage := policy.cover.coverage_years) is None:
        return no_table(policy)
    # A multiple may bring the rates to 1 before the table's last age.
    rates, years = table.rates()[0], replace(table, multiple=1).rates()[1]
    year = np.arange(1, policy.years + 1)[:, None]
    gap = Gap("input", f"{key_of(scale)}.table for the later years")
    return Value(rates[: policy.years], restrict({gap: (year > years) & (year <= coverage)}, np.True_))


_OF_A_SCALE: dict[str, tuple[Type, str, Term]] = {
    "load": (RATE_BY_YEAR, "load", _load),
    "excess_load": (RATE_BY_YEAR, "excess_load", _excess_load),
    "per_thousand": (MONEY_BY_YEAR, "per_thousand", _schedule("per_thousand", "none")),
    "per_policy": (MONEY_BY_YEAR, "per_policy", _per_policy),
    "insurance_rate": (RATE_BY_YEAR, "cost_of_insurance", _insurance_rate),
    "interest": (RATE_BY_YEAR, "interest", _schedule("interest", percent=True)),
}


def _of_scale(scale: KeyPath, kind: Type, key: str, term: Term) -> Fact:
    return Fact(kind, lambda policy: term(policy, scale), key_of((*scale, key)))


def _guarantees(policy: Policy) -> list[Any]:
    return policy.product.stated(KEY, "secondary_guarantees") or []


def _first_with_a_fund(policy: Policy) -> int:
    kinds = [each.kind for each in _guarantees(policy)]
    return next((kinds.index(each) + 1 for each in ("shadow_fund", "cumulative_premium") if each in kinds), 0)


def _term(policy: Policy, path: KeyPath) -> Any:
    guarantee, coverage = policy.product.stated(*path), policy.cover.coverage_years
    if coverage is None:
        return no_table(policy)
    if guarantee.to_age is not None:
        return per_cell(np.clip(guarantee.to_age - policy.cover.insured.lives[0].age, 0, coverage))
    if guarantee.years is None:
        policy.assume((*path, "years"), "as the coverage")
    return per_cell(np.minimum(guarantee.years or coverage, coverage))


def _key(*keys: str) -> Term:
    return lambda policy, path: policy.stated(*path, *keys)


def _has(key: str) -> Term:
    return lambda policy, path: policy.product.stated(*path, key) is not None


def _of_guarantee(kind: Type, term: Term) -> Primitive:
    """Takes the guarantee's number, from 1."""

    def read(policy: Policy, numbers: Any) -> Any:
        number = int(numbers[0])
        if (numbers != number).any() or not 1 <= number <= len(_guarantees(policy)):
            return undecided("input", f"{KEY}.secondary_guarantees")
        return term(policy, (KEY, "secondary_guarantees", number - 1))

    return Primitive({"n": Type("number")}, kind, read, takes_subject=True)


GUARANTEE_FIELDS = {
    name: _of_guarantee(kind, term)
    for name, (kind, term) in {
        **{name: (kind, term) for name, (kind, _, term) in _OF_A_SCALE.items()},
        "kind": (Type("guarantee_kind"), _key("kind")),
        "years": (YEARS, _term),
        "premium": (MONEY_BY_YEAR, _schedule("premiums")),
        "on_face": (CONDITION, lambda policy, path: policy.stated(*path, "charged_on") == "face"),
        "has_relief": (CONDITION, _has("relief")),
        "relief_above": (RATE, _key("relief", "above")),
        "relief_charged": (RATE, _key("relief", "charged")),
        "catch_up": (CONDITION, _key("catch_up")),
        "has_own_minimum": (CONDITION, _has("minimum_premiums")),
        "own_minimum": (MONEY_BY_YEAR, _schedule("minimum_premiums")),
        "several_sets": (CONDITION, _key("several_sets_of_charges")),
    }.items()
}

FACTS: dict[str, Fact] = {
    "has_account": Fact(CONDITION, lambda policy: not policy.rider and has(KEY).read(policy), KEY),
    "has_corridor": has(f"{KEY}.corridor", "the statutory one"),
    "stated_corridor": shown_values(RATE_BY_YEAR, f"{KEY}.corridor", percent=True),
    "account_target": shown_values(MONEY_BY_YEAR, f"{KEY}.target_premium"),
    "has_current_scale": has(f"{KEY}.current", "as guaranteed"),
    **{
        f"{scale[1]}_{name}": _of_scale(scale, *each)
        for scale in (_GUARANTEED, _CURRENT)
        for name, each in _OF_A_SCALE.items()
    },
    "has_account_values": has(f"{KEY}.account_values"),
    "stated_account_value": shown_values(MONEY_AT_ANNIVERSARIES, f"{KEY}.account_values"),
    "has_surrender_charges": has("surrender_charges"),
    "has_cash_values": has("cash_values"),
    "guarantee_count": Fact(
        Type("number"), lambda policy: len(_guarantees(policy)), f"{KEY}.secondary_guarantees"
    ),
    "first_fund_guarantee": Fact(Type("number"), _first_with_a_fund, f"{KEY}.secondary_guarantees"),
    "has_reserve_lapses": has(f"{KEY}.reserve_lapses", "the highest that the law allows"),
    "stated_reserve_lapses": shown_values(RATE_BY_YEAR, f"{KEY}.reserve_lapses", percent=True),
}
