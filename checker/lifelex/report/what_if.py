"""The result of a what-if run: one table, and a chart of each outcome."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..files.csv_text import csv_text
from .chart import MOST_LINES, Line, line_chart
from .exhibits import amount_in_words
from .profit_text import panels
from .quantities import printable, reported, wrapped
from .report import EXIT_STATUS

if TYPE_CHECKING:
    import pandas

WHAT_IF_FORMATS = {"text": ".txt", "csv": ".csv", "json": ".json", "html": ".html"}
_ROLES = ("input", "cell", "outcome", "verdict", "rules", "note")
CAVEAT = "Amounts are for the face amount. The targets are the company's own; the law is as a check finds it."


class Column(NamedTuple):
    name: str
    label: str
    role: str
    unit: str = ""

    def rank(self) -> int:
        return _ROLES.index(self.role)


@dataclass(frozen=True)
class WhatIf:
    """Outcomes are NaN where they are not known, and rates are decimals."""

    name: str
    columns: dict[Column, Any]
    inputs: list[Path]

    def _of(self, *roles: str) -> dict[Column, Any]:
        return {column: values for column, values in self.columns.items() if column.role in roles}

    def _named(self, name: str) -> Any:
        return next(values for column, values in self._of("verdict", "note").items() if column.name == name)

    @property
    def exit_status(self) -> int:
        """Some variants are meant to miss, so only a table with undecided targets is not a success."""
        return 3 * any(EXIT_STATUS[each] == 3 for each in self._named("targets"))

    def to_frame(self) -> "pandas.DataFrame":
        import pandas

        return pandas.DataFrame({column.name: values for column, values in self.columns.items()})

    def _rows(self) -> Iterator[list[Any]]:
        for row in zip(*(each.tolist() for each in self.columns.values()), strict=True):
            yield [None if each != each else each for each in row]

    def _keys(self) -> dict[Column, Any]:
        """What tells the rows apart."""
        return self._of("input") | {
            column: each for column, each in self._of("cell").items() if len(set(each)) > 1
        }

    def _outcomes(self) -> dict[Column, list[float | None]]:
        return {
            column: [None if each != each else each for each in reported(values, column.unit)]
            for column, values in self._of("outcome").items()
        }

    def texts(self) -> list[list[str]]:
        """By column, with the heading first."""

        def worded(columns: dict[Column, Any]) -> Iterator[list[str]]:
            for column, values in columns.items():
                yield [column.label.replace(".", " "), *map(printable, map(str, values))]

        outcomes = self._outcomes().items()
        return [
            *worded(self._keys() | self._of("verdict")),
            *([column.label, *(amount_in_words(x, column.unit) for x in each)] for column, each in outcomes),
            *worded({column: each for column, each in self._of("rules").items() if any(each)}),
        ]

    def blanks(self) -> list[str]:
        return list(
            dict.fromkeys(
                reason for each in set(self._named("undecided")) for reason in each.split("; ") if reason
            )
        )

    def title(self) -> str:
        missed, failed = (int((self._named(each) == "fail").sum()) for each in ("targets", "law"))
        left_open = sum(EXIT_STATUS[each] == 3 for each in self._named("law"))
        law = f"{failed:,} fail the law" + f" and {left_open:,} are undecided under it" * bool(left_open)
        return f"{len(self._named('law')):,} cases: {missed:,} miss a target; {law}."

    def charts(self) -> Iterator[tuple[str, str]]:
        """Each outcome that varies, along the first input, with a line for each combination of the rest."""
        (first, along), *others = self._keys().items()
        steps = {each: at for at, each in enumerate(dict.fromkeys(along))}
        rows_of: dict[str, list[int]] = {}
        for row in range(len(along)):
            rows_of.setdefault(
                ", ".join(f"{c.name.rpartition('.')[2]} {each[row]}" for c, each in others), []
            ).append(row)
        labels = list(rows_of)
        shown = [
            labels[at] for at in np.linspace(0, len(labels) - 1, min(len(labels), MOST_LINES), dtype=int)
        ]
        is_bad = (self._named("targets") == "fail") | (self._named("law") == "fail")
        # The measures of profit come last in the table, and matter most.
        for column, values in reversed(self._outcomes().items()):
            if len(set(values)) > 1:
                lines = []
                for label in shown:
                    points: list[Any] = [(None, False)] * len(steps)
                    for row in rows_of[label]:
                        points[steps[along[row]]] = values[row], is_bad[row]
                    lines.append(Line(label, *zip(*points, strict=True)))
                title = column.label + f" ({len(shown)} of {len(labels)} lines)" * (len(shown) < len(labels))
                yield title, line_chart(title, list(steps), first.label, lines, column.unit)

    def render(self, format: str) -> str:
        names = [each.name for each in self.columns]
        if format == "json":
            return (
                "[\n"
                + ",\n".join(json.dumps(dict(zip(names, row, strict=True))) for row in self._rows())
                + "\n]\n"
            )
        if format == "csv":
            return csv_text([names, *self._rows()])
        if format == "html":
            from .html import what_if_page

            return what_if_page(self, CAVEAT)
        blanks = [wrapped("Blank: ", each + ".", 2) for each in sorted(self.blanks())]
        table = panels(self.texts(), len(self._keys()))
        return (
            "\n".join([wrapped("WHAT IF: ", self.name), self.title(), "", *table, "", *blanks, CAVEAT]) + "\n"
        )
