"""Evaluates the rules for some policies of one plan, in every scenario."""

import gc
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.window import provision_rests_on
from lifelex_dsl.core.series import ever, spread
from lifelex_dsl.core.types import Axis
from lifelex_dsl.core.values import Floats, Gap, Value, as_array
from lifelex_dsl.runtime.members import MemberScope
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Standing, verdict_of

from ...law.facts.modelled import AMOUNTS, COUNTS, FLOWS
from ...law.library import scope_of
from ...product.spec.cells import Ints
from ...product.spec.model import PER
from ...scenarios.paths import YEARS
from ..inforce.agenda import Agenda
from ..inforce.judging import account_facts, policy_facts
from ..inforce.keys import unpacked
from ..inforce.marks import Mark, marks_of
from ..inforce.plans import Plans
from ..inforce.tabulation import Members
from .totals import Projected, Totals, in_parts

# Pairs of a policy and a scenario: enough to make Python's share of the time small, and no more.
_PAIRS_AT_ONCE = 3000
# The rules' name for the policies that need no modelled reserve. Each is held to its own minimum.
OUTSIDE = "outside"
_OUTGO, _BENEFITS = FLOWS[:2], FLOWS[2:]


class Chunk(NamedTuple):
    """Policies that one plan and the law treat alike, by column."""

    plan: int
    since: int
    policies: dict[str, Any]


def worded(gap: Gap) -> str:
    return f"needs {gap.reason}" if gap.kind == "input" else f"for review: {gap.reason}"


@lru_cache(8)
def _on_the_basis(law: Law) -> list[str]:
    """What an audit asks of the valuation basis."""
    basis = frozenset(["has_valuation_basis"])
    return [each for each in Agenda.of(law).for_cells if provision_rests_on(law, each, basis)]


@lru_cache(8)
def _on_the_reserve(law: Law) -> list[str]:
    """What an audit asks of the reserve held for one policy."""
    held = frozenset(["in_force_reserve"])
    return [each for each in Agenda.of(law).for_policies if provision_rests_on(law, each, held)]


@dataclass
class Projection:
    plans: Plans
    portfolio_yield: Any
    # By name, years by scenarios. The test scenarios come first.
    rates: dict[str, Floats]
    # How many of those there are.
    tests: int

    @property
    def scenarios(self) -> int:
        return int(next(iter(self.rates.values())).shape[1])

    def __call__(self, chunk: Chunk) -> Projected:
        # The last piece's scopes hold their arrays in cycles, which the collector would come to too late.
        gc.collect()
        plan, columns, found = self.plans.read[chunk.plan], chunk.policies, Projected()
        cells = unpacked(columns["key"]).cells(plan.eras[plan.era_of(chunk.since)][2], columns["face"])
        for rows, made in plan.products(chunk.since, cells):
            if isinstance(made, str):
                found.leave_out(made, len(rows), min(columns["policy_id"][rows]))
                continue
            facts = policy_facts(columns, rows) | account_facts(columns, rows)
            facts |= {"in_block": Value(True), "portfolio_yield": Value(self.portfolio_yield)}
            scope = scope_of(plan.laws[0], made, found.defaults.setdefault(plan.name, {})).supposing(facts)
            own = {name: each[rows] for name, each in columns.items()}
            _Policies(self, scope, own, made.covers[-1].coverage_years).add_to(found)
        found.digests = self.plans.folder.digests
        return found


