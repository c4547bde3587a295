"""The primitives that principle-based reserves need."""

from lifelex_dsl.core.vocabulary import Primitive

from ...actuarial.bonds import bonds_held
from ...actuarial.discounting import value_with_lapses
from ...actuarial.tails import greatest_among, tail_average, tail_error
from ...scenarios import prescribed
from ..facts.modelled import TEST_YIELDS
from ..facts.readers import CONDITION, MONEY, MONEY_AT_ANNIVERSARIES, MONEY_BY_YEAR, RATE, RATE_BY_YEAR, YEARS

PRIMITIVES = (
    TEST_YIELDS
    | prescribed.PRIMITIVES
    | {
        "value_with_lapses": Primitive(
            (RATE_BY_YEAR, MONEY_BY_YEAR, RATE_BY_YEAR), MONEY_BY_YEAR, value_with_lapses, pointwise=(0,)
        ),
        "bonds_held": Primitive(
            (MONEY, MONEY_BY_YEAR, MONEY_BY_YEAR, RATE_BY_YEAR, RATE_BY_YEAR, RATE, YEARS, YEARS),
            MONEY_AT_ANNIVERSARIES,
            bonds_held,
        ),
        "tail_average": Primitive((MONEY, CONDITION, RATE), MONEY, tail_average),
        "tail_error": Primitive((MONEY, CONDITION, RATE), MONEY, tail_error),
        "greatest_among": Primitive((MONEY, CONDITION), MONEY, greatest_among),
    }
)
