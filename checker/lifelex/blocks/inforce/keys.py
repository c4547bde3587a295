"""One whole number for all that a policy's minimum values per 1,000 depend on, but for its face amount."""

from typing import Any, NamedTuple

import numpy as np

from ...files.words import RISK_CLASSES, SEXES
from ...product.spec.cells import Cells, Ints
from ...product.spec.model import Spec

_BITS = (13, 22, 5, 1, 3, 8, 8)


class Key(NamedTuple):
    """Arrays. `since` is the first of the issue dates that the law and the plan treat alike."""

    plan: Any
    since: Any
    band: Any
    sex: Any
    risk_class: Any
    age: Any
    year: Any

    def cells(self, spec: Spec, face: Any) -> Cells:
        band = np.array([each.name for each in spec.bands])[self.band] if spec.bands else None
        return Cells(np.array(SEXES)[self.sex], np.array(RISK_CLASSES)[self.risk_class], self.age, band, face)


def packed(*parts: Any) -> Ints:
    key: Any = np.int_(0)
    for part, bits in zip(parts, _BITS, strict=True):
        key = (key << bits) | part
    found: Ints = key
    return found


def unpacked(key: Any) -> Key:
    shifts = np.cumsum((0, *_BITS[:0:-1]))[::-1]
    return Key(*((key >> shift) & ((1 << bits) - 1) for shift, bits in zip(shifts, _BITS, strict=True)))
