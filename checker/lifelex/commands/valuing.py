"""`values`: named values of the rules, for every cell and year."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np

from lifelex_dsl.compile.dependencies import names_behind, written_for
from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.layers import changes_behind
from lifelex_dsl.core.diagnostics import suggest
from lifelex_dsl.core.series import spread
from lifelex_dsl.core.types import NUMERIC, Axis

from ..errors import LifelexError, Place
from ..law.library import Library, scope_of
from ..product.product import Product
from ..report.values import ValueTable

_WHOLE_UNITS = ("number", "years", "months", "days", "age")


def value_table(
    product: Product, names: Sequence[str], library: Library, jurisdiction: str | None
) -> ValueTable:
    laws = [library.law(jurisdiction, Place("jurisdiction"))] if jurisdiction else library.laws_of(product)
    first, *others = (_table_under(law, product, names) for law in laws)
    if any(other.columns != first.columns for other in others):
        raise product.document.place("jurisdiction").error(
            "these values differ between the jurisdictions", "choose one with --jurisdiction"
        )
    return first


def _table_under(law: Law, product: Product, names: Sequence[str]) -> ValueTable:
    for name in names:
        if law.key_of(name) not in law.value_types:
            hint = suggest(name, law.value_types, "`lifelex rules list --names` shows them all")
            raise LifelexError(f"error: the rules define no value named `{name}`\n  hint: {hint}")
    coverage, cells, years = product.covers[-1].coverage_years, product.cells, product.years
    if coverage is None:
        raise product.document.place("nonforfeiture", "table").error("needed to tell where the coverage ends")
    cell, row = np.nonzero(np.arange(years) < coverage[:, None])
    keys = {name: column[cell] for name, column in cells.columns.items()} | {"year": row + 1}
    table = ValueTable({name: column.tolist() for name, column in keys.items()}, {}, {})
    scope = scope_of(law, product)
    for name in (each for each in names if each not in keys):
        key = law.key_of(name)
        value, kind = scope.value(key), law.value_types[key]
        points = (cell,) if kind.axis is Axis.NONE else (row + (kind.axis is Axis.ANNIVERSARY), cell)
        data, unknown, *masks = (
            spread(each, kind.axis, years, len(cells))[points]
            for each in (1 if value.data is None else value.data, value.unknown, *value.gaps.values())
        )
        table.units[name] = kind.unit
        if law.changes and (cites := changes_behind(law, {key, *names_behind(law, written_for(law, key))})):
            table.notes.append(f"{name} is as changed by {' and '.join(cites)}, and not the law's own")
        column = _plain(data, kind.unit).astype(object)
        column[unknown] = None
        table.columns[name] = column.tolist()
        table.gaps[name] = [gap for gap, mask in zip(value.gaps, masks, strict=True) if mask.any()]
    return table


def _plain(data: Any, unit: str) -> Any:
    if unit == "date":
        return np.array([datetime.date.fromordinal(int(day)).isoformat() for day in data])
    if unit in _WHOLE_UNITS and (np.abs(data - np.round(data)) < 1e-9).all():
        return np.round(data).astype(np.int_)
    return data + 0.0 if unit in NUMERIC else data
