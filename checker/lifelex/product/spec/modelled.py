"""The part of a spec that a modelled reserve reads. docs/modelled-reserves.md describes each key."""

from fractions import Fraction
from typing import Annotated

from pydantic import Field

from .basis import Part
from .fields import Amount, AsFact, Multiple, Percent, Text, Truth, whole
from .schedule_format import PercentSchedule


class Margins(Part):
    """One of the Academy's levels, or the company's own changes to its best estimates."""

    level: Annotated[int, whole(1, 5), AsFact("stated_margin_level", unit="number")] | None = None
    mortality_multiple: Multiple = Field(default_factory=lambda: Fraction(1))
    deaths_over_expectation: Amount = 0.0
    improvement: Truth = False
    lapse_multiple: PercentSchedule | None = None
    expense_multiple: Multiple = Field(default_factory=lambda: Fraction(1))


class Statement(Part):
    """The reserve and the required surplus of an income statement."""

    level: Annotated[int, whole(0, 5), AsFact("stated_statement_level", unit="number")] | None = None
    stochastic_add_on: Truth = False
    c3_capital: Truth = False
    surplus_of_reserve: Annotated[Percent, AsFact()] = Field(default_factory=Fraction)
    surplus_of_premium: Annotated[Percent, AsFact()] = Field(default_factory=Fraction)
    surplus_per_thousand_at_risk: Annotated[Amount, AsFact()] = 0.0


class Modelled(Part):
    """What a deterministic or stochastic reserve needs, beyond the best estimates under `experience`."""

    margins: Margins | None = None
    earned_rates: PercentSchedule | None = None
    economy: Text | None = None
    excess_lapses: Amount = 0.0
    statement: Statement | None = None
