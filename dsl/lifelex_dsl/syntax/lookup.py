"""Lookup tables: reading rows from CSV, finding a row, and finding rows that overlap."""

import csv
import datetime
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..core.diagnostics import Source, Span, error, suggest
from ..core.types import NUMERIC
from .tree import Literal, Pattern, Row, Table


def read_rows(table: Table, source: Source | None) -> list[Row]:
    """Parameters name the key columns. Rates are in percent. A blank result leaves the row out."""
    if source is None:
        raise error(table.span, f"cannot find `{table.file}`", "put the CSV file inside the rules folder")
    columns = [(each.name, each.type.unit) for each in table.parameters] + [(table.column, table.type.unit)]
    header: list[str] = []
    rows = []
    start = 0
    for line in source.text.split("\n"):
        span = Span(source, start, start + len(line))
        start += len(line) + 1
        fields = [field.strip() for field in next(csv.reader([line]), [])]
        if not any(fields):
            continue
        if not header:
            header = fields
            for name, _ in columns:
                if name not in header:
                    raise error(span, f"no column `{name}`", suggest(name, header, "add it"), table.span)
            continue
        if len(fields) != len(header):
            raise error(span, f"{len(fields)} fields under {len(header)} headings", "quote text with commas")
        if fields[header.index(table.column)]:
            *keys, result = (_literal(span, fields[header.index(name)], unit) for name, unit in columns)
            rows.append(Row(span, [Pattern(exactly=key) for key in keys], result))
    return rows


def _literal(span: Span, text: str, unit: str) -> Literal:
    try:
        if unit == "date":
            return Literal(span, datetime.date.fromisoformat(text).toordinal(), unit)
        if unit == "condition":
            return Literal(span, {"true": True, "false": False}[text.lower()], unit)
        if unit in NUMERIC:
            value = Fraction(text.removesuffix("%")) / 100 if unit == "rate" else Fraction(text)
            return Literal(span, value.numerator if value.denominator == 1 else value, unit)
    except (ValueError, KeyError, ZeroDivisionError):
        raise error(span, f"`{text}` is not a valid {unit}", "correct the row") from None
    return Literal(span, text, "text")


def _matches(pattern: Pattern, key: Any) -> bool:
    if pattern.exactly:
        return bool(key == pattern.exactly.value)
    return (not pattern.over or key > pattern.over.value) and (
        not pattern.up_to or key <= pattern.up_to.value
    )


@lru_cache(4096)
def find_row(table: Table, *keys: object) -> Row | None:
    return next((row for row in table.rows if all(map(_matches, row.keys, keys))), None)


def _meet(one: Pattern, other: Pattern) -> bool:
    if one.exactly:
        return _matches(other, one.exactly.value)
    if other.exactly:
        return _matches(one, other.exactly.value)
    starts = [Fraction(each.over.value) for each in (one, other) if each.over]
    ends = [Fraction(each.up_to.value) for each in (one, other) if each.up_to]
    return not starts or not ends or max(starts) < min(ends)


def overlapping_rows(table: Table) -> tuple[Row, Row] | None:
    if table.file is not None:
        seen: dict[tuple[object, ...], Row] = {}
        for row in table.rows:
            earlier = seen.setdefault(tuple(key.exactly and key.exactly.value for key in row.keys), row)
            if earlier is not row:
                return earlier, row
        return None
    for position, row in enumerate(table.rows):
        for earlier in table.rows[:position]:
            if all(map(_meet, earlier.keys, row.keys)):
                return earlier, row
    return None
