"""Facts about a modelled reserve: of a spec, of a policy in a scenario, and of a group of policies."""

from typing import TYPE_CHECKING, Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.registry import Primitive
from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Value

from ..policy import Fact, Policy
from .readers import (
    CONDITION,
    MONEY,
    MONEY_BY_YEAR,
    RATE,
    RATE_BY_YEAR,
    YEARS,
    has,
    or_else,
    percentages,
)

if TYPE_CHECKING:
    from ...scenarios.outlook import Outlook

_NUMBER = Type("number")
_MARGINS, _STATEMENT = "modelled.margins", "modelled.statement"
# By the name in the rules, the key of the portfolio.
PORTFOLIO = {
    "portfolio_yield": (RATE, "book_yield"),
    "run_off_years": (YEARS, "runs_off_in"),
    "bond_term": (YEARS, "bond_term"),
    "bond_spread": (RATE, "spread"),
}
# A group has the sum of each policy's `policy_NAME` as its `group_NAME`.
FLOWS = ("outgo", "outgo_worth", "benefits", "benefits_worth")
AMOUNTS = (
    "account_value",
    "cash_value",
    "reserve_held",
    "formula_reserve",
    "best_estimate",
    "npr",
    "deferred_premium",
    "net_premiums",
    "gross_premiums",
)
COUNTS = ("needs_modelling", "lacks_margins")


def _outlook(policy: Policy) -> "Outlook | None":
    from ...scenarios.outlook import Outlook

    product, path = policy.product, ("modelled", "economy")
    if (name := product.stated(*path)) is None:
        return None
    return product.folder.once(
        (*path, name), lambda: Outlook(product.folder, name, product.document.place(*path))
    )


def _no_economy(policy: Policy) -> Value:
    return policy.missing("modelled.earned_rates or modelled.economy")


def _of_portfolio(kind: Type, key: str) -> Fact:
    def read(policy: Policy) -> Any:
        outlook = _outlook(policy)
        return getattr(outlook.economy.portfolio, key) if outlook else _no_economy(policy)

    return Fact(kind, read, "modelled.economy")


def _test_yield(field: str) -> Primitive:
    def read(law: Law, policy: Policy, numbers: Any) -> Any:
        if (outlook := _outlook(policy)) is None:
            return _no_economy(policy)
        if not (tests := outlook.tests(law)).file:
            policy.assume(("modelled", "economy", "test_scenarios"), "embedded, and not the prescribed ones")
        paths = getattr(tests, field)
        if not 1 <= numbers[0] <= paths.shape[1]:
            return policy.missing(f"test scenario {numbers[0]:g}")
        return paths[: policy.years, int(numbers[0]) - 1, None]

    return Primitive({"n": _NUMBER}, RATE_BY_YEAR, read, takes_subject=True, takes_law=True)


def _earned_rates(policy: Policy) -> Any:
    """The last rate given goes on."""
    if (grid := policy.product.grids.get(("modelled", "earned_rates"))) is None:
        return _no_economy(policy)
    rows = np.minimum(np.arange(policy.years)[:, None], grid.last_year - 1)
    return np.take_along_axis(grid.amounts, rows, axis=0) / 100


def _has_own_margins(policy: Policy) -> bool:
    margins = policy.product.stated("modelled", "margins")
    return margins is not None and margins.level is None


def _of_a_block(kind: Type) -> Fact:
    return Fact(kind, lambda policy: policy.missing("a block of policies, as in `lifelex reserve`"))


TEST_YIELDS = {"test_short_yield": _test_yield("short"), "test_bond_yield": _test_yield("bonds")}

FACTS: dict[str, Fact] = {
    "has_experience_table": has("experience.table"),
    "has_own_margins": Fact(CONDITION, _has_own_margins, _MARGINS),
    "own_mortality_multiple": or_else(RATE, f"{_MARGINS}.mortality_multiple", 1),
    "own_deaths_over_expectation": or_else(MONEY, f"{_MARGINS}.deaths_over_expectation", 0),
    "own_improvement": or_else(CONDITION, f"{_MARGINS}.improvement", False),
    "has_own_lapse_multiple": has(f"{_MARGINS}.lapse_multiple"),
    "own_lapse_multiple": percentages(f"{_MARGINS}.lapse_multiple"),
    "own_expense_multiple": or_else(RATE, f"{_MARGINS}.expense_multiple", 1),
    "lapse_sensitivity": or_else(RATE, "modelled.excess_lapses", 0),
    "has_earned_rates": has("modelled.earned_rates"),
    "stated_earned_rate": Fact(RATE_BY_YEAR, _earned_rates, "modelled.earned_rates"),
    "has_economy": has("modelled.economy"),
    **{name: _of_portfolio(*each) for name, each in PORTFOLIO.items()},
    # Income statements
    "has_required_surplus": has(_STATEMENT),
    "adds_stochastic": or_else(CONDITION, f"{_STATEMENT}.stochastic_add_on", False),
    "adds_c3_capital": or_else(CONDITION, f"{_STATEMENT}.c3_capital", False),
    # `lifelex reserve` gives the rest.
    **{name: Fact(CONDITION, lambda _: False) for name in ("in_block", "is_modelled_group")},
    **{f"scenario_{each}_rate": _of_a_block(RATE_BY_YEAR) for each in ("portfolio", "new_money")},
    **{f"scenario_{each}_yield": _of_a_block(RATE_BY_YEAR) for each in ("short", "bond")},
    "scenarios_are_given": _of_a_block(CONDITION),
    "test_scenario": _of_a_block(_NUMBER),
    "group_name": _of_a_block(Type("text")),
    **{f"group_{each}": _of_a_block(MONEY_BY_YEAR) for each in FLOWS},
    **{
        f"group_{each}": _of_a_block(MONEY) for each in (*AMOUNTS, "maintenance_reserve", "additional_amount")
    },
    **{f"group_{each}": _of_a_block(_NUMBER) for each in (*COUNTS, "policies")},
}
