"""Lays a schedule out as a grid of years by cells."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.values import Floats

from ...errors import Place
from ...files.rate_layouts import Kind
from ...files.rate_table import RateTable
from ...files.text import Folder
from ...files.words import HEADINGS, PAYMENTS_A_YEAR
from .bands import bands_meant
from .captions import HAVE_MODES, Use, check_cells, check_words
from .cells import Cells, Ints
from .model import PER, Spec
from .modes import factors_of
from .schedule_format import InFile, Listed, NotOffered, Ranged, ScheduleValue, Varied

# By the last word of a key, what its column may be headed.
_SPELLINGS = {
    "premiums": "premium premiums grosspremium annualpremium premiumrate guaranteedpremium",
    "current_premiums": "currentpremium currentpremiums premium premiums",
    "death_benefits": "deathbenefit deathbenefits",
    "policy_fee": "policyfee fee",
    "cash_values": f"cashvalue {HEADINGS['cash_value']}",
    "paid_up_amounts": "paidup paidupamount paidupamounts paidupinsurance reducedpaidup rpu",
    "reserves_held": f"reserveheld terminalreserve {HEADINGS['reserve_held']}",
    "target_premium": "targetpremium target",
    "cost_of_insurance": "costofinsurance coi coirate",
    "account_values": "accountvalue fundvalue policyvalue",
    "surrender_charges": "surrendercharge",
    "years": "extendedtermyears",
    "days": "extendedtermdays",
}
_MAY_BE_LEVEL = (
    "premiums",
    "target_premium",
    "per_thousand",
    "current_premiums",
    "death_benefits",
    "policy_fee",
    "factors",
    "x_factors",
)
_MAY_BE_BY_AGE = ("cost_of_insurance", "corridor", "lapses", "improvement", "multiple", "lapse_multiple")
_NEVER_ZERO = "a missing amount is never taken as 0"


class Grid(NamedTuple):
    """Row t - 1 is year t. Amounts are zero outside the years given, which end at `last_year`."""

    amounts: Floats
    last_year: Ints


class Source(NamedTuple):
    """The entry of a file that each year and cell has."""

    name: str
    table: RateTable
    entries: Ints


class Schedules:
    def __init__(self, spec: Spec, cells: Cells, years: int, folder: Folder) -> None:
        self._spec = spec
        self._cells = cells
        self._years = years
        self._folder = folder
        self.sources: dict[str, Source] = {}

    def grid(
        self,
        schedule: ScheduleValue,
        place: Place,
        until: Ints,
        after: int = 0,
        short_hint: str | None = None,
    ) -> Grid:
        """The amounts for years `after + 1` to `until`. With a `short_hint`, stopping sooner is an error."""
        year = np.arange(1, self._years + 1)[:, None]
        wanted = (year > after) & (year <= until)
        given = np.broadcast_to(self._laid_out(schedule, place, after), wanted.shape)
        known = wanted & ~np.isnan(given)
        last_year = np.where(known, year, after).max(axis=0)
        needed = year <= (until if short_hint else np.maximum(last_year, after + 1))
        source = self.sources[place.key] if isinstance(schedule, InFile) else None
        if source:
            # A grid may leave out the very last year, at whose end no one is left.
            needed = needed | ((source.entries >= 0) & (year < until))
        if (absent := wanted & ~known & needed).any():
            cell, row = np.argwhere(absent.T)[0]
            what = f"for year {row + 1}, {self._cells.describe(cell)}"
            if source and (entry := source.entries[row, cell]) >= 0:
                raise source.table.place(entry).error(f"the amount {what} is missing", _NEVER_ZERO)
            hint = short_hint if short_hint and row >= last_year[cell] else _NEVER_ZERO
            if source and not known[:, cell].any():
                hint = f"the file is for {source.table.extent()}"
            raise place.error(f"no amount{f' in {source.name}' if source else ''} {what}", hint)
        return Grid(np.where(known, given, 0.0), last_year)

    def _laid_out(self, schedule: ScheduleValue, place: Place, after: int) -> Any:
        """NaN marks a year that the schedule leaves out."""
        if isinstance(schedule, InFile):
            return self._from_file(schedule, place)
        if isinstance(schedule, Varied):
            return self._varied(schedule, place, after)
        if isinstance(schedule, Listed):
            schedule = Ranged(dict(enumerate(schedule.values, after + 1)))
        if isinstance(schedule, Ranged):
            return np.array([[schedule.by_year.get(year + 1, np.nan)] for year in range(self._years)])
        return 0.0 if isinstance(schedule, NotOffered) else schedule

    def _varied(self, schedule: Varied, place: Place, after: int) -> Any:
        if all(isinstance(each, float) for each in schedule.options):
            return np.array(schedule.options)[schedule.index]
        amounts = np.empty((self._years, len(self._cells)))
        for number, each in enumerate(schedule.options):
            laid_out, own = (
                np.broadcast_to(self._laid_out(each, place, after), amounts.shape),
                schedule.index == number,
            )
            amounts[:, own] = laid_out[:, own]
        return amounts

    def _from_file(self, schedule: InFile, place: Place) -> Floats:
        key, cells = place.key.rpartition(".")[2], self._cells
        # Premiums that rise each year are often listed by attained age.
        lone_age = None if self._spec.plan == "term" or key != "premiums" or key != place.key else "issue_age"
        spellings = _SPELLINGS.get(key, "") * (schedule.column == "value")
        is_by_age, is_level = key in _MAY_BE_BY_AGE, key in _MAY_BE_LEVEL
        kind = Kind(schedule.column, spellings, schedule.in_percent, is_level, lone_age, is_by_age)
        if schedule.per == "face" and "face_amount" not in self._spec.model_fields_set:
            raise place.error("`per: face` needs face_amount")
        per = float(self._spec.face_amount if schedule.per == "face" else schedule.per or PER)
        use = Use(place.key, schedule, per, self._spec.universal_life is not None)
        table = self._folder.once((schedule, kind, per), partial(self._read, schedule, kind, place))
        self._folder.once((use, kind), partial(check_words, table, use))
        check_cells(table, cells, schedule.name, place, bool(self._spec.joint))
        times = np.arange(1, self._years + 1)[:, None] + (cells.age - 1 if table.by_attained_age else 0)
        entries = table.entries(cells.identities(), times)
        self.sources[place.key] = Source(schedule.name, table, entries)
        amounts: Floats = table.amounts[entries] if per == PER else table.amounts[entries] * PER / per
        return amounts if schedule.mode is None else amounts / self._modal_factor(schedule.mode, use, place)

    def _read(self, schedule: InFile, kind: Kind, place: Place) -> RateTable:
        content, file = self._folder.read_bytes(schedule.name, place), self._folder.shown(schedule.name)
        table = RateTable(content, file, schedule.options, kind, partial(bands_meant, self._spec.bands))
        self._folder.note_passed_over(schedule.name, table.passed_over())
        return table

    def _modal_factor(self, mode: str, use: Use, place: Place) -> float:
        if use.is_charge:
            return 1 / PAYMENTS_A_YEAR[mode]
        if use.name not in HAVE_MODES:
            raise place.error("only premiums, fees and an account's charges have a `mode`")
        factors = factors_of(self._spec.modal_factors, self._folder, place._replace(key="modal_factors"))
        if mode not in factors:
            raise place.error(f"these are {mode} amounts, and modal_factors has no {mode} factor")
        return factors[mode]
