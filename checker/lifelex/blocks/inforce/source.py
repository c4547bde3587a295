"""An in-force file, in CSV, xlsx or Parquet, as batches of columns."""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ... import limits
from ...errors import Place
from ...files.dates import date_readings
from ...files.delimited import HEADER_WITHIN, MOST_LINES_IN_A_ROW, Row, delimiter_of, records
from ...files.headers import Header, Layout, spellings_of
from ...files.options import Options
from ...files.pages import PARQUET, Page, is_workbook, refuse_long_lines
from ...files.remarks import Remark, text_of
from ...files.sheets import notes_on
from ...files.split_numbers import with_sums_whole
from ...files.text import FALLBACK, Folder, encoding_of, tidied
from ...files.words import heading_word, meaning_of
from ...product.spec.cells import Ints
from .columns import AMOUNTS, COLUMNS, REQUIRED

BATCH_ROWS = 65_536
_BATCH_CHARACTERS = 4 * limits.MEGABYTE
LAYOUT = Layout(
    spellings_of(*COLUMNS), lambda header: len(header.columns) >= 3, "the columns " + ", ".join(REQUIRED)
)
# The headings of columns that are not read, but whose words may tell of the amounts.
_TELLING = re.compile(
    "(reserve|cashvalue|cv|value|amounts?|face|valuation|accounting|currency)?(units?|scale|basis|in)"
    "|(reserve|cashvalue|cv|value|amount)type|currency|(extract|report|run|data|file|snapshot|inforce)(date|dt|asof)"
    "|(reporting|valuation)?period"
)
_MOST_TEXTS = 100


class Batch(NamedTuple):
    """Columns are Arrow arrays of text, but for those that Parquet holds as numbers."""

    page: Page
    header: Header
    lines: Ints
    columns: dict[str, Any]
    # The rows that have more fields than there are headings.
    too_wide: list[int]
    share_read: float
    # The words over the table, and those in the columns that are not read.
    remarks: Sequence[Remark] = ()
    # In full, the rows that are mostly empty or of another length than the header.
    odd_rows: Mapping[int, list[str]] = {}

    def heading(self, name: str) -> str:
        return self.header.cells[self.header.columns[name]]

    def under(self, remarks: Sequence[Remark]) -> "Batch":
        return self._replace(remarks=[*remarks, *self.remarks])

    def place_of(self, name: str, text: str) -> Place:
        """Of the first cell in a column that holds the text."""
        row = max(pc.index(self.columns[name], text).as_py(), 0)
        return self.page.place(int(self.lines[row]), self.header.columns[name], self.heading(name))


