"""Refuses a file of rates whose own words say something else than the spec takes it for."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...errors import Place
from ...files import qualifiers
from ...files.rate_table import RateTable
from ...files.remarks import Remark, about
from ...files.units import mode_phrases, modes_in
from ...files.words import PAYMENTS_A_YEAR
from .cells import Cells
from .schedule_format import InFile
from .stated_units import check_units

# By the last word of a key, what a remark would call its amounts.
_SUBJECTS = {
    "premiums": "premium",
    "current_premiums": "premium",
    "target_premium": "premium",
    "policy_fee": "fee",
    "cash_values": "cash_value",
    "paid_up_amounts": "paid_up",
    "reserves_held": "reserve",
    "death_benefits": "death_benefit",
    "account_values": "account",
    **dict.fromkeys(("cost_of_insurance", "surrender_charges", "per_thousand", "per_policy"), "charge"),
}
HAVE_MODES = ("premiums", "current_premiums", "policy_fee")
_NOT_PER_1000 = ("years", "days", "death_counts", "surrender_counts", "market_values")
_PER_POLICY = ("policy_fee", "per_policy")
_GUARANTEED = ("premiums", "policy_fee", "cash_values", "paid_up_amounts", "death_benefits", "years", "days")
# `Monthly premiums are 0.0875 of these` and `may be paid monthly` tell of other amounts than the table's.
_OF_ANOTHER_MODE = re.compile(
    r"\b(factors?|multipl[a-z]+|divid[a-z]+|times|may|can|available|option[a-z]*|modal|if"
    r"|updated|revised|reviewed|filing|report|statement"
    r"|for (semi|quart|month))"
    r"|[=×]|\bx ?0?\.[0-9]|[0-9] ?%|\b0?\.[0-9]{2}"
)


class Use(NamedTuple):
    """What a spec takes a file's amounts for. `per` is the face amount that it takes them to be for."""

    key: str
    schedule: InFile
    per: float
    has_account: bool

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def subject(self) -> str:
        return _SUBJECTS.get(self.name, "")

    @property
    def is_charge(self) -> bool:
        is_scale = self.key.startswith("universal_life.")
        return is_scale and self.name in ("cost_of_insurance", "per_thousand", "per_policy")

    @property
    def is_guaranteed(self) -> bool:
        """The premiums of universal life, and the values that follow from them, are only planned."""
        if self.has_account:
            return self.name == "surrender_charges" or self.key.startswith(
                ("universal_life.guaranteed.", "universal_life.secondary_guarantees")
            )
        return self.name in _GUARANTEED and not self.key.startswith(("experience", "with_profits"))


def check_words(table: RateTable, use: Use) -> None:
    # The columns of a grid share their words, and their numbered headings say nothing.
    distinct = {
        (id(words.around), *(each.text for each in words.headings if not each.text.isdigit())): words
        for words, _ in table.columns()
    }
    for words in distinct.values():
        headings, around, cover = words
        _check_standing(headings, around + cover, use)
        if use.name not in _NOT_PER_1000 and not use.schedule.in_percent:
            check_units(words, use.schedule, use.per, use.subject, use.name in _PER_POLICY)
        if use.is_charge or use.name in HAVE_MODES:
            _check_mode(headings, around + cover, use)


def _check_standing(headings: list[Remark], around: list[Remark], use: Use) -> None:
    """A heading that says `Guaranteed` overrules a title, which may be about other columns."""
    if any(qualifiers.says_it_is_tested(each.text) for each in headings):
        around = []
    if use.name == "reserves_held":
        for remark in around:
            if qualifiers.qualifies(remark, qualifiers.NOT_STATUTORY, use.subject):
                hint = "give those; or if these are statutory, correct the file's words"
                raise remark.error("and the law tests statutory reserves", hint)
    elif use.is_guaranteed:
        # The interest of universal life is among the things that a remark on other amounts may name.
        subject = "other" if use.name == "interest" else use.subject
        doubts = [each for each in headings if qualifiers.says_current(each.text)]
        doubts += [each for each in around if qualifiers.qualifies(each, qualifiers.NOT_PROMISED, subject)]
        if doubts:
            hint = "give those; or if these are guaranteed, correct the file's words"
            raise doubts[0].error(f"and `{use.key}` takes the guaranteed amounts", hint)


def _modes_said(remark: Remark, use: Use) -> Iterator[str]:
    """Forms print an account's charges by the month, and any mention of that counts."""
    for clause in remark.clauses:
        for mode, phrase in mode_phrases(clause):
            speaks_of = about(phrase, use.subject)
            if use.is_charge:
                counts = speaks_of in ("these", "all") or remark.stands == "title"
            else:
                counts = speaks_of in ("these", "all") and not _OF_ANOTHER_MODE.search(clause)
                is_title = remark.stands == "title" and not re.search(
                    "factor|annual", clause.replace(phrase[0], "")
                )
                counts |= (
                    is_title
                    and clause[phrase.end() :].startswith((" premium", " rate"))
                    and not phrase.start()
                )
            if counts:
                yield mode


def _check_mode(headings: list[Remark], around: list[Remark], use: Use) -> None:
    """What the spec states overrules a title or a note, but not a heading or a column."""
    taken = use.schedule.mode or "annual"
    said = [(each, modes) for each in headings if (modes := modes_in(each.text))]
    others = [(each, modes) for each in around if (modes := set(_modes_said(each, use)))]
    if not said and use.schedule.mode is None:
        # Under `Annual premiums`, what is said of other modes is how they follow from these.
        is_annual = any(each.stands != "note" and "annual" in modes for each, modes in others)
        said = [] if is_annual and not use.is_charge else others
    for remark, modes in said + [each for each in others if each[0].stands == "column"]:
        if taken not in modes:
            hint = f"write `mode: {min(modes)}`"
            if min(modes) not in PAYMENTS_A_YEAR:
                hint = "give annual amounts; or if these are annual, say so in their heading"
            elif not use.is_charge and min(modes) != "annual":
                hint += ", with that mode's factor in `modal_factors`"
            raise remark.error(f"and its amounts are taken as {taken}", hint)


def check_cells(table: RateTable, cells: Cells, name: str, place: Place, is_joint: bool) -> None:
    """The age in a joint policy's table may be either life's, or neither's."""
    for key, allowed in table.only_for.items():
        is_other = ~np.isin(cells.columns[key], allowed)
        if is_other.any() and not (is_joint and key != "risk_class"):
            shown = " or ".join(map(str, allowed[:2]))
            cause = f"{name} is not for {cells.describe(int(is_other.argmax()))}"
            hint = f"its title, sheet or ages say {shown}; if it serves others too, remove that"
            raise place.error(cause, hint)
