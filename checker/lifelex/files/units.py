"""What a file's words say of the scale of its amounts: their unit, their face amount and their period."""

import re
from collections.abc import Iterator

_COUNTS = {"dollar": 1, "one": 1, "two": 2, "five": 5, "ten": 10, "twenty-five": 25, "fifty": 50}
_POWERS = {"hundred": 1e2, "thousand": 1e3, "mille": 1e3, "k": 1e3, "million": 1e6, "mm": 1e6, "m": 1e6}
_SUM = (
    r"(?P<sign>(?:us)?[$£€]|usd)? ?(?P<sum>"
    r"(?:[0-9]{1,3}(?:[,. ][0-9]{3})+|[0-9]{1,9})(?:\.[0-9]{1,2})?(?![0-9])"
    r"(?:(?:k|mm?| ?thousand| ?million)\b)?"
    rf"|(?:(?:{'|'.join(_COUNTS)}) )?(?:hundred thousand|hundred|thousand|mille|million|dollar\b))"
)
_PER = re.compile(
    r"(?:(?<!not )\bper ?|\b(?:each|every) |(?<![0-9 ]) ?/ ?(?=[$£€]|10{2}|1,000)"
    r"|\bunits? (?:size |value |amount )?(?:of [a-z]+ )?"
    r"(?:is |are |of |equals |means |[=:(] ?)+(?=[$£€]|[0-9,]{3})"
    r"|\bunit[=:] ?)"
    rf"(?:(?:unit|units) (?:of |\())?{_SUM}"
)
_PER_HUNDRED = re.compile(r"(?:%|percent(?:age)?s?|per cent) of (?:the )?(?:face|sum [a-z]+sured)")
_NO_AMOUNT = re.compile(r" ?(?:[-/%]|(?:years?|months?|days?|cso|cet|cfr|usc|payments?)\b)")
_OF_NO_FACE = re.compile(r" of (?:annual |monthly |weekly )?(?:premium|income|loan|cash|account|reserve)")
_FACE_WORDS = (
    r"face(?: amounts?| value| amt)?|sums? [a-z]+sured|(?:specified|policy|coverage|benefit) amount"
    r"|(?:amount of )?(?:insurance|coverage)|death benefit|policy size"
)
_SUM_ALONE = re.compile(rf"(?<![0-9a-z,.$£€]){_SUM}")
_FACE_BEFORE = re.compile(rf"\b(?:{_FACE_WORDS}|policy of|assum(?:e|es|ing))(?: is| of| ?[:=(-])* ?$")
_FACE_AFTER = re.compile(rf" (?:of |in )?(?:[a-z0-9-]+ ){{0,2}}?(?:{_FACE_WORDS}|policy|contract|benefit)\b")
_LIMIT_BEFORE = re.compile(
    r"(?:\b(?:min|max|minimum|maximum|limit|bands?|under|over|above|below|least|than|from|between|exceed[a-z]*)"
    r"\b[^0-9]{0,30}|\bband [0-9a-z]\W*|[<>≤≥]=? ?|(?:\bup|[0-9km]) ?(?:to|-|–|and|through) ?)$"
)
_LIMIT_AFTER = re.compile(
    r" ?(?:\+|(?:to|-|–|through) ?[$£€]?[0-9][0-9,.]*(?:[0-9]{3}|[km])"
    r"|(?:[a-z]+ ){0,2}"
    r"(?:(?:and|or|&) (?:over|up|more|above|under|less|below|greater)|minimum|maximum|band)\b)"
)
_WHOLE_POLICY = re.compile(
    r"(?<!fee )\b(?:per|for (?:the )?(?:whole|entire|full)) (?:policy|contract)\b(?! year| form| month| fee)"
    r"|\bnot per (?:\$?1,?000|thousand)"
)
_SCALES = {
    r"(?<![0-9,.])(?<![0-9] )000'?s?\b|(?<!per )thousands|\$ ?k\b|[(\[]k[)\]]": 1e3,
    r"\b1,?000'?s\b|(?:\bin|\bx|×) ?\$?1,?000\b": 1e3,
    r"millions|\$ ?mm\b": 1e6,
    r"\bin hundreds\b": 1e2,
    r"(?<!and )(?<!to )(?<!whole )(?<!nearest )(?<!no )(?<![0-9] )\b(?:cents|pence|pennies)\b": 1e-2,
    r"(?<![0-9])¢": 1e-2,
}
_IN_CURRENCY = re.compile(r"[(\[](?:in |whole )*(?:us ?)?(?:\$|usd|dollars)[)\]]")
_MODE = re.compile(
    r"\b(semi-? ?annual|quarterly|monthly|(?:bi-?)?weekly|per (?:month|quarter|week|pay period)"
    r"|annual|yearly)(?:ly)?\b"
)
_MODES = {"per month": "monthly", "per quarter": "quarterly", "per week": "weekly", "yearly": "annual"}
Phrases = Iterator[tuple[float, re.Match[str]]]