class _Policies:
    def __init__(self, run: Projection, scope: Scope, columns: dict[str, Any], coverage: Ints | None) -> None:
        self._run, self._scope, self._ids = run, scope, columns["policy_id"]
        self._units, self._year, self._size = columns["face"] / PER, columns["year"], len(columns["year"])
        # Why each policy is left out, if it is.
        self._reasons = np.full(self._size, "", dtype=object)
        if coverage is not None:
            self._reasons[self._year > coverage] = "the plan's coverage ended before the valuation date"
        self._year = np.minimum(self._year, scope.subject.years)
        self._horizon = np.ones(self._size, dtype=np.int_) if coverage is None else coverage
        self._doubts = self._marks(_on_the_basis(scope.law), Standing.NEEDS_REVIEW)

    def _marks(self, provisions: list[str], least: Standing) -> dict[Mark, Any]:
        return {
            mark: mask
            for name in provisions
            for mark, mask in marks_of(self._scope.law, verdict_of(self._scope, name, self._horizon)).items()
            if mark.standing >= least
        }

    def _leave_out(self, rows: Ints, gap: Gap) -> None:
        self._reasons[rows[self._reasons[rows] == ""]] = worded(gap)

    def add_to(self, found: Projected) -> None:
        group = self._scope.value("policy_group")
        for gap, mask in group.gaps.items():
            self._leave_out(np.flatnonzero(np.broadcast_to(mask, self._size)), gap)
        names = np.broadcast_to(as_array(group.data or ""), self._size)
        for name in np.unique(names[self._reasons == ""]).tolist():
            totals = self._totals((names == name) & (self._reasons == ""))
            if totals.policies and name == OUTSIDE:
                counted = (names == name) & (self._reasons == "")
                for mark, mask in self._marks(_on_the_reserve(self._scope.law), Standing.PASS).items():
                    totals.doubts[mark] += int(mask[counted].sum())
            if totals.policies:
                found.groups.setdefault(name, Totals()).add(totals)
        for reason in set(self._reasons) - {""}:
            found.leave_out(
                reason, int((self._reasons == reason).sum()), min(self._ids[self._reasons == reason])
            )

    def _totals(self, chosen: Any) -> Totals:
        sums = self._flows(np.flatnonzero(chosen), _OUTGO, self._run.scenarios)
        rows = np.flatnonzero(chosen & (self._reasons == ""))
        totals = Totals(len(rows), sums | self._flows(rows, _BENEFITS, self._run.tests))
        for name in (*AMOUNTS, *COUNTS) if len(rows) else ():
            value = self._scope.value(f"policy_{name}")
            amounts = self._now(0 if value.data is None else value.data)[rows]
            totals.sums[name] = int(in_parts(amounts * (self._units[rows] if name in AMOUNTS else 1)).sum())
            for gap, mask in value.gaps.items():
                totals.unknown[name, gap] += int(self._now(mask)[rows].sum())
        for mark, mask in self._doubts.items():
            totals.doubts[mark] += int(mask[rows].sum())
        return totals

    def _now(self, data: Any) -> Any:
        """In each policy's own year."""
        return spread(data, Axis.YEAR, self._scope.subject.years, self._size)[
            self._year - 1, np.arange(self._size)
        ]

    def _flows(self, rows: Ints, names: tuple[str, ...], scenarios: int) -> dict[str, Ints]:
        """By the year of the projection. A policy counts only if it is known in every scenario."""
        sums = {name: np.zeros((YEARS, scenarios), dtype=np.int64) for name in names}
        step = max(1, _PAIRS_AT_ONCE // scenarios)
        for some in (rows[start : start + step] for start in range(0, len(rows), step)):
            parts = np.array_split(np.arange(scenarios), -(-scenarios // _PAIRS_AT_ONCE))
            flows = [list(self._in_scenarios(some, names, each)) for each in parts]
            counted = self._reasons[some] == ""
            for name, pieces in zip(names, zip(*flows, strict=True), strict=True):
                amounts = np.concatenate(pieces, axis=2) if len(pieces) > 1 else pieces[0]
                for year in np.unique(self._year[some][counted]).tolist():
                    later = amounts[year:, counted & (self._year[some] == year)].sum(axis=1)
                    sums[name][: len(later)] += later
        return sums

    def _in_scenarios(self, rows: Ints, names: tuple[str, ...], scenarios: Ints) -> Iterator[Ints]:
        """For each name, anniversaries by policies by scenarios."""
        years, size = self._scope.subject.years, len(rows) * len(scenarios)
        # A policy year takes the rates of the projection's year in which it starts.
        ahead = np.maximum(np.arange(years)[:, None] - self._year[rows], 0)
        own = {
            name: Value(each[:, scenarios][ahead].reshape(years, size))
            for name, each in self._run.rates.items()
        }
        pairs = MemberScope(self._scope, np.repeat(rows, len(scenarios)), Members(size, years), own)
        shape, is_future = (years + 1, len(rows), -1), np.arange(years + 1)[:, None] >= self._year[rows]
        for name in names:
            value = pairs.value(f"policy_{name}")
            for gap, mask in value.gaps.items():
                unknown = spread(mask, Axis.ANNIVERSARY, years, size).reshape(shape).any(axis=2)
                self._leave_out(rows[np.broadcast_to(ever(unknown & is_future), len(rows))], gap)
            amounts = spread(0 if value.data is None else value.data, Axis.ANNIVERSARY, years, size)
            yield in_parts(amounts.reshape(shape) * self._units[rows, None])
