"""The primitives that a monthly account needs."""

from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.vocabulary import Primitive

from ...actuarial.account import at_anniversary, benefits_from, fund_needed, fund_reached
from ...product.spec.universal_life import BENEFIT_OPTIONS, GUARANTEE_KINDS
from ..facts.readers import MONEY_AT_ANNIVERSARIES, MONEY_BY_YEAR, RATE_BY_YEAR, YEARS
from ..facts.universal_life import GUARANTEE_TERMS

_MARKS = Type("condition", Axis.YEAR)
# The charge, the rate of insurance, interest, interest on the amount at risk, face, added share and corridor.
_TERMS = (MONEY_BY_YEAR, RATE_BY_YEAR, RATE_BY_YEAR, RATE_BY_YEAR, MONEY_BY_YEAR, RATE_BY_YEAR, RATE_BY_YEAR)

CHOICES = {"benefit_option": BENEFIT_OPTIONS, "guarantee_kind": GUARANTEE_KINDS}
PRIMITIVES = GUARANTEE_TERMS | {
    "fund_reached": Primitive((MONEY_BY_YEAR, *_TERMS), MONEY_AT_ANNIVERSARIES, fund_reached),
    "fund_needed": Primitive((MONEY_BY_YEAR, _MARKS, MONEY_BY_YEAR, *_TERMS), MONEY_BY_YEAR, fund_needed),
    "benefits_from": Primitive(
        (MONEY_BY_YEAR, _MARKS, YEARS, MONEY_BY_YEAR, RATE_BY_YEAR, RATE_BY_YEAR, *_TERMS),
        MONEY_BY_YEAR,
        benefits_from,
        pointwise=(0, 1),
    ),
    "at_anniversary": Primitive(
        (Type("amount", Axis.ANNIVERSARY), Type("years", Axis.YEAR)),
        Type("amount", Axis.YEAR),
        at_anniversary,
        pointwise=(1,),
    ),
}
