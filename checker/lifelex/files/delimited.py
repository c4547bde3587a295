"""Splits the lines of a CSV or TSV file into fields."""

import csv
from collections.abc import Callable, Iterator, Sequence

Row = tuple[int, list[str]]

HEADER_WITHIN = 60
# How far the field that a quote opens may run. Beyond it the quote is a stray one, and spoils only its line.
MOST_LINES_IN_A_ROW = 20


def _split(text: str, delimiter: str, strict: bool = False) -> list[str]:
    return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=strict), [])


def records(
    lines: Sequence[str], delimiter: str, first_line: int = 1, width: int | None = None, blanks: bool = True
) -> Iterator[Row]:
    """Each row, with the line on which it starts. Lines are not joined into more than `width` fields."""
    position, empty = 0, f"{delimiter} "
    while position < len(lines):
        line, length = lines[position], 1
        if not (blanks or line.strip(empty)):
            position += 1
            continue
        if '"' not in line:
            fields = line.split(delimiter)
        else:
            length, fields = _quoted(lines, position, delimiter)
            if length > 1 and width and len(fields) > width:
                length, fields = 1, line.split(delimiter)
        yield position + first_line, fields
        position += length


def _quoted(lines: Sequence[str], position: int, delimiter: str) -> tuple[int, list[str]]:
    text = lines[position]
    try:
        if not _split(text + "\n", delimiter)[-1].endswith("\n"):
            return 1, _split(text, delimiter)
        for length, later in enumerate(lines[position + 1 : position + MOST_LINES_IN_A_ROW], 2):
            text += "\n" + later
            if text.count('"') % 2 == 0:
                fields = _split(text, delimiter, strict=True)
                # Whole rows between two stray quotes must not vanish into one field.
                if not any(
                    "\n" in each and each.count(delimiter) >= max(len(fields) - 2, 2) for each in fields
                ):
                    return length, fields
                break
    except csv.Error:
        pass
    return 1, lines[position].split(delimiter)


def delimiter_of(lines: Sequence[str], is_header: Callable[[list[str]], bool]) -> str:
    """The one under which a header comes soonest, or failing that the commonest."""
    head = lines[:HEADER_WITHIN]
    headers = [
        (found, delimiter)
        for delimiter in ",;\t|"
        if (found := next(((n, -len(row)) for n, row in records(head, delimiter) if is_header(row)), None))
    ]
    return min(headers, key=lambda each: each[0])[1] if headers else max(",;\t|", key="".join(head).count)
