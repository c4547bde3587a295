"""The figures that a provision asks to `show` beside its verdict."""

from typing import Any, cast

import numpy as np

from lifelex_dsl.core.operators import TRUE
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import Axis
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s

from ..product.spec.cells import Cells, Ints
from .quantities import cell_in_words, in_words, reported, reported_unit, years_in_words
from .results import Cell, Figure, Point, Run


def cell_keys(cells: Cells, chosen: Any) -> list[Cell]:
    columns = {name: column[chosen].tolist() for name, column in cells.columns.items()}
    return [cast(Cell, dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]


def figure(scope: Scope, shown: s.Figure, cells: Cells, concerned: Any, horizon: Ints) -> Figure | None:
    """One value for the product, or a list of them by cell and run of years. None where it is unknown."""
    where = (scope.evaluate(shown.where) if shown.where else TRUE).is_surely(True) & concerned
    if not where.any() or (value := scope.evaluate(shown.value)).data is None:
        return None
    kind, years = scope.law.types[shown.value], scope.subject.years
    data, known = (
        spread_from_year_one(each, kind.axis, years, len(cells))
        for each in (value.data, where & ~value.unknown)
    )
    if kind.axis is Axis.NONE:
        data, known = data[None], known[None]
    else:
        known = known & (np.arange(years)[:, None] < horizon)
    if not known.any():
        return None
    unit = reported_unit(kind.unit)
    found = Figure(label=shown.label, unit=unit)
    if shown.largest:
        row, cell = np.unravel_index(np.where(known, data, -np.inf).argmax(), data.shape)
        year = {"year": int(row) + 1} if kind.axis is not Axis.NONE else {}
        found["value"] = reported([data[row, cell]], unit)[0]
        found["at"] = cast(Point, {**cell_keys(cells, [cell])[0], **year})
    elif (data[known] == data[known][0]).all():
        found["value"] = reported(data[known][:1], unit)[0]
    else:
        found["values"] = _runs(data.T, known.T, cells, unit, kind.axis is not Axis.NONE)
    return found


def _runs(data: Any, known: Any, cells: Cells, unit: str, timed: bool) -> list[Run]:
    joined = np.zeros((len(data), data.shape[1] + 1), dtype=bool)
    joined[:, 1:-1] = (data[:, 1:] == data[:, :-1]) & known[:, 1:] & known[:, :-1]
    (cell, first), (_, last) = np.nonzero(known & ~joined[:, :-1]), np.nonzero(known & ~joined[:, 1:])
    runs = zip(
        cell_keys(cells, cell), first + 1, last + 1, reported(data[cell, first], unit, 10), strict=True
    )
    return [
        Run(**key, years=f"{start}-{end}" if end > start else str(start), value=value)
        if timed
        else cast(Run, {**key, "value": value})
        for key, start, end, value in runs
    ]


def figure_in_words(found: Figure) -> str:
    label, unit = found["label"], found["unit"]
    if "value" in found:
        place = f" ({cell_in_words(found['at'])})" if "at" in found else ""
        return f"{label}: {in_words(found['value'], unit)}{place}"
    values = found["values"]
    first = [each for each in values if cell_in_words(each) == cell_in_words(values[0])]
    if "years" not in values[0]:
        amounts: list[Any] = [each["value"] for each in values]
        return f"{label}: {in_words(min(amounts), unit)} to {in_words(max(amounts), unit)}, by cell"
    steps = [f"{in_words(each['value'], unit)} in {years_in_words(each['years'])}" for each in first[:4]]
    place = f" ({cell_in_words(values[0])})" * (len(first) < len(values))
    return f"{label}: {', '.join(steps)}{', ...' * (len(first) > 4)}{place}"
