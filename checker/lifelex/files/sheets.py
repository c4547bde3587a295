"""The one reader of tables: finds each header, and the rows under it, among titles and footnotes."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, chain, count, islice, zip_longest
from typing import TypeVar

import numpy as np

from lifelex_dsl.core.values import Floats

from .. import limits
from ..errors import LifelexError, Place
from .delimited import HEADER_WITHIN, Row
from .headers import Header, Layout
from .labels import class_of, label_of
from .numbers import LARGEST_AMOUNT, is_ambiguous, is_error, mark_shown_by, plain_amount, readings
from .options import DECIMAL_MARKS, Options
from .pages import Page, pages_of
from .remarks import Remark, Stands, text_of
from .repeats import CHECKPOINTS, repeats_in
from .split_numbers import with_sums_whole
from .words import squeezed, traits_in

T = TypeVar("T")

_NOTE = re.compile(
    r"[*#†‡]|\(?[0-9a-z]\) |\[[0-9a-z]\] |(notes?|sources?|(grand |sub-?)?totals?|page|end of)\b", re.I
)
_NOT_PLAIN = re.compile(r"[^0-9.eE+\- ]")


def is_note(cells: Sequence[str]) -> bool:
    """Of a row's filled cells: whether they begin like a footnote or a total."""
    return bool(_NOTE.match(cells[0])) and not is_error(cells[0])


@dataclass(eq=False)
class Sheet:
    """One header and the rows under it. `titles` are the rows just above it, nearest last."""

    page: Page
    options: Options
    header: Header
    header_line: int
    titles: list[list[str]]
    # By their text, the titles and notes of the whole page, which its tables share.
    asides: dict[str, Remark]
    # The words on sheets that hold no table.
    cover: list[Remark] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def place(self, row: int, column: int | None = None) -> Place:
        return self.page.place(self.lines[row], column, "" if column is None else self.header.cells[column])

    def error(self, cause: str, hint: str = "") -> LifelexError:
        return self.page.place(self.header_line).error(cause, hint)

    @cached_property
    def columns(self) -> list[Sequence[str]]:
        return list(zip(*self.rows, strict=True))

    def parsed(self, column: int, parse: Callable[[str], T]) -> list[T]:
        """Each distinct text is parsed once. `parse` raises ValueError with the cause."""
        texts = self.columns[column]
        results = {}
        for text in dict.fromkeys(texts):
            try:
                results[text] = parse(text.strip())
            except ValueError as problem:
                raise self.place(texts.index(text), column).error(str(problem)) from None
        return [results[text] for text in texts]

    def labels(self, meaning: str, also: Sequence[str] = ()) -> list[str]:
        column = self.header.columns[meaning]
        heading = self.header.cells[column]
        if meaning != "risk_class" or "smoker" not in self.header.columns:
            return self.parsed(column, lambda text: label_of(meaning, text, heading, self.options, also))
        pairs = list(zip(self.columns[column], self.columns[self.header.columns["smoker"]], strict=True))
        found = {}
        for pair in dict.fromkeys(pairs):
            try:
                found[pair] = class_of(pair[0].strip(), pair[1].strip(), heading, self.options)
            except ValueError as problem:
                raise self.place(pairs.index(pair), column).error(str(problem)) from None
        return [found[pair] for pair in pairs]

    def fill_down(self, column: int) -> None:
        """A pivot table gives a label only where it changes. A few blanks are mistakes, and stay."""
        texts = self.columns[column]
        if texts[0].strip() and 2 * texts.count("") >= len(texts):
            self.columns[column] = list(accumulate(texts, _or_the_one_above))

    @cached_property
    def _has_commas(self) -> bool:
        return any("," in "".join(each) for each in self.columns)

    @cached_property
    def _mark_of_table(self) -> str | None:
        return mark_shown_by(chain.from_iterable(self.rows))

    def decimal_mark(self, column: int) -> str:
        texts = self.columns[column]
        if not self.options.decimal and self.page.delimiter == "," and not self._has_commas:
            return "point"
        if mark := self.options.decimal or mark_shown_by(texts) or self._mark_of_table:
            return mark
        # Where a comma splits fields, or a sum is in dollars, a comma in a number marks thousands.
        doubtful = [each for each in dict.fromkeys(texts) if "$" not in each and is_ambiguous(each)]
        if self.page.delimiter == "," or not doubtful:
            return "point"
        beside_hundreds = any(re.fullmatch(r"\s*[1-9][0-9]{2}\s*", each) for each in texts)
        if not beside_hundreds and not any("," in each for each in doubtful):
            return "point"
        raise self.place(texts.index(doubtful[0]), column).error(
            ambiguous_number(doubtful[0]), self.options.either("decimal", DECIMAL_MARKS)
        )

    def amounts(self, column: int, in_percent: bool = False, blanks: Sequence[str] = ()) -> Floats:
        """NaN stands for the `blanks`. Any other text that is not an amount is an error."""
        texts, mark = self.columns[column], self.decimal_mark(column)
        if mark == "point" and not _NOT_PLAIN.search("".join(texts)):
            try:
                numbers = np.array([float(each) if each or not blanks else math.nan for each in texts])
                if not ((numbers < 0) | (numbers > LARGEST_AMOUNT)).any():
                    return numbers
            except ValueError:
                pass
        return np.array(
            self.parsed(
                column,
                lambda text: (
                    np.nan if text.lower() in blanks else float(plain_amount(text, mark, in_percent))
                ),
            )
        )


