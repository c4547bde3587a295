"""Numbers as people write them, and which decimal mark a table uses."""

import math
import re
from collections import Counter
from collections.abc import Iterable

LARGEST_AMOUNT = 1e12
# What a spreadsheet shows for a formula that failed, or a number too wide. Both `re` and Arrow read this.
ERROR_CELL = r"^(#N/A|#[A-Z][A-Z/0_]+[!?]|#GETTING_DATA|#{4,}|Err:[0-9]{3})$"
_TRIMMINGS = re.compile(r"[*†‡¹²³]+$|\s\([a-z]\)$|US\$|USD|[$€£]")
_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009'’", " ") | {"−": "-"})


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:(?:[{thousands}][0-9]{{3}})+|(?: [0-9]{{3}})+)"
    return re.compile(rf"(?=[^eE]*[0-9])([-+]?) ?({whole})(?:[{decimal}]([0-9]*))?([eE][-+]?[0-9]{{1,3}})?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def _bare(text: str) -> str:
    text = _TRIMMINGS.sub("", text[:80].strip().translate(_SPACES)).strip().removesuffix("%").strip()
    if text[:1] + text[-1:] == "()" or (text[-1:] == "-" and len(text) > 1):
        return "-" + text.strip("()- ")
    return text


def readings(text: str) -> dict[str, str]:
    """By decimal mark, the plain number that the text then is."""
    bare = _bare(text) if len(text) < 80 else ""
    return {
        mark: f"{found[1]}{re.sub('[^0-9]', '', found[2]) or 0}.{found[3] or 0}{found[4] or ''}"
        for mark, pattern in _PATTERNS.items()
        if (found := pattern.fullmatch(bare))
    }


def is_ambiguous(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def mark_shown_by(texts: Iterable[str]) -> str | None:
    """The mark that most of the numbers which could have only one have."""
    votes: Counter[str] = Counter()
    for text in texts:
        if ("," in text or "." in text) and len(marks := readings(text)) == 1:
            votes.update(marks.keys())
            if votes.total() >= 200:
                break
    return votes.most_common(1)[0][0] if votes else None


def plain_amount(text: str, mark: str, may_be_percent: bool = False, signed: bool = False) -> str:
    """Finite, not negative unless `signed`, and a blank is never zero. Raises ValueError with the cause."""
    text = text.strip()
    if not text:
        raise ValueError("the amount is missing")
    found = readings(text)
    if not text.strip("-–—"):
        raise ValueError(f"`{text}` is not a number; write 0 if there is none")
    if mark not in found:
        raise ValueError(f"`{shortened(text)}` is not a number" + f" with a decimal {mark}" * bool(found))
    if "%" in text and not may_be_percent:
        raise ValueError(f"`{text}` is a percentage, where an amount is expected")
    if not -LARGEST_AMOUNT * signed <= (number := float(found[mark])) <= LARGEST_AMOUNT:
        raise ValueError(f"{text} is {'negative' if number < 0 and not signed else 'too large'}")
    return found[mark]


def ungrouped_number(text: str) -> float:
    """As programs write them, where a comma can only be the decimal mark. Quick enough for millions."""
    try:
        if math.isfinite(number := float(text.replace(",", "."))):
            return number
    except ValueError:
        pass
    if not text.strip():
        raise ValueError("a number is missing")
    return float(plain_amount(text, "point", signed=True))


def whole_number(text: str) -> int:
    if not (found := re.fullmatch(r"\+?([0-9]{1,6})([.,]0{1,2}|\.0{4,}|\.)?[*†‡]*", text)):
        raise ValueError(f"`{shortened(text)}` is not a whole number" if text else "the number is missing")
    return int(found[1])


def is_error(text: str) -> bool:
    return text.startswith(("#", "Err:")) and bool(re.match(ERROR_CELL, text))


def shortened(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
