"""The words that say which amounts of one name a file holds: guaranteed or current, statutory or not."""

import re
from collections.abc import Iterator

from .remarks import Remark, about

_NOT_GUARANTEED = r"(?:non|not|un)[- ]?(?:the |fully |contractually )?(?:guaranteed|guar\b|gtd\b)"
_ILLUSTRATED = (
    r"(?:illustrat(?:ed|ive)|projected|mid-?point)"
    r"(?! (?!rate|value|amount|premium|cash|death|paid|scale|basis|annual|monthly|and|at|on|only)[a-z])"
)
# `Current as of May` and `the current edition` speak of time.
_CURRENT = (
    r"(?<!\bin the )(?<!\bof the )(?:current|curr)\b(?! (?:as |at |on |through|to |edition|version"
    r"|year(?! prem)|form|filing|law|date|age|rate ?(?:book|manual)"
    r"|product|plan|assumption (?:whole|universal)))"
)
_NET = r"(?<![a-z] )net(?= premiums?\b(?! reserve| method| basis| valuation))"
NOT_GUARANTEED = re.compile(rf"\b(?:{_NOT_GUARANTEED}|{_CURRENT})")
NOT_PROMISED = re.compile(rf"\b(?:{_NOT_GUARANTEED}|{_CURRENT}|{_ILLUSTRATED}|{_NET})")
# In a list of policies, `current` alone means today's.
NOT_PROMISED_IN_FORCE = re.compile(
    rf"\b(?:{_NOT_GUARANTEED}|{_ILLUSTRATED}|current (?:scale|basis|assumptions)|basis:? current)"
)
NOT_STATUTORY = re.compile(r"\b(?:gaap|ifrs|ldti|tax(?= reserve| basis|\W*$)(?<!premium tax))\b")
# These mention other amounts than the table's: `Current premiums may be lower`.
_COMPARISON = re.compile(
    r"\b(?:lower|higher|less|more than|exceed|differ[a-z]*|equal|same|see|request|available|elsewhere"
    r"|(?:next|other|another) (?:sheet|page|tab|table|file)"
    r"|separate(?:ly)?|not (?:shown|included|listed)|may (?:be )?charged?|(?:ex|in)clud[a-z]+ (?:any )?non)\b"
    r"|\bcurrent (?:and|&|=) guaranteed|\bguaranteed (?:and|&|=) current"
    r"|\bnot (?:the |on )?(?:current|gaap|tax)"
    r"|\bno (?:non|current)|\bstat(?:utory)? (?:and|&|=)|(?:and|&|=) stat(?:utory)?\b"
)
_OF_THESE = re.compile(r"\b(?:are|is|shown|these)[ :(]+(?:the |on an? |on the )?$")
_TESTED = re.compile(r"(?<![a-z])(?:guaranteed|guar|gtd|maximum|max|statutory|stat|held)(?![a-z])")
_ANOTHER = re.compile(
    r"[(\[][^()\[\]]*\b(prior|previous|last|beginning|gaap|ifrs|tax|net|projected|illustrated)\b"
)


def _plain(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading[:200]).lower()


def says_it_is_tested(heading: str) -> bool:
    """`Guaranteed premium` and `Statutory reserve` are the amounts that the law tests."""
    return bool(_TESTED.search(re.sub(_NOT_GUARANTEED, "", _plain(heading))))


def unqualified(heading: str) -> str:
    """`Gtd. cash value` is a cash value."""
    return _TESTED.sub("", _plain(heading))


def says_current(heading: str) -> bool:
    return bool(NOT_GUARANTEED.search(_plain(heading)))


def says_not_guaranteed(heading: str) -> bool:
    return bool(re.search(_NOT_GUARANTEED, _plain(heading)))


def may_be_another_amount(heading: str) -> bool:
    """As `Reserve (GAAP)`, or `Cash value (prior year)`."""
    return bool(_ANOTHER.search(_plain(heading)))


def _phrases(remark: Remark, words: re.Pattern[str]) -> Iterator[re.Match[str]]:
    for clause in remark.clauses:
        for found in words.finditer(clause):
            # `Rates are not guaranteed and may be higher` is no mere comparison.
            before, after = clause[: found.start()], clause[found.end() :]
            is_asserted = _OF_THESE.search(before) and not after.startswith(" and guar")
            part = re.split("[,()]", before)[-1] + found[0] + re.split("[,()]", after)[0]
            if is_asserted or not _COMPARISON.search(part):
                yield found


def qualifies(remark: Remark, words: re.Pattern[str], subject: str) -> bool:
    """Whether a remark says one of these words of the amounts that are being read."""
    return any(about(each, subject) in ("these", "all") for each in _phrases(remark, words))
