"""A file's words beside its figures, and which amounts a phrase in them speaks of."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ..errors import LifelexError, Place

LONGEST = 1000
_SHOWN = 120
Stands = Literal["heading", "column", "title", "sheet's name", "note", "sheet of notes"]
# `all` where no subject is named, and `other` for what no table of ours holds, such as a rider's rates.
About = Literal["these", "all", "neighbour", "other"]

SUBJECTS = {
    "other": r"riders?|waivers?(?: of premiums?)?|premium waivers?|dividends?|loans?|commissions?|adb|wp"
    r"|accidental death|disability|extras?|interest|crediting|totals?|bands?|additions|bonus(?:es)?"
    r"|discounts?|retention|reinsurance|conversions?",
    "fee": r"fees?",
    "premium": r"premiums?|prem",
    "cash_value": r"cash (?:surrender )?values?|(?:surrender|nonforfeiture) values?|csv|cv",
    "paid_up": r"paid[- ]?up",
    "reserve": r"reserves?",
    "death_benefit": r"death benefits?",
    "face": r"faces?|sums? (?:as|in)sured|amounts? of insurance|volumes?",
    "charge": r"cost of insurance|coi|charges?",
    "account": r"(?:account|fund) values?|shadow (?:funds?|accounts?)",
    "mortality": r"mortality|deaths|qx",
}
_ANY = r"rates?|values?|amounts?|figures?"
# A subject takes in the general word after it: `rider premiums` are no premiums of the policy.
_SUBJECT = re.compile(
    rf"\b(?:(?P<other>(?:{SUBJECTS['other']})(?: premiums?| charges?)?)|"
    + "|".join(f"(?P<{name}>{words})" for name, words in SUBJECTS.items() if name != "other")
    + rf"|(?P<any>{_ANY}))(?: (?:{_ANY}))?\b"
)
# These name a product, or what its amounts leave out, and not the subject.
_NO_SUBJECT = re.compile(
    r"\b(?:single|flexible|limited|modified|graded|return of)[- ]premium\b|\bpaid[- ]?up at\b"
    r"|\blevel[- ]premium (?=term|whole|life)|\binterest[- ]sensitive|\bband [0-9a-z]\b"
    r"|\b(?:by|all|each) bands?\b|\btotal (?=(?:annual |gross )?(?:premium|cash|reserve))"
    r"|\b(?:(?:ex|in)clu[a-z]+|excl|incl|plus|with|without|before|no)\.? (?:[^ ,;]+ ){0,3}?"
    rf"(?:{SUBJECTS['other']}|fees?)(?: riders?)?\b"
)
_JUST_AFTER = re.compile(
    r" ?\)? ?(?P<link>(?:of|for|on) (?:the |an? )?)?(?:annual |monthly |policy |gross )?"
)
_CLAUSE_END = re.compile(
    r"[;\n|]|(?<!excl)(?<!incl)(?<!sept)(?<!\b[a-z]{3})\. |(?<=\b(?:fee|age|pay|all))\. "
)


class Remark(NamedTuple):
    text: str
    place: Place
    stands: Stands
    # What a cell means under its heading, where that differs from its text.
    sense: str = ""

    @property
    def clauses(self) -> tuple[str, ...]:
        return _clauses(self.sense or self.text)

    @property
    def shown(self) -> str:
        text = " ".join(self.text[:LONGEST].split())
        return text if len(text) <= _SHOWN else text[: _SHOWN - 3] + "..."

    def error(self, but: str, hint: str) -> LifelexError:
        return self.place.error(f"the {self.stands} says `{self.shown}`, {but}", hint)


@lru_cache(4096)
def _clauses(text: str) -> tuple[str, ...]:
    parts = _CLAUSE_END.split(text[:LONGEST].lower().replace("_", " "))
    return tuple(" ".join(each.split()) for each in parts if each.strip())


def text_of(row: Sequence[str]) -> str:
    """A row's cells as one text. A sum that its own comma has split is whole again."""
    text = ""
    for cell in filter(str.strip, row):
        is_rest = re.search(r"(?<![0-9./-])[0-9]{1,3}$", text[-5:]) and re.match(r"[0-9]{3}(?![0-9])", cell)
        text += ("," if is_rest else ", " if text and cell[0] == " " else " ") + cell.strip()
        if len(text) > LONGEST:
            break
    return text.strip()


def subjects_in(text: str) -> Iterator[str]:
    return (str(each.lastgroup) for each in _SUBJECT.finditer(_NO_SUBJECT.sub(" ", text)))


def about(phrase: re.Match[str], subject: str) -> About:
    """Whether a phrase of a clause speaks of the amounts that are being read, which are a `subject`."""
    before, after = phrase.string[: phrase.start()], _NO_SUBJECT.sub(" ", phrase.string[phrase.end() :])
    named = set(subjects_in(before))
    # `Premiums are guaranteed, dividends are not`.
    if (nearest := set(subjects_in(before.rpartition(",")[2]))) == {"other"}:
        named = nearest
    gap = _JUST_AFTER.match(after)
    # In `per $100 of face`, the face amount is the measure and not the subject.
    if gap and (following := _SUBJECT.match(after, gap.end())):
        if following.lastgroup == "other" != subject:
            return "other"
        if not gap["link"] and following.lastgroup not in ("face", "any"):
            named = {str(following.lastgroup)}
        elif following.lastgroup == "any":
            named = named or {"any"}
    if subject in named or named == {"any"}:
        return "these"
    if named & {"other", "fee"} or re.match(r"\W*(note\W*)?add\b", before):
        return "other"
    return "neighbour" if named else "all"
