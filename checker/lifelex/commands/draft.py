"""Moves a policy's values, as little as it can, until the rules accept them.

It knows no law. It reads what each failing requirement asks for, gives that, and judges again.
"""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import Axis
from lifelex_dsl.core.values import Floats, as_array
from lifelex_dsl.runtime.verdicts import Outcome, judge
from lifelex_dsl.syntax import tree as s

from ..files.document import KeyPath
from ..law.library import scope_of
from ..product.product import Product, horizon_of
from ..product.spec.cells import Ints
from ..product.spec.model import ExtendedTerm
from ..product.spec.schedule_format import NotOffered
from ..product.spec.schedules import Grid
from ..report.comparisons import allowance
from .band_faces import at_each_end

CASH, PAID_UP = ("cash_values",), ("paid_up_amounts",)
YEARS, DAYS, ENDOWMENT = (("extended_term", key) for key in ("years", "days", "pure_endowment"))
HEADINGS: dict[KeyPath, str] = {
    CASH: "cash_value",
    PAID_UP: "paid_up",
    YEARS: "extended_term_years",
    DAYS: "extended_term_days",
    ENDOWMENT: "pure_endowment",
}
# The value of the rules that each paid-up column must reach, and the name under which requirements test it.
_BOUGHT: dict[KeyPath, tuple[str, str]] = {
    PAID_UP: ("minimum_paid_up", "paid_up_amount"),
    YEARS: ("extended_term_years", "stated_term"),
    DAYS: ("extended_term_days", "stated_term"),
    ENDOWMENT: ("minimum_pure_endowment", "stated_pure_endowment"),
}
_TABLE_YEARS = "table_years_required"
_ROUNDS = 8
_NOISE = 1e-7


class Draft:
    """A product whose table of values can be written in."""

    def __init__(self, original: Product, laws: Sequence[Law]) -> None:
        self.product, self.laws, self.horizon = copy.copy(original), laws, horizon_of(original)
        spec, grids = original.spec, dict(original.grids)
        stated = {
            path for path in HEADINGS if path in grids and not isinstance(original.stated(*path), NotOffered)
        }
        self.added = {CASH, ENDOWMENT} - stated
        if not stated & {PAID_UP, YEARS}:
            self.added |= {PAID_UP} if CASH in stated else {PAID_UP, YEARS, DAYS}
        if YEARS not in stated | self.added:
            self.added.remove(ENDOWMENT)
        # No one is left to surrender at the end of the table.
        is_last_row_empty = (
            (spec.plan == "whole_life")
            & (self.horizon == original.insured.table_years)
            & (not spec.endowment)
        )
        last_year = (
            grids[CASH].last_year
            if CASH in stated
            else np.maximum(self.horizon - is_last_row_empty, _years_to_show(original, laws))
        )
        for path in self.added:
            last = grids[YEARS].last_year if path == ENDOWMENT and YEARS in stated else last_year
            grids[path] = Grid(np.zeros((original.years, len(original.cells))), last)
        self.paths = [path for path in HEADINGS if path in stated | self.added]
        self.product.grids = grids | {
            path: Grid(grids[path].amounts.copy(), grids[path].last_year) for path in self.paths
        }
        placeholders: dict[str, Any] = {str(path[0]): 0.0 for path in self.paths if len(path) == 1}
        if YEARS in self.paths:
            placeholders["extended_term"] = ExtendedTerm.model_construct(
                years=0.0, days=0.0, pure_endowment=0.0
            )
        self.product.spec = spec.model_copy(update=placeholders)

    def amounts(self, path: KeyPath) -> Floats:
        return self.product.grids[path].amounts

    def failures(self, law: Law, subject: str) -> list[tuple[str, Outcome, Any]]:
        """Each failing requirement on the subject, with its comparison and its margin."""
        return [
            (test.operator, outcome, allowance(scope, outcome))
            for scope in (scope_of(law, each) for each in at_each_end(self.product))
            for verdict in judge(scope, self.horizon)
            for outcome in verdict.outcomes
            if isinstance(test := outcome.requirement.test, s.Operation)
            and test.operands[0].span.text == subject
            and outcome.failed.ndim > 1
            and outcome.failed.any()
        ]

    def value(self, law: Law, name: str) -> Floats:
        """At each anniversary from the first, and zero where it is not known."""
        found = scope_of(law, self.product).value(name)
        data = 0 if found.data is None else found.data
        amounts, unknown = (
            spread_from_year_one(each, Axis.ANNIVERSARY, *self.amounts(CASH).shape)
            for each in (data, found.unknown)
        )
        return np.where(unknown, 0.0, amounts)

    def mend_cash_values(self) -> None:
        values = self.amounts(CASH)
        for round_number in range(2 * _ROUNDS):
            found = [(law, each) for law in self.laws for each in self.failures(law, "cash_value")]
            if not found:
                return
            # Floors come first: a value that was raised may need no smoothing.
            floors = [each for each in found if each[1][0] == ">="]
            for law, (operator, outcome, margin) in floors or found:
                if round_number == _ROUNDS:
                    # The minimum values are always lawful, so a cell that will not settle takes them.
                    cells = outcome.failed.any(axis=0) & (values > 0)
                    values[cells] = _up(self.value(law, "minimum_cash_value"), 100)[cells]
                    continue
                slack = margin - self.value(law, "half_cent") if operator == "is" else 0
                low = _up(np.maximum(outcome.required - slack, 0), 100)
                high = -_up(-outcome.required - slack, 100) if operator == "is" else np.inf
                values[outcome.failed] = np.minimum(np.maximum(values, low), high)[outcome.failed]

    def fill_added_benefits(self) -> None:
        """A cell without cash values gets none, or it would lose its exemption."""
        has_values = self.amounts(CASH).any(axis=0)
        premium_years = self.product.covers[-1].premium_years
        assert premium_years is not None, "the coverage is known"
        can_default = np.arange(1, self.product.years + 1)[:, None] < premium_years
        for path in (each for each in self.paths[1:] if each in self.added):
            bought = self.value(self.laws[0], _BOUGHT[path][0])
            # After the last premium, the paid-up amount is simply the policy's own.
            later = bought.round() * (path == PAID_UP)
            self.amounts(path)[:] = np.where(can_default, _up(bought, 1), later) * has_values

    def mend_paid_up_benefits(self) -> None:
        for law in self.laws:
            # A period is two columns, which change together.
            short = {
                subject: self.failures(law, subject)
                for subject in {_BOUGHT[each][1] for each in self.paths[1:]}
            }
            for path in self.paths[1:]:
                name, subject = _BOUGHT[path]
                for _, outcome, _ in short[subject]:
                    np.copyto(self.amounts(path), _up(self.value(law, name), 1), where=outcome.failed)


def _years_to_show(product: Product, laws: Sequence[Law]) -> Ints:
    """How far the strictest of the laws wants the policy's table to run."""
    years = np.zeros(len(product.cells), dtype=np.int_)
    for law in laws:
        if _TABLE_YEARS in law.value_types:
            required = scope_of(law, product).value(_TABLE_YEARS).data
            if required is not None:
                years = np.maximum(years, as_array(required)).astype(np.int_)
    return years


def _up(amounts: Floats, steps_a_unit: int) -> Floats:
    return np.ceil(amounts * steps_a_unit - _NOISE) / steps_a_unit + 0.0
