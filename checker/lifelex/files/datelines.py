"""The date that a file's words give to its figures: `In force as of 12/31/2024`, `YE2024`."""

import calendar
import datetime
import re
from collections.abc import Iterator
from typing import NamedTuple

from .dates import date_readings, month_readings
from .remarks import Remark

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_DAY, _YEAR = r"[0-9]{1,2}(?:st|nd|rd|th)?", r"(?:19|20)[0-9]{2}"
_DATE = re.compile(
    r"(?<![0-9a-z$])(?<![0-9][/.,-])(?:"
    rf"(?P<day>{_YEAR}[-/. ][0-9]{{1,2}}[-/. ][0-9]{{1,2}}|[0-9]{{1,2}}[-/. ][0-9]{{1,2}}[-/. ]{_YEAR}"
    rf"|[0-9]{{1,2}}[-/.][0-9]{{1,2}}[-/.][0-9]{{2}}|{_YEAR}[01][0-9][0-3][0-9]|[0-3][0-9][0-3][0-9]{_YEAR}"
    rf"|{_DAY}[- ]?{_MONTH}[-, ]*(?:{_YEAR}|[0-9]{{2}})|{_MONTH} ?{_DAY},? {_YEAR})"
    rf"|(?P<month>{_MONTH}[-, ]*{_YEAR}|{_MONTH}-[0-9]{{2}}|{_YEAR}[-/][01][0-9]|[01]?[0-9]/{_YEAR})"
    rf"|(?P<quarter>(?:q[1-4]|[1-4]q)[- ]?(?:{_YEAR}|[0-9]{{2}})|{_YEAR}[- ]?q[1-4])"
    rf"|(?P<end>(?:year[- ]?end(?:ed|ing)?|end of(?: year)?|ye|eoy|fye?)[- :]*(?:{_YEAR}|[0-9]{{2}})"
    rf"|{_YEAR} (?:year[- ]?end|ye\b))"
    rf"|(?P<year>(?:in[- ]?force|valuation|annual statement|as of)[ :(-]*{_YEAR}"
    rf"|{_YEAR} (?:in[- ]?force|valuation(?! manual| table| law)|annual statement)|(?<=\(){_YEAR}(?=\)))"
    r")(?![0-9]|[/.-][0-9])"
)
_OF_THE_FIGURES = re.compile(
    r"\b(?:as ?(?:of|at)|at|valu(?:ed|ation)|val|in[- ]?force(?: on)?|end(?:ed|ing)?"
    r"|period|snapshot|position)(?: date| dt| on)?[ :=(-]*$"
)
_OF_THE_RUN = re.compile(
    r"\b(?:run|printed|created|generated|prepared|produced|extracted|exported|downloaded|sent|updated)"
    r"\b[^0-9]*$"
)
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:issues?d?|sold|written|since|from|after|before|between|effective|revised|rev|version|layout|form"
    r"|prior|previous|next|last year|compar[a-z]*|versus|vs|closed|acquired|due|paid to|cso|table|rates)\b"
    r"[^0-9,]{0,25}$|[0-9] ?(?:to|through|and|-|–) ?$"
)
_NOT_A_POINT = re.compile(
    r" ?(?:issues?\b|cso\b|(?:to|through|-|–) ?[0-9]{1,4}[/-]|and (?:later|after|prior))"
)
# Books close on the last working day, and the first of a month stands for the end of the one before.
_SLACK = datetime.timedelta(3)
# An extract may be run a little ahead of its date.
_RUN_AHEAD = datetime.timedelta(31)
Span = tuple[datetime.date, datetime.date]


class Dateline(NamedTuple):
    remark: Remark
    # One for each way to read it.
    spans: list[Span]
    # False of a date that may be only the day on which the file was made.
    is_of_figures: bool

    def allows(self, day: datetime.date) -> bool:
        if self.is_of_figures:
            return any(first - _SLACK <= day <= last + _SLACK for first, last in self.spans)
        return any(day <= last + _RUN_AHEAD for _, last in self.spans)


def _month_end(year: int, month: int) -> datetime.date:
    return datetime.date(year, month, calendar.monthrange(year, month)[1])


def _spans(found: re.Match[str], last_year: int) -> list[Span]:
    text = found[0]
    if found["day"]:
        return [(each, each) for each in sorted(set(date_readings(text, last_year).values()))]
    if found["month"]:
        firsts = set(month_readings(text, last_year).values())
        return [(each, _month_end(each.year, each.month)) for each in firsts]
    quarter = re.search("q([1-4])" if text[0] == "q" or text[-2] == "q" else "([1-4])q", text)
    digits = re.findall("[0-9]+", text.replace(quarter[0], " ") if quarter else text)[0]
    year = int(digits) if len(digits) == 4 else last_year - (last_year - int(digits)) % 100
    last = _month_end(year, 3 * int(quarter[1]) if quarter else 12)
    # A fiscal year may end in any month.
    return [(datetime.date(year, 1, 1) if found["year"] or text.startswith("fy") else last, last)]


def datelines_in(remark: Remark, last_year: int) -> Iterator[Dateline]:
    """A year of two digits ends by `last_year`. A note gives a date only with words such as `as of`."""
    for clause in remark.clauses:
        for found in _DATE.finditer(clause):
            before = clause[: found.start()][-60:]
            is_cued, is_run = bool(_OF_THE_FIGURES.search(before)), bool(_OF_THE_RUN.search(before))
            is_other = _OF_SOMETHING_ELSE.search(before) and not re.search(r"force (as \w+|at|on) $", before)
            if is_other or _NOT_A_POINT.match(clause, found.end()) or not (spans := _spans(found, last_year)):
                continue
            if found[0].isdigit() and found["year"] and remark.stands != "heading":
                continue
            is_period = bool(found["quarter"] or found["end"] or found["year"])
            ends_quarter = any(last == _month_end(last.year, (last.month + 2) // 3 * 3) for _, last in spans)
            if remark.stands in ("note", "sheet of notes") and not (is_cued or is_run or is_period):
                continue
            if min(first.year for first, _ in spans) > 1900 and max(last.year for _, last in spans) < 2200:
                yield Dateline(remark, spans, is_cued or (not is_run and (is_period or ends_quarter)))
