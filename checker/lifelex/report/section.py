"""One product under one jurisdiction's law: its findings, and the evaluation behind them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Verdict

from ..errors import LifelexError
from ..files.words import meaning_of
from ..product.product import Product
from ..product.spec.cells import Cells, Ints
from .extra_rules import laws_in_words
from .findings import Finding
from .quantities import ranges
from .results import Summary

_SAMPLE_AGE = 35
VERDICTS = {
    "fail": "FAIL",
    "needs_input": "UNDECIDED",
    "needs_review": "UNDECIDED",
    "pass": "PASS",
    "exempt": "EXEMPT",
}
_OF_TARGETS = VERDICTS | {"fail": "TARGET MISSED", "pass": "TARGETS MET"}


@dataclass(frozen=True, eq=False)
class Section:
    summary: Summary
    findings: list[Finding]
    product: Product
    scope: Scope
    verdicts: dict[str, Verdict]
    horizon: Ints
    # True of a profit test, whose findings are on the company's targets and not on the law.
    of_targets: bool = False

    @property
    def jurisdiction_title(self) -> str:
        return self.scope.law.title

    @property
    def verdicts_in_words(self) -> dict[str, str]:
        return _OF_TARGETS if self.of_targets else VERDICTS

    @property
    def verdict(self) -> str:
        return self.verdicts_in_words[self.summary["status"]]

    @property
    def against(self) -> str:
        if self.of_targets:
            return f"against the company's targets, which are not law ({self.summary['jurisdiction']})"
        return laws_in_words([self.jurisdiction_title], self.summary.get("extra_rules"))

    @property
    def standing(self) -> Ints:
        """Each cell's standing under the whole law."""
        highest = np.zeros(len(self.product.cells), dtype=np.int_)
        for verdict in self.verdicts.values():
            highest = np.maximum(highest, verdict.standing)
        return highest


class CellChoice(NamedTuple):
    age: int | None = None
    sex: str | None = None
    risk_class: str | None = None
    band: str | None = None

    def matches(self, cells: Cells) -> np.typing.NDArray[np.bool_]:
        fitting = np.ones(len(cells), dtype=bool)
        bands = np.full(len(cells), "none") if cells.band is None else cells.band
        for label, wanted, column in zip(
            self._fields, self, (cells.age, cells.sex, cells.risk_class, bands), strict=True
        ):
            if wanted is not None:
                is_word = label in ("sex", "risk_class")
                fitting &= column == (meaning_of(label, str(wanted)) or "" if is_word else wanted)
                if not fitting.any():
                    known = (
                        ranges(np.unique(column).tolist()) if label == "age" else ", ".join(np.unique(column))
                    )
                    raise LifelexError(f"error: the product has no {label} {wanted}\n  hint: it has {known}")
        return fitting

    def pick(self, cells: Cells) -> int:
        """The first cell that fits, at the age nearest to that of the usual sample calculation."""
        return int(np.where(self.matches(cells), np.abs(cells.age - _SAMPLE_AGE), np.inf).argmin())
