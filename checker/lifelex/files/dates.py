"""Dates as people write them. Which of month and day comes first is never guessed."""

import contextlib
import datetime
import re
from collections.abc import Iterable
from functools import lru_cache

from .options import DATE_ORDERS

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_TIME = re.compile(
    r"(t|,? +|(?<=[a-z][0-9]{4}):)[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?"
    r" *([ap]m)? *(z|utc|[-+][0-9]{2}:?[0-9]{2})?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_EPOCH_1900, _EPOCH_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)


def _month_named(word: str) -> int | None:
    return next((n for n, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word)), None)


def _parts(text: str) -> list[str]:
    text = _WEEKDAY.sub("", _TIME.sub("", text.strip().lower()))
    if len(text) > 40 or not re.fullmatch(r"[0-9a-z][0-9a-z ,./-]*", text):
        return []
    return re.findall(r"[0-9]+|[a-z]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))


def _year(text: str, last_year: int | None) -> int:
    if len(text) == 2 and last_year is not None:
        return last_year - (last_year - int(text)) % 100
    if len(text) != 4:
        raise ValueError(text)
    return int(text)


def bare_digits(text: str) -> str:
    """Five digits, which may be a spreadsheet's count of days, or six. Any other text gives none."""
    parts = _parts(text) if text.strip()[:5].isdigit() else []
    return parts[0] if len(parts) == 1 and re.fullmatch("[0-9]{5,6}", parts[0]) else ""


def without_serial(text: str, counts_from_1904: bool = False) -> str:
    """A spreadsheet's count of days becomes year-month-day."""
    if len(digits := bare_digits(text)) != 5:
        return text
    return ((_EPOCH_1904 if counts_from_1904 else _EPOCH_1900) + datetime.timedelta(int(digits))).isoformat()


@lru_cache(2**15)
def date_readings(text: str, last_year: int | None = None) -> dict[str, datetime.date]:
    """By order of month and day, the date that the text then is. A year of two digits ends by `last_year`."""
    if len(text) == 10 and text[4] == text[7] == "-":
        with contextlib.suppress(ValueError):
            return dict.fromkeys(DATE_ORDERS, datetime.date.fromisoformat(text))
    parts = _parts(text)
    if len(parts) == 1 and len(digits := parts[0]) == 8:
        is_year_first = digits[:2] in ("19", "20") and digits[4:6] <= "12"
        parts = (
            [digits[:4], digits[4:6], digits[6:]] if is_year_first else [digits[:2], digits[2:4], digits[4:]]
        )
    if len(parts) != 3:
        return {}
    one, two, three = parts
    if len(one) == 4 and one.isdigit():
        orders = dict.fromkeys(DATE_ORDERS, (one, two, three))
    elif one.isalpha() or two.isalpha():
        orders = dict.fromkeys(DATE_ORDERS, (three, one, two) if one.isalpha() else (three, two, one))
    else:
        orders = {"month_first": (three, one, two), "day_first": (three, two, one)}
    found = {}
    for order, (year, month, day) in orders.items():
        with contextlib.suppress(ValueError, OverflowError):
            found[order] = datetime.date(_year(year, last_year), _month_named(month) or int(month), int(day))
    return found


def is_ambiguous_date(text: str, last_year: int | None = None) -> bool:
    return len(set(date_readings(text, last_year).values())) > 1


def orders_shown_by(texts: Iterable[str], last_year: int | None = None) -> dict[str, str]:
    """Each order that some date needs, with the first such date."""
    shown: dict[str, str] = {}
    for text in texts:
        if len(found := date_readings(text, last_year)) == 1:
            shown.setdefault(next(iter(found)), text.strip())
    return shown


def month_readings(text: str, last_year: int) -> dict[str, datetime.date]:
    """As `date_readings`, but the day may be left out."""
    parts = [each for each in _parts(text) if each != "m"]
    if len(parts) == 1 and len(parts[0]) == 6:
        parts = [parts[0][:4], parts[0][4:]]
    if len(parts) != 2:
        return date_readings(text, last_year)
    year, month = parts if parts[0].isdigit() and (len(parts[0]) == 4 or parts[1].isalpha()) else parts[::-1]
    try:
        # `06/94` could as well be a year and a month.
        first = datetime.date(
            _year(year, last_year if month.isalpha() else None), _month_named(month) or int(month), 1
        )
    except (ValueError, OverflowError):
        return {}
    return dict.fromkeys(DATE_ORDERS, first)
