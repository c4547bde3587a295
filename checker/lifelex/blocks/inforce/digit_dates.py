"""Dates of five or six digits: a spreadsheet's count of days, or MMDDYY, which may have lost its zero."""

from collections.abc import Iterable

import pyarrow.compute as pc

from ...errors import Place
from ...files.dates import bare_digits, date_readings, without_serial
from ...files.options import DATE_ORDERS
from .columns import DATES
from .source import Batch, Source

_IN_FULL = "write the dates as year-month-day"


def _with_slashes(digits: str) -> str:
    digits = digits.zfill(6)
    return f"{digits[:2]}/{digits[2:4]}/{digits[4:]}"


def _digits_in(batches: Iterable[Batch]) -> dict[str, Place]:
    """Each such date, with a column that has it."""
    found: dict[str, Place] = {}
    for batch in batches:
        for name in (each for each in DATES if each in batch.columns):
            texts = batch.columns[name].unique()
            texts = texts.filter(pc.match_substring_regex(texts, r"^\s*[0-9]{5}")).to_pylist()
            if texts := [each for each in texts if bare_digits(each).strip("0")]:
                found = dict.fromkeys(map(bare_digits, texts), batch.place_of(name, texts[0])) | found
    return found


class DigitDates:
    """All such dates in a file are of one kind, which is settled when the first is met."""

    def __init__(self, source: Source, last_year: int) -> None:
        self._source, self._last_year = source, last_year
        self._are_serials: bool | None = None

    def spelt_out(self, batch: Batch, text: str) -> str:
        if not (digits := bare_digits(text)).strip("0"):
            return text
        if self._are_serials is None:
            self._are_serials = self._are_counts_of_days(batch)
        return (
            without_serial(text, batch.page.counts_from_1904) if self._are_serials else _with_slashes(digits)
        )

    def _has_year_last(self, digits: str) -> bool:
        return bool(date_readings(_with_slashes(digits), self._last_year))

    def _has_year_first(self, digits: str) -> bool:
        return bool(date_readings("20" + _with_slashes(digits)))

    def _fit(self, dates: Iterable[str]) -> bool:
        """A few that do not are mistakes. Of counts of days, most would not."""
        fits = list(map(self._has_year_last, dates))
        return 10 * sum(fits) >= 9 * len(fits)

    def _are_counts_of_days(self, batch: Batch) -> bool:
        if self._fit(dates := _digits_in([batch])):
            dates = _digits_in(self._source.batches())
        long = [each for each in dates if len(each) == 6]
        long = [each for each in long if self._has_year_last(each) or self._has_year_first(each)]
        if not self._fit(dates):
            if long:
                odd = next(each for each in dates if not self._has_year_last(each))
                cause = f"this column has dates of bare digits, and `{odd}` is neither MMDDYY nor DDMMYY"
                raise dates[odd].error(cause, _IN_FULL)
            return True
        too_late = [
            each for each in dates if len(each) == 5 and int(without_serial(each)[:4]) > self._last_year
        ]
        if not (shown := long or too_late):
            return True
        options = self._source.options
        if not options.date_order and (not long or all(map(self._has_year_first, dates))):
            cause = "could have its year first or last" if long else "could be MMDDYY without its zero"
            hint = f"{_IN_FULL}; or if all end in their year, {options.either('date_order', DATE_ORDERS)}"
            raise dates[shown[0]].error(f"`{shown[0]}` {cause}", hint)
        return False
