"""Works out what each column of a rate table is: long form, a grid, or several durations to a row."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.values import Floats

from ..limits import OLDEST
from .headers import Header, Layout, spellings_of
from .numbers import whole_number
from .options import KEYS
from .sheets import Sheet
from .words import HEADINGS, UNISEX, heading_word, normal_word, squeezed, traits_in

ACROSS = ("issue_age", "year")
_GENERIC = "rate rates amount amounts values factor"
_BLANKS = ("", "-", "--", "–", "—", "n/a", "na", "n.a.", "#n/a")
_RANGE = re.compile(
    r"([a-z _.]*?)[ _]*([0-9]{1,3})(?:\.0+)? *(?:(?:-|–|to) *([0-9]{1,3})|(\+|(?:and|&) (?:over|up|later)))?"
)
_AXIS_WORDS = {
    word: axis
    for axis, names in {"issue_age": ("issue_age", "age"), "year": ("year",)}.items()
    for name in names
    for word in (squeezed(name), *HEADINGS[name].split())
} | {"y": "year", "d": "year", "t": "year", "py": "year"}
Span = tuple[int, int]


class Kind(NamedTuple):
    """What is sought in a file: the column's name, its other spellings, and how it may be laid out."""

    column: str
    spellings: str = ""
    in_percent: bool = False
    # Whether one rate may serve for all years.
    may_be_level: bool = False
    # What `Age` is in a table without years, if it can be only one thing.
    lone_age: str | None = None
    # Whether it is a rate for a year of age. A value at a year's end would leave open which age is meant.
    may_be_by_age: bool = False

    @property
    def layout(self) -> Layout:
        keys = ("attained_age", "sex", "risk_class") if self.column == "q" else KEYS
        spellings = spellings_of(*keys, "age", "smoker")
        value = self.spellings + f" {_GENERIC}" * (self.column in ("value", "q"))
        axes = "age" if self.column == "q" else "issue_age or year" if self.may_be_level else "year"
        needs = f"{axes}, and {self.column}"
        return Layout({self.column: value} | spellings, self._is_header, needs, self.column)

    def _is_header(self, header: Header) -> bool:
        has = header.columns.keys()
        numbered = sum(bool(_numbered(header.cells[each])) for each in header.others)
        if has & {"year", "issue_age", "age", "attained_age"} or (self.may_be_level and has & set(KEYS)):
            return (
                self.column in has
                or numbered > 0
                or any(_group(header.cells[each]) for each in header.others)
            )
        first = header.cells[header.others[0]] if header.others else ""
        if _corner(first):
            return numbered > 0
        # A grid whose corner is empty.
        spans = [_numbered(header.cells[each]) for each in header.others]
        ascending = all(one and other and one[1] < other[1] for one, other in pairwise(spans))
        return (
            len(spans) > 1
            and ascending
            and not header.cells[header.others[0] - 1 :][0]
            and header.others[0] > 0
        )


class Strand(NamedTuple):
    """One column of amounts. Each key is one value for the column, or a list with one for each row."""

    column: int
    amounts: Floats
    keys: dict[str, Any]
    # Whether a blank stands where a rate should. The last row of a wrapped series simply ends.
    blanks_count: bool = True


def span_of(text: str) -> Span:
    """`7`, `1-10` or `21+`. Raises ValueError with the cause."""
    found = _numbered(text)
    return found[1] if found and found[1][0] <= found[1][1] else (whole_number(text),) * 2


@lru_cache(4096)
def _numbered(text: str) -> tuple[str | None, Span] | None:
    """A heading such as `35`, `Age 35` or `Dur 1`: the axis that it names, if any, and its numbers."""
    found = _RANGE.fullmatch(text[:40].lower().removeprefix("+"))
    if not found or (found[1] and squeezed(found[1]) not in _AXIS_WORDS):
        return None
    first = int(found[2])
    return _AXIS_WORDS.get(squeezed(found[1])), (
        first,
        max(first, OLDEST) if found[4] else int(found[3] or first),
    )


def _corner(text: str) -> str | None:
    """`Age \\ Duration` names the axis that runs down first."""
    axes = [_AXIS_WORDS.get(heading_word(each)) for each in re.split(r"[/\\|]| by ", text)]
    return axes[0] if sorted(map(str, axes)) == list(ACROSS) else None


def _group(text: str, labels: dict[str, str] | None = None) -> dict[str, str]:
    if re.fullmatch(
        r"(?i)(under |below |less than |< ?)?\$?[0-9]{1,3}((,?[0-9]{3})+|[km])\b(?! ?\*? ?q).*", text
    ):
        return {"band": text}
    return traits_in(text, labels or {}, whole=True)


