"""Cells: the combinations of sex, risk class, band and issue age that a product is issued at."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.core.values import Floats

from .model import Life, Spec

Ints = NDArray[np.int_]


@dataclass(frozen=True, eq=False)
class Cells:
    """One life for each cell. Without `face`, every cell has the spec's face amount."""

    sex: NDArray[np.str_]
    risk_class: NDArray[np.str_]
    age: Ints
    band: NDArray[np.str_] | None = None
    face: Floats | None = None

    @classmethod
    def of(cls, spec: Spec) -> "Cells":
        """A band is checked at its least face amount, or at the spec's own if that lies in it."""
        grids = np.meshgrid(
            spec.sex, spec.risk_class, range(len(spec.bands) or 1), spec.issue_age, indexing="ij"
        )
        sex, risk_class, band, age = (grid.ravel() for grid in grids)
        if not spec.bands:
            return cls(sex, risk_class, age)
        names, faces = map(np.array, zip(*spec.bands, strict=True))
        if "face_amount" in spec.model_fields_set:
            faces[np.searchsorted(faces, spec.face_amount, side="right") - 1] = spec.face_amount
        return cls(sex, risk_class, age, names[band], faces[band])

    def __len__(self) -> int:
        return len(self.age)

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """What tells the cells apart, under the names that reports use."""
        band = {} if self.band is None else {"band": self.band}
        return {"sex": self.sex, "risk_class": self.risk_class, **band, "issue_age": self.age}

    def identities(self) -> list[tuple[Any, ...]]:
        bands = [None] * len(self) if self.band is None else self.band.tolist()
        return list(zip(self.sex.tolist(), self.risk_class.tolist(), bands, self.age.tolist(), strict=True))

    def only(self, chosen: Any) -> "Cells":
        band, face = (None if each is None else each[chosen] for each in (self.band, self.face))
        return Cells(self.sex[chosen], self.risk_class[chosen], self.age[chosen], band, face)

    def other_life(self, life: Life) -> "Cells":
        age = self.age + (life.age_difference or 0) if life.issue_age is None else life.issue_age
        sex, risk_class, ages = (
            np.broadcast_to(column, len(self))
            for column in (life.sex, life.risk_class or self.risk_class, age)
        )
        return Cells(sex, risk_class, ages)

    def groups(self) -> Iterator[tuple[str, str, NDArray[np.bool_]]]:
        for sex, risk_class in dict.fromkeys(zip(self.sex.tolist(), self.risk_class.tolist(), strict=True)):
            yield sex, risk_class, (self.sex == sex) & (self.risk_class == risk_class)

    def find(self, keys: Mapping[str, Any]) -> int:
        return int(np.all([column == keys[name] for name, column in self.columns.items()], axis=0).argmax())

    def describe(self, cell: int) -> str:
        band = "" if self.band is None else f" band {self.band[cell]}"
        return f"{self.sex[cell]} {self.risk_class[cell]}{band} age {self.age[cell]}"
