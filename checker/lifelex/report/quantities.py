"""Values as reports give them: in JSON, and in words."""

import datetime
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from lifelex_dsl.core.types import NUMERIC, PLAIN

WIDTH = 110
_DECIMALS = {"money": 2, "percent": 6, "years": 4}


def reported_unit(unit: str) -> str:
    if unit in PLAIN:
        return "number"
    if unit == "rate":
        return "percent"
    return unit if unit in NUMERIC or unit in ("date", "condition") else "text"


def reported(values: Any, unit: str, decimals: int | None = None) -> list[Any]:
    """An array as JSON values in a reported unit: money to the cent, rates in percent."""
    if unit == "date":
        return [datetime.date.fromordinal(int(day)).isoformat() for day in values]
    if unit in ("text", "condition"):
        return list(np.asarray(values).tolist())
    numbers = np.asarray(values, dtype=np.float64) * (100 if unit == "percent" else 1)
    return list((numbers.round(decimals or _DECIMALS.get(unit, 6)) + 0.0).tolist())


def in_words(value: Any, unit: str) -> str:
    if unit == "money":
        return f"{value:,.2f}"
    if unit == "condition":
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    number = f"{value:.4f}".rstrip("0").rstrip(".")
    if unit in ("years", "months", "days"):
        return f"{number} {unit[:-1] if value == 1 else unit}"
    return number + "%" * (unit == "percent")


def ranges(numbers: Iterable[int]) -> str:
    """`1, 2, 3, 7` as `1-3, 7`."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def years_in_words(years: str) -> str:
    return f"year {years}" if years.isdigit() else f"years {years}"


def group_in_words(cell: Mapping[str, Any]) -> str:
    return f"{cell['sex']} {cell['risk_class']}" + (f" band {cell['band']}" if "band" in cell else "")


def cell_in_words(cell: Mapping[str, Any]) -> str:
    year = f", year {cell['year']}" if cell.get("year") else ""
    return f"{group_in_words(cell)} age {cell['issue_age']}{year}"


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."


def wrapped(start: str, text: str, indent: int | None = None) -> str:
    hanging = " " * (len(start) if indent is None else indent)
    lines = textwrap.wrap(
        printable(text), WIDTH, initial_indent=start, subsequent_indent=hanging, break_on_hyphens=False
    )
    return "\n".join(lines) or start.rstrip()


def printable(text: str) -> str:
    """A user's text must not be able to move the cursor or forge a line of a report."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(each) in ("Cc", "Cs", "Zl", "Zp") else each for each in text)
