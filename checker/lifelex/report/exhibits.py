"""A profit test's figures and tables: what is shown by the provisions that require nothing."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.operators import TRUE
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import NUMERIC, Axis
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s

from ..files.document import Json
from ..product.layout.lives import ASSUMED_TABLES
from ..product.product import Product
from ..product.spec.cells import Ints
from ..product.spec.model import PER
from .bases import tables_of
from .figures import cell_keys
from .quantities import in_words, reported, reported_unit

# The name in the rules for the years that a profit test covers.
PROJECTED = "projected_years"
_MOST_YEARS_IN_FULL = 30


class Shown(NamedTuple):
    """A figure for every cell, or every year and cell. Money is for the face amount; NaN is not known."""

    provision: s.Provision
    figure: s.Figure
    unit: str
    amounts: Any
    applies: Any
    # By the words for it, where each reason for not knowing holds.
    reasons: dict[str, Any]

    @property
    def name(self) -> str:
        value = self.figure.value
        return value.name if isinstance(value, s.Name) else self.figure.label.replace(" ", "_")


def shown_figures(scope: Scope, product: Product, of_series: bool) -> Iterator[Shown]:
    law, size = scope.law, len(product.cells)
    units = 1.0 if product.face is None else product.face / PER
    for provision in (each for each in law.provisions if not each.requirements):
        for figure in provision.figures:
            kind = law.types[figure.value]
            if (kind.axis is not Axis.NONE) != of_series or kind.unit not in NUMERIC:
                continue
            where = scope.evaluate(figure.where) if figure.where else TRUE
            if not (applies := scope.applies(provision).is_surely(True) & ~where.is_surely(False)).any():
                continue
            value = scope.evaluate(figure.value)
            data, unknown, applies, *masks = (
                spread_from_year_one(each, kind.axis, product.years, size)
                for each in (
                    0 if value.data is None else value.data,
                    value.unknown,
                    applies,
                    *value.gaps.values(),
                )
            )
            amounts = np.where(applies & ~unknown, data * (units if kind.unit == "money" else 1), np.nan)
            reasons = {
                "needs " * (gap.kind == "input") + gap.reason: mask & applies
                for gap, mask in zip(value.gaps, masks, strict=True)
            }
            yield Shown(provision, figure, reported_unit(kind.unit), amounts, applies, reasons)


def _listed(amounts: Any, unit: str) -> list[float | None]:
    return [None if each != each else each for each in reported(amounts, unit)]


def exhibits_of(scope: Scope, product: Product, cell: int, horizon: Ints) -> Json:
    """The single figures for all cells, and the tables for one."""
    years = horizon
    if PROJECTED in scope.law.definitions and not (projected := scope.value(PROJECTED)).gaps:
        years = np.minimum(horizon, spread_from_year_one(projected.data, Axis.NONE, 0, len(horizon)))
    tables: dict[s.Provision, list[Shown]] = {}
    for each in shown_figures(scope, product, of_series=True):
        tables.setdefault(each.provision, []).append(each)
    return {
        "cells": cell_keys(product.cells, slice(None)),
        "sample": cell,
        "face_amount": float(
            np.broadcast_to(PER if product.face is None else product.face, len(horizon))[cell]
        ),
        "mortality": {key: used for key in ASSUMED_TABLES if (used := tables_of(product, key))},
        "figures": [
            {
                "name": each.name,
                "label": each.figure.label,
                "unit": each.unit,
                "citation": scope.law.citations[each.provision].text,
                "values": _listed(each.amounts, each.unit),
                "undecided": [reason for reason, mask in each.reasons.items() if mask[cell]],
            }
            for each in shown_figures(scope, product, of_series=False)
        ],
        "tables": [_table(scope, columns, cell, int(years[cell])) for columns in tables.values()],
    }


def _table(scope: Scope, columns: list[Shown], cell: int, years: int) -> Json:
    """It ends with the last year in which its last column is known, if one is."""
    provision = columns[0].provision
    known = np.flatnonzero(~np.isnan(columns[-1].amounts[:years, cell]))
    rows = int(known[-1]) + 1 if known.size else years
    return {
        "name": provision.name,
        "title": provision.name.replace("_", " ").capitalize(),
        "citation": scope.law.citations[provision].text,
        "note": provision.note,
        "columns": [
            {
                "label": each.figure.label,
                "unit": each.unit,
                "charted": each.figure.charted,
                "values": _listed(each.amounts[:rows, cell], each.unit),
            }
            for each in columns
            if not np.isnan(each.amounts[:rows, cell]).all()
        ],
        "undecided": list(
            {
                reason: None
                for each in columns
                for reason, mask in each.reasons.items()
                if mask[:years, cell].any()
            }
        ),
    }


def figure_texts(profit: Json) -> list[tuple[str, str]]:
    """Each single figure of the sample cell, or why there is none."""
    return [
        (
            each["label"],
            "; ".join(each["undecided"]) or amount_in_words(each["values"][profit["sample"]], each["unit"]),
        )
        for each in profit["figures"]
    ]


def amount_in_words(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    if unit == "number":
        return f"{value:,.0f}" if abs(value) >= 10 and round(value, 4).is_integer() else f"{value:,.4f}"
    return (
        f"{value:.2f}%" if unit == "percent" else f"{value:g}" if unit == "years" else in_words(value, unit)
    )


def table_texts(table: Json, abridged: bool = False) -> list[list[str]]:
    """By column, with the heading first. A long table is abridged to 20 years, every tenth, and the last."""
    if not table["columns"]:
        return []
    last = len(table["columns"][0]["values"])
    is_cut = abridged and last > _MOST_YEARS_IN_FULL
    years = [
        each for each in range(1, last + 1) if not is_cut or each <= 20 or each % 10 == 0 or each == last
    ]
    return [["year", *map(str, years)]] + [
        [each["label"], *(amount_in_words(each["values"][year - 1], each["unit"]) for year in years)]
        for each in table["columns"]
    ]
