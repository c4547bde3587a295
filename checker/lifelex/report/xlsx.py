"""The report as a workbook: the findings, and one cell's calculation as live formulas."""

import io
from collections.abc import Sequence
from functools import partial
from itertools import count
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from lifelex_dsl.core.types import NUMERIC, Axis
from lifelex_dsl.runtime.verdicts import Standing
from lifelex_dsl.trace.columns import Cell, Column

from ..files.document import Json
from .book import Book
from .figures import cell_keys
from .jurisdictions import JurisdictionTable, Row, leading_tables
from .section import CellChoice, Section
from .text import caveats, cited, premises, tally
from .working import basis_of, citations_of, condensed, heading_of, working
from .xlsx_exhibits import exhibit_sheet

_FIRST_ROW = 5
_STATUS_STYLES = {"fail": "failed", "needs_input": "open", "needs_review": "open"}
_NUMBER_FORMATS = {"money": "#,##0.0000", "rate": "0.00000000", "number": "0.000000"}


def render(sections: list[Section], report: Json, choice: CellChoice) -> bytes:
    output = io.BytesIO()
    book = Book(output)
    if tables := leading_tables(sections):
        _side_by_side(book, tables)
    _summary(book, sections, report)
    codes = [each.summary["jurisdiction"][:12] for each in sections]
    for number, (code, section) in enumerate(zip(codes, sections, strict=True), 1):
        suffix = f" {code if len(set(codes)) == len(codes) else number}" * (len(sections) > 1)
        if section.of_targets:
            _exhibits(book, section.summary["profit"], suffix)
        _calculation(book, section, choice.pick(section.product.cells), suffix)
    _findings(book, sections)
    book.workbook.close()
    return output.getvalue()


def _side_by_side(book: Book, tables: list[JurisdictionTable]) -> None:
    sheet, lines = book.workbook.add_worksheet("Jurisdictions"), count()
    sheet.set_column(0, 0, 40)
    sheet.set_column(1, max(len(each.sections) for each in tables), 11)
    sheet.freeze_panes(3 if len(tables) == 1 else 0, 1)
    sheet.fit_to_pages(1, 0)

    def put(row: Row, style: str) -> None:
        book.put(sheet, line := next(lines), [row.rule], style)
        for at, entry in enumerate(row.entries, 1):
            book.put(sheet, line, [entry.word], _STATUS_STYLES.get(entry.status, style), at)

    for table in tables:
        book.put(sheet, next(lines), [table.name], "title")
        book.put(sheet, next(lines), [table.headline])
        book.put(sheet, next(lines), ["provision", *table.codes], "heading")
        put(table.overall, "result")
        for heading, rows in table.groups.items():
            book.put(sheet, next(lines), [heading], "result")
            for row in rows:
                put(row, "plain")
        for note in ("", *table.notes(), ""):
            book.put(sheet, next(lines), [note or None])