class Source:
    def __init__(self, path: Path, options: Options) -> None:
        self.path, self.options, self.file = path, options, str(path)
        self.sheets_passed_over: dict[str, None] = {}
        # By place, the rows above each header.
        self.titles: dict[str, str] = {}
        # The headings that were read, by meaning, and the others.
        self.read: dict[str, str] = {}
        self.ignored: dict[str, None] = {}
        try:
            if path.exists() and not path.is_file():
                raise Place(self.file).error("this is not a file", "save the extract first: it is read twice")
            with path.open("rb") as file:
                self._start = file.read(1024)
                self._size = max(file.seek(0, io.SEEK_END), 1)
        except (OSError, ValueError) as problem:
            reason = getattr(problem, "strerror", None) or problem
            raise Place(self.file).error(f"cannot read this file: {reason}") from None

    def digest(self) -> str:
        try:
            with self.path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as problem:
            raise Place(self.file).error(f"cannot read this file: {problem.strerror}") from None

    def batches(self) -> Iterator[Batch]:
        try:
            if self._start.startswith(PARQUET):
                yield from self._parquet()
            elif is_workbook(self._start, self.file):
                yield from self._workbook()
            else:
                yield from self._text()
        except (OSError, UnicodeError, pa.ArrowException) as problem:
            raise Place(self.file).error(f"cannot read this file: {problem}") from None

    def _checked(self, header: Header, page: Page, line: int) -> Header:
        header.check(page, line, self.options)
        if absent := next((each for each in REQUIRED if each not in header.columns), None):
            hint = f"if it has another heading, add {self.options.spelt('columns', absent, 'HEADING')}"
            raise page.place(line).error(f"no column is headed `{absent}`", hint)
        self.read = {
            name: header.cells[header.columns[name]] for name in COLUMNS if name in header.columns
        } | self.read
        self.ignored |= dict.fromkeys(header.cells[each] for each in header.others)
        return header

    def _header_in(self, page: Page, head: Sequence[Row]) -> tuple[int, Header, list[Remark]] | None:
        """Its position, and the words in it and over it."""
        for position, (line, row) in enumerate(head):
            if header := LAYOUT.header(with_sums_whole(row, page.delimiter), self.options):
                titles = {at: text for at, each in head[:position] if (text := text_of(each))}
                self.titles |= {page.row(at): text for at, text in titles.items()}
                remarks = [Remark(text, page.place(at), "title") for at, text in titles.items()]
                remarks += [Remark(page.name, page.place(line), "sheet's name")] * bool(page.name)
                return position, self._checked(header, page, line), remarks + _headings(page, line, header)
        return None

    def _workbook(self) -> Iterator[Batch]:
        from ...files.workbook import Workbook

        content = Folder(self.path.parent).read_bytes(self.path.name, most=limits.UNPACKED_BYTES // 4)
        book, problems = Workbook(content, self.file), []
        names = book.names(self.options.sheet)
        self.sheets_passed_over |= dict.fromkeys(each for each in book.all_names if each not in names)
        pages = [Page(self.file, name, "", book.rows(name), book.counts_from_1904) for name in names]
        cover: list[Remark] = []
        batch = None
        for number, page in enumerate(pages):
            rows = iter(page.rows)
            head = list(islice(rows, HEADER_WITHIN))
            if (found := self._header_in(page, head)) is None:
                problems.append(LAYOUT.no_header(page, head, self.options))
                if any(_looks_like_a_policy(row) for _, row in head):
                    hint = (
                        f"give it one, or name the sheets to read, with {self.options.spelt('sheet', 'A/B')}"
                    )
                    cause = "this sheet seems to list policies, and has no header that is known"
                    raise page.place(head[0][0]).error(cause, hint) if len(pages) > 1 else problems[0]
                self.sheets_passed_over[page.name] = None
                cover += notes_on(page, head)
                continue
            rows = chain(head[found[0] + 1 :], rows)
            while some := list(islice(rows, BATCH_ROWS)):
                yield (batch := _batch(page, found[1], some, number / len(pages)).under(found[2]))
        if batch and cover:
            yield _batch(batch.page, batch.header, [], 1).under(cover)
        if len(problems) == len(pages):
            raise problems[0] if problems else Place(self.file).error("this workbook has no visible sheet")

    def _text(self) -> Iterator[Batch]:
        with self.path.open("rb") as file:
            text = io.TextIOWrapper(
                file, encoding_of(self._start, self.file, self.options.encoding), FALLBACK, ""
            )
            blocks = self._blocks(text)
            first = next(blocks, "")
            lines = first.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]
            refuse_long_lines(lines, self.file)
            page = Page(
                self.file, "", delimiter_of(lines, lambda row: bool(LAYOUT.header(row, self.options))), ()
            )
            head = list(records(lines, page.delimiter))
            if (found := self._header_in(page, head)) is None:
                raise LAYOUT.no_header(page, head, self.options)
            position, header, remarks = found
            line = head[position + 1][0] if head[position + 1 :] else len(lines) + 1
            for block in chain(["".join(first.split("\n", line - 1)[line - 1 :])], blocks):
                yield self._block(page, header, block.rstrip("\n"), line, file.tell() / self._size).under(
                    remarks
                )
                line += block.count("\n")

    def _blocks(self, text: io.TextIOWrapper) -> Iterator[str]:
        """Each ends with a whole row."""
        while block := text.read(_BATCH_CHARACTERS):
            block += text.readline(limits.LINE_LENGTH + 1)
            for _ in range(MOST_LINES_IN_A_ROW if block.count('"') % 2 else 0):
                block += (line := text.readline(limits.LINE_LENGTH + 1))
                if line.count('"') % 2:
                    break
            yield tidied(block, self.file)

    def _block(self, page: Page, header: Header, block: str, line: int, share: float) -> Batch:
        """Arrow reads a block whose every line is one whole row. Any other is read line by line."""
        from pyarrow import csv

        count, names = block.count("\n") + 1, [str(each) for each in range(len(header.cells))]
        try:
            if f'{page.delimiter} "' not in block and len(block) < count * limits.LINE_LENGTH:
                table = csv.read_csv(
                    pa.py_buffer(block.encode(errors="replace")),
                    csv.ReadOptions(column_names=names, use_threads=False, block_size=8 * _BATCH_CHARACTERS),
                    csv.ParseOptions(delimiter=page.delimiter),
                    csv.ConvertOptions(
                        column_types=dict.fromkeys(names, pa.string()),
                        include_columns=[
                            names[each] for each in (*header.columns.values(), *_telling(header))
                        ],
                    ),
                )
                if table.num_rows == count:
                    columns = {name: table[names[at]].combine_chunks() for name, at in header.columns.items()}
                    rows = np.arange(line, line + count)
                    remarks = _in_columns(
                        page, header, rows, {at: table[names[at]] for at in _telling(header)}
                    )
                    odd_rows = _without_a_plan(block, page.delimiter, columns["plan"])
                    return Batch(page, header, rows, columns, [], share, remarks, odd_rows)
        except pa.ArrowInvalid:
            pass
        lines = block.split("\n")
        refuse_long_lines(lines, self.file, line)
        return _batch(page, header, records(lines, page.delimiter, line, len(names)), share)

    def _parquet(self) -> Iterator[Batch]:
        from pyarrow import parquet

        with parquet.ParquetFile(self.path, buffer_size=limits.MEGABYTE, pre_buffer=False) as file:
            page, names, total = Page(self.file, "", "", ()), file.schema_arrow.names, file.metadata.num_rows
            header = self._checked(Header(names, self.options, LAYOUT.spellings), page, 0)
            if total > limits.POLICIES:
                raise Place(self.file).error(f"this file has more than {limits.POLICIES:,} rows")
            done = 0
            telling = [each for each in _telling(header) if names.count(names[each]) == 1]
            wanted = [names[each] for each in (*header.columns.values(), *telling)]
            for part in file.iter_batches(BATCH_ROWS, columns=wanted):
                columns = {name: _untyped(name, part[names[at]]) for name, at in header.columns.items()}
                rows = np.arange(done + 1, (done := done + len(part)) + 1)
                remarks = _in_columns(page, header, rows, {at: part[names[at]] for at in telling})
                yield Batch(
                    page, header, rows, columns, [], done / total, _headings(page, 0, header) + remarks
                )


