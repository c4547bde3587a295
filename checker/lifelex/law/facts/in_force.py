"""Facts about one policy at a valuation date, and about a whole block. An audit gives them for each row."""

from typing import Any

from lifelex_dsl.core.types import Type

from ..policy import Fact, Policy
from .readers import CONDITION, MONEY, RATE, YEARS, face_units, has


def _time(kind: Type, field: str) -> Fact:
    def read(policy: Policy) -> Any:
        if (time := policy.product.time_in_force) is None:
            return policy.missing("in_force")
        return getattr(time, field).item()

    return Fact(kind, read, "in_force.valuation_date")


def _held(key: str) -> Fact:
    def read(policy: Policy) -> Any:
        amount = policy.product.stated("in_force", key)
        return policy.missing("in_force", key) if amount is None else amount / face_units(policy)

    return Fact(MONEY, read, f"in_force.{key}")


OF_A_POLICY: dict[str, Fact] = {
    "in_force_year": _time(YEARS, "year"),
    "in_force_elapsed": _time(RATE, "elapsed"),
    "in_force_paid": _time(RATE, "paid"),
    "in_force_units": Fact(Type("number"), face_units, "face_amount"),
    "in_force_cash_value": _held("cash_value"),
    "in_force_reserve": _held("reserve_held"),
}
# A rule that rests on these may look beyond the policy's own year, so an audit gives them apart.
OF_AN_ACCOUNT: dict[str, Fact] = {
    "recorded_year": OF_A_POLICY["in_force_year"],
    "recorded_elapsed": OF_A_POLICY["in_force_elapsed"],
    "recorded_cash_value": OF_A_POLICY["in_force_cash_value"],
    "recorded_account_value": _held("account_value"),
    "recorded_shadow_fund": _held("shadow_fund"),
}
OF_A_BLOCK: dict[str, Fact] = {
    "in_force_block": Fact(CONDITION, lambda _: False),
    "in_force_total_held": Fact(MONEY, lambda policy: policy.missing("in_force")),
    "in_force_total_required": Fact(MONEY, lambda policy: policy.missing("in_force")),
}
FACTS = {"in_force_policy": has("in_force")} | OF_A_POLICY | OF_AN_ACCOUNT | OF_A_BLOCK