def _summary(book: Book, sections: list[Section], report: Json) -> None:
    sheet = book.workbook.add_worksheet("Summary")
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 110)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    book.put(sheet, 0, [sections[0].verdicts_in_words[report["status"]], "Lifelex report"], "title")
    rows: list[Sequence[str]] = []
    for section in sections:
        verdict = f"{section.verdict} {section.against}"
        rows += [
            (),
            ("Product", section.summary["name"]),
            ("Verdict", f"{verdict}. {tally(section)}"),
            *premises(section),
        ]
        rows += [("Note", each) for each in caveats(section)]
    rows += [
        (),
        (
            "Inputs, Calculation",
            "One cell, worked in formulas. Change a boxed, blue input and the formulas follow.",
        ),
        (
            "Findings, Cells, Violations",
            "The results for all cells. They are fixed, and do not follow the inputs.",
        ),
        *[
            (
                "Results, numbered sheets",
                "For the face amount, and fixed. The numbered tables are of the cell that is worked.",
            )
        ]
        * sections[0].of_targets,
        ("Made with", f"Lifelex {report['lifelex_version']}; rules {report['rules_digest']}"),
    ]
    for row, values in enumerate(rows, 1):
        book.put(sheet, row, values, "text")
        sheet.set_row(row, 15 * (1 + max(map(len, values), default=0) // 95))


def _exhibits(book: Book, profit: Json, suffix: str) -> None:
    def headings(columns: list[Json]) -> dict[str, int]:
        return {each["label"] + " (%)" * (each["unit"] == "percent"): 17 for each in columns}

    figures = (each["values"] for each in profit["figures"])
    rows = [[*cell.values(), *row] for cell, *row in zip(profit["cells"], *figures, strict=True)]
    book.table(
        f"Results{suffix}",
        dict.fromkeys(profit["cells"][0], 12) | headings(profit["figures"]),
        rows,
        amounts="#,##0.00",
    )
    for number, table in enumerate(profit["tables"], 1):
        years = enumerate(zip(*(each["values"] for each in table["columns"]), strict=True), 1)
        name = f"{number} {table['title']}"[: 31 - len(suffix)] + suffix
        book.table(
            name,
            {"year": 8} | headings(table["columns"]),
            [[year, *row] for year, row in years],
            amounts="#,##0.00##",
        )


def _calculation(book: Book, section: Section, cell: int, suffix: str) -> None:
    found = working(section, cell)
    citations = citations_of(found)
    kept, stands_for = condensed(found)
    single, series = (book.workbook.add_worksheet(name + suffix) for name in ("Inputs", "Calculation"))

    def is_input(column: Column) -> bool:
        return any(each.is_input for each in column.cells.values())

    inputs_first = sorted(kept, key=lambda each: (not is_input(each), each not in found.results))
    scalars = [each for each in inputs_first if each.type.axis is Axis.NONE]
    columns = [each for each in inputs_first if each.type.axis is not Axis.NONE]
    position = {column: at for group in (scalars, columns) for at, column in enumerate(group)}

    def address(on: Any, column: Column, time: int) -> str:
        column = stands_for.get(column, column)
        if column.type.axis is Axis.NONE:
            sheet, name = single, xl_rowcol_to_cell(_FIRST_ROW - 1 + position[column], 1, True, True)
        else:
            sheet, name = series, xl_rowcol_to_cell(_FIRST_ROW + time, 2 + position[column])
        return str(name) if sheet is on else f"'{sheet.name}'!{name}"

    def write(sheet: Any, row: int, at: int, column: Column, each: Cell, style: str) -> None:
        percent = column.type == ("rate", Axis.NONE)
        shown = book.style(
            "input" if each.is_input else style,
            "0.0000%" if percent else _NUMBER_FORMATS.get(column.type.unit, "General"),
        )
        data = each.point.data
        value = float(data) if column.type.unit in NUMERIC and not isinstance(data, str | None) else data
        if each.formula:
            # A range names its sheet once.
            text = each.formula.text(partial(address, sheet)).replace(f":'{series.name}'!", ":")
            sheet.write_formula(row, at, text, shown, "#N/A" if value is None else value)
        elif isinstance(value, str):
            sheet.write_string(row, at, value, shown) if value else None
        elif value is not None:
            sheet.write(row, at, value, shown)

    title = f"{section.summary['name']} ({section.summary['jurisdiction']})"
    title += f", {section.product.cells.describe(cell)}"
    for sheet in (single, series):
        book.put(sheet, 0, [title], "title")
        sheet.set_landscape()
    omitted = f" Not in formulas: {', '.join(found.left_out)}." * bool(found.left_out)
    book.put(
        single,
        1,
        ["Boxed, blue cells are inputs. Dates, terms, versions and exceptions are fixed." + omitted],
    )
    book.put(single, _FIRST_ROW - 2, ["name", "value", "citation or source", "definition"], "heading")
    for at, width in enumerate((52, 14, 40, 100)):
        single.set_column(at, at, width)
    single.fit_to_pages(1, 0)
    for row, column in enumerate(scalars, _FIRST_ROW - 1):
        book.put(single, row, [heading_of(column)], "text")
        write(single, row, 1, column, column.cells[0], "text")
        book.put(single, row, (citations[column], basis_of(column)[1]), "note", 2)

    book.put(
        series,
        1,
        [
            "Per 1,000 of face. Row t holds what is due in year t and what stands at its end."
            " Inputs come first, then results in bold, then the steps between."
        ],
    )
    book.put(series, 2, ["year", "age at its end", *map(heading_of, columns)], "heading")
    for row, texts in enumerate(
        ([citations[each] for each in columns], [basis_of(each)[1] for each in columns]), 3
    ):
        book.put(series, row, texts, "note", 2)
    for row, height in ((2, 48), (3, 38), (4, 62)):
        series.set_row(row, height)
    series.set_column(0, 1, 7)
    series.set_column(2, 1 + len(columns), 22)
    series.freeze_panes(_FIRST_ROW, 2)
    for time in range(section.product.years + 1):
        usual = "plain" if time <= section.horizon[cell] else "beyond"
        book.put(series, _FIRST_ROW + time, [time, int(section.product.cells.age[cell]) + time], usual)
        for at, column in enumerate(columns, 2):
            if time in column.cells:
                style = "result" if usual == "plain" and column in found.results else usual
                write(series, _FIRST_ROW + time, at, column, column.cells[time], style)
    for number, (exhibit, shown) in enumerate(found.exhibits, 1):
        exhibit_sheet(
            book, f"Exhibit {number}{suffix}", title, exhibit, shown, int(section.horizon[cell]), write
        )


def _findings(book: Book, sections: list[Section]) -> None:
    product = {"product": 26, "jurisdiction": 12}
    has_bands = any(each.product.spec.bands for each in sections)
    cell = {"sex": 9, "risk_class": 16} | ({"band": 9} if has_bands else {}) | {"issue_age": 11}
    findings = [each for section in sections for each in section.findings]
    book.table(
        "Findings",
        product | {"citation": 34, "rule": 30, "status": 13, "message": 80, "what would pass": 50},
        [
            [
                f.product,
                f.jurisdiction,
                cited(f),
                f.rule,
                f.status,
                f.message,
                " ".join(x["remedy"] for x in f.failures),
            ]
            for f in findings
        ],
        "text",
    )
    rules = list(dict.fromkeys(each.rule for each in findings))
    rows = []
    for section in sections:
        cells, owner = section.product.cells, [section.summary["name"], section.summary["jurisdiction"]]
        for at, overall in enumerate(section.standing):
            standings = [
                Standing(section.verdicts[rule].standing[at] if rule in section.verdicts else 0)
                for rule in rules
            ]
            statuses = [each.name.lower() if each else None for each in (Standing(overall), *standings)]
            rows.append([*owner, *map(cell_keys(cells, [at])[0].get, cell), *statuses])
    book.table("Cells", product | cell | dict.fromkeys(["status", *rules], 16), rows)
    detail = cell | {"year": 7, "required": 14, "actual": 14, "unit": 10, "citation": 30}
    rows = [
        [f.product, f.jurisdiction, f.rule, *map(each.get, detail)] for f in findings for each in f.violations
    ]
    book.table("Violations", product | {"rule": 30} | detail, rows)
