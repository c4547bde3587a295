"""The primitives that any kind of plan may need."""

from fractions import Fraction
from typing import Any

import numpy as np

from lifelex_dsl.core.formulas import Formula, call, infix
from lifelex_dsl.core.registry import Primitive, RowByRow
from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.values import Gap, Value, restrict, undecided

from ...actuarial.discounting import (
    accumulated,
    discount_to_issue,
    greatest_value,
    present_value,
    term_bought,
)
from ...actuarial.step_fit import fit_steps
from ...errors import LifelexError
from ..facts.readers import MONEY_AT_ANNIVERSARIES, MONEY_BY_YEAR, RATE, RATE_BY_YEAR, YEARS
from ..policy import Policy

_NUMBER, _TEXT = Type("number"), Type("text")
# A `repeat` could otherwise double a text until memory ran out.
_LONGEST_TEXT = 1000


def _value_at_issue(policy: Policy, due: Any, carry: Any) -> Any:
    # Keeping the array keeps its identity from being given to another.
    if id(carry) not in policy.discounts:
        policy.discounts[id(carry)] = carry, discount_to_issue(carry)[:-1]
    return np.einsum("tc,tc->c", due, policy.discounts[id(carry)][1])


def _fitted_steps(policy: Policy, *arrays: Any) -> Any:
    """The search is slow, and one state after another asks for the same."""
    latest = policy.product.searches
    for earlier, found in latest:
        if all(map(np.array_equal, earlier, arrays)):
            return found
    latest.append((arrays, found := fit_steps(*arrays)))
    return found


def _compounded(factor: Any, years: Any) -> Value:
    no_power = restrict({Gap("review", "only a positive factor can be compounded"): factor <= 0}, np.True_)
    return Value(np.where(factor > 0, factor, 1.0) ** years, no_power)


def _rates_of(policy: Policy, names: Any) -> Any:
    """The ultimate rates of a named table, in the form (sex, class, age basis) of the policy's own."""
    family, basis = str(names[0]), policy.cover.insured.bases.get("nonforfeiture")
    if basis is None:
        return policy.missing("nonforfeiture", "table")
    matching = basis.on_family(family) if (names == family).all() else None
    try:
        if matching:
            return matching.rates()[0][: policy.years]
    except LifelexError:
        pass
    return undecided("review", f"the {family} has no form that matches the policy's table and ages")


def _range_by_attained_age(policy: Policy, amounts: Any, counted: Any) -> Any:
    """How far the counted amounts differ within a sex, class and band, at one attained age."""
    cells = policy.product.cells
    groups: dict[object, int] = {}
    group = np.array([groups.setdefault(key[:3], len(groups)) for key in cells.identities()])
    group += policy.product.variant * len(groups)
    attained = cells.age + np.arange(len(amounts))[:, None]
    key = group * (attained.max() + 1) + attained
    least, most = np.full(key.max() + 1, np.inf), np.full(key.max() + 1, -np.inf)
    np.minimum.at(least, key[counted], amounts[counted])
    np.maximum.at(most, key[counted], amounts[counted])
    return np.where(counted, (most - least)[key], 0.0)


def _average_yield(policy: Policy, year: Fraction, month: Fraction, months: Fraction) -> Fraction | Gap:
    if policy.yields is None:
        return Gap("input", "yields")
    if months < 1:
        return Gap("review", "an average over no months")
    return policy.yields.average(int(year), int(month), int(months))


def _joined(first: str, second: str) -> str:
    return (first + second)[:_LONGEST_TEXT]


def _brought_back(due: Formula, discount: Formula, later: Formula) -> Formula:
    return infix("+", [due, infix("*", [discount, later])])


PRIMITIVES = {
    "joined": Primitive({"first": _TEXT, "second": _TEXT}, _TEXT, _joined, scalar=True),
    "present_value": Primitive(
        {"due": Type("amount", Axis.YEAR), "discount": RATE_BY_YEAR},
        Type("amount", Axis.ANNIVERSARY),
        present_value,
        RowByRow(_brought_back, backward=True),
        at_issue=_value_at_issue,
    ),
    "greatest_value": Primitive(
        {"due": MONEY_BY_YEAR, "discount": RATE_BY_YEAR, "settlement": MONEY_AT_ANNIVERSARIES},
        MONEY_AT_ANNIVERSARIES,
        greatest_value,
        RowByRow(
            lambda due, discount, now, later: call("MAX", now, _brought_back(due, discount, later)),
            backward=True,
        ),
    ),
    "accumulated": Primitive(
        {"deposit": MONEY_BY_YEAR, "growth": RATE_BY_YEAR},
        MONEY_AT_ANNIVERSARIES,
        accumulated,
        RowByRow(lambda deposit, growth, before: infix("*", [infix("+", [before, deposit]), growth])),
    ),
    "compounded": Primitive(
        {"factor": RATE_BY_YEAR, "years": Type("years", Axis.YEAR)},
        RATE_BY_YEAR,
        _compounded,
        RowByRow(lambda factor, years, _: call("POWER", factor, years)),
        "{}^{}",
        pointwise=(0, 1),
    ),
    "range_by_attained_age": Primitive(
        {"x": MONEY_BY_YEAR, "counted": Type("condition", Axis.YEAR)},
        MONEY_BY_YEAR,
        _range_by_attained_age,
        takes_subject=True,
    ),
    "term_bought": Primitive(
        {
            "value": MONEY_AT_ANNIVERSARIES,
            "cost": MONEY_BY_YEAR,
            "discount": RATE_BY_YEAR,
            "last_year": YEARS,
        },
        Type("years", Axis.ANNIVERSARY),
        term_bought,
        pointwise=(0,),
    ),
    "fit_steps": Primitive(
        {"payment": MONEY_BY_YEAR, "discount": RATE_BY_YEAR}
        | {"low": MONEY_AT_ANNIVERSARIES, "high": MONEY_AT_ANNIVERSARIES, "most": RATE}
        | {"level_from": YEARS, "level_to": YEARS, "shortest": YEARS},
        RATE_BY_YEAR,
        _fitted_steps,
        takes_subject=True,
    ),
    "rates_of": Primitive({"table": Type("mortality_table")}, RATE_BY_YEAR, _rates_of, takes_subject=True),
    "average_yield": Primitive(
        {"year": _NUMBER, "month": _NUMBER, "months": Type("months")},
        RATE,
        _average_yield,
        scalar=True,
        takes_subject=True,
    ),
}
