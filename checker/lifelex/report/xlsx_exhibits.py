"""An exhibit as a sheet, whose cells refer to those of the calculation."""

from collections.abc import Callable
from itertools import count
from typing import Any

from lifelex_dsl.core.formulas import Formula
from lifelex_dsl.core.types import Axis
from lifelex_dsl.trace.columns import Cell, Column

from .book import Book
from .demonstration import Exhibit, label_of, left_out_in_words
from .notation import runs_of

# Writes a cell of a column at a sheet's row and position, in a style.
Write = Callable[[Any, int, int, Column, Cell, str], None]


def exhibit_sheet(
    book: Book, name: str, subject: str, exhibit: Exhibit, columns: list[Column], last_year: int, write: Write
) -> None:
    sheet, rows, law = book.workbook.add_worksheet(name), count(), columns[0].context.law
    series = [each for each in columns if each.type.axis is not Axis.NONE]
    sheet.set_column(0, 0, 34 if len(series) < len(columns) else 8)
    sheet.set_column(1, max(2, len(series)), 18)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)

    def refer(row: int, at: int, column: Column, time: int) -> None:
        if time in column.cells and not (point := column.cells[time].point).gaps:
            write(sheet, row, at, column, Cell(Formula(((column, time),)), point), "plain")

    book.put(sheet, next(rows), [exhibit.provision.title], "title")
    about = f"{exhibit.citation}. {subject}, per 1,000 of face."
    for text in filter(None, (about, exhibit.provision.note, left_out_in_words(law, exhibit))):
        book.put(sheet, next(rows), [text])
    next(rows)
    for column in (each for each in columns if each not in series):
        book.put(sheet, row := next(rows), [label_of(law, column.name or "")], "text")
        refer(row, 1, column, 0)
        _notation(book, sheet, row, 2, column, "plain")
    if not series:
        return
    if len(series) < len(columns):
        next(rows)
    book.put(
        sheet, row := next(rows), ["Year", *(label_of(law, each.name or "") for each in series)], "heading"
    )
    sheet.set_row(row, 48)
    if any(law.caption(each.name or "")[1] for each in series):
        book.put(sheet, row := next(rows), ["t"], "result")
        for at, column in enumerate(series, 1):
            _notation(book, sheet, row, at, column, "result")
    for time in range(last_year + 1):
        book.put(sheet, row := next(rows), [time])
        for at, column in enumerate(series, 1):
            refer(row, at, column, time)


def _notation(book: Book, sheet: Any, row: int, at: int, column: Column, style: str) -> None:
    runs = runs_of(column.context.law.caption(column.name or "")[1])
    if len(runs) > 1:
        parts = [part for each in runs for part in (book.style(each.level), each.text)]
        sheet.write_rich_string(row, at, *parts, book.style(style))
    elif runs:
        book.put(sheet, row, [runs[0].text], runs[0].level, at)
