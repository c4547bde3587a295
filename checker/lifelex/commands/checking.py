"""`check`: judges products by the law of each of their jurisdictions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.layers import without_layers
from lifelex_dsl.runtime.evaluator import share_code
from lifelex_dsl.runtime.verdicts import Standing, judge

from ..files.document import Json
from ..law.library import Library, scope_of
from ..law.vocabulary import VOCABULARY
from ..product.product import Product, horizon_of
from ..report.bases import bases_of
from ..report.extra_rules import extra_rules_of
from ..report.findings import finding_of
from ..report.report import Report, overall_status
from ..report.results import Summary
from ..report.section import Section
from .band_faces import least_favourable
from .unread import unread_behind

# The rules own the margin for rounding; a report must state it.
_MOST_LISTED = 20
_TOLERANCE = "half_cent"


def check_products(products: Sequence[Product], library: Library) -> Report:
    pairs = [(product, law) for product in products for law in library.laws_of(product)]
    sections: list[Section] = []
    for product, law in pairs:
        share_code(law)
        sections.append(check_product(product, law))
    changed = dict.fromkeys(law for _, law in pairs if law.changes)
    alone = {
        law: compile_law(without_layers(library.rulebook, law), law.jurisdiction, VOCABULARY, law)
        for law in changed
    }
    for section in (each for each in sections if each.scope.law in alone):
        section.summary["extra_rules"]["law_alone"] = _under_the_law_alone(section, alone[section.scope.law])
    return Report(sections, library.rulebook.digest)


def _under_the_law_alone(section: Section, law: Law) -> Json:
    """A change may lift a provision altogether, and leave no finding to say so."""
    alone = check_product(section.product, law)
    statuses = {each.rule: each.status for each in section.findings}
    differences = [
        {"rule": each.rule, "citation": each.citation, "status": each.status}
        for each in alone.findings
        if statuses.get(each.rule) != each.status
    ]
    return {"status": alone.summary["status"], "differences": differences}


def check_product(
    product: Product, law: Law, targets: bool = False, defaults: dict[str, str] | None = None
) -> Section:
    """With `targets`, it is judged by those in place of the law."""
    defaults = {} if defaults is None else defaults
    if not targets:
        product = least_favourable(product, law, defaults)
    scope, horizon = scope_of(law, product, defaults), horizon_of(product)
    verdicts = list(judge(scope, horizon, targets))
    concerned = [each for each in verdicts if each.standing.max() > Standing.NOT_APPLICABLE]
    unread = unread_behind(product, scope, verdicts, targets)
    findings = [
        replace(finding_of(each, scope, product, horizon), unread=unread.get(each.name, []))
        for each in concerned
    ]
    names = {each.name for each in concerned}
    spec = product.spec
    for key, default in (("risk_class", "composite"), ("age_basis", spec.age_basis)):
        if key not in spec.model_fields_set:
            defaults[key] = default
    tolerance = scope.value(_TOLERANCE).data if _TOLERANCE in law.definitions else None
    summary: Summary = {
        "name": spec.name,
        "jurisdiction": law.jurisdiction,
        "status": overall_status(findings),
        "plan": spec.plan,
        "issue_date": spec.issue_date.isoformat(),
        "cells": len(product.cells),
        "bases": bases_of(product),
        "defaults": dict(sorted(defaults.items())),
        "tolerance": None if tolerance is None else float(np.max(tolerance)),
        "not_applicable": [each.name for each in verdicts if each.name not in names],
        "passed_over": {
            name: {"count": len(texts), "first": list(texts)[:_MOST_LISTED]}
            for name, texts in sorted(product.folder.passed_over.items())
        },
        "input_digests": dict(sorted(product.folder.digests.items())),
    }
    if extra := extra_rules_of([law], names, targets):
        summary["extra_rules"] = extra["extra_rules"]
    return Section(
        summary, findings, product, scope, {each.name: each for each in verdicts}, horizon, targets
    )
