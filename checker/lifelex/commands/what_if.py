"""`profit --vary`: the outcomes and verdicts for every combination of some values."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.runtime.verdicts import Standing, judge

from ..law.library import Library, scope_of
from ..product.product import Product, horizon_of
from ..report.exhibits import shown_figures
from ..report.section import CellChoice
from ..report.what_if import Column, WhatIf
from .band_faces import least_favourable
from .profit_testing import require_profit_test
from .variation import Axis, Variants, variants_of

_STATUSES = np.array([each.name.lower() for each in sorted(Standing)], dtype=object)


def _joined(names: Sequence[str], masks: Sequence[Any], size: int, separator: str = ", ") -> Any:
    """For each cell, the names whose mask holds."""
    patterns, index = np.unique(np.reshape(masks, (len(names), size)).T, axis=0, return_inverse=True)
    texts = [
        separator.join(name for name, holds in zip(names, row, strict=True) if holds) for row in patterns
    ]
    return np.array(texts or [""], dtype=object)[index.ravel() if names else np.zeros(size, dtype=np.int_)]


def _columns(axes: Sequence[Axis], variants: Variants, law: Law) -> Iterator[tuple[Column, Any]]:
    product, size = variants.product, len(variants.product.cells)
    require_profit_test(product, law)
    for axis, positions in zip(axes, variants.positions, strict=True):
        yield Column(axis.key, axis.key, "input"), np.array(axis.labels, dtype=object)[positions]
    keys = {"jurisdiction": np.full(size, law.jurisdiction)} | product.cells.columns
    for name in (each for each in keys if each not in [axis.key for axis in axes]):
        yield Column(name, name.replace("_", " "), "cell"), keys[name]

    scope, horizon = scope_of(law, product), horizon_of(product)
    reasons: dict[str, Any] = {}
    for each in shown_figures(scope, product, of_series=False):
        yield Column(each.name, each.figure.label, "outcome", each.unit), each.amounts
        for reason, mask in each.reasons.items():
            reasons[reason] = reasons.get(reason, False) | mask
    worst = least_favourable(product, law, {})
    for group, listed, is_targets in (("targets", "missed", True), ("law", "fails", False)):
        verdicts = list(
            judge(scope if is_targets or worst is product else scope_of(law, worst), horizon, is_targets)
        )
        standing = reduce(np.maximum, (each.standing for each in verdicts), np.zeros(size, dtype=np.int8))
        yield Column(group, group, "verdict"), _STATUSES[np.where(standing, standing, Standing.NEEDS_REVIEW)]
        failing = _joined(
            [each.name for each in verdicts], [each.standing == Standing.FAIL for each in verdicts], size
        )
        yield (
            Column(listed, listed, "rules"),
            failing,
        )
    yield (
        Column("undecided", "why a figure is blank", "note"),
        _joined(list(reasons), list(reasons.values()), size, "; "),
    )


def what_if_run(base: Product, axes: Sequence[Axis], library: Library, choice: CellChoice) -> WhatIf:
    parts: list[dict[Column, Any]] = []
    places: list[Any] = []
    for variants in variants_of(base, axes, choice.matches):
        for law in library.laws_of(variants.product):
            parts.append(dict(_columns(axes, variants, law)))
            places.append(np.array(variants.positions))
    order = np.lexsort(np.hstack(places)[::-1])
    blanks: list[Any] = [np.full(each.shape[1], np.nan) for each in places]
    columns = {
        column: np.concatenate([part.get(column, blank) for part, blank in zip(parts, blanks, strict=True)])[
            order
        ]
        for column in sorted(dict.fromkeys(each for part in parts for each in part), key=Column.rank)
    }
    inputs = [base.folder.path / each for each in base.folder.digests]
    return WhatIf(base.spec.name, columns, inputs)
