"""The report as a draft actuarial memorandum. Typst receives the content as data, never as markup."""

import json
from pathlib import Path

import numpy as np
import typst

from lifelex_dsl.compile.dependencies import mentions
from lifelex_dsl.core.series import spread_from_year_one
from lifelex_dsl.core.types import Axis
from lifelex_dsl.runtime.verdicts import Standing
from lifelex_dsl.syntax.tree import Function
from lifelex_dsl.trace.columns import Column
from lifelex_dsl.trace.explanation import written

from ..files.document import Json
from ..files.spec_text import flattened
from .comparisons import comparisons
from .demonstration import exhibit_texts, sample_years
from .figures import figure_in_words
from .jurisdictions import JurisdictionTable, Row, leading_tables
from .profit_pdf import content_of
from .quantities import printable, ranges, sentence
from .section import CellChoice, Section
from .text import caveats, cited, premises, tally
from .working import Working, basis_of, heading_of, working

_TEMPLATES = Path(__file__).with_name("templates")
_COLUMNS_A_TABLE = 6
_JURISDICTIONS_ACROSS = 8
_RESULT_YEAR = 10
_RESULTS = ("adjusted_premium", "minimum_cash_value", "minimum_reserve")


def render(sections: list[Section], report: Json, choice: CellChoice) -> bytes:
    content = {
        "made_with": f"Lifelex {report['lifelex_version']}, rules {report['rules_digest'][:16]}",
        "tables": [_side_by_side(each) for each in leading_tables(sections)],
        "products": [
            _in_common(each)
            | (content_of(each) if each.of_targets else _memorandum(each, choice.pick(each.product.cells)))
            for each in sections
        ],
    }
    template = _TEMPLATES / ("profit.typ" if sections[0].of_targets else "memorandum.typ")
    document = typst.compile(
        template.read_bytes(), sys_inputs={"content": json.dumps(content)}, ignore_system_fonts=True
    )
    assert isinstance(document, bytes)
    return document


def _side_by_side(table: JurisdictionTable) -> Json:
    def row_of(row: Row, columns: slice) -> list[object]:
        return [row.rule, [[each.status, each.word] for each in row.entries[columns]]]

    return {
        "name": printable(table.name),
        "headline": table.headline,
        "panels": [
            {
                "codes": table.codes[columns],
                "overall": row_of(table.overall, columns),
                "groups": [
                    [heading, [row_of(row, columns) for row in rows]]
                    for heading, rows in table.groups.items()
                ],
            }
            for columns in table.panels(_JURISDICTIONS_ACROSS)
        ],
        "notes": list(table.notes()),
    }


def _in_common(section: Section) -> Json:
    return {
        "name": printable(section.summary["name"]),
        "verdict": section.verdict,
        "tally": tally(section),
        "premises": [[heading, printable(text)] for heading, text in premises(section)],
        "caveats": list(caveats(section)),
    }


def _memorandum(section: Section, cell: int) -> Json:
    found, findings = working(section, cell), section.findings
    terms = {
        key: text
        for key, text in flattened(section.product.document.data)
        if not key.startswith("provisions.")
    }
    named = [each for each in found.columns if each.name and "with" not in each.context.label.split()]
    return {
        "against": section.against,
        "terms": [
            [key, printable(text if len(text) < 1000 else text[:990] + " ...")]
            for key, text in terms.items()
            if key != "name"
        ],
        "exhibits": list(exhibit_texts(section, cell, abridged=True)),
        "formulas": [
            [each.name, *reversed(basis)]
            for each in named
            if (basis := basis_of(each))[1] and each.type.unit != "condition" and not each.context.label
        ],
        "functions": _functions(section, named),
        "cell": section.product.cells.describe(cell),
        "singles": [
            [heading_of(each), _figure(each, 0), printable(basis_of(each)[0])]
            for each in named
            if each.type.axis is Axis.NONE and each.type.unit != "condition"
        ],
        "series": _sample_tables(named, found.headlines, int(section.horizon[cell])),
        "findings": [
            [
                cited(each),
                " ".join([each.note, *(printable(sentence(figure_in_words(x))) for x in each.figures)]),
                each.status.replace("_", " "),
            ]
            for each in findings
        ],
        "results": _results(section, found),
        "open": [
            [
                cited(each),
                printable(" ".join([each.message, *(failure["remedy"] for failure in each.failures)])),
            ]
            for each in findings
            if each.status not in ("pass", "exempt")
        ],
        "exemptions": list(
            {x["rule"]: [x["citation"], x["note"]] for each in findings for x in each.exemptions}.values()
        ),
    }


