"""A provision's verdict over the cells, as a finding that a person or a program can read."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import PLAIN, Axis
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Outcome, Standing, Verdict
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.frames import Context

from ..product.product import Product
from ..product.spec.cells import Cells, Ints
from .figures import cell_keys, figure, figure_in_words
from .quantities import cell_in_words, in_words, ranges, reported, reported_unit, sentence, years_in_words
from .results import CutShort, Exemption, Failure, Figure, Unread, Violation


@dataclass(frozen=True)
class Finding:
    """What one provision says of one product. docs/reports.md describes each field."""

    product: str
    jurisdiction: str
    rule: str
    citation: str
    status: str
    message: str
    note: str
    act: str | None
    model_text_only: bool
    cells: dict[str, int]
    years: str | None
    cut_short: CutShort | None
    missing: list[str]
    review: list[str]
    exemptions: list[Exemption]
    figures: list[Figure]
    failures: list[Failure]
    violations: list[Violation] = field(repr=False)
    kind: str = "law"
    unread: list[Unread] = field(default_factory=list)


def cited_by(verdict: Verdict) -> list[s.Provision]:
    if (standing := verdict.standing.max()) == Standing.FAIL:
        return list(dict.fromkeys(each.provision for each in verdict.outcomes if each.failed.any()))
    referred = [each for each in verdict.outcomes if each.gaps]
    if standing == Standing.NEEDS_REVIEW and referred and all(each.requirement.under for each in referred):
        return list(dict.fromkeys(each.provision for each in referred))
    return list(verdict.exemptions) if standing == Standing.EXEMPT else verdict.versions[:1]


def finding_of(verdict: Verdict, scope: Scope, product: Product, horizon: Ints) -> Finding:
    law, cells = scope.law, product.cells
    standing = Standing(verdict.standing.max())
    provision = verdict.versions[0]
    failed = [each for each in verdict.outcomes if each.failed.any()]
    violations = [_violations(law, each, cells) for each in failed]
    cited = cited_by(verdict)
    # A `largest` figure or a limit informs any verdict. A whole series shows how a cell passes.
    concerned, passing = verdict.standing > Standing.NOT_APPLICABLE, verdict.standing == Standing.PASS
    figures = [
        figure(scope, each, cells, passing if _is_whole_series(law, each) else concerned, horizon)
        for version in verdict.versions
        for each in version.figures
    ]
    counts = np.bincount(verdict.standing, minlength=len(Standing))
    finding = Finding(
        product=product.spec.name,
        jurisdiction=law.jurisdiction,
        rule=verdict.name,
        citation="; ".join(dict.fromkeys(law.citations[each].text for each in cited)),
        status=standing.name.lower(),
        message="",
        note=provision.note,
        act=law.citations[cited[0]].act,
        model_text_only=any(law.citations[each].model_text_only for each in cited),
        cells={each.name.lower(): int(counts[each]) for each in reversed(Standing) if counts[each]},
        years=_years_checked(verdict.outcomes),
        cut_short=_cut_short(scope, verdict.outcomes),
        missing=[gap.reason for gap in verdict.gaps if gap.kind == "input"],
        review=[gap.reason for gap in verdict.gaps if gap.kind == "review"],
        exemptions=[
            Exemption(
                rule=each.name, citation=law.citations[each].text, note=each.note, cells=int(mask.sum())
            )
            for each, mask in verdict.exemptions.items()
        ],
        figures=[each for each in figures if each],
        failures=[
            _failure(scope, cells, each, found) for each, found in zip(failed, violations, strict=True)
        ],
        violations=[each for found in violations for each in found],
        kind="target" if provision.is_target else "company" if law.layer_of(provision) else "law",
    )
    return replace(finding, message=_message(finding, law, provision, len(cells)))


def _is_whole_series(law: Law, shown: s.Figure) -> bool:
    return not shown.largest and law.types[shown.value].axis is not Axis.NONE


def _years_checked(outcomes: list[Outcome]) -> str | None:
    """The years in which the provision's main subject, the first series that it compares, was tested."""
    compared = [(each.series_subject.span.text, each.tested) for each in outcomes if each.series_subject]
    return _years([tested for subject, tested in compared if subject == compared[0][0]])


def _cut_short(scope: Scope, outcomes: list[Outcome]) -> CutShort | None:
    """The cells whose schedule ends before the years that the finding gives."""
    outcome = next((each for each in outcomes if each.series_subject), None)
    if outcome is None or (subject := outcome.series_subject) is None:
        return None
    years, size = outcome.tested.shape
    unknown = spread_from_year_one(
        scope.evaluate(subject).unknown, scope.law.types[subject].axis, years, size
    )
    lacking = unknown & np.reshape(outcome.tested.any(axis=1), (-1, 1))
    short = lacking.any(axis=0) & outcome.tested.any(axis=0)
    return (
        {"cells": int(short.sum()), "year": int(lacking.argmax(axis=0)[short].min())} if short.any() else None
    )


def years_tested_in_words(years: str, cut_short: CutShort | None) -> str:
    short = (
        f", but {cut_short['cells']} cells stop sooner, the first after year {cut_short['year']}"
        if cut_short
        else ""
    )
    return years_in_words(years) + short