def strands_of(sheet: Sheet, kind: Kind) -> Iterator[Strand]:
    header, has = sheet.header, sheet.header.columns
    numbered = {each: found for each in header.others if (found := _numbered(header.cells[each]))}
    # In a grid, a blank age may instead carry on the row before it.
    for each in {"sex", "risk_class", "band", *(() if numbered else ("issue_age",))} & has.keys():
        sheet.fill_down(has[each])
    keys: dict[str, Any] = {
        each: sheet.labels(each, [UNISEX]) for each in ("sex", "risk_class") if each in has
    }
    if "band" in has:
        keys["band"] = sheet.parsed(has["band"], str)
    if kind.column in has:
        _refuse_misspelt_keys(sheet, kind)
        keys |= _axes(sheet, kind)
        yield Strand(has[kind.column], sheet.amounts(has[kind.column], kind.in_percent), keys)
    elif kind.column not in ("value", "q"):
        raise sheet.error(f"no column is headed `{kind.column}`")
    elif numbered and heading_word(_above(sheet, min(numbered))) in (
        "band",
        "bands",
        *HEADINGS["band"].split(),
    ):
        if not (keys := keys | _axes(sheet, kind)).keys() & {"issue_age", "year", "attained_age"}:
            raise sheet.error("no column is headed `issue_age`")
        for column in numbered:
            amounts = sheet.amounts(column, kind.in_percent, _BLANKS)
            yield Strand(column, amounts, keys | {"band": header.cells[column]})
    elif numbered and kind.column == "value":
        yield from _grid(sheet, kind, keys, numbered)
    else:
        keys |= _axes(sheet, kind)
        for column, traits in _groups(sheet).items():
            yield Strand(column, sheet.amounts(column, kind.in_percent, _BLANKS), keys | traits)


def _above(sheet: Sheet, column: int) -> str:
    return "".join(sheet.titles[-1][column : column + 1]) if sheet.titles else ""


def _refuse_misspelt_keys(sheet: Sheet, kind: Kind) -> None:
    """Passed over, a key column would give its rows to every cell."""
    for heading in (sheet.header.cells[each] for each in sheet.header.others):
        for meant in get_close_matches(normal_word(heading), ("sex", "risk_class", "issue_age"), 1, 0.75):
            if meant not in sheet.header.columns and meant in kind.layout.spellings:
                hint = f"remove it, or if it is that, add {sheet.options.spelt('columns', meant, heading)}"
                raise sheet.error(f"cannot tell whether the column `{heading}` is {meant}", hint)


def _axes(sheet: Sheet, kind: Kind) -> dict[str, list[Span]]:
    has = sheet.header.columns
    wanted = ("attained_age",) if "year" not in has and "issue_age" not in has else ("year", "issue_age")
    axes = {
        each: sheet.parsed(has[each], _year_span if each == "year" else span_of)
        for each in wanted
        if each in has
    }
    if "age" in has and "issue_age" not in has and "attained_age" not in axes:
        ages = sheet.parsed(has["age"], span_of)
        if meaning := _meaning_of_age(sheet, kind, ages, axes.get("year")):
            axes[meaning] = ages
    return axes


def _year_span(text: str) -> Span:
    """A printed table ends with rows such as `Age 65`, which the years before them do not lead up to."""
    return (OLDEST + 1,) * 2 if re.fullmatch(r"(at )?age [0-9]+", text.lower()) else span_of(text)


def _meaning_of_age(sheet: Sheet, kind: Kind, ages: list[Span], years: list[Span] | None) -> str | None:
    if years is None and kind.lone_age:
        return kind.lone_age
    if years is not None:
        first = min(years)
        if set(ages) == {age for age, year in zip(ages, years, strict=True) if year == first}:
            return "issue_age"
        # A policy's printed table shows the insured's age beside each year.
        if _age_at_year_zero(ages, years) is not None:
            return None
    heading = sheet.header.cells[sheet.header.columns["age"]]
    options = " or ".join(
        sheet.options.spelt("columns", each, heading) for each in ("issue_age", "attained_age")
    )
    raise sheet.error(f"`{heading}` could be the issue age or the attained age", f"add {options}")


def _age_at_year_zero(ages: list[Span], years: list[Span]) -> int | None:
    found = {age[0] - year[0] for age, year in zip(ages, years, strict=True) if year[0] <= OLDEST}
    return found.pop() if len(found) == 1 else None


def issue_ages_shown(sheet: Sheet) -> tuple[int, ...]:
    """By a printed table, whose ages are at the end of each year or at its start."""
    has = sheet.header.columns
    column = has.get("attained_age", has.get("age"))
    if column is None or "year" not in has or "issue_age" in has or len(set(sheet.columns[column])) < 2:
        return ()
    try:
        ages = [span_of(each.strip()) for each in sheet.columns[column]]
    except ValueError:
        return ()
    found = _age_at_year_zero(ages, sheet.parsed(has["year"], _year_span))
    return () if found is None else (found, found + 1)


