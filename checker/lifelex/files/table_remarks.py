"""Gathers what a file says around a column of rates: over it, beside it, under it and on a sheet of notes."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from .numbers import readings
from .remarks import Remark, text_of
from .sheets import Sheet
from .units import scale_in
from .words import HEADINGS, heading_word, meaning_of, squeezed

_MOST_TEXTS = 1000
_FACES = ("faceamount", "specifiedamount", "coverage", "coverageamount", *HEADINGS["face_amount"].split())
_UNITS = ("per", "unit", "unitsize", "unitamount", "rateper", "ratesper", "perunit", "rateunit", "basis")
_MODES = ("mode", "frequency", *HEADINGS["mode"].split())
# A benefit this large is no amount per 1,000.
_LEAST_WHOLE_BENEFIT = 5000


class Words(NamedTuple):
    """On one column of amounts, from the nearest to the furthest."""

    headings: list[Remark]
    around: list[Remark]
    cover: list[Remark]


def _is_over_columns(sheet: Sheet, row: list[str]) -> bool:
    """As `,Guaranteed,,Current` is, where each word heads the columns from its own on."""
    filled = [at for at, each in enumerate(row) if each.strip()]
    under = sheet.header.cells
    return (
        bool(filled)
        and filled[0] > 0
        and all(at < len(under) and under[at] and not readings(row[at]) for at in filled)
        and (len(filled) > 1 or (filled[0] > 1 and filled[0] in sheet.header.others))
    )


def over_column(sheet: Sheet, column: int) -> list[Remark]:
    """Its heading, and the words that span it in the row above."""
    place = sheet.page.place(sheet.header_line)
    found = [Remark(sheet.header.cells[column], place, "heading")]
    if sheet.titles and _is_over_columns(sheet, sheet.titles[-1]):
        spanning = [each.strip() for each in sheet.titles[-1][: column + 1] if each.strip()]
        found += [Remark(each, place, "heading") for each in spanning[-1:]]
    return found


def passed_over(sheet: Sheet) -> Iterator[Remark]:
    """The rows of its page that are no part of a table, and those of any sheet of notes."""
    yield from sheet.asides.values()
    yield from sheet.cover


def around_table(sheets: Mapping[Sheet, Collection[int]]) -> list[Remark]:
    """Of the tables on one page, each with the columns that hold its amounts."""
    first = next(iter(sheets))
    name = first.page.name
    found = [Remark(name, first.page.place(first.header_line), "sheet's name")] if name else []
    spanning = {
        text_of(each.titles[-1]) for each in sheets if each.titles and _is_over_columns(each, each.titles[-1])
    }
    found += [each for each in first.asides.values() if each.text not in spanning]
    for sheet, read in sheets.items():
        for column in (each for each in range(len(sheet.header.cells)) if each not in read):
            found += _in_column(sheet, column)
    return list({each.text: each for each in reversed(found)}.values())[::-1]


def _in_column(sheet: Sheet, column: int) -> Iterator[Remark]:
    heading = sheet.header.cells[column]
    is_key = column in sheet.header.columns.values() or (column == 0 and not sheet.header.columns)
    texts = [] if is_key else [each for each in dict.fromkeys(sheet.columns[column]) if each.strip()]
    # A note may stand in the corner of a grid, or at the end of the header.
    if heading and not texts:
        yield Remark(heading, sheet.page.place(sheet.header_line), "title")
    if heading_word(heading) == "deathbenefit" and len(texts) > 1:
        return
    for text in texts[:_MOST_TEXTS]:
        if sense := _sense(heading, text.strip()):
            place = sheet.place(sheet.columns[column].index(text), column)
            yield Remark(f"{heading}: {text.strip()}".lstrip(": "), place, "column", sense)


def _sense(heading: str, text: str) -> str:
    """A cell in words that need no heading, or nothing if it is only a figure."""
    word = heading_word(heading)
    if word in (*_FACES, "deathbenefit") or squeezed(heading) in _UNITS:
        if numbers := readings(text):
            amount = max(map(float, numbers.values())) * scale_in(heading)
            if word == "deathbenefit" and amount < _LEAST_WHOLE_BENEFIT:
                return ""
            return f"per {amount:.0f}" if squeezed(heading) in _UNITS else f"face amount ${amount:.0f}"
        if word in _FACES:
            return f"face amount {text}"
    if word in _MODES:
        return f"premiums are {mode}" if (mode := meaning_of("mode", text)) else ""
    if word in ("guaranteed", "isguaranteed", "gtd") and squeezed(text) in ("n", "no", "false"):
        return "not guaranteed"
    return text if word not in ("status", "version") and re.search(r"[^\W\d_]{3}|\$ ?000|¢", text) else ""