def _functions(section: Section, named: list[Column]) -> list[list[str]]:
    """The functions of the rules that the formulas call, at any depth."""
    law, found = section.scope.law, {}
    origins = [each.context.origin(each.name, 1) for each in named if each.name in law.definitions]
    bodies = [each.body for each in origins if each]
    for body in bodies:
        for name in (each.name for each in mentions(body)):
            if isinstance(function := law.callables.get(name), Function) and name not in found:
                found[name] = [
                    f"{name}({', '.join(each.name for each in function.parameters)})",
                    function.body.span.text,
                ]
                bodies.append(function.body)
    return list(found.values())


def _figure(column: Column, time: int) -> str:
    if time not in column.cells or (point := column.cells[time].point).gaps:
        return ""
    if column.type.axis is Axis.NONE or column.type.unit not in ("money", "rate"):
        return written(point, column.type.unit)
    return f"{round(float(point.data), 7) + 0.0:,.{2 if column.type.unit == 'money' else 6}f}".replace(
        "-0.00", "0.00"
    )


def _sample_tables(named: list[Column], headlines: list[Column], horizon: int) -> list[Json]:
    """Each distinct series once, in the order in which they are calculated."""
    years = sample_years(horizon)
    shown: list[tuple[str, list[str]]] = []
    for column in (
        each for each in named if each.type.axis is not Axis.NONE and each.type.unit in ("money", "rate")
    ):
        figures = [_figure(column, year) for year in years]
        if any(each not in ("", "0.00") for each in figures) and (
            column in headlines or all(figures != other for _, other in shown)
        ):
            shown.append((heading_of(column).replace("_", " "), figures))
    groups = [shown[at : at + _COLUMNS_A_TABLE] for at in range(0, len(shown), _COLUMNS_A_TABLE)]
    return [
        {
            "headings": ["year", *(name for name, _ in group)],
            "rows": list(zip(map(str, years), *(figures for _, figures in group), strict=True)),
        }
        for group in groups
    ]


def _results(section: Section, found: Working) -> Json:
    """For every cell: its status, its minimums in one year, its least margin, and the years that fail."""
    cells, years = section.product.cells, section.product.years
    compared = [each for each in comparisons(section) if each.unit == "money"]
    year = min(_RESULT_YEAR, int(section.horizon.min()))
    columns = {
        "cell": [cells.describe(at) for at in range(len(cells))],
        "status": [Standing(each).name.lower().replace("_", " ") for each in section.standing],
    }
    for column in (each for each in found.results if each.name in _RESULTS):
        value = section.scope.value(column.title)
        data, unknown = (
            spread_from_year_one(each, column.type.axis, years, len(cells))[year - 1]
            for each in (value.data, value.unknown)
        )
        columns[f"{column.title.replace('_', ' ')}, year {year}"] = _amounts(np.where(unknown, np.nan, data))
    # A year in which nothing is owed and nothing is given says nothing about the margin.
    margins = [np.where((each.actual == 0) & (each.required == 0), np.nan, each.margin) for each in compared]
    nothing = np.full((years, len(cells)), np.nan)
    columns["least margin"] = _amounts(np.fmin.reduce([nothing, *margins], axis=(0, 1)))
    failing = np.any([nothing > 0, *(each.failed for each in compared)], axis=0)
    columns["failing years"] = [ranges(np.flatnonzero(each) + 1) for each in failing.T]
    return {"headings": list(columns), "rows": list(zip(*columns.values(), strict=True))}


def _amounts(amounts: np.typing.NDArray[np.float64]) -> list[str]:
    return ["" if np.isnan(each) else f"{each:,.2f}" for each in amounts.round(2) + 0.0]
