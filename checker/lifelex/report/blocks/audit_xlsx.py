"""An audit as a workbook: the summary, and the policies."""

import io
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import pyarrow.compute as pc

from ...files.document import Json
from ..book import Book
from .audit_tables import headlines, notes, shown, tables, verdict

# More would take minutes to write, and to open.
MOST_POLICIES = 100_000
_SHEETS = {"reasons": "Reasons", "worst": "Worst", "rejected": "Rejected"}
_AMOUNTS = "#,##0.00"


def render(summary: Json, results: Iterable[Any]) -> Iterator[bytes]:
    output, totals = io.BytesIO(), summary["totals"]
    book, has_all = Book(output), totals["rows"] <= MOST_POLICIES
    sheet = book.workbook.add_worksheet("Summary")
    sheet.set_column(0, 0, 130)
    book.put(sheet, 0, [verdict(summary)], "title")
    extent = f"Policies lists up to {MOST_POLICIES:,} rows that neither pass nor are exempt. The CSV has all."
    made = f"Lifelex {summary['lifelex_version']}; rules {summary['rules_digest']}"
    for row, line in enumerate(
        [*headlines(summary), "", *[extent] * (not has_all), *notes(summary), made], 2
    ):
        book.put(sheet, row, [line], "text")
        sheet.set_row(row, 15 * (1 + len(line) // 120))
    for name, table in tables(summary).items():
        columns = zip(table.headings, *table.rows, strict=True)
        widths = {column[0]: min(3 + max(len(shown(each)) for each in column), 110) for column in columns}
        book.table(_SHEETS.get(name, table.title), widths, table.rows, amounts=_AMOUNTS)

    def rows() -> Iterator[list[Any]]:
        for batch in results:
            is_listed = pc.or_(
                has_all,
                pc.invert(pc.match_substring_regex(batch["status"].cast("string"), "^(pass|exempt)$")),
            )
            yield from map(list, zip(*batch.filter(is_listed).to_pydict().values(), strict=True))

    names = next(iter(results)).schema.names
    widths = {name: {"citation": 50, "reason": 90}.get(name, 22) for name in names}
    book.table("Policies", widths, list(islice(rows(), MOST_POLICIES)), amounts=_AMOUNTS)
    book.workbook.close()
    yield output.getvalue()
