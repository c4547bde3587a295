"""A workbook that is being written, with its styles."""

import datetime
import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from ..files.document import Json
from .quantities import printable

_MOST_ROWS = 1_000_000
_STYLES: dict[str, Json] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "bg_color": "#E8ECF1", "text_wrap": True, "valign": "top", "bottom": 1},
    "note": {"font_color": "#555555", "font_size": 9, "text_wrap": True, "valign": "top"},
    "text": {"text_wrap": True, "valign": "top"},
    "input": {"font_color": "#0000CC", "bg_color": "#FFF9E0", "border": 1, "border_color": "#D9D2B0"},
    "result": {"bold": True},
    "base": {"italic": True},
    "sub": {"italic": True, "font_script": 2},
    "sup": {"italic": True, "font_script": 1},
    "beyond": {"font_color": "#888888"},
    "fail": {"bold": True, "font_color": "#A4161A", "valign": "top"},
    "open": {"font_color": "#7A5200", "bg_color": "#FFF1C9"},
    "failed": {"bold": True, "font_color": "#A4161A", "bg_color": "#FBDEDB"},
}


class Book:
    def __init__(self, output: io.BytesIO) -> None:
        self.workbook = xlsxwriter.Workbook(output, {"in_memory": True})
        # A fixed date keeps the bytes the same from run to run.
        self.workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        self._formats: dict[tuple[str, str], Any] = {}

    def style(self, name: str, number_format: str = "General") -> Any:
        if (name, number_format) not in self._formats:
            self._formats[name, number_format] = self.workbook.add_format(
                _STYLES[name] | {"num_format": number_format}
            )
        return self._formats[name, number_format]

    def put(
        self,
        sheet: Any,
        row: int,
        values: Iterable[Any],
        style: str = "plain",
        column: int = 0,
        amounts: str = "General",
    ) -> None:
        """Text is always written as text, so that nothing a user typed can become a formula."""
        for at, value in enumerate(values, column):
            if isinstance(value, str):
                sheet.write_string(
                    row, at, printable(value), self.style("fail" if value == "fail" else style)
                )
            elif value is not None:
                sheet.write(
                    row, at, value, self.style(style, amounts if isinstance(value, float) else "General")
                )

    def table(
        self,
        name: str,
        headings: dict[str, int],
        rows: Sequence[Sequence[Any]],
        style: str = "plain",
        amounts: str = "General",
    ) -> None:
        sheet = self.workbook.add_worksheet(name)
        self.put(sheet, 0, headings, "heading")
        for at, width in enumerate(headings.values()):
            sheet.set_column(at, at, width)
        for row, values in enumerate(rows[:_MOST_ROWS], 1):
            self.put(sheet, row, values, style, amounts=amounts)
        if len(rows) > _MOST_ROWS:
            self.put(sheet, _MOST_ROWS + 1, [f"{len(rows) - _MOST_ROWS} more rows are in the JSON report."])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, min(len(rows), _MOST_ROWS), len(headings) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