def _or_the_one_above(above: str, text: str) -> str:
    return text or above


def ambiguous_number(text: str) -> str:
    one, other = (f"{float(each):.10g}" for each in readings(text).values())
    return f"`{text.strip()}` could be {one} or {other}"


def read_sheets(content: bytes, file: str, options: Options, layout: Layout) -> list[Sheet]:
    """Sheets that hold another table or none are passed over, unless their names say that they should."""
    sheets: list[Sheet] = []
    problems = []
    cover: list[Remark] = []
    for page in pages_of(content, file, options, lambda row: layout.header(row, options) is not None):
        head: list[Row] = []
        found: list[Sheet] = []
        watched = page._replace(rows=_watched(page, found, layout, sum(map(_size, sheets))))
        # The list grows as the page is read, which is what lets it be watched.
        found.extend(_sheets_on(watched, options, layout, head))
        if not found:
            problems.append(layout.no_header(page, head, options))
            if traits_in(page.name, {}, whole=True):
                raise problems[-1]
            if page.name and (line := _first_of_bare_numbers(head)):
                hint = f"give them one, or name the sheets to read, with {options.spelt('sheet', 'A/B')}"
                raise page.place(line).error("these numbers have no header", hint)
            cover += notes_on(page, head)
        sheets += found
        _refuse_too_many(sum(map(_size, sheets)), file)
    if not sheets:
        raise problems[0] if problems else Place(file).error("this workbook has no visible sheet")
    if not any(each.rows for each in sheets):
        raise sheets[0].error("no rows follow the header")
    for sheet in sheets:
        sheet.cover = cover
    return [each for each in sheets if each.rows]


def _size(sheet: Sheet) -> int:
    return len(sheet.rows) * len(sheet.header.cells)


def _refuse_too_many(cells: int, file: str) -> None:
    if cells > 3 * limits.TABLE_RATES:
        raise Place(file).error(f"this file has more than {limits.TABLE_RATES:,} rates")


def _watched(page: Page, found: list[Sheet], layout: Layout, cells_before: int) -> Iterator[Row]:
    """The page's rows, while the tables `found` in them so far are within the limits."""
    rows, step = iter(page.rows), CHECKPOINTS[0]
    for done in count(step, step):
        yield from islice(rows, step - 1)
        if (row := next(rows, None)) is None:
            return
        _refuse_too_many(cells_before + sum(map(_size, found)), page.file)
        if done in CHECKPOINTS and (repeat := next(repeats_in(found, layout.amount), None)):
            raise repeat
        yield row


def notes_on(page: Page, head: Sequence[Row]) -> list[Remark]:
    """The rows of a sheet without our table, unless they are the titles of some other."""
    if sum(sum(bool(readings(each)) for each in row[:20]) > 1 for _, row in head) > 1:
        return []
    return [Remark(text, page.place(line), "sheet of notes") for line, row in head if (text := text_of(row))]


