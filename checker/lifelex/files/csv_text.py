"""Writes CSV in which a user's text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

# An apostrophe goes before text that starts so. Both `re` and Arrow read this pattern.
FORMULA_START = r"^(\s*[-=+@]|[\t\r])"
_FORMULA = re.compile(FORMULA_START)


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    """Give numbers as numbers: a negative one that comes as a string is taken for text."""
    lines = []
    for row in rows:
        line = io.StringIO()
        # With its own line ending, the writer quotes a carriage return as well as a line feed.
        csv.writer(line).writerow(
            f"'{each}" if isinstance(each, str) and _FORMULA.match(each) else each for each in row
        )
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)
