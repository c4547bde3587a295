"""What some policies add up to. Sums are of whole numbers, so that their order cannot change them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lifelex_dsl.core.values import Floats, Gap

from ...product.spec.cells import Ints
from ..inforce.marks import Mark

_PARTS = 10_000


def in_parts(amounts: Any) -> Ints:
    found: Ints = np.rint(amounts * _PARTS).astype(np.int64)
    return found


def in_currency(parts: Any) -> Floats:
    found: Floats = parts / _PARTS
    return found


@dataclass
class Totals:
    policies: int = 0
    # By name: an amount, or for a cash flow, an array of years by scenarios.
    sums: dict[str, Any] = field(default_factory=dict)
    # For how many policies a name is not known, and why.
    unknown: Counter[tuple[str, Gap]] = field(default_factory=Counter)
    # How many policies fail, or leave open, each provision on their basis of valuation.
    doubts: Counter[Mark] = field(default_factory=Counter)

    def add(self, other: "Totals") -> None:
        self.policies += other.policies
        self.unknown += other.unknown
        self.doubts += other.doubts
        for name, each in other.sums.items():
            self.sums[name] = self.sums.get(name, 0) + each


@dataclass
class Projected:
    """The totals by group, and the policies that are in none."""

    groups: dict[str, Totals] = field(default_factory=dict)
    # By the reason: how many, and the least of their numbers.
    left_out: dict[str, tuple[int, str]] = field(default_factory=dict)
    defaults: dict[str, dict[str, str]] = field(default_factory=dict)
    digests: dict[str, str] = field(default_factory=dict)

    def leave_out(self, reason: str, count: int, example: str) -> None:
        so_far, first = self.left_out.get(reason, (0, example))
        self.left_out[reason] = so_far + count, min(first, example)

    def add(self, other: "Projected") -> None:
        for name, each in other.groups.items():
            self.groups.setdefault(name, Totals()).add(each)
        for reason, (count, example) in other.left_out.items():
            self.leave_out(reason, count, example)
        for plan, defaults in other.defaults.items():
            self.defaults[plan] = self.defaults.get(plan, {}) | defaults
        self.digests |= other.digests