def _first_of_bare_numbers(head: list[Row]) -> int | None:
    """The line on which a table starts without a header, as when it runs on from another sheet."""
    for line, row in head:
        if len(filled := list(filter(str.strip, row))) > 1:
            return line if sum(bool(readings(each)) for each in filled) >= max(2, len(filled) - 2) else None
    return None


def _header_at(
    row: list[str], above: list[str], current: Sheet | None, options: Options, layout: Layout
) -> Header | None:
    """The row alone, or with the row above it."""
    if header := layout.header(row, options):
        # Under `Issue Age`, a row of rising numbers with no age carries on the row before it.
        runs_on = current and current.header.columns and not header.columns and not row[0].strip()
        return None if runs_on else header
    filled = [text for each in row if (text := each.strip())]
    if not above or len(filled) < 2 or is_note(filled) or any(map(readings, row)):
        return None
    pairs = [(upper.strip(), lower.strip()) for upper, lower in zip_longest(above, row, fillvalue="")]
    joined = layout.header([" ".join(each) for each in pairs], options)
    filled_in = layout.header([lower or upper for upper, lower in pairs], options)
    return filled_in or joined


def _is_prose(filled: list[str]) -> bool:
    """A row of failed formulas is a row of the table."""
    return not any(map(readings, filled)) and not is_error(filled[0])


def _has_no_figures(row: list[str], sheet: Sheet | None) -> bool:
    """In a table's own row, `Band of 100,250` is a label and an amount."""
    return sheet is None or len(row) != len(sheet.header.cells) or len(row[0].split()) > 2


def _sheets_on(page: Page, options: Options, layout: Layout, head: list[Row]) -> Iterator[Sheet]:
    """A header may come again, as over each sex or on each printed page."""
    sheet: Sheet | None = None
    titles: list[list[str]] = []
    asides: dict[str, Remark] = {}
    width = key = wordy = 0
    labels = {squeezed(label): meaning for label, meaning in options.labels}
    for line, row in page.rows:
        if sheet and not titles and len(row) == width and row[key].isdigit() and not _NOTE.match(row[0]):
            sheet.rows.append(row)
            sheet.lines.append(line)
            continue
        if sheet is None or not row[0].strip()[:1].isdigit():
            row = with_sums_whole(row, page.delimiter) if _has_no_figures(row, sheet) else row
        filled = [text for each in row if (text := each.strip())]
        if not filled:
            continue
        if sheet is None and len(head) == HEADER_WITHIN:
            return
        has_words = sheet is None or not row[key:] or not row[key].strip()[:1].isdigit()
        wordy += has_words
        if wordy > limits.OTHER_ROWS:
            raise page.place(line).error(f"more than {limits.OTHER_ROWS:,} rows are not part of a table")
        if len(asides) > limits.NOTES:
            raise page.place(line).error(f"this file has more than {limits.NOTES:,} titles and notes")
        # A header with no rows yet may be the upper half of one.
        upper = [*sheet.titles, sheet.header.cells] if sheet and not sheet.rows else []
        above = (titles or upper or [[]])[-1]
        if has_words and (header := _header_at(row, above, sheet, options, layout)):
            titles = upper + titles
            header.check(page, line, options)
            sheet, titles, width = Sheet(page, options, header, line, titles, asides), [], len(header.cells)
            numeric = [
                n for meaning, n in header.columns.items() if meaning.endswith(("year", "age", "month"))
            ]
            key = min(numeric or header.columns.values(), default=0)
            yield sheet
        elif sheet is None or is_note(filled) or (has_words and _is_prose(filled)):
            titles.append(row)
            stands: Stands = "title" if sheet is None or not sheet.rows else "note"
            asides.setdefault(text := text_of(row), Remark(text, page.place(line), stands))
            head += [(line, row)] * (sheet is None)
        else:
            if sheet.rows and any(traits_in(" ".join(each), labels, whole=True) for each in titles):
                sheet = Sheet(page, options, sheet.header, sheet.header_line, titles, asides)
                yield sheet
            elif not sheet.rows:
                sheet.titles = titles + sheet.titles
            if "".join(row[width:]).strip():
                raise page.place(line).error(
                    "more fields than headings", "a comma inside a number splits it in two"
                )
            titles = []
            sheet.rows.append((row + [""] * width)[:width])
            sheet.lines.append(line)
