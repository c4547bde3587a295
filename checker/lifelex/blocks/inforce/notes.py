"""The lines of an in-force file that are no policies: titles, totals, footnotes and repeated headers."""

import re

from ... import limits
from ...files.numbers import shortened
from ...files.options import Options
from ...files.remarks import Remark, text_of
from ...files.sheets import is_note
from ...files.units import per_in, scale_in
from .captions import Captions
from .source import LAYOUT, Batch

_MOST_LISTED = 20
_TOTAL = re.compile(r".* (sub-?)?totals?:?|trl|trailer|[-=+ ]+", re.I)


class Notes:
    def __init__(self, options: Options, captions: Captions) -> None:
        self._options, self._captions = options, captions
        self.first: list[str] = []
        self.count = 0
        self._distinct: set[str] = set()

    def take(self, batch: Batch, row: int) -> bool:
        """Whether a row that has neither a plan nor a date is one."""
        cells = [""] * len(batch.header.cells)
        for name, at in batch.header.columns.items():
            cells[at] = str(batch.columns[name][row].as_py() or "").strip()
        # A note may stand in a column that is not read.
        text = text_of(batch.odd_rows.get(row, cells))
        if not (filled := list(filter(None, cells)) or [text] * bool(text)):
            return True
        is_text = (
            is_note(filled) or _TOTAL.fullmatch(filled[0][:200]) or (len(filled) == 1 and " " in filled[0])
        )
        if not self._is_header(batch, row, cells):
            if not is_text:
                return False
            self._heed(Remark(text, batch.page.place(int(batch.lines[row])), "note"), batch)
        self.count += 1
        if len(self.first) < _MOST_LISTED:
            self.first.append(f"{batch.page.row(int(batch.lines[row]))}: {shortened(text)}")
        return True

    def _heed(self, note: Remark, batch: Batch) -> None:
        """There may be a total for each agent, and so for nearly each policy."""
        if "total" not in note.text.lower():
            self._distinct.add(note.text)
        if len(self._distinct) > limits.NOTES:
            raise note.place.error(f"this file has more than {limits.NOTES:,} titles and notes")
        self._captions.heed(note, batch.header)

    def _is_header(self, batch: Batch, row: int, cells: list[str]) -> bool:
        """Files that were joined may not have their columns in the same order."""
        if all(cells[at] == batch.header.cells[at] for at in batch.header.columns.values()):
            return True
        if len(cells) - cells.count("") < 3 or any(each[:1].isdigit() for each in cells):
            return False
        if not (header := LAYOUT.header(cells, self._options)):
            return False
        if header.columns != batch.header.columns or any(
            (per_in(cells[at]), scale_in(cells[at]))
            != (per_in(batch.heading(name)), scale_in(batch.heading(name)))
            for name, at in header.columns.items()
        ):
            place = batch.page.place(int(batch.lines[row]))
            raise place.error(
                "this header has other columns than the first", "give every part the same columns"
            )
        return True
