"""The parts of a spec that a profit test reads. docs/profit.md describes each key."""

from typing import Annotated

from pydantic import Field

from ...limits import OLDEST
from .basis import SELECT_FORMS, Part, TableClass
from .fields import Amount, AsFact, Interest, Percent, PositiveAmount, Truth, Years, choice, whole
from .schedule_format import PercentSchedule, Schedule
from .table_file import TableName

TAX_BASES = ("profit", "interest_less_expenses")
TAX_RELIEFS = ("given", "deferred", "denied")
CASH_VALUE_LINKS = ("fixed", "with_premium", "with_minimum", "with_theoretical_reserve")


class Expenses(Part):
    """Those for a policy or a claim are in currency, and rise with inflation."""

    of_premium: PercentSchedule | None = None
    premium_tax: PercentSchedule | None = None
    commission: PercentSchedule | None = None
    commission_on_target: PercentSchedule | None = None
    acquisition_of_target: PercentSchedule | None = None
    acquisition_per_thousand: Schedule | None = None
    acquisition_per_policy: Schedule | None = None
    per_thousand: Schedule | None = None
    per_policy: Schedule | None = None
    per_death: Schedule | None = None
    per_surrender: Schedule | None = None
    per_maturity: Schedule | None = None
    inflation: PercentSchedule | None = None
    to_the_cent: Truth = False


class Assumptions(Part):
    """Mortality, lapses, interest and expenses."""

    table: TableName | None = None
    table_class: TableClass | None = Field(None, alias="class")
    select: Annotated[str, choice(SELECT_FORMS)] = "none"
    blend: Percent | None = None
    setback: Annotated[int, whole(0, OLDEST)] = 0
    multiple: PercentSchedule | None = None
    improvement: PercentSchedule | None = None
    death_counts: Schedule | None = None
    deaths: Annotated[str, choice(("end_of_year", "mid_year"))] = "end_of_year"
    lapses: PercentSchedule | None = None
    lapses_without_value: PercentSchedule | None = None
    surrender_counts: Schedule | None = None
    interest: PercentSchedule | None = None
    expenses: Expenses | None = None


class Tax(Part):
    """The company's tax, and what becomes of a loss or an excess of expenses."""

    rate: PercentSchedule
    base: Annotated[str, choice(TAX_BASES)] = "profit"
    relief: Annotated[str, choice(TAX_RELIEFS)] = "given"


class Experience(Assumptions):
    """What the company expects to happen, and under `actual`, where things went otherwise."""

    years: Annotated[Years, AsFact("stated_projection_years", absent="as the coverage")] | None = None
    policies: PositiveAmount = 1.0
    tax: Tax | None = None
    discount_rate: PercentSchedule | None = None
    cash_values: Annotated[str, choice(CASH_VALUE_LINKS)] = "fixed"
    actual: Assumptions | None = None


class Targets(Part):
    """The company's figures for the targets in the rules."""

    break_even_from: Annotated[Years, AsFact("stated_break_even_from")] | None = None
    break_even_by: Annotated[Years, AsFact("stated_break_even_by")] | None = None
    asset_share: Annotated[Amount, AsFact("stated_target_asset_share")] | None = None
    asset_share_year: Annotated[Years, AsFact("stated_target_year")] | None = None
    profit_margin: Annotated[Percent, AsFact("stated_target_margin")] | None = None
    rate_of_return: Annotated[Interest, AsFact("stated_target_return")] | None = None
