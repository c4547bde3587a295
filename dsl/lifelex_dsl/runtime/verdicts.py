"""Judges every cell by every provision that has requirements."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.operators import COMPARISONS, FALSE, TRUE, both, compute, either, negate
from ..core.series import ever, spread, spread_from_year_one
from ..core.types import Axis
from ..core.values import Gap, Gaps, Mask, Value, anywhere, everywhere, merge, pointwise, restrict
from ..syntax import tree as s
from .evaluator import is_referral
from .scope import Scope

# A shortfall of exactly the stated margin passes, whatever float64 makes of it.
_NOISE = Value(1e-9)


class Standing(IntEnum):
    """A cell's standing under a provision. Of two, the higher prevails."""

    NOT_APPLICABLE = 0
    EXEMPT = 1
    PASS = 2
    NEEDS_REVIEW = 3
    NEEDS_INPUT = 4
    FAIL = 5


class Outcome(NamedTuple):
    """One requirement's result. Series run over years 1 and on, whichever axis they came from."""

    requirement: s.Requirement
    provision: s.Provision
    tested: NDArray[np.bool_]
    failed: NDArray[np.bool_]
    gaps: Gaps
    # The two sides, if the requirement is a comparison.
    actual: Any = None
    required: Any = None

    @property
    def series_subject(self) -> s.Expr | None:
        """The left side of a comparison that is tested year by year, unless it is wholly unknown."""
        test = self.requirement.test
        if isinstance(test, s.Operation) and self.tested.ndim > 1 and self.actual is not None:
            return test.operands[0]
        return None


@dataclass(eq=False)
class Verdict:
    name: str
    standing: NDArray[np.int8]
    versions: list[s.Provision] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    exemptions: dict[s.Provision, NDArray[np.bool_]] = field(default_factory=dict)
    gaps: Gaps = field(default_factory=dict)

    def raise_to(self, standing: Standing, cells: Mask) -> None:
        if anywhere(cells):
            self.standing = np.maximum(self.standing, cells * np.int8(standing))

    def leave_open(self, gaps: Gaps) -> None:
        by_cell = {gap: ever(mask) for gap, mask in gaps.items()}
        for gap, cells in by_cell.items():
            self.raise_to(Standing.NEEDS_INPUT if gap.kind == "input" else Standing.NEEDS_REVIEW, cells)
        self.gaps = merge([self.gaps, by_cell])


def judge(scope: Scope, horizon: NDArray[np.int_], targets: bool = False) -> Iterator[Verdict]:
    """Series are judged in years, or at anniversaries, 1 to each cell's `horizon`."""
    judged = (each for each in scope.law.provisions if each.requirements and each.is_target is targets)
    for name in dict.fromkeys(each.name for each in judged):
        yield verdict_of(scope, name, horizon)


def verdict_of(scope: Scope, name: str, horizon: NDArray[np.int_]) -> Verdict:
    versions = scope.law.versions_of(name)
    scope.check_one_version(name, versions)
    verdict = Verdict(name, np.zeros(scope.subject.size, dtype=np.int8))
    covered = FALSE
    for provision in versions:
        enacted = scope.covers(scope.law.enacted_for.get(provision))
        in_force = both(enacted, partial(scope.covers, provision.dates))
        covered = either(covered, partial(Value, in_force.data, in_force.gaps))
        if not everywhere(in_force.is_surely(False)):
            _judge_version(scope, verdict, provision, in_force, horizon)
    if anywhere(uncovered := covered.is_surely(False)):
        _leave_uncovered(scope, verdict, versions, uncovered)
    return verdict


def _leave_uncovered(scope: Scope, verdict: Verdict, versions: list[s.Provision], uncovered: Mask) -> None:
    concerned = np.False_
    for each in versions:
        concerned = concerned | ~(scope.evaluate(each.applies) if each.applies else TRUE).is_surely(False)
    gap = Gap("review", "no version of this provision in the rules covers the date")
    verdict.leave_open(restrict({gap: uncovered}, concerned))
    verdict.versions = verdict.versions or versions[:1]