def _plain(text: str) -> str:
    return text[:200].lower().replace("_", " ")


def _sum_of(found: re.Match[str]) -> float:
    amount = 1.0
    for part in re.findall(r"[0-9][0-9,. ]*|[a-z-]+", found["sum"]):
        digits = re.sub(r"[,. ](?=[0-9]{3})", "", part)
        amount *= _COUNTS.get(part) or _POWERS.get(part) or float(digits)
    return amount


def pers_in(clause: str) -> Phrases:
    """Each unit of face amount that a clause names: `per $100`, `for each 10,000`, `a unit is $500`."""
    for found in _PER.finditer(clause):
        amount, after = _sum_of(found), clause[found.end() :]
        # `per 2017 CSO` and `per 12 months` name none.
        is_sum = found["sign"] or ((amount % 50 == 0 or amount in (1, 10)) and not _NO_AMOUNT.match(after))
        if amount and is_sum and not _OF_NO_FACE.match(after):
            yield amount, found
    yield from ((100.0, each) for each in _PER_HUNDRED.finditer(clause))


def per_in(text: str) -> float | None:
    """The 100 of `Rate per $100`."""
    return next((amount for amount, _ in pers_in(_plain(text))), None)


def faces_in(clause: str, may_be_bare: bool) -> Phrases:
    """The face amount of `for a $250,000 policy`, but not a band's or a limit. A bare sum may be one too."""
    for found in _SUM_ALONE.finditer(clause):
        amount, before, after = _sum_of(found), clause[: found.start()], clause[found.end() :]
        is_sum = found["sign"] or re.search("[0-9](,000|k)", found["sum"])
        is_named = _FACE_BEFORE.search(before[-50:]) or (is_sum and _FACE_AFTER.match(after))
        is_bare = may_be_bare and is_sum and amount % 500 == 0 and not re.match(r"40[13]k", found["sum"])
        # `Life insurance 2024` gives a year.
        is_year = not is_sum and 1900 < amount < 2100 and amount != 2000
        is_limit = _LIMIT_BEFORE.search(before[-50:]) or _LIMIT_AFTER.match(after)
        if amount >= 500 and (is_named or is_bare) and not (is_limit or is_year or before.endswith("per ")):
            yield amount, found


def whole_policy_in(clause: str) -> re.Match[str] | None:
    """`Premium per policy`."""
    return _WHOLE_POLICY.search(clause)


def scales_in(clause: str) -> Phrases:
    clause = _PER.sub(lambda found: " " * len(found[0]), clause)
    return ((scale, each) for pattern, scale in _SCALES.items() for each in re.finditer(pattern, clause))


def scale_in(text: str) -> float:
    """The currency in one unit of `Face ($000)` or `Reserve (cents)`."""
    return next((scale for scale, _ in scales_in(_plain(text))), 1.0)


def has_unit(heading: str) -> bool:
    """`Reserve ($)` has one, as `Reserve ($000)` does."""
    return bool(per_in(heading) or scale_in(heading) != 1 or _IN_CURRENCY.search(_plain(heading)))


def mode_phrases(clause: str) -> Iterator[tuple[str, re.Match[str]]]:
    return (
        (_MODES.get(each[1], re.sub("(?<=i)[- ]+", "", each[1])), each) for each in _MODE.finditer(clause)
    )


def modes_in(text: str) -> set[str]:
    return {mode for mode, _ in mode_phrases(_plain(text))}


def lives_in(heading: str) -> float:
    """Of how many lives a rate of mortality gives the deaths: `1000 qx`, `q (%)`."""
    if re.match(r"1,?000 ?[*x×]? ?q", _plain(heading)) or "‰" in heading or scale_in(heading) == 1e3:
        return 1e3
    return 100.0 if re.search("%|percent|per cent", _plain(heading)) else per_in(heading) or 1.0
