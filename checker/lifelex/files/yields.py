"""A user's monthly bond yields."""

from fractions import Fraction

from lifelex_dsl.core.values import Gap

from ..errors import Place
from .dates import month_readings, without_serial
from .headers import Layout, spellings_of
from .numbers import plain_amount, shortened
from .options import DATE_ORDERS, Options
from .sheets import Sheet, read_sheets
from .text import Folder

_LAYOUT = Layout(
    spellings_of("month", "yield", "year"),
    lambda header: {"month", "yield"} <= header.columns.keys(),
    "the columns month and yield",
    "yield",
)
# A year of two digits is no later than this.
_LAST_YEAR = 2059


def _month_name(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


def _months(sheet: Sheet) -> list[int]:
    """Of two orders of month and day, one in which the series repeats a month is not meant."""
    column, year = sheet.header.columns["month"], sheet.header.columns.get("year")
    found = []
    for row, text in enumerate(sheet.columns[column]):
        read = month_readings(without_serial(text, sheet.page.counts_from_1904), _LAST_YEAR)
        if not read and year is not None:
            read = month_readings(f"{sheet.columns[year][row]} {text}", _LAST_YEAR)
        if not read:
            cause = f"`{shortened(text.strip())}` is not a month"
            raise sheet.place(row, column).error(cause, "write year-month, as in 1994-06")
        found.append({order: date.year * 12 + date.month - 1 for order, date in read.items()})
    orders = [sheet.options.date_order] if sheet.options.date_order else DATE_ORDERS
    series = [[each[order] for each in found] for order in orders if all(order in each for each in found)]
    hint = sheet.options.either("date_order", DATE_ORDERS)
    if not series:
        row = next(n for n, each in enumerate(found) if orders[0] not in each)
        raise sheet.place(row, column).error("this date has its month and day in the other order", hint)
    best = max(series, key=lambda each: len(set(each)))
    for other in series:
        if other != best and len(set(other)) == len(set(best)):
            row = next(n for n, each in enumerate(best) if each != other[n])
            cause = f"`{sheet.columns[column][row].strip()}` could have its month or its day first"
            raise sheet.place(row, column).error(cause, hint)
    return best


def _yields(sheet: Sheet) -> list[Fraction]:
    column = sheet.header.columns["yield"]
    mark = sheet.decimal_mark(column)

    def read(text: str) -> Fraction:
        percent = Fraction(plain_amount(text, mark, may_be_percent=True))
        # No corporate yield has been near these limits; 0.0827 or 827 is a mistake of scale.
        if not 0.3 <= percent <= 50:
            raise ValueError(f"`{text}` is not a yield in percent: write 8.27 for 8.27%")
        return percent / 100

    return sheet.parsed(column, read)


class Yields:
    def __init__(self, folder: Folder, name: str, options: Options, named_at: Place | None = None) -> None:
        self.name = name
        self._by_month: dict[int, Fraction] = {}
        for sheet in read_sheets(folder.read_bytes(name, named_at), folder.shown(name), options, _LAYOUT):
            for row, (month, found) in enumerate(zip(_months(sheet), _yields(sheet), strict=True)):
                if month in self._by_month:
                    raise sheet.place(row).error(f"{_month_name(month)} is given twice")
                self._by_month[month] = found

    def average(self, year: int, month: int, months: int) -> Fraction | Gap:
        last = year * 12 + month - 1
        window = range(last - months + 1, last + 1)
        if months > len(self._by_month) + 1200:
            return Gap("review", f"{self.name} has far fewer than {months} months")
        if absent := [each for each in window if each not in self._by_month]:
            span = " to ".join(dict.fromkeys(map(_month_name, (absent[0], absent[-1]))))
            return Gap("review", f"{self.name} lacks {len(absent)} of the yields needed ({span})")
        return sum((self._by_month[each] for each in window), Fraction(0)) / months
