"""The ways in which a fact is read from a spec."""

from typing import Any

import numpy as np

from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.values import Gap, Value, coded, restrict

from ...files.document import KeyPath, key_of
from ...product.spec.model import PER
from ..policy import Fact, Policy

CONDITION, YEARS, AGE, MONEY, RATE, DATE = map(Type, ("condition", "years", "age", "money", "rate", "date"))
MONEY_BY_YEAR, RATE_BY_YEAR = Type("money", Axis.YEAR), Type("rate", Axis.YEAR)
MONEY_AT_ANNIVERSARIES = Type("money", Axis.ANNIVERSARY)
HIGHEST = "the highest that the law allows"


def no_table(policy: Policy) -> Value:
    """Without a table, the coverage has no end."""
    given = policy.product.spec.model_fields_set
    return policy.missing(
        "valuation" if "valuation" in given and "nonforfeiture" not in given else "nonforfeiture", "table"
    )


def stated(kind: Type, key: str, absent: str | None = None) -> Fact:
    """`absent` says, for the report, what the rules do without the key."""
    path = tuple(key.split("."))

    def read(policy: Policy) -> Any:
        if absent and policy.product.stated(*path) is None:
            policy.assume(path, absent)
        return policy.stated(*path)

    return Fact(kind, read, key)


def or_else(kind: Type, key: str, usual: Any) -> Fact:
    """For a key whose group may be left out as well."""

    def read(policy: Policy) -> Any:
        *group, _ = path = key.split(".")
        if policy.product.stated(*path) is None:
            if policy.product.stated(*group) is not None:
                policy.assume(tuple(path), "none")
            return usual
        return policy.stated(*path)

    return Fact(kind, read, key)


def has(key: str, absent: str | None = None) -> Fact:
    path = tuple(key.split("."))

    def read(policy: Policy) -> bool:
        present = policy.product.stated(*path) is not None
        if absent and not present:
            policy.assume(path, absent)
        return present

    return Fact(CONDITION, read, key)


def own_key(kind: Type, key: str) -> Fact:
    """A key of the rider or change that the rules are asking about."""
    return Fact(kind, lambda policy: policy.stated(*policy.cover.path, key), key)


def per_cell(values: Any) -> Any:
    """What all cells share is one number, which keeps the series computed from it one column wide."""
    if values.dtype.kind == "U":
        options, index = np.unique(values, return_inverse=True)
        return coded(options.tolist(), index)
    return values[0].item() if (values == values[0]).all() else values


def shown_values(kind: Type, key: str, absent: str | None = None, percent: bool = False) -> Fact:
    """Known only in the years that the spec gives. With `absent`, a schedule left out is zero."""
    path = tuple(key.split("."))
    return Fact(kind, lambda policy: values_at(policy, kind, path, absent, percent), key)


def percentages(key: str, absent: str | None = None) -> Fact:
    return shown_values(RATE_BY_YEAR, key, absent, percent=True)


def scaled(value: Any, factor: Any) -> Any:
    if not isinstance(value, Value) or value.data is None:
        return value
    return Value(value.data * factor, value.gaps)


def face(policy: Policy, per: float = 1) -> Any:
    return policy.missing("face_amount") if policy.product.face is None else policy.product.face / per


def face_units(policy: Policy) -> Any:
    return face(policy, PER)


def values_at(policy: Policy, kind: Type, path: KeyPath, absent: str | None, percent: bool) -> Any:
    grid = policy.product.grids.get(path)
    if grid is None and absent:
        policy.assume(path, absent)
        return 0
    if grid is None or policy.cover.coverage_years is None:
        return no_table(policy) if grid else policy.missing(*path)
    time = np.arange(kind.axis is Axis.YEAR, policy.years + 1)[:, None]
    amounts = grid.amounts if kind.axis is Axis.YEAR else np.vstack([np.zeros(policy.size), grid.amounts])
    not_given = (time > grid.last_year) & (time <= policy.cover.coverage_years)
    gaps = restrict({Gap("input", f"{key_of(path)} for the later years"): not_given}, np.True_)
    return Value(amounts / 100 if percent else amounts, gaps)


def last_year(key: str) -> Fact:
    def read(policy: Policy) -> Any:
        grid = policy.product.grids.get(tuple(key.split(".")))
        if grid and policy.cover.coverage_years is None:
            return no_table(policy)
        return per_cell(grid.last_year) if grid else policy.missing(*key.split("."))

    return Fact(YEARS, read, key)
