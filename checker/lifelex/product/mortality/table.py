"""A mortality table, and reading one from XTbML or from a file of rates."""

import importlib.util
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from lifelex_dsl.core.values import Floats

from ...errors import Place
from ...files.options import Options
from ...files.rate_layouts import Kind
from ...files.rate_table import RateTable
from ...files.remarks import about
from ...files.table_remarks import Words
from ...files.units import lives_in, per_in, pers_in
from ...limits import OLDEST, XML_TAGS
from ..spec.bands import bands_meant


@dataclass(frozen=True, eq=False)
class Table:
    """`ultimate[age]` and `select[issue_age, year - 1]`, with NaN where the table has no rate."""

    name: str
    ultimate: Floats
    select: Floats | None = None


def soa_file(identity: int) -> Path:
    # Importing pymort would import pandas, which doubles start-up. Only its files are needed.
    package = importlib.util.find_spec("pymort")
    assert package and package.origin, "pymort is a dependency"
    return Path(package.origin).parent / "table_xml" / f"t{identity}.xml"


@cache
def soa_table(identity: int) -> Table:
    return from_xtbml(soa_file(identity).read_bytes(), Place(f"soa:{identity}"))


def from_xtbml(content: bytes, place: Place) -> Table:
    if content.count(b"<") > XML_TAGS:
        raise place.error(f"this file has more than {XML_TAGS:,} tags", "give one table to a file")
    try:
        root = ElementTree.fromstring(content)
    except ElementTree.ParseError as problem:
        raise place._replace(line=problem.position[0]).error(f"this is not valid XML: {problem}") from None
    except (ValueError, LookupError) as problem:
        raise place.error(f"this is not valid XML: {problem}") from None
    by_axes: dict[tuple[str, ...], list[ElementTree.Element]] = {}
    for table in root.iter("Table"):
        axes = tuple((name.text or "").strip().lower() for name in table.iter("AxisName"))
        by_axes.setdefault(axes, []).append(table)
        if (table.findtext("MetaData/ScalingFactor") or "0").strip() != "0":
            raise place.error("scaled tables are not supported", "give the rates with ScalingFactor 0")
    # Two of the SOA's files misspell the axis.
    selects = by_axes.pop(("age", "duration"), []) + by_axes.pop(("age", "duation"), [])
    ultimates = by_axes.pop(("age",), [])
    if by_axes or len(selects) > 1 or len(ultimates) > 1 or not selects + ultimates:
        raise place.error("expected one XTbML table by age, with at most one by issue age and duration")
    ultimate = _rates(ultimates[0], place) if ultimates else np.full(OLDEST + 1, np.nan)
    select = _select_rates(selects[0], place) if selects else None
    if select is not None and ultimates:
        # Where the ultimate rates start late, the younger ones are the select row for issue age 0.
        first = int(np.isfinite(ultimate).argmax())
        if first <= select.shape[1]:
            ultimate[:first] = select[0, :first]
    name = " ".join((root.findtext("ContentClassification/TableName") or place.file).split())
    return Table(name, ultimate, select)


def _position(element: ElementTree.Element, place: Place) -> int:
    text = element.get("t", "").strip()
    if not text.isdecimal() or int(text) > OLDEST:
        raise place.error(f'`t="{text}"` is not an age or duration from 0 to {OLDEST}')
    return int(text)


def _rates(parent: ElementTree.Element, place: Place) -> Floats:
    rates = np.full(OLDEST + 1, np.nan)
    for element in parent.iter("Y"):
        if text := (element.text or "").strip():
            position = _position(element, place)
            try:
                rate = float(text)
            except ValueError:
                rate = -1.0
            if not 0 <= rate <= 1:
                raise place.error(f'`{text}` at t="{position}" is not a rate from 0 to 1')
            if rates[position] >= 0:
                raise place.error(f't="{position}" is given twice')
            rates[position] = rate
    return rates


def _select_rates(table: ElementTree.Element, place: Place) -> Floats:
    select = np.full((OLDEST + 1, OLDEST + 1), np.nan)
    for row in table.findall("Values/Axis"):
        select[_position(row, place)] = _rates(row, place)
    durations = np.flatnonzero(np.isfinite(select).any(axis=0))
    if not durations.size:
        raise place.error("the select table has no rates")
    # Some tables count durations from 0 and others from 1.
    return select[:, min(durations[0], 1) : durations[-1] + 1]


def _lives(words: Words, greatest: float) -> float:
    """Of how many lives a column gives the deaths. A title's unit holds only if the rates bear it out."""
    if (lives := max(lives_in(each.text) for each in words.headings)) != 1:
        return lives
    for remark in words.around + words.cover:
        for lives, phrase in (each for clause in remark.clauses for each in pers_in(clause)):
            if lives == 1 or about(phrase, "mortality") not in ("these", "all") or greatest == 1:
                continue
            if greatest > 1:
                return lives
            if not per_in(words.headings[0].text):
                hint = f"head the column `q per {lives:.0f}`, or `q per 1` if they are for one life"
                raise remark.error("and no rate is over 1", hint)
    return 1.0


def read_rates(content: bytes, file: str, options: Options) -> RateTable:
    renamed = tuple((meaning.replace("age", "attained_age"), each) for meaning, each in options.columns)
    kind = Kind("q", "qx 1000qx 1000q mortality mortalityrate", lone_age="attained_age")
    rates = RateTable(content, file, replace(options, columns=renamed), kind, partial(bands_meant, ()))
    if not rates.by_attained_age:
        raise Place(file).error("a mortality table has one rate for each age", "give select rates as XTbML")
    for words, amounts in rates.columns():
        amounts /= _lives(words, float(np.nanmax(amounts, initial=0)))
    if (over := np.flatnonzero(rates.amounts > 1)).size:
        raise rates.place(over[0]).error(
            f"{rates.amounts[over[0]]:g} is over 1", "give rates per life, or head the column `1000 qx`"
        )
    return rates


def from_rates(rates: RateTable, place: Place, name: str, sex: str, risk_class: str) -> Table:
    entries = rates.entries([(sex, risk_class, None, None)], np.arange(OLDEST + 1)[:, None])[:, 0]
    known = np.flatnonzero(np.isfinite(rates.amounts[entries]))
    if not known.size:
        raise place.error(f"no rates for {sex} {risk_class}", f"the file is for {rates.extent()}")
    for entry in entries[known[0] : known[-1]]:
        if entry >= 0 and np.isnan(rates.amounts[entry]):
            raise rates.place(entry).error("the rate is missing")
    return Table(name, rates.amounts[entries])