def _without_a_plan(block: str, delimiter: str, plans: Any) -> dict[int, list[str]]:
    """In full, as a spreadsheet pads a footnote to the width of its table."""
    rows = np.flatnonzero(pc.equal(plans, "")).tolist()
    lines = block.split("\n") if rows else []
    return {row: next(records([lines[row]], delimiter))[1] for row in rows}


def _headings(page: Page, line: int, header: Header) -> list[Remark]:
    read = (header.cells[at] for name, at in header.columns.items() if name in AMOUNTS)
    return [Remark(each, page.place(line), "heading") for each in read]


def _telling(header: Header) -> list[int]:
    return [each for each in header.others if _TELLING.fullmatch(heading_word(header.cells[each]))]


def _in_columns(page: Page, header: Header, lines: Ints, columns: Mapping[int, Any]) -> list[Remark]:
    """A bare number, as under `Units` or `Basis`, is the policy's own and tells nothing."""
    found = []
    for at, column in columns.items():
        if pa.types.is_nested(column.type):
            continue
        column, heading = column.cast(pa.string()), header.cells[at]
        texts = column.unique().drop_null()
        texts = texts.filter(pc.match_substring_regex(texts, r"[A-Za-z¢]|^\W*000|[0-9][-/][0-9]|^[0-9]{8}$"))
        for text in texts[:_MOST_TEXTS].to_pylist():
            place = page.place(int(lines[pc.index(column, text).as_py()]), at, heading)
            found.append(Remark(f"{heading}: {text.strip()}", place, "column"))
    return found


def _looks_like_a_policy(row: list[str]) -> bool:
    filled = [each.strip() for each in row[: limits.COLUMNS] if each.strip()]
    return len(filled) >= len(REQUIRED) - 1 and any(
        date_readings(each) or meaning_of("sex", each) for each in filled
    )


def _untyped(name: str, column: Any) -> Any:
    kind = column.type
    is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    if is_number and name in AMOUNTS:
        # Through text, so that 0.1 in single precision stays 0.1.
        return column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_floating(kind) and name == "policy_id":
        column = column.cast(pa.decimal128(38, 0))
    return column.cast(pa.string()).fill_null("")


def _batch(page: Page, header: Header, rows: Iterable[Row], share: float) -> Batch:
    width, kept, too_wide = len(header.cells), [], []
    lines: list[int] = []
    texts = {}
    for line, row in rows:
        if "".join(row).strip():
            if len(row) > width and "".join(row[width:]).strip():
                too_wide.append(len(lines))
            if len(row) != width or row.count("") > width // 2:
                texts[len(lines)] = row
            lines.append(line)
            kept.append(row + [""] * (width - len(row)))
    columns = {name: pa.array([row[at] for row in kept], pa.string()) for name, at in header.columns.items()}
    numbers = np.array(lines, dtype=np.int_)
    telling = {at: pa.array([row[at] for row in kept], pa.string()) for at in _telling(header)}
    return Batch(
        page, header, numbers, columns, too_wide, share, _in_columns(page, header, numbers, telling), texts
    )
