"""Settles a file's decimal mark and its order of month and day, from the file itself where it can."""

import datetime
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ...files.dates import date_readings, orders_shown_by
from ...files.numbers import is_ambiguous, mark_shown_by
from ...files.options import DATE_ORDERS, DECIMAL_MARKS
from ...files.sheets import ambiguous_number
from .columns import AMOUNTS, DATES
from .digit_dates import DigitDates
from .source import Batch, Source

_TELLING = r"[.,]([0-9]{1,2}|[0-9]{4,})([^0-9]|$)|[.,].*[.,]|^[^1-9]*0[.,]|[0-9]{4}[.,]"


def _texts(batch: Batch, names: Sequence[str]) -> Iterator[tuple[str, Any]]:
    return (
        (name, each)
        for name, each in batch.columns.items()
        if name in names and pa.types.is_string(each.type)
    )


def _matching(batch: Batch, pattern: str) -> Iterator[tuple[str, str]]:
    for name, column in _texts(batch, AMOUNTS):
        found = column.filter(pc.match_substring_regex(column, pattern))
        yield from ((name, each) for each in found[:100].to_pylist())


def _mark_in(batch: Batch) -> str | None:
    return mark_shown_by(text for _, text in _matching(batch, _TELLING))


class Conventions:
    def __init__(self, source: Source, last_year: int) -> None:
        self._source, self._options, self.last_year = source, source.options, last_year
        self._mark = self._options.decimal
        # Each order that the file has shown, with a date that shows it.
        self._shown: dict[str, str] = {}
        self._digits = DigitDates(source, last_year)

    def decimal_mark(self, batch: Batch) -> str:
        self._mark = self._mark or _mark_in(batch)
        if self._mark:
            return self._mark
        doubtful = [(name, text) for name, text in _matching(batch, "^[^$]*[.,][^$]*$") if is_ambiguous(text)]
        if doubtful:
            self._mark = next(filter(None, map(_mark_in, self._source.batches())), None)
        # A comma that splits fields marks no decimals. Elsewhere, a point may mark thousands.
        doubts = "" if batch.page.delimiter == "," else ".,"
        for name, text in doubtful if not self._mark else ():
            if any(each in text for each in doubts):
                raise batch.place_of(name, text).error(
                    ambiguous_number(text), self._options.either("decimal", DECIMAL_MARKS)
                )
            self._mark = "point"
        return self._mark or "point"

    def readings(self, batch: Batch, text: str) -> dict[str, datetime.date]:
        """By order of month and day, the date that the text then is."""
        return date_readings(self._digits.spelt_out(batch, text), self.last_year)

    def _orders_shown(self, batch: Batch, texts: Sequence[str]) -> dict[str, str]:
        return orders_shown_by((self._digits.spelt_out(batch, each) for each in texts), self.last_year)

    def date_order(self, batch: Batch, name: str, texts: Sequence[str]) -> str:
        """Given the dates of a column that have not been seen before."""
        if self._options.date_order:
            return self._options.date_order
        hint = self._options.either("date_order", DATE_ORDERS)
        self._shown = self._orders_shown(batch, texts) | self._shown
        doubtful = next((each for each in texts if len(set(self.readings(batch, each).values())) > 1), None)
        for other in self._source.batches() if doubtful and not self._shown else ():
            for _, column in _texts(other, DATES):
                self._shown |= self._orders_shown(other, column.unique().to_pylist())
            if self._shown:
                break
        if len(self._shown) > 1:
            one, other_way = (self._shown[each] for each in DATE_ORDERS)
            cause = f"`{one}` has its month first, and `{other_way}` its day"
            raise batch.page.place(0).error(cause, f"{hint}, and the dates that do not fit are rejected")
        if doubtful and not self._shown:
            cause = (
                f"`{doubtful.strip()}` could have its month or its day first, and no other date settles it"
            )
            raise batch.place_of(name, doubtful).error(cause, hint)
        return next(iter(self._shown), DATE_ORDERS[0])
