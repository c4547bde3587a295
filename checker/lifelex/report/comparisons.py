"""The series that a finding compares, as grids for charts and tables."""

from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.values import Floats
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Outcome
from lifelex_dsl.syntax import tree as s

from .findings import Finding
from .section import Section


class Comparison(NamedTuple):
    """Years by cells, with NaN where nothing was tested. The margin is negative on the wrong side."""

    finding: Finding
    subject: str
    unit: str
    actual: Floats
    required: Floats
    margin: Floats
    failed: Any


def allowance(scope: Scope, outcome: Outcome) -> Any:
    """The requirement's `within`, on its grid."""
    within = outcome.requirement.within
    if within is None or (data := scope.evaluate(within).data) is None:
        return 0.0
    return spread_from_year_one(data, scope.law.types[within].axis, scope.subject.years, scope.subject.size)


def comparisons(section: Section) -> list[Comparison]:
    """For each finding, its first series of amounts or periods, against the requirement that is nearest."""
    found = []
    for finding in section.findings:
        merged: Comparison | None = None
        for outcome in section.verdicts[finding.rule].outcomes:
            test, left = outcome.requirement.test, outcome.series_subject
            if left is None or outcome.required is None or not outcome.tested.any():
                continue
            assert isinstance(test, s.Operation)
            subject, unit = left.span.text, section.scope.law.types[left].unit
            if unit not in ("money", "years") or (merged and merged.subject != subject):
                continue
            over = outcome.actual - outcome.required
            margin = {"is": allowance(section.scope, outcome) - np.abs(over), "<=": -over, "<": -over}.get(
                test.operator, over
            )
            grids = [
                np.where(outcome.tested, each, np.nan) for each in (outcome.actual, outcome.required, margin)
            ]
            failed = outcome.failed
            if merged:
                nearer = outcome.tested & ~(merged.margin <= grids[2])
                grids = [np.where(nearer, new, old) for new, old in zip(grids, merged[3:6], strict=True)]
                failed = failed | merged.failed
            merged = Comparison(finding, subject, unit, grids[0], grids[1], grids[2], failed)
        found += [merged] if merged else []
    return found
