"""A file of rates, by any of sex, risk class, band, age and year, with the place of each."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.core.values import Floats

from .. import limits
from ..errors import Place
from ..limits import OLDEST
from . import repeats
from .options import Options
from .rate_layouts import Kind, strands_of
from .remarks import Remark
from .sheets import Sheet, read_sheets
from .table_remarks import Words, around_table, over_column, passed_over
from .titles import limits_of, traits_of
from .words import UNISEX

Ints = NDArray[np.int_]
# Sex, risk class, band and issue age. None stands for any.
Key = tuple[Any, ...]


class RateTable:
    """Entries are numbered. `amounts` is NaN for a blank one, and for entry -1, which is none at all."""

    def __init__(
        self,
        content: bytes,
        file: str,
        options: Options,
        kind: Kind,
        band_of: Callable[[Sequence[str]], dict[str, Any]],
    ) -> None:
        """`band_of` gives the meaning of the file's labels of bands, or raises ValueError with the cause."""
        sheets = read_sheets(content, file, options, kind.layout)
        self._strands = [
            (sheet, strand._replace(keys=traits | strand.keys))
            for sheet, traits in zip(sheets, traits_of(sheets), strict=True)
            for strand in strands_of(sheet, kind)
        ]
        keyed = {key for _, strand in self._strands for key in strand.keys}
        # By sex, risk class or issue age: the only ones that the rates can be for.
        self.only_for = {key: each for key, each in limits_of(sheets).items() if key not in keyed}
        self._starts = np.cumsum([0, *(len(each.amounts) for _, each in self._strands)])
        self.amounts = np.concatenate([*(each.amounts for _, each in self._strands), [np.nan]])
        self.by_attained_age = "attained_age" in self._strands[0][1].keys
        for sheet, strand in self._strands:
            if ("attained_age" in strand.keys) != self.by_attained_age:
                raise sheet.error("this table is by attained age and another is not, or the other way round")
            needs_no_year = kind.may_be_level or (kind.may_be_by_age and self.by_attained_age)
            if "year" not in strand.keys and not needs_no_year and kind.column != "q":
                raise sheet.error("no column is headed `year`", "these amounts are given year by year")
        self._series: dict[Key, int] = {}
        self._grid = self._laid_out(options, self._bands(band_of))

    def place(self, entry: int) -> Place:
        number = int(np.searchsorted(self._starts, entry, side="right")) - 1
        sheet, strand = self._strands[number]
        return sheet.place(entry - int(self._starts[number]), strand.column)

    def columns(self) -> Iterator[tuple[Words, Floats]]:
        """Each column of amounts, with the file's words on it. The amounts are a view."""
        pages: dict[str, dict[Sheet, set[int]]] = {}
        for sheet, strand in self._strands:
            pages.setdefault(sheet.page.name, {}).setdefault(sheet, set()).add(strand.column)
        around = {name: around_table(read) for name, read in pages.items()}
        for (sheet, strand), start, end in zip(self._strands, self._starts, self._starts[1:], strict=False):
            words = Words(over_column(sheet, strand.column), around[sheet.page.name], sheet.cover)
            yield words, self.amounts[start:end]

    def passed_over(self) -> list[Remark]:
        pages = {sheet.page.name: sheet for sheet, _ in self._strands}
        return list({each.text: each for sheet in pages.values() for each in passed_over(sheet)}.values())

    def where(self, entry: int) -> str:
        place = self.place(entry)
        return f"line {place.line}" if place.line else place.key

    def extent(self) -> str:
        """In words, whom the rates are for."""
        groups = dict.fromkeys(" ".join(filter(None, key[:3])) or "all lives" for key in self._series)
        ages = [key[3] for key in self._series if key[3] is not None]
        return ", ".join(groups) + (f"; issue ages from {min(ages)} to {max(ages)}" if ages else "")

    def _bands(self, band_of: Callable[[Sequence[str]], dict[str, Any]]) -> dict[str, Any]:
        # Each label, with its first entry.
        labels: dict[str, int] = {}
        for start, (_, strand) in zip(self._starts, self._strands, strict=False):
            for row, label in enumerate(_listed(strand.keys["band"]) if "band" in strand.keys else ()):
                labels.setdefault(label, start + row)
        try:
            return band_of(list(labels))
        except ValueError as problem:
            cause, hint, label = problem.args
            raise self.place(labels[label]).error(cause, hint) from None

    def _by_entry(self, names: Sequence[str], code: Callable[..., Any]) -> Ints:
        """Codes each entry by some of its keys. The columns of a grid share theirs, which are coded once."""
        coded: dict[tuple[Any, ...], Ints] = {}
        parts = []
        for _, strand in self._strands:
            keys = [strand.keys.get(name) for name in names]
            if (
                identity := tuple(id(each) if isinstance(each, list) else each for each in keys)
            ) not in coded:
                size = max(len(_listed(each)) for each in keys)
                rows = list(
                    zip(*(each if isinstance(each, list) else [each] * size for each in keys), strict=True)
                )
                numbers = {row: number for number, row in enumerate(dict.fromkeys(rows))}
                coded[identity] = np.array([code(*row) for row in numbers])[
                    list(map(numbers.__getitem__, rows))
                ]
            found = coded[identity]
            parts.append(found if len(found) > 1 else found.repeat(len(strand.amounts), axis=0))
        return np.concatenate(parts)

    def _times(self, options: Options) -> tuple[Ints, Ints]:
        """Each entry's first and last row of the grid: a year, or an attained age."""
        first, last = self._by_entry(
            ["attained_age" if self.by_attained_age else "year"], lambda span: span or (1, OLDEST)
        ).T
        if self.by_attained_age:
            return first, last
        if options.first_year is None and first.min() == 0:
            hint = (
                "add `first_year: 1` if that is the day of issue, or `first_year: 0` if it is the first year"
            )
            raise self.place(int(first.argmin())).error("years start at 1, and this is year 0", hint)
        shift = options.first_year == 0
        return np.maximum(first + shift, 1), last + shift

    def _laid_out(self, options: Options, bands: dict[str, Any]) -> Ints:
        """For each time and series, its entry. One more column, of none, stands last."""
        numbers: dict[Key, int] = {}

        def number_of(sex: str | None, risk_class: str | None, band: str, ages: Any) -> int:
            return numbers.setdefault(
                (None if sex == UNISEX else sex, risk_class, bands.get(band), ages), len(numbers)
            )

        series = self._by_entry(["sex", "risk_class", "band", "issue_age"], number_of)
        first, last = self._times(options)
        counted = np.concatenate([np.full(len(each.amounts), each.blanks_count) for _, each in self._strands])
        counts = np.maximum(np.minimum(last, OLDEST) - first + 1, 0) * (
            counted | ~np.isnan(self.amounts[:-1])
        )
        if max(counts.sum(), 50 * len(numbers)) > limits.TABLE_RATES:
            raise (
                self.place(0)
                ._replace(line=None, key="")
                .error(f"this file has more than {limits.TABLE_RATES:,} rates")
            )
        entries = np.repeat(np.arange(len(counts)), counts)
        times = first[entries] + np.arange(len(entries)) - np.repeat(counts.cumsum() - counts, counts)
        grid = np.full((OLDEST + 2, len(numbers) + 1), -1)
        grid[times[::-1], series[entries[::-1]]] = entries[::-1]
        if (repeated := np.flatnonzero(grid[times, series[entries]] != entries)).size:
            at = repeated[0]
            raise self._twice(grid[times[at], series[entries[at]]], entries[at])
        for (*traits, ages), number in numbers.items():
            for age in range(ages[0], min(ages[1], OLDEST) + 1) if ages else [None]:
                if (earlier := self._series.setdefault((*traits, age), number)) != number:
                    raise self._twice(grid[:, earlier].max(), grid[:, number].max())
        return grid

    def _twice(self, one: int, other: int) -> Exception:
        hint = repeats.HINT
        if len({sheet.page.name for sheet, _ in self._strands}) > 1:
            hint += ", or sheets named for them; `sheet: NAME` reads only some sheets"
        earlier, later = sorted((max(int(one), 0), max(int(other), 0)))
        return self.place(later).error(f"this is for the same cell and year as {self.where(earlier)}", hint)

    def entries(self, keys: Sequence[Key], times: Ints) -> Ints:
        """The entry for each key at its `times`: years, or attained ages if the table is by those."""
        times = np.minimum(times, OLDEST + 1)
        found = np.full(np.broadcast_shapes(times.shape, (len(keys),)), -1)
        for given in dict.fromkeys(tuple(part is not None for part in key) for key in self._series):
            wanted = (
                tuple(part if is_given else None for part, is_given in zip(key, given, strict=True))
                for key in keys
            )
            more = self._grid[times, [self._series.get(each, -1) for each in wanted]]
            if (twice := (found >= 0) & (more >= 0)).any():
                raise self._twice(found[twice][0], more[twice][0])
            found = np.maximum(found, more)
        return found


def _listed(key: Any) -> list[Any]:
    return key if isinstance(key, list) else [key]
