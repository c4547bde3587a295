"""Each cell's rate of death in each policy year, for one life or two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.core.values import Floats

from ...errors import LifelexError, Place
from ...limits import OLDEST
from ..spec.cells import Cells, Ints
from . import catalog
from .catalog import Form
from .select_factors import appendix_factors, ten_year_factors
from .selection import TableChoice
from .table import Table, soa_table

_YEAR = np.arange(OLDEST + 1)[:, None]


@dataclass(frozen=True, eq=False)
class Group:
    """The lives of one sex and class, and the table that they are valued on."""

    sex: str
    risk_class: str
    cells: NDArray[np.bool_]
    ages: Ints
    setback: int
    form: Form
    table: Table


@dataclass(frozen=True, eq=False)
class Mortality:
    choice: TableChoice
    lives: Sequence[Sequence[Group]]
    last_death: bool
    select: str
    multiple: float
    age_place: Place

    @classmethod
    def of(
        cls, choice: TableChoice, lives: Sequence[Cells], last_death: bool, age_place: Place
    ) -> "Mortality":
        basis = choice.basis

        def group(life: Cells, sex: str, risk_class: str, cells: NDArray[np.bool_]) -> Group:
            setback = basis.setback * (sex == "female")
            return Group(
                sex, risk_class, cells, life.age[cells] - setback, setback, *choice.pick(sex, risk_class)
            )

        groups = [[group(life, *each) for each in life.groups()] for life in lives]
        return cls(choice, groups, last_death, basis.select, float(basis.multiple), age_place)

    @property
    def groups(self) -> list[Group]:
        return [group for life in self.lives for group in life]

    def on_family(self, family: str) -> "Mortality | None":
        """The same lives on the matching ultimate form of another table, if it has one."""
        lives = []
        for life in self.lives:
            forms = [catalog.find(group.form._replace(family=family)) for group in life]
            if None in forms:
                return None
            pairs = zip(life, filter(None, forms), strict=True)
            lives.append([replace(group, form=form, table=soa_table(form.soa_id)) for group, form in pairs])
        return replace(self, lives=lives, select="none")

    def a_year_older(self) -> "Mortality":
        """The oldest age in a table stands in for the one after it."""

        return self._older

    @cached_property
    def _older(self) -> "Mortality":
        def older(group: Group) -> Group:
            table = group.table
            selected = self.select == "select_and_ultimate"
            by_age = table.select[:, 0] if selected and table.select is not None else table.ultimate
            return replace(group, ages=np.minimum(group.ages + 1, np.flatnonzero(np.isfinite(by_age))[-1]))

        return replace(self, lives=[[older(group) for group in life] for life in self.lives])

    def rates(self) -> tuple[Floats, Ints]:
        """The rates, years by cells and 1 past the table's end, and the years until that end."""
        return self._laid_out

    @cached_property
    def _laid_out(self) -> tuple[Floats, Ints]:
        (rates, years), *others = [self._single_life(life) for life in self.lives]
        if not others:
            return rates, years
        other_rates, other_years = others[0]
        if not self.last_death:
            return 1 - (1 - rates) * (1 - other_rates), np.minimum(years, other_years)
        one, other = np.cumprod(1 - rates, axis=0), np.cumprod(1 - other_rates, axis=0)
        at_end = one + other - one * other
        at_start = np.vstack([np.ones_like(at_end[:1]), at_end[:-1]])
        survival = np.divide(at_end, at_start, out=np.zeros_like(at_end), where=at_start > 0)
        return np.clip(1 - survival, 0, 1), np.maximum(years, other_years)

    def _single_life(self, life: Sequence[Group]) -> tuple[Floats, Ints]:
        size = len(life[0].cells)
        rates, years = np.ones((OLDEST + 1, size)), np.zeros(size, dtype=np.int_)
        for group in life:
            rates[:, group.cells], years[group.cells] = self._group_rates(group)
        return rates, years

    def _group_rates(self, group: Group) -> tuple[Floats, Ints]:
        table, ages = group.table, group.ages
        known_ages = np.flatnonzero(np.isfinite(table.ultimate))
        if not known_ages.size:
            raise self.choice.place("table").error(f"{_title(group)} has no ultimate rates by age")
        issue_ages = known_ages
        if self.select == "select_and_ultimate":
            if table.select is None:
                raise self.choice.place("select").error(f"{_title(group)} has no select rates of its own")
            issue_ages = np.flatnonzero(np.isfinite(table.select[:, 0]))
        if not (inside := np.isin(ages, issue_ages)).all():
            raise self._outside(group, int(ages[~inside][0]), issue_ages)

        rates = table.ultimate[np.minimum(ages + _YEAR, OLDEST)]
        if self.select == "select_and_ultimate" and table.select is not None:
            rates[: table.select.shape[1]] = table.select[ages].T
        if group.form.improvement:
            base_year, scale, decimals = group.form.improvement
            improvement = np.nan_to_num(soa_table(scale).ultimate)[np.minimum(ages + _YEAR, OLDEST)]
            elapsed = np.maximum(self.choice.issue_year + _YEAR - base_year, 0)
            rates = (rates * (1 - improvement) ** elapsed).round(decimals)
        # The table ends at its last age, or with the first year that no one survives.
        certain = rates == 1
        years = (
            np.minimum(known_ages[-1] - ages, np.where(certain.any(axis=0), certain.argmax(axis=0), OLDEST))
            + 1
        )
        if (holes := np.isnan(rates) & (years > _YEAR)).any():
            year, cell = np.argwhere(holes)[0]
            raise self.choice.place("table").error(f"{_title(group)} has no rate for age {ages[cell] + year}")
        if self.select in ("ten_year", "appendix"):
            factors = self._factors(group)
            rates[: len(factors)] *= factors
        rates = np.where(certain | (years <= _YEAR), 1.0, np.minimum(rates * self.multiple, 1.0))
        certain = rates == 1
        return rates, np.minimum(years, np.where(certain.any(axis=0), certain.argmax(axis=0) + 1, years))

    def _factors(self, group: Group) -> Floats:
        form = group.form
        if form.family not in catalog.WITH_SELECT_FACTORS:
            hint = "write `select: select_and_ultimate` for a table's own select rates"
            raise self.choice.place("select").error(
                f"the {self.select} factors go with the {' and '.join(catalog.WITH_SELECT_FACTORS)}", hint
            )
        if self.select == "appendix":
            male_share = float(form.sex[:-1]) / 100 if form.sex.endswith("%") else float(form.sex == "male")
            return appendix_factors(male_share, form.risk_class, group.ages)
        if not form.ten_year_factors:
            hint = "give the select rates as an XTbML file"
            raise self.choice.place("select").error(
                "no ten-year factors for blended tables are shipped", hint
            )
        return ten_year_factors(form.ten_year_factors, group.ages)

    def _outside(self, group: Group, age: int, issue_ages: Ints) -> LifelexError:
        set_back = f", set back to {age}," if group.setback else ""
        covered = f"ages {issue_ages[0]} to {issue_ages[-1]}" if issue_ages.size else "no ages"
        hint = "the composite tables cover younger ages" * (age < 20 and "smoker" in group.form.risk_class)
        return self.age_place.error(
            f"age {age + group.setback}{set_back} is outside {_title(group)}, which covers {covered}", hint
        )


def _title(group: Group) -> str:
    return group.table.name + (f" (soa:{group.form.soa_id})" if group.form.soa_id else "")
