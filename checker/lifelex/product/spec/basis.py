"""The parts of a spec that say how values and reserves are calculated."""

from fractions import Fraction
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, field_validator

from ...files.words import RISK_CLASSES
from ...limits import OLDEST
from .fields import Age, AsFact, FieldError, Interest, Multiple, Percent, Truth, Years, choice, whole
from .schedule_format import PercentSchedule, Schedule
from .table_file import TableName

SELECT_FORMS = ("none", "ten_year", "appendix", "select_and_ultimate")
DEATH_TIMINGS = ("end_of_year", "immediate", "mid_year")
PREMIUM_TIMINGS = ("annual", "continuous")
SEGMENT_ADJUSTMENTS = ("none", "unitary_reserve", "cash_value")
YRT_METHODS = ("none", "reinsurance", "attained_age")
RESERVE_TIMINGS = ("terminal", "mean", "mid_terminal")
TableClass = Annotated[str, choice((*RISK_CLASSES, "smoker_distinct"), spelt_as="risk_class")]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _not_blank(cls, value: Any) -> Any:
        if value is None:
            raise FieldError("the value is missing", "give one, or remove the key")
        return value


class Basis(Part):
    """The mortality, interest and timing on which values are calculated."""

    table: TableName | None = None
    table_class: TableClass | None = Field(None, alias="class")
    select: Annotated[str, choice(SELECT_FORMS)] = "none"
    blend: Percent | None = None
    setback: Annotated[int, whole(0, OLDEST)] = 0
    multiple: Multiple = Field(default_factory=lambda: Fraction(1))
    interest: Interest | None = None
    interest_ceiling: Interest | None = None
    deaths: Annotated[str, choice(DEATH_TIMINGS)] = "end_of_year"
    premium_timing: Annotated[str, choice(PREMIUM_TIMINGS)] = "annual"


class NonforfeitureBasis(Basis):
    """The basis of the cash values and paid-up benefits."""

    extended_term_table: TableName | None = None
    paid_up_interest: Annotated[Interest, AsFact("stated_paid_up_interest")] | None = None
    factors: PercentSchedule | None = None


class DeficiencyBasis(Part):
    """Where the basis of the deficiency reserves differs from that of the basic reserves."""

    table_class: TableClass | None = Field(None, alias="class")
    select: Annotated[str, choice(SELECT_FORMS)] | None = None
    with_policy_fee: Annotated[Truth, AsFact("fee_counts_for_deficiency")] = False
    x_factors: PercentSchedule | None = None
    anticipated_deaths: Schedule | None = None
    tested_at: Annotated[int, whole(0, OLDEST), AsFact("x_tested_at", unit="years")] = 0


class ValuationBasis(Basis):
    """The basis of the reserves, and the company's options."""

    deficiency: DeficiencyBasis = Field(default_factory=lambda: DeficiencyBasis.model_construct())
    ten_year_extension: Annotated[Truth, AsFact("elects_ten_year_extension")] = True
    ratio_adjustment: PercentSchedule | None = None
    segment_adjustment: Annotated[str, choice(SEGMENT_ADJUSTMENTS), AsFact(unit="segment_adjustment")] = (
        "none"
    )
    yrt: Annotated[str, choice(YRT_METHODS), AsFact("yrt_method", unit="yrt_method")] = "none"
    yrt_after_years: Annotated[Years, AsFact()] | None = None
    yrt_from_age: Annotated[Age, AsFact()] | None = None
    reserve_timing: Annotated[str, choice(RESERVE_TIMINGS), AsFact(unit="reserve_timing")] = "terminal"
    months_paid_ahead: (
        Annotated[int, whole(0, 12), AsFact("stated_months_paid_ahead", unit="months")] | None
    ) = None
