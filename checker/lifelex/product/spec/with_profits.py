"""The part of a spec that makes an endowment share in profits. docs/with-profits.md describes each key."""

from fractions import Fraction
from typing import Annotated, Any

from ...limits import OLDEST
from .basis import Part
from .fields import (
    PERCENT_SCHEMA,
    AsFact,
    FieldError,
    Interest,
    Percent,
    Reader,
    Truth,
    choice,
    percent,
    whole,
    within,
)
from .schedule_format import PercentSchedule, Schedule
from .table_file import TableName

MATCHINGS = ("none", "sum_assured", "sum_assured_and_bonuses")
GILT_TERMS = ("to_maturity", "short")
_CALENDAR_YEAR = whole(1800, 2400)


def _by_entry_year(value: Any) -> tuple[tuple[int, Fraction], ...]:
    if not isinstance(value, dict) or not value:
        raise FieldError("expected years of entry, each with its rate", "as in {1961: 90%, 1976: 30%}")

    def year(key: Any) -> int:
        return int(_CALENDAR_YEAR.read(int(key) if str(key).isdecimal() else key))

    return tuple(sorted((within(str(k), year, k), within(str(k), percent, v)) for k, v in value.items()))


_ENTRY_SCALE = Reader(
    _by_entry_year,
    type="object",
    patternProperties={"^[0-9]{4}$": PERCENT_SCHEMA},
    additionalProperties=False,
)


class Bonus(Part):
    """The reversionary bonus that each policy year adds."""

    on_sum_assured: PercentSchedule
    on_bonus: PercentSchedule
    rounded_up: Annotated[Truth, AsFact("bonus_is_rounded_up")] = False


class FinalBonus(Part):
    """What is added to a death or a maturity in each policy year."""

    on_sum_assured: PercentSchedule | None = None
    on_bonus: PercentSchedule | None = None
    by_entry_year: Annotated[tuple[tuple[int, Fraction], ...], _ENTRY_SCALE] | None = None
    declared_in: Annotated[int, _CALENDAR_YEAR] | None = None


class Assets(Part):
    """What gilts and equities earn, and how the fund is split between them."""

    gilt_yield: PercentSchedule
    equity_backing: PercentSchedule
    dividend_yield: PercentSchedule | None = None
    equity_growth: PercentSchedule | None = None
    market_values: Schedule | None = None
    matching: Annotated[str, choice(MATCHINGS), AsFact("asset_matching", unit="asset_matching")] = "none"
    gilt_term: Annotated[str, choice(GILT_TERMS), AsFact(unit="gilt_term")] = "to_maturity"
    gilt_dealing: Percent | None = None
    equity_dealing: Percent | None = None


class OfficeValuation(Part):
    """The basis of the net premium valuation."""

    table: TableName
    interest: Annotated[Interest, AsFact("office_interest")]
    zillmer: Percent | None = None
    margin_of_reserve: Percent | None = None
    margin_of_sum_at_risk: Percent | None = None


class SurrenderBasis(Part):
    """A net premium value on the valuation's table, which may run up to the maturity value."""

    interest: Annotated[Interest, AsFact("surrender_interest")]
    zillmer: Percent | None = None
    run_in_years: Annotated[int, whole(0, OLDEST), AsFact(unit="years")] = 0


class WithProfits(Part):
    """The bonuses, assets and bases of a with-profits endowment."""

    bonus: Bonus
    final_bonus: FinalBonus | None = None
    shareholders: Annotated[Percent, AsFact("shareholders_share")]
    assets: Assets
    valuation: OfficeValuation
    surrender: SurrenderBasis
