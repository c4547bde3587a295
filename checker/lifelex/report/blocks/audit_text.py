"""An audit's summary as text. Its length does not grow with the policies."""

from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any

from ...files.document import Json
from ..quantities import printable, wrapped
from . import audit_tables
from .audit_tables import Table, shown

_MOST_ROWS = {"reasons": 15, "worst": 10, "rejected": 10, "years": 80}


def _lines(table: Table, most: int) -> Iterator[str]:
    rows = [table.headings, *([printable(shown(each)) for each in row] for row in table.rows[:most])]
    *widths, _ = (max(map(len, column)) for column in zip(*rows, strict=True))
    is_text = [any(isinstance(each, str) for each in column) for column in zip(*table.rows, strict=True)]
    yield from ("", table.title)
    for *cells, last in rows:
        padded = (
            cell.ljust(width) if left else cell.rjust(width)
            for cell, width, left in zip(cells, widths, is_text, strict=False)
        )
        start = f"  {'  '.join(padded)}  "
        yield (
            wrapped(start, last, None if len(start) < 60 else 6)
            if is_text[-1]
            else start + last.rjust(max(len(row[-1]) for row in rows))
        )
    if len(table.rows) > most:
        yield "  ... and more, in the other formats."
    elif table.note:
        yield f"  {table.note}"


def text(summary: Json, parts: ModuleType) -> str:
    lines = [wrapped("", each, 2) for each in (parts.verdict(summary), *parts.headlines(summary))]
    for name, table in parts.tables(summary).items():
        lines += (each.rstrip() for each in _lines(table, _MOST_ROWS.get(name, 40)))
    lines += ["", *(wrapped("", each, 2) for each in parts.notes(summary))]
    return "\n".join(lines) + "\n"


def render(summary: Json, results: Iterable[Any]) -> Iterator[bytes]:
    yield text(summary, audit_tables).encode(errors="replace")
