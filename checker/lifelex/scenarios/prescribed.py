"""Asks the rules how many test scenarios there are, and what shocks they take."""

from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import Source
from lifelex_dsl.core.formulas import call
from lifelex_dsl.core.registry import InPlace, Primitive
from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Floats, Gap, Value, as_array, restrict
from lifelex_dsl.core.vocabulary import Known, Vocabulary
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax.loader import Rulebook

from ..errors import LifelexError
from ..installation import shipped
from .paths import MONTHS, YEARS

COUNT, SHOCKS = "test_scenario_count", ("long_rate_shock", "slope_shock")
_FILE = "naic/valuation_manual/vm20_test_scenarios.law"
_MOST = 100
_NUMBER = Type("number")


def _square_root(number: Any) -> Value:
    no_root = restrict({Gap("review", "a negative number has no square root"): number < 0}, np.True_)
    return Value(np.sqrt(np.abs(number)), no_root)


PRIMITIVES = {
    "square_root": Primitive({"x": _NUMBER}, _NUMBER, _square_root, InPlace(partial(call, "SQRT")), "√({})")
}


@cache
def _shipped() -> Law:
    from lifelex_dsl.syntax.parser import parse

    file = shipped("rules") / _FILE
    texts = (
        f'module valuation_manual "shipped" released from valuation_manual: {", ".join((COUNT, *SHOCKS))}',
        'jurisdiction SHIPPED "the shipped rules" enact valuation_manual',
        file.read_text(encoding="utf-8"),
    )
    rulebook = Rulebook([parse(Source(str(file), each)) for each in texts], "")
    return compile_law(rulebook, "SHIPPED", Vocabulary({}, {}, PRIMITIVES, frozenset()))


def _known(value: Value, name: str) -> Any:
    if value.gaps:
        reason = next(iter(value.gaps)).reason
        raise LifelexError(
            f"error: the rules leave `{name}` undecided: {reason}\n  hint: it may rest on no fact"
        )
    return as_array(value.data)


def count_in(law: Law) -> int:
    """Here and for the shocks, a folder of rules that lacks the name takes the shipped definition."""
    law = law if COUNT in law.definitions else _shipped()
    is_number = law.value_types[COUNT] == _NUMBER
    count = float(np.max(_known(Scope(law, Known(1, {})).value(COUNT), COUNT))) if is_number else 0.0
    if not (1 <= count <= _MOST and count.is_integer()):
        raise LifelexError(f"error: in the rules, `{COUNT}` must be a whole number from 1 to {_MOST}")
    return int(count)


@lru_cache(8)
def shocks_in(law: Law) -> tuple[Floats, Floats]:
    """To the long rate and to the slope, as months by scenarios."""
    elapsed, scenario = np.indices((YEARS * MONTHS, count_in(law)), dtype=np.float64)

    def shocks(name: str) -> Floats:
        defining = law if name in law.callables else _shipped()
        function = defining.callables[name]
        if [*(each.type for each in function.parameters), function.type] != [_NUMBER] * 3:
            raise LifelexError(f"error: in the rules, `{name}` must take two numbers, and give one")
        # Each cell is one month of one scenario.
        found = Scope(defining, Known(elapsed.size, {})).call(name, scenario.ravel() + 1, elapsed.ravel())
        return np.broadcast_to(_known(found, name), elapsed.size).reshape(elapsed.shape)

    return shocks(SHOCKS[0]), shocks(SHOCKS[1])
