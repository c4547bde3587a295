"""The file that describes a block's assets and scenarios. docs/modelled-reserves.md describes each key."""

from fractions import Fraction
from typing import Annotated

from pydantic import Field

from ... import limits
from .basis import Part
from .fields import Amount, Balance, Interest, Percent, Text, whole


class Portfolio(Part):
    """The bonds held, and those to be bought. Rates are net of defaults and expenses."""

    book_yield: Interest
    runs_off_in: Annotated[int, whole(1, 50)]
    bond_term: Annotated[int, whole(1, 30)]
    spread: Interest


class Generator(Part):
    """Where the embedded generator starts. Yields are those of Treasuries, as quoted."""

    one_year: Interest
    twenty_year: Interest
    mean_reversion: Interest | None = None
    count: Annotated[int, whole(2, limits.SCENARIOS)] = 200
    seed: Annotated[int, whole(0, 2**32)] = 1
    volatility: Percent = Field(default_factory=lambda: Fraction(1))


class Headings(Part):
    """The columns of a scenario file, where its own headings do not tell."""

    one_year: Text | None = None
    bonds: Text | None = None


class Adjustments(Part):
    """For one reserving category, in currency."""

    interest_maintenance_reserve: Balance = 0.0
    additional_amount: Amount = 0.0


class Economy(Part):
    """The assets and the scenarios at a valuation date."""

    format_version: Annotated[int, whole(1, 1)] = 1
    portfolio: Portfolio
    generator: Generator | None = None
    scenarios: Text | None = None
    test_scenarios: Text | None = None
    headings: Headings = Field(default_factory=lambda: Headings.model_construct())
    term: Adjustments | None = None
    secondary_guarantee: Adjustments | None = None
    other: Adjustments | None = None
