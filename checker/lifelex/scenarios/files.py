"""Reads scenario files a line at a time, and keeps only the yields at the start of each year."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from lifelex_dsl.core.values import Floats

from .. import limits
from ..errors import Place
from ..files.numbers import ungrouped_number
from ..files.text import FALLBACK, Folder, encoding_of
from ..files.words import squeezed
from ..product.spec.economy import Headings
from .paths import MONTHS, YEARS, Paths

_LEAST_YEARS = 20
_LOWEST, _HIGHEST = -0.2, 0.6
_SCENARIO = ("scen", "scenario", "scenarionumber", "scenarioid", "path")
_TIME = ("time", "timestep", "month", "projectionmonth", "year", "projectionyear")
_TERM = re.compile(
    r"(?:ust|treasury|tsy)?([0-9]+)(y|yr|year|years|m|mo|month|months)(par|coupon)?(?:yield|rate)?"
)
Rows = Iterator[tuple[int, list[str]]]


def _rows(folder: Folder, name: str, named_at: Place) -> Rows:
    file = folder.shown(name)
    with folder.opened(name, named_at) as content:
        encoding = encoding_of(content.read(1024), file)
        content.seek(0)
        text = io.TextIOWrapper(content, encoding, FALLBACK)
        lines = iter(lambda: text.readline(limits.LINE_LENGTH), "")
        try:
            opening = [next(lines, "")]
            while opening[-1] and re.fullmatch(r"(#.*|sep=.)?\s*", opening[-1]):
                opening[-1:] = ["\n", next(lines, "")]
            # A comma beside another delimiter is a decimal mark.
            delimiter = next((each for each in "\t;|" if each in opening[-1]), ",")
            reader = csv.reader(chain(opening, lines), delimiter=delimiter, skipinitialspace=True)
            yield from ((reader.line_num, row) for row in reader if any(row) and "".join(row).strip(" \x1a"))
        except (csv.Error, UnicodeError, OSError) as problem:
            raise Place(file).error(f"cannot read this file: {problem}", "save it as CSV") from None


def _number(text: str, place: Place) -> float:
    try:
        return ungrouped_number(text)
    except ValueError as cause:
        raise place.error(str(cause)) from None


def _yield(text: str, place: Place) -> float:
    found = _number(text.strip().removesuffix("%"), place) / (100 if "%" in text else 1)
    if not _LOWEST <= found <= _HIGHEST:
        raise place.error(f"`{text}` is not a yield in decimals", "write 4.23% as 0.0423")
    return found


def _carried_on(scenarios: list[list[float]], file: str) -> Floats:
    if not 2 <= len(scenarios) <= limits.SCENARIOS:
        raise Place(file).error(f"expected 2 to {limits.SCENARIOS:,} scenarios, found {len(scenarios):,}")
    if len(scenarios[0]) <= _LEAST_YEARS:
        hint = "times count in months, unless their column is headed `year`"
        raise Place(file).error(f"the scenarios must run for {_LEAST_YEARS} years or more", hint)
    given = np.array(scenarios).T
    return given[np.minimum(np.arange(YEARS), len(given) - 1)]


def _one_yield(folder: Folder, name: str, named_at: Place) -> list[list[float]]:
    """As the Academy publishes them: a scenario to a row, and a month to a column, from time zero."""
    scenarios: list[list[float]] = []
    width = 0
    for line, row in _rows(folder, name, named_at):
        place, row = Place(folder.shown(name), line), row[: len(row) - (not row[-1].strip())]
        if len(row) != (width := width or len(row)):
            raise place.error(f"this scenario has {len(row):,} yields, and the first has {width:,}")
        scenarios.append([_yield(each, place) for each in row[: YEARS * MONTHS : MONTHS]])
        if len(scenarios) > limits.SCENARIOS:
            break
    return scenarios


def _term_of(heading: str) -> float | None:
    found = _TERM.fullmatch(squeezed(heading))
    return int(found[1]) / (MONTHS if found[2][0] == "m" else 1) if found else None


def _columns(header: list[str], headings: Headings, bond_term: int, place: Place) -> list[int]:
    words = [squeezed(each) for each in header]

    def only(matches: list[bool], what: str, hint: str) -> int:
        if sum(matches) != 1:
            raise place.error(f"{'several columns' if any(matches) else 'no column'} could be {what}", hint)
        return matches.index(True)

    def of_term(term: int, key: str) -> int:
        stated = getattr(headings, key)
        matches = [
            squeezed(each) == squeezed(stated) if stated else _term_of(each) == term for each in header
        ]
        what = f"`{stated}`" if stated else f"the {term}-year Treasury's par yield"
        return only(matches, what, f"name its heading in the economy's file, as headings.{key}")

    return [
        only([each in _SCENARIO for each in words], "the scenario's number", "head it `scenario`"),
        only([each in _TIME for each in words], "the time", "head it `month` or `year`"),
        of_term(1, "one_year"),
        of_term(bond_term, "bonds"),
    ]


def _all_yields(
    folder: Folder, name: str, named_at: Place, headings: Headings, bond_term: int
) -> tuple[list[list[float]], list[list[float]]]:
    """As the NAIC publishes them: a row for each scenario and month, and a column for each yield."""
    file, rows = folder.shown(name), _rows(folder, name, named_at)
    line, header = next(rows, (1, []))
    of_scenario, of_time, *of_yields = _columns(header, headings, bond_term, Place(file, line))
    steps = 1 if "year" in header[of_time].lower() else MONTHS
    found: dict[float, dict[int, list[float]]] = {}
    for line, row in rows:
        place = Place(file, line)
        if len(row) < len(header) or any(row[len(header) :]):
            raise place.error(f"this row has {len(row)} fields, and there are {len(header)} headings")
        year, within = divmod(_number(row[of_time], place), steps)
        if not within and year < YEARS:
            years = found.setdefault(_number(row[of_scenario], place), {})
            if year in years or year < 0:
                raise place.error(f"time {row[of_time]} is negative, or is given twice for this scenario")
            years[int(year)] = [_yield(row[each], place) for each in of_yields]
            if len(found) > limits.SCENARIOS:
                break
    length = max((max(each) + 1 for each in found.values()), default=0)
    for number, years in found.items():
        if absent := set(range(length)) - years.keys():
            raise Place(file).error(f"scenario {number:g} has no row for time {min(absent) * steps}")
    short, bonds = (
        [[found[each][year][at] for year in range(length)] for each in sorted(found)] for at in (0, 1)
    )
    return short, bonds


def read_paths(folder: Folder, name: str, named_at: Place, headings: Headings, bond_term: int) -> Paths:
    """The name is of one file for all the yields, or of a folder with a file for each."""
    if name.lower().endswith((".csv", ".tsv", ".txt")):
        files = [name, name]
        short, bonds = _all_yields(folder, name, named_at, headings, bond_term)
    else:
        files = [f"{name}/UST_{term}y.csv" for term in (1, bond_term)]
        short, bonds = (_one_yield(folder, each, named_at) for each in files)
    paths = [_carried_on(each, folder.shown(file)) for each, file in zip((short, bonds), files, strict=True)]
    if (len(short), len(short[0])) != (len(bonds), len(bonds[0])):
        raise Place(folder.shown(files[1])).error(f"this has other scenarios or months than {files[0]}")
    return Paths(paths[0], paths[1], name, len(short[0]) - 1)
