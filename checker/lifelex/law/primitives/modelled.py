"""The primitives that principle-based reserves need."""

from lifelex_dsl.core.registry import Primitive

from ...actuarial.bonds import bonds_held
from ...actuarial.discounting import value_with_lapses
from ...actuarial.tails import greatest_among, tail_average, tail_error
from ...scenarios import prescribed
from ..facts.modelled import TEST_YIELDS
from ..facts.readers import CONDITION, MONEY, MONEY_AT_ANNIVERSARIES, MONEY_BY_YEAR, RATE, RATE_BY_YEAR, YEARS

_COUNTED = {"x": MONEY, "counted": CONDITION}

PRIMITIVES = (
    TEST_YIELDS
    | prescribed.PRIMITIVES
    | {
        "value_with_lapses": Primitive(
            {"lapse": RATE_BY_YEAR, "due": MONEY_BY_YEAR, "discount": RATE_BY_YEAR},
            MONEY_BY_YEAR,
            value_with_lapses,
            pointwise=(0,),
        ),
        "bonds_held": Primitive(
            {"assets": MONEY, "opening": MONEY_BY_YEAR, "closing": MONEY_BY_YEAR}
            | {"short": RATE_BY_YEAR, "long": RATE_BY_YEAR}
            | {"book_yield": RATE, "run_off": YEARS, "bond_term": YEARS},
            MONEY_AT_ANNIVERSARIES,
            bonds_held,
        ),
        "tail_average": Primitive({**_COUNTED, "level": RATE}, MONEY, tail_average),
        "tail_error": Primitive({**_COUNTED, "level": RATE}, MONEY, tail_error),
        "greatest_among": Primitive(_COUNTED, MONEY, greatest_among),
    }
)
