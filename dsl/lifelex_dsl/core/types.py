"""Types: a unit, and the time axis that a series runs along."""

from enum import Enum
from typing import NamedTuple


class Axis(Enum):
    NONE = ""
    YEAR = "by year"
    ANNIVERSARY = "at anniversaries"


class Type(NamedTuple):
    unit: str
    axis: Axis = Axis.NONE

    def __str__(self) -> str:
        unit = "a plain number" if self.unit in PLAIN else self.unit
        return f"{unit} {self.axis.value}".strip()


# In a function's signature, `amount` stands for whichever unit the caller passes.
GENERIC = "amount"
MEASURES = frozenset({"money", "years", "months", "days", GENERIC})
FACTORS = frozenset({"rate", "number"})
UNITS = MEASURES | FACTORS | {"age", "date", "condition", "text"}

# A bare number takes the unit of what it meets. Only 0 and 1 may become a rate: 5.5 is never 5.5%.
BARE = "<bare>"
ZERO_OR_ONE = "<0 or 1>"
PLAIN = frozenset({BARE, ZERO_OR_ONE})
# The unit of `review(...)` and `missing(...)`, which fit anywhere.
UNDECIDED = "<undecided>"

NUMERIC = MEASURES | FACTORS | PLAIN | {"age", UNDECIDED}
ORDERED = NUMERIC | {"date"}


def common_unit(left: str, right: str) -> str | None:
    """The unit of two things that are compared or chosen between, if they go together."""
    if left == right or right == UNDECIDED:
        return left
    if left == UNDECIDED:
        return right
    if left in PLAIN and right in PLAIN:
        return BARE
    for plain, other in ((left, right), (right, left)):
        if plain in PLAIN and other in NUMERIC and (other != "rate" or plain == ZERO_OR_ONE):
            return other
    return None


def arithmetic_unit(operator: str, left: str, right: str) -> str | None:
    """The unit of `left operator right`, if that means anything."""
    if left not in NUMERIC or right not in NUMERIC:
        return None
    if UNDECIDED in (left, right):
        return UNDECIDED
    if left in PLAIN and right in PLAIN:
        return BARE
    if operator in "+-":
        return _sum_unit(operator, left, right)
    if "age" in (left, right):
        return None
    if left in MEASURES and right in MEASURES:
        return "rate" if operator == "/" and left == right else None
    if right in MEASURES:
        return right if operator == "*" else None
    if left in MEASURES:
        return left
    return "number" if "number" in (left, right) else "rate"


def _sum_unit(operator: str, left: str, right: str) -> str | None:
    if left == right == "age":
        return "years" if operator == "-" else None
    if (left, right) == ("age", "years") or (left, operator, right) == ("years", "+", "age"):
        return "age"
    return common_unit(left, right)