def _years(masks: list[Any]) -> str | None:
    series = [mask.any(axis=1) for mask in masks if mask.ndim > 1]
    return ranges(np.flatnonzero(np.any(series, axis=0)) + 1) or None if series else None


def _violations(law: Law, outcome: Outcome, cells: Cells) -> list[Violation]:
    cell, *row = np.nonzero(outcome.failed.T)
    points, count, test = (*row, cell), len(cell), outcome.requirement.test
    required: list[Any] = [True] * count
    actual: list[Any] = [False] * count
    unit = "condition"
    if outcome.actual is not None and isinstance(test, s.Operation):
        units = [law.types[each].unit for each in test.operands]
        unit = reported_unit(next((each for each in units if each not in PLAIN), units[0]))
        actual = reported(outcome.actual[points], unit)
        if outcome.required is None:
            required = [" or ".join(each.span.text.strip('"') for each in test.operands[1:])] * count
        elif test.operator == "is not":
            required = [f"not {in_words(each, unit)}" for each in reported(outcome.required[points], unit)]
        else:
            required = reported(outcome.required[points], unit)
    years = (row[0] + 1).tolist() if row else [None] * count
    citation = law.citations[outcome.provision].text
    return [
        {**key, "year": year, "required": needed, "actual": found, "unit": unit, "citation": citation}
        for key, year, needed, found in zip(cell_keys(cells, cell), years, required, actual, strict=True)
    ]


def _gap_size(violation: Violation) -> float:
    required, actual = violation["required"], violation["actual"]
    return abs(required - actual) if isinstance(required, float) and isinstance(actual, float) else 0.0


def _remedy(scope: Scope, cells: Cells, outcome: Outcome, worst: Violation) -> str:
    """What would pass in the worst cell."""
    test, remedy = outcome.requirement.test, outcome.requirement.remedy
    if not isinstance(test, s.Operation) or worst["unit"] == "condition":
        return f"To pass: {outcome.provision.note}"
    bound = {">=": "of at least ", "<=": "of at most ", ">": "over ", "<": "under "}.get(test.operator, "of ")
    subject = test.operands[0].span.text.replace("_", " ")
    case = "That case" if outcome.failed.sum() > 1 else "It"
    words = f"{case} passes with {subject} {bound}{in_words(worst['required'], worst['unit'])}"
    words = words.replace(" of not ", " other than ")
    if remedy:
        found = Context(scope, cells.find(worst)).frame.point(remedy.value, 0)
        if not found.gaps:
            unit = reported_unit(scope.law.types[remedy.value].unit)
            words += f", or with {in_words(reported([found.data], unit)[0], unit)} as {remedy.label}"
    return words + "."


def _failure(scope: Scope, cells: Cells, outcome: Outcome, violations: list[Violation]) -> Failure:
    worst = max(violations, key=_gap_size)
    return {
        "citation": violations[0]["citation"],
        "message": outcome.requirement.complaint,
        "cells": int(np.atleast_2d(outcome.failed).any(axis=0).sum()),
        "years": _years([outcome.failed]),
        "worst": worst,
        "remedy": _remedy(scope, cells, outcome, worst),
    }


def failure_in_words(failure: Failure, size: int) -> tuple[str, str]:
    """What fails and where, and then the worst case."""
    worst = failure["worst"]
    extent = [f"{failure['cells']} of {size} cells"] * (size > 1)
    extent += [years_in_words(failure["years"])] if failure["years"] else []
    what = failure["message"] + (f" ({'; '.join(extent)})." if extent else ".")
    if worst["unit"] == "condition":
        return what, f"For one: {cell_in_words(worst)}." * (failure["cells"] < size)
    required, actual = (in_words(each, worst["unit"]) for each in (worst["required"], worst["actual"]))
    comparison = f"required {required}, actual {actual}"
    if difference := _gap_size(worst):
        direction = "under" if float(worst["actual"]) < float(worst["required"]) else "over"
        comparison += f", {direction} by {in_words(difference, worst['unit'])}"
    return what, f"Worst: {cell_in_words(worst)}: {comparison}."


def _message(finding: Finding, law: Law, provision: s.Provision, size: int) -> str:
    sentences = [each for failure in finding.failures for each in failure_in_words(failure, size) if each]
    if finding.status == "pass":
        sentences.append(
            f"Met in {years_tested_in_words(finding.years, finding.cut_short)}." if finding.years else "Met."
        )
    if finding.missing:
        sentences.append(f"Needs {', '.join(finding.missing)}.")
    sentences += [f"For review: {reason}." for reason in finding.review]
    for exemption in finding.exemptions:
        some = f" for {exemption['cells']} of {size} cells" * (exemption["cells"] < size)
        own = law.citations[provision].text
        sentences.append(f"Exempt from {own}{some} under {exemption['citation']}: {exemption['note']}")
    sentences += [sentence(figure_in_words(each)) for each in finding.figures]
    if finding.model_text_only:
        sentences.append(
            f"Only the model's text has been read for this, not the statute or rule of {law.title}."
        )
    return " ".join(sentences)
