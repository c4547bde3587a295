"""Tells a table's header from other rows, and which of its columns has which meaning."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from .. import limits
from ..errors import LifelexError, Place
from .delimited import HEADER_WITHIN, Row
from .numbers import shortened
from .options import Options
from .pages import Page
from .qualifiers import (
    may_be_another_amount,
    says_current,
    says_it_is_tested,
    says_not_guaranteed,
    unqualified,
)
from .units import per_in
from .words import HEADINGS, heading_word, normal_word, squeezed

_AMOUNTS = ("value", "face_amount", "cash_value", "reserve_held", "account_value", "shadow_fund")
# Beside a column that is named for its amounts, one headed so is something else. But a premium is a rate.
_VAGUE = ("amount", "amounts", "factor", "rate", "rates", "values")


@lru_cache(256)
def _words_for(meaning: str, spellings: str) -> frozenset[str]:
    return frozenset((normal_word(meaning), squeezed(meaning), heading_word(meaning), *spellings.split()))


class Header:
    """Says which column has which meaning."""

    def __init__(self, cells: Sequence[str], options: Options, spellings: Mapping[str, str]) -> None:
        self.cells = [each.strip() for each in cells[: limits.COLUMNS]]
        self._spellings, self._is_too_wide = spellings, any(map(str.strip, cells[limits.COLUMNS :]))
        self.columns: dict[str, int] = {}
        # A meaning, and two columns that could equally have it.
        self._rivals: tuple[str, int, int] | None = None
        mapped = dict(options.columns)
        for meaning in sorted(spellings, key=lambda each: each not in mapped):
            if meaning in mapped:
                self._claim(meaning, mapped[meaning])
            elif not self._words.isdisjoint(_words_for(meaning, spellings[meaning])):
                self._claim(meaning, meaning, *spellings[meaning].split())

    @cached_property
    def _forms(self) -> list[tuple[Callable[[str], str], list[str]]]:
        return [
            (form, [form(each[:200]) for each in self.cells])
            for form in (normal_word, squeezed, heading_word)
        ]

    @cached_property
    def _words(self) -> set[str]:
        return {word for _, words in self._forms for word in words}

    def _claim(self, meaning: str, *headings: str) -> None:
        for position, heading in enumerate(headings):
            for form, words in self._forms[2 if position else 0 :]:
                if (word := heading if position else form(heading)) in words and word:
                    found = [
                        n for n, each in enumerate(words) if each == word and n not in self.columns.values()
                    ]
                    found = [n for n in found if not may_be_another_amount(self.cells[n])] or found
                    if found:
                        self.columns[meaning] = found[0]
                        self._rivals = (meaning, found[0], found[1]) if found[1:] else self._rivals
                        return

    @cached_property
    def others(self) -> list[int]:
        return [n for n, each in enumerate(self.cells) if each and n not in self.columns.values()]

    def _rival_of(self, meaning: str) -> int | None:
        """Another column that could hold these amounts, as `Guaranteed Cash Value` beside `Cash Value`."""
        words = {squeezed(meaning), *self._spellings[meaning].split()}
        taken = self.cells[self.columns[meaning]]
        if heading_word(taken) not in _VAGUE:
            is_premium = "premium" in words and heading_word(taken) != "value"
            words -= set(_VAGUE) - ({"rate", "rates"} if is_premium else set())
        is_marked = says_current if "currentpremium" in words else says_it_is_tested
        for at in self.others:
            heading = self.cells[at]
            # Past a gap in the header, words such as `Rates per $1,000` are a note.
            if at and not self.cells[at - 1] and (per_in(heading) or len(heading.split()) > 4):
                continue
            is_like = {heading_word(heading), heading_word(unqualified(heading))} & words
            is_another = may_be_another_amount(heading) or (says_current(heading) and not is_marked(heading))
            if is_like and not is_another and (is_marked(heading) or not is_marked(taken)):
                return at
        return None

    def _refuse_rivals(self, meaning: str, at: tuple[int, int], place: Place, options: Options) -> None:
        one, other = (self.cells[each] for each in at)
        if normal_word(one) == normal_word(other):
            raise place.error(f"two columns are headed `{one}`", "remove one, or give it another heading")
        tested = [each for each in (one, other) if says_it_is_tested(each)]
        example = tested[0] if len(tested) == 1 and "current" not in self._spellings[meaning] else "HEADING"
        cause = f"two columns are headed `{one}` and `{other}`, and either could be the one meant"
        raise place.error(cause, f"name it, as in {options.naming(meaning, example)}")

    def check(self, page: Page, line: int, options: Options) -> None:
        place = page.place(line)
        if self._is_too_wide:
            raise place.error(f"this header has more than {limits.COLUMNS:,} columns")
        if self._rivals:
            self._refuse_rivals(self._rivals[0], self._rivals[1:], place, options)
        for meaning, at in self.columns.items():
            heading = self.cells[at]
            if meaning not in _AMOUNTS or meaning in dict(options.columns):
                continue
            if not options.names_amounts and (rival := self._rival_of(meaning)) is not None:
                self._refuse_rivals(meaning, (at, rival), place, options)
            # Whether a table of rates may hold current amounts depends on its key.
            is_of_rates = meaning == "value" or options.names_amounts
            if may_be_another_amount(heading) or (says_not_guaranteed(heading) and not is_of_rates):
                cause = f"the remark in `{heading}` suggests that it is not the amount to be tested"
                raise place.error(cause, f"if it is, add {options.naming(meaning, heading)}")
        for meaning, heading in options.columns:
            if meaning not in self.columns:
                raise page.place(line).error(f"no column is headed `{heading}`, to be read as {meaning}")


def spellings_of(*meanings: str) -> dict[str, str]:
    return {each: HEADINGS[each] for each in meanings}


class Layout(NamedTuple):
    """What a kind of table looks like: its columns with their spellings, and when a row is its header."""

    spellings: Mapping[str, str]
    is_enough: Callable[[Header], bool]
    needs: str
    # The meaning of the one column that is no key.
    amount: str = ""

    def header(self, cells: Sequence[str], options: Options) -> Header | None:
        if len(cells) < 2:
            return None
        header = Header(cells, options, self.spellings)
        return header if self.is_enough(header) else None

    def no_header(self, page: Page, head: Sequence[Row], options: Options) -> LifelexError:
        """Points at the row that is most like one."""
        filled = [(line, row) for line, row in head[:HEADER_WITHIN] if "".join(row).strip()]
        if not filled:
            return Place(page.file).error("this file is empty")
        line, row = max(filled, key=lambda each: len(Header(each[1], options, self.spellings).columns))
        found = shortened(", ".join(filter(None, map(str.strip, row))))
        known = Header(row, options, self.spellings).columns
        example = options.naming(min(self.spellings, key=known.__contains__), "HEADING")
        hint = f"it needs {self.needs}; name a column with another heading as in {example}"
        return page.place(line).error(f"no header was found; this row has `{found}`", hint)
