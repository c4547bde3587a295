"""Checks the `expect` lines of an example, and says how one is missed."""

from fractions import Fraction
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.typecheck import Checker
from lifelex_dsl.core.diagnostics import error, suggest
from lifelex_dsl.core.operators import TRUE
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import NUMERIC, Axis, Type
from lifelex_dsl.core.values import as_array
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Standing, Verdict, verdict_of
from lifelex_dsl.syntax import tree as s

from ...product.product import Product, horizon_of
from ...report.findings import cited_by, finding_of

_STATUSES = [each.name.lower() for each in Standing]


def _figures(law: Law, expectation: s.ExpectedFigure) -> list[tuple[s.Provision, s.Figure]]:
    """A remedy is a figure too."""
    figures = [
        (version, each)
        for version in law.versions_of(expectation.rule)
        for each in (*version.figures, *(each.remedy for each in version.requirements))
        if each
    ]
    if found := [(version, each) for version, each in figures if each.label == expectation.label]:
        return found
    hint = suggest(expectation.label, [each.label for _, each in figures], "name a provision and its label")
    raise error(expectation.span, f'no provision `{expectation.rule}` shows "{expectation.label}"', hint)


def check_expectation(law: Law, expectation: s.Expectation) -> None:
    if isinstance(expectation, s.ExpectedStatus):
        return _check_status(law, expectation)
    checker = Checker(law)
    if isinstance(expectation, s.ExpectedValue):
        unit = checker.type_of(expectation.value).unit
        checker.expect(expectation.value, Type(unit))
    else:
        _, figure = _figures(law, expectation)[0]
        unit, axis = law.types[figure.value]
        if expectation.expected and (axis is Axis.NONE or figure.largest) != (expectation.year is None):
            hint = "write `in year N` after the label of a series, and not after that of a single value"
            raise error(expectation.span, "the year does not fit this figure", hint)
    for literal in filter(None, (expectation.expected, expectation.within)):
        checker.expect_unit(literal, unit)
    return None


def _check_status(law: Law, expectation: s.ExpectedStatus) -> None:
    rules = {each.name for each in law.provisions if each.requirements}
    if expectation.rule not in rules:
        hint = suggest(expectation.rule, rules, "name a provision that has a requirement")
        raise error(expectation.span, f"no finding is named `{expectation.rule}`", hint)
    if expectation.status not in _STATUSES:
        hint = suggest(expectation.status, _STATUSES, "the statuses are " + ", ".join(_STATUSES))
        raise error(expectation.span, f"`{expectation.status}` is not a status", hint)


def miss_of(expectation: s.Expectation, scope: Scope, product: Product) -> str | None:
    """What was found, if it is not what was expected."""
    if isinstance(expectation, s.ExpectedStatus):
        return _status_missed(expectation, scope, product)
    if isinstance(expectation, s.ExpectedFigure):
        shown = _shown(expectation, scope, product)
        if expectation.expected is None or not shown.size:
            return (
                None
                if not (shown.size or expectation.expected)
                else f"it is {'not ' * (not shown.size)}shown"
            )
        return _difference(shown, expectation.expected, expectation.within)
    value = scope.evaluate(expectation.value)
    if value.gaps:
        return "it is undecided: " + "; ".join(gap.reason for gap in value.gaps)
    return _difference(np.atleast_1d(as_array(value.data)), expectation.expected, expectation.within)


def _difference(found: Any, expected: s.Literal, within: s.Literal | None) -> str | None:
    """A number must match to the last digit written."""
    if expected.unit in NUMERIC:
        decimals = len(expected.span.text.split()[0].rstrip("%").partition(".")[2])
        margin = Fraction(1, 2 * 10**decimals) if decimals and expected.unit != "rate" else 0
        margin = Fraction(within.value) if within else margin
        wrong = ~(np.abs(found - float(expected.value)) <= float(margin) + 1e-12)
    else:
        wrong = found != expected.value
    return f"found {found[wrong][0]}" if wrong.any() else None


def _shown(expectation: s.ExpectedFigure, scope: Scope, product: Product) -> Any:
    """The figure's value in each cell that shows it."""
    years, size = scope.subject.years, scope.subject.size
    for version, figure in _figures(scope.law, expectation):
        shown = scope.applies(version).is_surely(True)
        if shown.any():
            shown = shown & (scope.evaluate(figure.where) if figure.where else TRUE).is_surely(True)
        if not shown.any() or (value := scope.evaluate(figure.value)).data is None:
            continue
        axis = scope.law.types[figure.value].axis
        data, shown = (
            spread_from_year_one(each, axis, years, size) for each in (value.data, shown & ~value.unknown)
        )
        if axis is not Axis.NONE:
            year = np.arange(1, years + 1)[:, None]
            shown = (
                shown & (year <= horizon_of(product)) & (expectation.year is None or year == expectation.year)
            )
        if shown.any():
            return data[shown].max(keepdims=True) if figure.largest else data[shown]
    return np.empty(0)


def verdict_on(rule: str, scope: Scope, product: Product) -> Verdict:
    return scope.remember(("verdict", rule), lambda: verdict_of(scope, rule, horizon_of(product)))


def _status_agrees(expectation: s.ExpectedStatus, verdict: Verdict, law: Law) -> bool:
    if _STATUSES[verdict.standing.max()] != expectation.status:
        return False
    failing = [each.failed.any(axis=1) for each in verdict.outcomes if each.failed.ndim > 1]
    years = (np.flatnonzero(np.any(failing, axis=0)) + 1).tolist()
    citation = "; ".join(dict.fromkeys(law.citations[each].text for each in cited_by(verdict)))
    return expectation.years in (None, years) and (expectation.citing or "") in citation


def _status_missed(expectation: s.ExpectedStatus, scope: Scope, product: Product) -> str | None:
    verdict = verdict_on(expectation.rule, scope, product)
    if _status_agrees(expectation, verdict, scope.law):
        return None
    if verdict.standing.max() == Standing.NOT_APPLICABLE:
        return "it does not apply"
    finding = finding_of(verdict, scope, product, horizon_of(product))
    return f"found {finding.status}, citing {finding.citation}: {finding.message}"


def holds(expectation: s.Expectation, scope: Scope, product: Product) -> bool:
    """Quicker than `miss_of`, which puts a miss in words."""
    if isinstance(expectation, s.ExpectedStatus):
        return _status_agrees(expectation, verdict_on(expectation.rule, scope, product), scope.law)
    return miss_of(expectation, scope, product) is None
