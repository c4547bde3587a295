"""Judges policies by the slots that they fall in, and the block by its totals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.compile.window import rests_on
from lifelex_dsl.core.series import spread
from lifelex_dsl.core.types import Axis
from lifelex_dsl.core.values import Floats, Gap, Value, restrict
from lifelex_dsl.core.vocabulary import Known
from lifelex_dsl.runtime.members import WindowScope
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Standing, Verdict, verdict_of

from ...product.spec.cells import Ints
from ...product.spec.model import PER
from .agenda import COUNTS, HELD, MINIMUMS, REQUIRED, Agenda
from .columns import BALANCES
from .keys import unpacked
from .marks import Mark, mark_of, marks_of
from .slots import Slots

# By the column of the results, the fact that it is short of.
SHORTFALLS = {"cash_value_shortfall": "in_force_cash_value", "reserve_shortfall": "in_force_reserve"}
_NUMBERS = ("key", "plan", "face", "cash_value", "reserve_held", "elapsed", "paid", *BALANCES)


class Totals(NamedTuple):
    """Numbers of policies, and amounts in currency over those that count and whose amounts are known."""

    policies: Any
    unknown: Any
    with_reserves: Any
    face: Any
    held: Any
    required: Any


@dataclass
class Judged:
    """A batch's results under all of its laws. Amounts are in currency, with NaN for unknown."""

    size: int
    marks: dict[Mark, Any] = field(default_factory=dict)
    shortfalls: dict[Mark, Floats] = field(default_factory=dict)
    # By jurisdiction: the fields of `Totals`, with a column for each plan.
    totals: dict[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.amounts = {name: np.zeros(self.size) for name in (*MINIMUMS, *SHORTFALLS)}

    def mark(self, marks: Iterable[tuple[Mark, Any]], rows: Ints) -> None:
        for mark, mask in marks:
            if mask.any():
                if mark not in self.marks:
                    self.marks[mark] = np.zeros(self.size, dtype=bool)
                self.marks[mark][rows if len(rows) < self.size else slice(None)] |= mask

    def at_least(self, name: str, rows: Ints, amounts: Floats) -> None:
        self.amounts[name][rows] = np.maximum(self.amounts[name][rows], amounts)


def _per_unit(amounts: Floats, units: Floats, name: str) -> Value:
    return Value(np.nan_to_num(amounts) / units, restrict({Gap("input", name): np.isnan(amounts)}, np.True_))


def policy_columns(batch: Any) -> dict[str, Any]:
    policies = {name: np.asarray(batch[name]) for name in _NUMBERS if name in batch.schema.names}
    return policies | {"year": unpacked(policies["key"]).year}


def policy_facts(policies: Mapping[str, Any], rows: Ints) -> dict[str, Value]:
    units = policies["face"][rows] / PER
    return {
        "in_force_year": Value(policies["year"][rows].astype(np.float64)),
        "in_force_elapsed": Value(policies["elapsed"][rows]),
        "in_force_paid": Value(policies["paid"][rows]),
        "in_force_units": Value(units),
        "in_force_cash_value": _per_unit(policies["cash_value"][rows], units, "cash_value"),
        "in_force_reserve": _per_unit(policies["reserve_held"][rows], units, "reserve_held"),
    }


def account_facts(policies: Mapping[str, Any], rows: Ints) -> dict[str, Value]:
    units, absent = policies["face"][rows] / PER, np.full(len(rows), np.nan)
    return {
        "recorded_year": Value(policies["year"][rows].astype(np.float64)),
        "recorded_elapsed": Value(policies["elapsed"][rows]),
    } | {
        f"recorded_{name}": _per_unit(policies[name][rows] if name in policies else absent, units, name)
        for name in ("cash_value", *BALANCES)
    }


def _amounts(scope: Scope, name: str, units: Floats) -> Floats:
    value = scope.value(name)
    data = np.where(
        value.unknown, np.nan, spread(0.0 if value.data is None else value.data, Axis.YEAR, 1, len(units))
    )
    found: Floats = data[0] * units
    return found


def judge_policies(
    agenda: Agenda,
    table: Slots,
    slots: Ints,
    policies: Mapping[str, Any],
    rows: Ints,
    into: Judged,
    plans: int,
) -> None:
    """Judges the `rows` of a batch's columns, `policies`."""
    law, units = agenda.law, policies["face"][rows] / PER
    scope = WindowScope(
        law, Known(len(rows), policy_facts(policies, rows)), lambda item: table.value(item, slots)
    )
    into.mark(table.marks(slots), rows)
    for name in agenda.for_policies:
        verdict = verdict_of(scope, name, np.ones(1, dtype=np.int_))
        into.mark(marks_of(law, verdict).items(), rows)
        _note_shortfalls(scope, verdict, rows, units, into)
    for column, name in MINIMUMS.items():
        into.at_least(column, rows, _amounts(scope, name, units))

    counts = scope.value(COUNTS)
    held, required = (_amounts(scope, each, units) for each in (HELD, REQUIRED))
    may_count = np.broadcast_to(~counts.is_surely(False), len(rows))
    known = counts.is_surely(True) & ~np.isnan(held + required)
    parts = Totals(
        known,
        may_count & ~known,
        may_count & ~(np.isnan(held) & np.isnan(required)),
        *(np.where(known, each, 0) for each in (units * PER, held, required)),
    )
    plan = policies["plan"][rows].astype(np.intp)
    by_plan = np.array([np.bincount(plan, each, plans) for each in parts])
    into.totals[law.jurisdiction] = into.totals.get(law.jurisdiction, 0) + by_plan


def _note_shortfalls(scope: Scope, verdict: Verdict, rows: Ints, units: Floats, into: Judged) -> None:
    for outcome in verdict.outcomes:
        if outcome.series_subject and outcome.required is not None and (failed := outcome.failed[0]).any():
            for column, fact in SHORTFALLS.items():
                if rests_on(scope.law, outcome.series_subject, frozenset([fact])):
                    short = np.abs(outcome.required[0] - outcome.actual[0])[failed] * units[failed]
                    into.at_least(column, rows[failed], short)
                    mark = mark_of(scope.law, verdict, outcome.provision, Standing.FAIL)
                    by_policy = into.shortfalls.setdefault(mark, np.zeros(into.size))
                    by_policy[rows[failed]] = np.maximum(by_policy[rows[failed]], short)


def gaps_in_total(lacking: Mapping[str, int]) -> dict[Gap, Any]:
    return {Gap("input", f"the {what} ({count:,})"): np.True_ for what, count in lacking.items() if count}


def judge_block(agenda: Agenda, totals: Totals, rejected: int) -> list[Mark]:
    """A total that lacks some policies can neither pass nor fail. Without any reserves there is no total."""
    if not totals.with_reserves:
        return []
    gaps = gaps_in_total(
        {"policies whose reserves are not known": int(totals.unknown), "rejected rows": rejected}
    )
    facts = {
        "in_force_block": Value(True),
        "in_force_total_held": Value(totals.held * PER / max(totals.face, 0.01), gaps),
        "in_force_total_required": Value(totals.required * PER / max(totals.face, 0.01), gaps),
    }
    scope = Scope(agenda.law, Known(1, facts))
    verdicts = (verdict_of(scope, name, np.ones(1, dtype=np.int_)) for name in agenda.for_block)
    return [mark for each in verdicts for mark in marks_of(agenda.law, each)]