def _judge_version(
    scope: Scope, verdict: Verdict, provision: s.Provision, in_force: Value, horizon: Any
) -> None:
    applies = both(in_force, partial(scope.applies, provision))
    concerned = ~applies.is_surely(False)
    if not anywhere(concerned):
        return
    verdict.versions.append(provision)
    if provision.unless and not everywhere((exempt := scope.value(provision.unless.name)).is_surely(False)):
        unclaimed = spread(concerned & exempt.is_surely(True), Axis.NONE, 0, scope.subject.size)
        verdict.raise_to(Standing.EXEMPT, unclaimed)
        for exemption in scope.law.exemptions[provision.unless.name]:
            if unclaimed.any() and (cells := unclaimed & scope.applies(exemption).is_surely(True)).any():
                verdict.exemptions[exemption] = cells | verdict.exemptions.get(exemption, False)
                unclaimed = unclaimed & ~cells
        applies = both(applies, partial(negate, exempt))
    for requirement in provision.requirements:
        where = requirement.where
        binds = both(applies, partial(scope.evaluate, where)) if where else applies
        if everywhere(binds.is_surely(False)):
            continue
        cited = scope.law.versions_of(requirement.under.name)[0] if requirement.under else provision
        outcome = _test(scope, requirement, cited, binds, horizon)
        verdict.outcomes.append(outcome)
        verdict.raise_to(Standing.PASS, ever(outcome.tested))
        verdict.raise_to(Standing.FAIL, ever(outcome.failed))
        verdict.leave_open(outcome.gaps)


def _holds(scope: Scope, requirement: s.Requirement) -> tuple[Value, list[Value]]:
    test = requirement.test
    if not (isinstance(test, s.Operation) and test.operator in COMPARISONS):
        if isinstance(test, s.Operation) and test.operator == "one of":
            return scope.evaluate(test), [scope.evaluate(test.operands[0])]
        return scope.evaluate(test), []
    actual, required = sides = [scope.evaluate(side) for side in test.operands]
    if requirement.within is None:
        return compute(test.operator, actual, required), sides
    excess = compute("-", required, actual) if test.operator == ">=" else compute("-", actual, required)
    if test.operator == "is":
        excess = pointwise(abs, np.abs, [excess])
    return compute("<=", excess, compute("+", scope.evaluate(requirement.within), _NOISE)), sides


def _reasons(requirement: s.Requirement, holds: Value, binds: Value) -> Gaps:
    """A referral tells a fact, which is not known to be so while an input that it rests on is missing."""
    test = requirement.test
    refers = is_referral(test) or (isinstance(test, s.Operation) and is_referral(test.operands[-1]))
    told, premise = (holds, binds) if refers else (binds, holds)
    lacking: Mask = np.False_
    for gap, mask in premise.gaps.items():
        if gap.kind == "input":
            lacking = lacking | mask
    referrals = {gap: mask for gap, mask in told.gaps.items() if gap.kind == "review"}
    inputs = {gap: mask for gap, mask in told.gaps.items() if gap.kind != "review"}
    return merge([premise.gaps, inputs, restrict(referrals, ~lacking)])


def _test(
    scope: Scope, requirement: s.Requirement, cited: s.Provision, binds: Value, horizon: Any
) -> Outcome:
    parts = (requirement.test, requirement.where, requirement.within)
    axes = {scope.law.types[each].axis for each in parts if each} - {Axis.NONE}
    axis = axes.pop() if axes else Axis.NONE
    years = scope.subject.years

    def grid(data: Any) -> Any:
        return spread_from_year_one(data, axis, years, scope.subject.size)

    inside = True if axis is Axis.NONE else np.arange(1, years + 1)[:, None] <= horizon
    holds, sides = _holds(scope, requirement)
    # What holds anyway passes even if we cannot tell whether it had to. What does not is then undecided.
    met = holds.is_surely(True) & ~binds.is_surely(False)
    failed = holds.is_surely(False) & binds.is_surely(True)
    open_points = ~(met | failed | binds.is_surely(False))
    gaps = {gap: grid(mask & open_points) for gap, mask in _reasons(requirement, holds, binds).items()}
    shown = [None if side.data is None else grid(side.data) for side in sides]
    return Outcome(
        requirement, cited, grid(met | failed) & inside, grid(failed) & inside, restrict(gaps, inside), *shown
    )