def _groups(sheet: Sheet) -> dict[int, dict[str, str]]:
    """Columns such as `Male NS`. A label in the row above may span several."""
    header, labels = sheet.header, {squeezed(label): meaning for label, meaning in sheet.options.labels}
    above = [_group(each.strip(), labels) for each in sheet.titles[-1]] if sheet.titles else []
    groups = {}
    spanning: dict[str, str] = {}
    for column in header.others:
        spanning = (above[column] if column < len(above) else {}) or spanning
        if not (traits := _group(header.cells[column], labels)):
            example = sheet.options.spelt("labels", header.cells[column], "MEANING")
            raise sheet.error(
                f"cannot tell what the column `{header.cells[column]}` is",
                f"remove it, or if it is a sex or a class, add {example}",
            )
        groups[column] = spanning | traits
    return groups


def _grid(
    sheet: Sheet, kind: Kind, keys: dict[str, Any], numbered: dict[int, tuple[str | None, Span]]
) -> Iterator[Strand]:
    header, has = sheet.header, sheet.header.columns
    down = {"issue_age" if each == "age" else each: has[each] for each in ("age", *ACROSS) if each in has}
    unknown = [each for each in header.others if each not in numbered]
    if not down:
        corner = unknown.pop(0) if unknown else min(numbered) - 1
        across = sheet.options.across or _across(sheet, numbered, corner)
        down = {ACROSS[across == ACROSS[0]]: corner}
    if unknown or "attained_age" in has:
        heading = header.cells[(unknown or [has["attained_age"]])[0]]
        hint = f"remove it, or say what it is, as in {sheet.options.spelt('columns', 'risk_class', heading)}"
        raise sheet.error(f"cannot tell what the column `{heading}` is in a grid", hint)
    spans = {column: span for column, (_, span) in numbered.items()}
    amounts = {column: sheet.amounts(column, kind.in_percent, _BLANKS) for column in numbered}
    if starts := _starts_of_wrapped_rows(sheet, down, list(spans.values())):
        if "issue_age" in down:
            keys["issue_age"] = _carried_down(sheet, down["issue_age"])
        for position, column in enumerate(spans):
            yield Strand(
                column, amounts[column], keys | {"year": [(each + position,) * 2 for each in starts]}, False
            )
        return
    if len(down) > 1:
        raise sheet.error("the numbered columns are neither ages nor years, as both run down the side")
    ((axis, at),) = down.items()
    across = ACROSS[axis == ACROSS[0]]
    if {sheet.options.across, *(named for named, _ in numbered.values())} - {None, across}:
        raise sheet.error(f"{axis} cannot run both down and across")
    keys[axis] = sheet.parsed(at, span_of)
    for column, span in spans.items():
        yield Strand(column, amounts[column], keys | {across: span})


def _across(sheet: Sheet, numbered: dict[int, tuple[str | None, Span]], corner: int) -> str:
    if down := _corner(sheet.header.cells[corner]):
        return ACROSS[down == ACROSS[0]]
    over = [_AXIS_WORDS.get(heading_word(each)) for row in sheet.titles[-1:] for each in row[corner + 1 :]]
    if len(named := {*over, *(axis for axis, _ in numbered.values())} - {None}) == 1:
        return str(named.pop())
    raise sheet.error(
        "the numbers across the top could be issue ages or years", sheet.options.either("across", ACROSS)
    )


def _starts_of_wrapped_rows(sheet: Sheet, down: dict[str, int], spans: Sequence[Span]) -> list[int] | None:
    """The year in each row's first column, if a series runs on from one row to the next."""
    first, width = spans[0][0], len(spans)
    if first > 1 or width < 2 or list(spans) != [(each,) * 2 for each in range(first, first + width)]:
        return None
    if "year" in down:
        starts = [start for start, _ in sheet.parsed(down["year"], span_of)]
        offsets = {each % width for each in starts}
        if offsets not in ({0}, {1}) or (len(down) == 1 and len(starts) == 1):
            return None
        # 1, 11, 21 name the first column's year; 0, 10, 20 are added to its heading.
        return [each + first * (offsets == {0}) for each in starts]
    texts = [each.strip() for each in sheet.columns[down["issue_age"]]]
    others = [sheet.columns[at] for name, at in sheet.header.columns.items() if at != down["issue_age"]]
    rows = list(zip(texts, *others, strict=True))
    repeats = [False, *(one == other for one, other in pairwise(rows))]
    # One repeated age is a mistake. When most are repeated, it is the layout.
    is_layout = 2 * sum(repeats) >= len(rows) > 2
    if width not in (5, 10, 20) or not (is_layout or "" in texts):
        return None
    starts = []
    for text, repeated in zip(texts, repeats, strict=True):
        starts.append(starts[-1] + width if starts and (not text or (repeated and is_layout)) else first)
    return starts


def _carried_down(sheet: Sheet, column: int) -> list[Span]:
    spans = sheet.parsed(column, lambda text: span_of(text) if text else None)
    if spans[0] is None:
        raise sheet.place(0, column).error("the number is missing")
    last_given = np.maximum.accumulate([row * bool(each) for row, each in enumerate(spans)])
    return [each for row in last_given if (each := spans[row])]
