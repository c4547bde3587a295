"""Named values for every cell and year, as a table in each format."""

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from lifelex_dsl.core.types import NUMERIC
from lifelex_dsl.core.values import Gap

from ..files.csv_text import csv_text

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class ValueTable:
    """Columns of equal length, with None where a value is unknown. `gaps` says why."""

    columns: dict[str, list[Any]]
    units: dict[str, str]
    gaps: dict[str, list[Gap]]
    # Of the values that rest on a change by the extra rules.
    notes: list[str] = field(default_factory=list)

    def explanations(self) -> list[str]:
        return [
            f"{name} is blank where it {'needs' if gap.kind == 'input' else 'is undecided:'} {gap.reason}"
            for name, gaps in self.gaps.items()
            for gap in gaps
        ]

    def to_frame(self) -> "pandas.DataFrame":
        import pandas

        numeric = {name for name, unit in self.units.items() if unit in NUMERIC and self.gaps.get(name)}
        frame = pandas.DataFrame(self.columns).astype(dict.fromkeys(numeric, "float64"))
        frame.attrs["undecided"] = self.explanations()
        if self.notes:
            frame.attrs["extra_rules"] = self.notes
        return frame

    def to_json(self) -> str:
        rows = (dict(zip(self.columns, row, strict=True)) for row in zip(*self.columns.values(), strict=True))
        return "[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n"

    def to_csv(self) -> str:
        columns = [
            self._texts(name) if self.units.get(name) == "condition" else c
            for name, c in self.columns.items()
        ]
        return csv_text([self.columns, *zip(*columns, strict=True)])

    def to_text(self) -> str:
        columns = [[name, *self._texts(name)] for name in self.columns]
        widths = [max(map(len, column)) for column in columns]
        rows = zip(*columns, strict=True)
        return "".join("  ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in rows)

    def _texts(self, name: str) -> list[str]:
        def text(value: Any) -> str:
            if isinstance(value, float):
                return f"{value:.6%}" if self.units[name] == "rate" else f"{value:.4f}"
            return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)

        return [text(value) for value in self.columns[name]]
