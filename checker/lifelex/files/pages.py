"""A file as rows of text, with the place of each, whether it is a workbook or not."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, repeat
from typing import NamedTuple

from .. import limits
from ..errors import Place
from .delimited import HEADER_WITHIN, Row, delimiter_of, records
from .numbers import shortened
from .options import Options
from .text import decoded

_WORKBOOK, _OLD_WORKBOOK, PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"


class Page(NamedTuple):
    """A text file, which has no name, or one sheet of a workbook, which has no delimiter."""

    file: str
    name: str
    delimiter: str
    rows: Iterable[Row]
    # Whether a date that is a bare number counts its days from 1904, as in some workbooks.
    counts_from_1904: bool = False

    def row(self, line: int) -> str:
        return (
            f"sheet `{self.name}`, row {line}"
            if self.name
            else f"{'line' if self.delimiter else 'row'} {line}"
        )

    def place(self, line: int, column: int | None = None, heading: str = "") -> Place:
        label = "" if column is None else f"column {shortened(' '.join(heading.split())) or column + 1}"
        if not self.name:
            return Place(self.file, line, label)
        from .workbook import column_name

        if column is not None:
            label = f", column {column_name(column)}" + f" ({label.removeprefix('column ')})" * bool(heading)
        return Place(self.file, None, self.row(line) + label if line else "")


def is_workbook(start: bytes, file: str) -> bool:
    if start.startswith(_OLD_WORKBOOK):
        cause = "this is an xls workbook, or one locked with a password"
        raise Place(file).error(cause, "save it as xlsx without a password, or as CSV")
    return start.startswith(_WORKBOOK)


def pages_of(
    content: bytes, file: str, options: Options, is_header: Callable[[list[str]], bool]
) -> list[Page]:
    """The content decides, as files are often saved under the wrong ending."""
    if is_workbook(content, file):
        from .workbook import Workbook

        book = Workbook(content, file)
        return [
            Page(file, name, "", book.rows(name), book.counts_from_1904) for name in book.names(options.sheet)
        ]
    text = decoded(content, file, options.encoding)
    if text.count("\n") > limits.TABLE_LINES:
        raise Place(file).error(f"this file has more than {limits.TABLE_LINES:,} lines")
    head = text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]
    refuse_long_lines(head, file)
    delimiter = delimiter_of(head, is_header)
    return [Page(file, "", delimiter, _rows(text, file, delimiter))]


def _rows(text: str, file: str, delimiter: str) -> Iterator[Row]:
    """A part at a time, so that a fault near the start is found soon. A quoted field may span lines."""
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start + limits.MEGABYTE) + 1
        if not end or text.count('"', start, end) % 2:
            end = len(text)
        part = text[start:end]
        if part.strip(f"{delimiter} \n"):
            lines = part.split("\n")
            refuse_long_lines(lines, file, line)
            if '"' in part:
                yield from records(lines, delimiter, line, blanks=False)
            else:
                # The same, without a loop in Python.
                rows = enumerate(map(str.split, lines, repeat(delimiter)), line)
                yield from compress(rows, map(str.strip, lines, repeat(f"{delimiter} ")))
        start, line = end, line + part.count("\n")


def refuse_long_lines(lines: Sequence[str], file: str, first_line: int = 1) -> None:
    if lines and len(longest := max(lines, key=len)) > limits.LINE_LENGTH:
        place = Place(file, lines.index(longest) + first_line)
        raise place.error(f"this line has more than {limits.LINE_LENGTH:,} characters")
