"""The primitives that a monthly account needs."""

from lifelex_dsl.core.registry import Primitive
from lifelex_dsl.core.types import Axis, Type

from ...actuarial.account import at_anniversary, benefits_from, fund_needed, fund_reached
from ...product.spec.universal_life import GUARANTEE_KINDS
from ..facts.readers import MONEY_AT_ANNIVERSARIES, MONEY_BY_YEAR, RATE_BY_YEAR, YEARS
from ..facts.universal_life import GUARANTEE_FIELDS

_MARKS = Type("condition", Axis.YEAR)
_TERMS = {
    "charge": MONEY_BY_YEAR,
    "insurance_rate": RATE_BY_YEAR,
    "interest": RATE_BY_YEAR,
    "interest_at_risk": RATE_BY_YEAR,
    "face": MONEY_BY_YEAR,
    "added_share": RATE_BY_YEAR,
    "corridor": RATE_BY_YEAR,
}

CHOICES = {"guarantee_kind": GUARANTEE_KINDS}
RECORDS = {"guarantee": GUARANTEE_FIELDS}
# Released before there were records.
_FIELDS_AS_FUNCTIONS = {f"{name}_of_guarantee": each for name, each in GUARANTEE_FIELDS.items()}
PRIMITIVES = _FIELDS_AS_FUNCTIONS | {
    "fund_reached": Primitive({"deposit": MONEY_BY_YEAR, **_TERMS}, MONEY_AT_ANNIVERSARIES, fund_reached),
    "fund_needed": Primitive(
        {"deposit": MONEY_BY_YEAR, "ends": _MARKS, "goal": MONEY_BY_YEAR, **_TERMS},
        MONEY_BY_YEAR,
        fund_needed,
    ),
    "benefits_from": Primitive(
        {"start": MONEY_BY_YEAR, "wanted": _MARKS, "last_year": YEARS, "deposit": MONEY_BY_YEAR}
        | {"claim": RATE_BY_YEAR, "discount": RATE_BY_YEAR, **_TERMS},
        MONEY_BY_YEAR,
        benefits_from,
        pointwise=(0, 1),
    ),
    "at_anniversary": Primitive(
        {"x": Type("amount", Axis.ANNIVERSARY), "when": Type("years", Axis.YEAR)},
        Type("amount", Axis.YEAR),
        at_anniversary,
        pointwise=(1,),
    ),
}
