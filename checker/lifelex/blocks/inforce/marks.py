"""What the provisions say of each policy, in a form that many policies can share."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.series import ever
from lifelex_dsl.core.values import Gap, Mask, anywhere
from lifelex_dsl.runtime.verdicts import Standing, Verdict
from lifelex_dsl.syntax import tree as s


class Mark(NamedTuple):
    standing: Standing
    jurisdiction: str
    rule: str
    citation: str
    model_text_only: bool
    reason: str = ""
    # False of a provision on the basis of calculation.
    tests_amounts: bool = False


def mark_of(law: Law, verdict: Verdict, cited: s.Provision, standing: Standing, reason: str = "") -> Mark:
    citation = law.citations[cited]
    tests_amounts = any(each.series_subject for each in verdict.outcomes) or standing is Standing.EXEMPT
    return Mark(
        standing,
        law.jurisdiction,
        verdict.name,
        citation.text,
        citation.model_text_only,
        reason,
        tests_amounts,
    )


def marks_of(law: Law, verdict: Verdict) -> dict[Mark, Mask]:
    marks: dict[Mark, Any] = {}
    for mark, mask in _marked(law, verdict):
        if anywhere(mask):
            marks[mark] = marks.get(mark, False) | np.broadcast_to(mask, verdict.standing.shape)
    return marks


def _marked(law: Law, verdict: Verdict) -> Iterator[tuple[Mark, Mask]]:
    def undecided(cited: s.Provision, gap: Gap) -> Mark:
        if gap.kind == "input":
            return mark_of(law, verdict, cited, Standing.NEEDS_INPUT, f"Needs {gap.reason}")
        return mark_of(law, verdict, cited, Standing.NEEDS_REVIEW, f"For review: {gap.reason}")

    for exemption, mask in verdict.exemptions.items():
        yield mark_of(law, verdict, exemption, Standing.EXEMPT, exemption.note.rstrip(".")), mask
    for each in verdict.outcomes:
        yield mark_of(law, verdict, each.provision, Standing.PASS), ever(each.tested)
        yield (
            mark_of(law, verdict, each.provision, Standing.FAIL, each.requirement.complaint),
            ever(each.failed),
        )
        yield from ((undecided(each.provision, gap), ever(mask)) for gap, mask in each.gaps.items())
    for gap, mask in verdict.gaps.items():
        if not any(gap in each.gaps for each in verdict.outcomes):
            yield undecided(verdict.versions[0], gap), mask
