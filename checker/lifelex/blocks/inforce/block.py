"""One jurisdiction's part in an audit: its table of slots, and its totals."""

import threading
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.compile.law import Law

from ...product.spec.cells import Ints
from ...product.spec.model import PER
from .agenda import Agenda
from .intake import Intake
from .judging import Judged, Totals, account_facts, judge_policies, policy_columns
from .keys import unpacked
from .plans import Plan, Plans
from .slots import Columns, Slots
from .tabulation import AccountFacts, Tabulation

# Batches are judged in threads, and the plans keep the files that they have read.
_VALUING = threading.Lock()


def _face_matters(plan: Plan) -> bool:
    """Within a band, a minimum rests on the face only through a fee per 1,000, or an earlier policy's."""
    return any(spec.charges_per_policy or spec.reentry for *_, spec in plan.eras)


class _Valued(NamedTuple):
    """A plan's slots, as a worker sends them back."""

    table: Columns
    by_face: NDArray[np.bool_]
    defaults: dict[str, str]
    digests: dict[str, str]


class Block:
    def __init__(self, law: Law, plans: Plans, intake: Intake, defaults: dict[int, dict[str, str]]) -> None:
        self.agenda, self._plans, self._defaults = Agenda.of(law), plans, defaults
        self._totals = np.zeros((len(Totals._fields), len(plans.read)))
        self._keys, self._faces = intake.keys, intake.faces
        self._governs = np.array([law in each.laws for each in plans.read] + [False])
        self._table = Slots(self.agenda.given, len(intake.keys))
        self._by_face = np.zeros(len(intake.keys), dtype=bool)
        ends = np.searchsorted(unpacked(intake.keys).plan, np.arange(len(plans.read) + 1))
        # By plan.
        self.slots = {
            n: slice(ends[n], ends[n + 1])
            for n in np.flatnonzero(self._governs[:-1] * np.diff(ends)).tolist()
        }

    def __getstate__(self) -> dict[str, Any]:
        """Another process compiles the law again, and knows its expressions only by their order."""
        return vars(self) | {"agenda": self.agenda.law, "_table": self._table.columns}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, agenda=Agenda.of(state["agenda"]))
        self._table = Slots(self.agenda.given, len(self._keys))
        self._table.columns = state["_table"]
        self.finish()

    def weight(self, plan: int) -> int:
        return int(self.slots[plan].stop - self.slots[plan].start) * (
            1 + _face_matters(self._plans.read[plan])
        )

    def valued(self, plan: int) -> _Valued:
        """Evaluates each slot at its band's least face amount, and if that may matter, at its greatest.

        A fee per 1,000 moves a reserve one way only. So where the two agree, they hold for all between.
        """
        keys = self._keys[self.slots[plan]]
        least, greatest = self._faces[:, plan, unpacked(keys).band]
        # Each policy with an account is valued by itself in any case.
        has_account = self._plans.read[plan].has_account
        twice = np.flatnonzero(
            (least < greatest) & (_face_matters(self._plans.read[plan]) and not has_account)
        )
        both, faces = np.append(keys, keys[twice]), np.append(least, greatest[twice])
        table, order = Slots(self.agenda.given, len(both)), np.argsort(both, kind="stable")
        self._tabulation(plan, table).fill(order, both[order], faces[order])
        by_face = np.full(len(keys), has_account)
        by_face[twice] = table.differ(twice, slice(len(keys), None))
        return _Valued(table.first(len(keys)), by_face, self._defaults[plan], self._plans.folder.digests)

    def keep(self, plan: int, valued: _Valued) -> None:
        self._table.copy_in(self.slots[plan], valued.table)
        self._by_face[self.slots[plan]] = valued.by_face
        self._defaults[plan] = self._defaults.get(plan, {}) | valued.defaults
        self._plans.folder.digests |= valued.digests

    def finish(self) -> None:
        self._table.shrink(self._governs[unpacked(self._keys).plan])

    def _tabulation(self, plan: int, into: Slots, facts: AccountFacts | None = None) -> Tabulation:
        return Tabulation(
            self.agenda, self._plans.read[plan], into, self._defaults.setdefault(plan, {}), facts
        )

    def add_up(self, judged: Judged) -> None:
        self._totals += judged.totals.get(self.agenda.law.jurisdiction, 0)

    def totals(self, blocks: list["Block"]) -> Totals:
        """The law speaks of all of a company's policies. Other states' count as their own law has it."""
        by_plan = self._totals
        is_counted = self._governs[:-1]
        for other in blocks:
            by_plan = np.where(is_counted, by_plan, other._totals)
            is_counted = is_counted | other._governs[:-1]
        return Totals(*by_plan.sum(axis=1).tolist())

    @property
    def faults(self) -> dict[int, str]:
        return self._table.columns.faults

    def judge(self, policies: Mapping[str, Any], slots: Ints, is_sound: Any, into: Judged) -> None:
        governed = is_sound & self._governs[policies["plan"]]
        if not governed.any():
            return
        by_face, plans = governed & self._by_face[slots], len(self._plans.read)
        if (rows := np.flatnonzero(governed & ~by_face)).size:
            judge_policies(self.agenda, self._table, slots[rows], policies, rows, into, plans)
        if (rows := np.flatnonzero(by_face)).size:
            rows = rows[np.argsort(policies["key"][rows], kind="stable")]
            table = Slots(self.agenda.given, len(rows))
            for number in np.unique(policies["plan"][rows]).tolist():
                some = np.flatnonzero(policies["plan"][rows] == number)
                plan, faces = self._plans.read[number], policies["face"][rows[some]]
                facts = (lambda at: account_facts(policies, rows[at])) if plan.has_account else None
                with _VALUING:
                    self._tabulation(number, table, facts).fill(
                        some,
                        policies["key"][rows[some]],
                        faces if _face_matters(plan) else np.full(len(some), PER),
                    )
            order = np.argsort(rows)
            judge_policies(self.agenda, table, order, policies, rows[order], into, plans)


class Judge:
    """Judges batches under all the jurisdictions' laws."""

    def __init__(self, blocks: list[Block], keys: Ints) -> None:
        self._blocks, self._keys = blocks, keys
        self._faults = {slot: cause for block in blocks for slot, cause in block.faults.items()}
        self._is_faulty = np.isin(np.arange(len(keys) + 1), list(self._faults))

    def __call__(self, batch: Any, causes: dict[int, str]) -> Judged:
        """Adds to `causes` the rows that their plan cannot value."""
        policies = policy_columns(batch)
        # Searching in order is several times quicker, as it stays in the cache.
        order, slots = np.argsort(policies["key"]), np.empty(len(batch), dtype=np.int_)
        slots[order] = np.searchsorted(self._keys, policies["key"][order])
        for row in np.flatnonzero(self._is_faulty[slots]).tolist():
            causes.setdefault(row, self._faults[slots[row]])
        is_sound, judged = np.ones(len(batch), dtype=bool), Judged(len(batch))
        is_sound[list(causes)] = False
        for block in self._blocks:
            block.judge(policies, slots, is_sound, judged)
        return judged
