"""Which of a product's verdicts and values change from one edition of the law to another, and by how much."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import NUMERIC, Axis

from ...files.document import Json
from ...report.figures import cell_keys
from ...report.findings import Finding
from ...report.quantities import reported, reported_unit
from ...report.section import Section

# Compared even where no finding needs them.
CHIEF_VALUES = (
    "adjusted_premium",
    "minimum_cash_value",
    "minimum_paid_up",
    "extended_term_years",
    "extended_term_days",
    "net_level_reserve",
    "crvm_reserve",
    "segmented_reserve",
    "unitary_reserve",
    "basic_reserve",
    "deficiency_reserve",
    "minimum_reserve",
)
_NOISE = 1e-9


def _standing(finding: Finding | None) -> Json:
    if finding is None:
        return {"status": "not_applicable", "citation": None, "violations": 0, "message": ""}
    found = {"status": finding.status, "citation": finding.citation}
    return found | {"violations": len(finding.violations), "message": finding.message}


def _substance(finding: Finding | None) -> object:
    if finding is None:
        return None
    return finding.cells, [{**each, "citation": None} for each in finding.violations]


def verdict_changes(old: Section, new: Section) -> Iterator[Json]:
    """A failure that moves, grows or shrinks is a change too."""
    before, after = ({each.rule: each for each in section.findings} for section in (old, new))
    for rule in before | after:
        if _substance(before.get(rule)) != _substance(after.get(rule)):
            yield {"rule": rule, "from": _standing(before.get(rule)), "to": _standing(after.get(rule))}


def _grid(section: Section, name: str, years: int) -> Any:
    """By year and cell, with NaN where it is unknown."""
    scope = section.scope
    value, axis = scope.value(name), scope.law.value_types[name].axis
    data, unknown = (
        np.atleast_2d(spread_from_year_one(each, axis, scope.subject.years, scope.subject.size))[:years]
        for each in (0 if value.data is None else value.data, value.unknown)
    )
    return np.where(unknown, np.nan, data)


def _value_change(old: Section, new: Section, name: str) -> Json | None:
    horizon, kind = np.minimum(old.horizon, new.horizon), old.scope.law.value_types[name]
    before, after = (_grid(each, name, horizon.max()) for each in (old, new))
    inside = np.arange(len(before))[:, None] < horizon
    changed = inside & ~np.isclose(before, after, rtol=_NOISE, atol=_NOISE, equal_nan=True)
    if not changed.any():
        return None
    row, cell = np.unravel_index(
        np.where(changed, np.nan_to_num(abs(after - before)), -1).argmax(), changed.shape
    )
    unit, pair = reported_unit(kind.unit), [before[row, cell], after[row, cell]]
    amounts = [None if np.isnan(each) else each for each in reported([*pair, pair[1] - pair[0]], unit, 6)]
    place = cell_keys(old.product.cells, [cell])[0] | {
        "year": None if kind.axis is Axis.NONE else int(row) + 1
    }
    return {
        "name": name,
        "unit": unit,
        "changed": int(changed.sum()),
        "of": int(inside.sum()),
        "largest": dict(zip(("from", "to", "by"), amounts, strict=True)) | place,
    }


def value_changes(old: Section, new: Section) -> Iterator[Json]:
    """Of the chief values, and then of every other amount that both checks worked out."""
    first, second = old.scope.law, new.scope.law
    worked_out = sorted(old.scope.computed() & new.scope.computed())
    for name in dict.fromkeys((*CHIEF_VALUES, *worked_out)):
        is_shared = name in first.definitions and first.value_types[name] == second.value_types.get(name)
        if (
            is_shared
            and first.value_types[name].unit in NUMERIC
            and (change := _value_change(old, new, name))
        ):
            yield change | {"chief": name in CHIEF_VALUES}
