"""Finds rows that are given twice at the start of a long file, before the rest of it is in memory."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Protocol

from ..errors import LifelexError, Place
from ..limits import OLDEST
from .headers import Header
from .pages import Page

# So many rows into a page, those read so far are compared.
CHECKPOINTS = (2**13, 2**17)
HINT = "rates that differ by sex, risk_class, band or issue_age need those columns"


class Table(Protocol):
    page: Page
    header: Header
    titles: list[list[str]]
    rows: list[list[str]]
    lines: list[int]

    def place(self, row: int, column: int | None = None) -> Place: ...


def _keys(table: Table, amount: str) -> list[int]:
    return [at for meaning, at in table.header.columns.items() if meaning != amount] or [0]


def _any_repeat(tables: Sequence[Table], amount: str) -> bool:
    """Most files have none, which can be seen without a loop in Python."""
    distinct: set[tuple[str, ...]] = set()
    for table in tables:
        columns = (map(str.strip, map(itemgetter(at), table.rows)) for at in _keys(table, amount))
        distinct.update(zip(*columns, strict=True))
    return len(distinct) < sum(len(each.rows) for each in tables)


def repeats_in(tables: Sequence[Table], amount: str) -> Iterator[LifelexError]:
    """Only those that are sure. `amount` is the meaning of the column that is no key."""
    for _, group in groupby(tables, lambda each: (each.header.cells, each.titles)):
        alike = list(group)
        if not _any_repeat(alike, amount):
            continue
        counts: Counter[tuple[str, ...]] = Counter()
        first: dict[tuple[str, ...], int] = {}
        for table in alike:
            has = table.header.columns
            keys = _keys(table, amount)
            # In a grid, an age's rates may run on over many rows.
            most = 1 if amount in has else OLDEST
            for number, row in enumerate(table.rows):
                key = tuple(row[at].strip() for at in keys)
                # A blank stands for the label above, and a row such as `Age 65` is passed over.
                if all(key) and not any(each[:3].lower() in ("age", "at ") for each in key):
                    counts[key] += 1
                    line = first.setdefault(key, table.lines[number])
                    if counts[key] > most:
                        cause = f"this is for the same cell and year as {table.page.row(line)}"
                        yield table.place(number, has.get(amount)).error(cause, HINT)
