"""The report of a block's principle-based reserves."""

from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from ...files.csv_text import csv_text
from ...files.document import Json
from ..chart import ticks_over
from .base import VALUED, BlockReport
from .reserve_tables import tested_groups

if TYPE_CHECKING:
    import pandas

FORMAT_VERSION = 1
RESERVE_FORMATS = {"text": ".txt", "json": ".json", "html": ".html", "csv": ".csv"}
_BARS = 14
_COLUMNS = ["group", "set", "scenario", "gross_premium", "accumulated_deficiency"]


def status_of(results: Json, counts: dict[str, int]) -> str:
    found = {finding["status"] for each in tested_groups(results) for finding in each["findings"]}
    found |= {"needs_input"} if counts["valued"] < counts["rows"] else set()
    is_whole = not (results["block"] and results["block"]["undecided"])
    otherwise = "needs_input" if not is_whole else "pass" if results["categories"] else VALUED
    return next((each for each in ("fail", "needs_input", "needs_review") if each in found), otherwise)


def histogram_of(reserves: Any) -> list[Json]:
    if not (reserves := reserves[~np.isnan(reserves)]).size:
        return []
    counts, edges = np.histogram(reserves, ticks_over(reserves.min(), reserves.max(), _BARS))
    return [
        {"from": round(low, 2), "to": round(high, 2), "scenarios": count}
        for low, high, count in zip(edges.tolist(), edges[1:].tolist(), counts.tolist(), strict=False)
    ]


@dataclass(frozen=True, repr=False)
class Reserves(BlockReport):
    """The summary of a block's valuation, and the reserves in each scenario."""

    _formats = RESERVE_FORMATS
    _by_scenario: dict[str, dict[str, Any]]

    def scenarios(self) -> "pandas.DataFrame":
        """One row for each group and scenario."""
        import pandas

        return pandas.DataFrame(self._rows(), columns=_COLUMNS)

    def _rows(self) -> list[list[Any]]:
        tests = self._summary["scenarios"]["tests"]["count"]
        return [
            [
                group,
                *(("test", at) if at <= tests else ("stochastic", at - tests)),
                *amounts,
            ]
            for group, columns in self._by_scenario.items()
            for at, amounts in enumerate(zip(*columns.values(), strict=True), 1)
        ]

    def _rendered(self, format: str) -> list[bytes]:
        from . import audit_html, audit_text, reserve_tables

        if format == "csv":
            rows = (
                [*row[:3], *("" if np.isnan(each) else Decimal(f"{each:.2f}") for each in row[3:])]
                for row in self._rows()
            )
            text = csv_text([_COLUMNS, *rows])
        else:
            text = (audit_html.page if format == "html" else audit_text.text)(self._summary, reserve_tables)
        return [text.encode(errors="replace")]
