"""Evaluates the rules for a plan's slots, doing the heavy work once for all the dates that it serves."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from lifelex_dsl.compile.window import Given
from lifelex_dsl.core.values import Floats, Value
from lifelex_dsl.runtime.members import MemberScope
from lifelex_dsl.runtime.revision import RevisedScope
from lifelex_dsl.runtime.verdicts import verdict_of

from ...errors import LifelexError
from ...law.inputs import facts_of
from ...law.policy import Policy
from ...product.product import Product, horizon_of
from ...product.spec.cells import Ints
from .agenda import Agenda
from .keys import Key, packed, unpacked
from .marks import marks_of
from .plans import Plan
from .slots import Slots

# Enough to make Python's share of the time small, and few enough for the memory.
_CELLS_AT_ONCE = 1200
_ACCOUNTS_AT_ONCE = 1000

# Given some slots, each of one policy: the facts of their accounts.
AccountFacts = Callable[[Ints], dict[str, Value]]


class Members:
    """Policies, as a subject. Their facts come from elsewhere."""

    def __init__(self, size: int, years: int) -> None:
        self.size, self.years = size, years
        self.discounts: dict[int, Any] = {}

    def __getattr__(self, name: str) -> Any:
        hint = "give the call a name of its own, which rests on no recorded_ fact"
        raise LifelexError(
            f"error: a rule for one account calls a function that reads the spec\n  hint: {hint}"
        )

    def fact(self, name: str) -> Value:
        raise AssertionError(f"{name} is a fact of the cell")

    def related(self, relation: str) -> Sequence["Members"]:
        return []


class Tabulation:
    def __init__(
        self, agenda: Agenda, plan: Plan, into: Slots, defaults: dict[str, str], accounts: AccountFacts | None
    ) -> None:
        self._accounts = accounts
        self._agenda, self._plan, self._into, self._defaults = agenda, plan, into, defaults

    def fill(self, slots: Ints, keys: Ints, faces: Floats) -> None:
        """The `keys` are sorted, so that each cell first appears under its earliest date."""
        key = unpacked(keys)
        eras = self._plan.era_of(key.since)
        identities = np.unique(faces, return_inverse=True)[1] << 40 | packed(0, 0, *key[2:6], 0)
        for era in np.unique(eras):
            rows = np.flatnonzero(eras == era)
            _, first, cell = np.unique(identities[rows], return_index=True, return_inverse=True)
            order = np.argsort(first)
            for some in np.array_split(order, -(-len(order) // _CELLS_AT_ONCE)):
                examples = rows[first[some]]
                cells = Key(*(each[examples] for each in key)).cells(self._plan.eras[era][2], faces[examples])
                for part, made in self._plan.products(int(key.since[rows[0]]), cells):
                    position = np.full(len(order), -1)
                    position[some[part]] = np.arange(len(part))
                    at = position[cell]
                    chosen = rows[at >= 0]
                    if isinstance(made, str):
                        self._into.columns.faults.update(dict.fromkeys(slots[chosen].tolist(), made))
                    else:
                        self._fill(made, slots[chosen], key.since[chosen], at[at >= 0], key.year[chosen])

    def _fill(self, product: Product, slots: Ints, since: Ints, cells: Ints, years: Ints) -> None:
        if (coverage := product.covers[-1].coverage_years) is not None:
            for row in np.flatnonzero(years > coverage[cells]):
                cause = (
                    f"the plan's coverage ended after {coverage[cells[row]]} years, before the valuation date"
                )
                self._into.columns.faults[int(slots[row])] = cause
        years = np.minimum(years, product.years)
        edges = [0, *(np.flatnonzero(np.diff(since)) + 1).tolist(), len(since)]
        # By what was asked: the answer that has stood since a row, which is written when it changes.
        standing: dict[tuple[bool, Given], tuple[Any, int]] = {}

        def write(asked: tuple[bool, Given], end: int) -> None:
            (is_verdict, item), (answer, start) = asked, standing[asked]
            if is_verdict:
                self._into.mark(answer, slots[start:end], cells[start:end])
            else:
                self._into.put(item, answer, slots[start:end], cells[start:end], years[start:end])

        scope, questions = self._scope(product), self._questions()
        for start, end in pairwise(edges):
            if _depends_on_its_date(product):
                scope.close()
                scope = self._scope(product := self._plan.product(int(since[start]), product.cells))
            scope.revise(Value(int(since[start])))
            for asked in questions:
                answer = self._answer(scope, product, *asked)
                if asked not in standing or standing[asked][0] is not answer:
                    if asked in standing:
                        write(asked, start)
                    standing[asked] = answer, start
            if start == 0 and not _depends_on_its_date(product):
                questions = [
                    each for each in questions if not scope.is_settled((each[1],) if each[0] else each[1])
                ]
            for first in range(start, end, _ACCOUNTS_AT_ONCE) if self._accounts else ():
                some = slice(first, min(first + _ACCOUNTS_AT_ONCE, end))
                self._fill_accounts(scope, slots[some], cells[some], years[some])
        for asked in standing:
            write(asked, len(since))
        scope.close()

    def _fill_accounts(self, scope: RevisedScope, slots: Ints, cells: Ints, years: Ints) -> None:
        assert self._accounts
        scope.budget.renew()
        members = MemberScope(scope, cells, Members(len(slots), scope.subject.years), self._accounts(slots))
        for item in self._agenda.by_account:
            value = members.value(item) if isinstance(item, str) else members.evaluate(item)
            self._into.put(item, value, slots, np.arange(len(slots)), years)

    def _scope(self, product: Product) -> RevisedScope:
        policy = Policy(product, facts_of(self._agenda.law), product.covers[-1], self._defaults)
        return RevisedScope(self._agenda.law, policy, "" if _depends_on_its_date(product) else "issue_date")

    def _questions(self) -> list[tuple[bool, Given]]:
        """Each with whether it is the name of a verdict."""
        agenda = self._agenda
        given = (each for each in agenda.given if not (self._accounts and each in agenda.by_account))
        return [*((True, each) for each in agenda.for_cells), *((False, each) for each in given)]

    def _answer(self, scope: RevisedScope, product: Product, is_verdict: bool, item: Given) -> Any:
        if not isinstance(item, str):
            return scope.evaluate(item)
        if not is_verdict:
            return scope.value(item)
        return scope.remember(
            (item,), lambda: marks_of(scope.law, verdict_of(scope, item, horizon_of(product)))
        )


def _depends_on_its_date(product: Product) -> bool:
    """True where other facts change with the date: a reissue, or a table that improves by year."""
    insureds = [product.insured, *(each.insured for each in product.riders)]
    tables = [*(basis for each in insureds for basis in each.bases.values()), *product.claim_tables.values()]
    return bool(product.variants) or any(
        group.form.improvement for each in tables if each for group in each.groups
    )
