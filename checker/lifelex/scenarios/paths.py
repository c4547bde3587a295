"""What a set of scenarios holds."""

from typing import NamedTuple

from lifelex_dsl.core.values import Floats

from ..limits import OLDEST

# Enough for the longest policy, its part year, and the last sale of its assets.
YEARS = OLDEST + 3
MONTHS = 12


class Paths(NamedTuple):
    """Yields as quoted, at the start of each year, by scenario: of one year, and of the bonds bought."""

    short: Floats
    bonds: Floats
    # Empty for the embedded generator.
    file: str = ""
    # After these, the last yields are carried on.
    years_given: int = YEARS

    @property
    def size(self) -> int:
        return int(self.short.shape[1])
