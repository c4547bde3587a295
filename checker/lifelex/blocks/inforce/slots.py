"""What the rules give for each slot: one cell, under the law of one date, in one policy year."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifelex_dsl.compile.window import Given
from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.values import Mask, Value, as_array

from ...product.spec.cells import Ints
from .marks import Mark

# The rows of a series that a policy year reads, from that year's number.
_OFFSETS = {Axis.NONE: [0], Axis.YEAR: [-1], Axis.ANNIVERSARY: [-1, 0]}


def _picked(data: Any, kind: Type, cells: Ints, years: Ints) -> Any:
    data = as_array(data)
    if not isinstance(data, np.ndarray) or data.ndim == 0:
        return data
    at = cells if data.shape[-1] > 1 else 0
    return data[at] if data.ndim == 1 else data[years + np.array(_OFFSETS[kind.axis])[:, None], at]


class Columns(NamedTuple):
    """Plain data, which can pass between processes. The last axis of each array is the slots."""

    # By the number of what is given, alone for its data or with a gap for that gap's mask; and by mark.
    arrays: dict[Any, NDArray[Any]]
    # Why a slot's policies are rejected.
    faults: dict[int, str]


class Slots:
    def __init__(self, given: dict[Given, Type], size: int) -> None:
        self._given, self._size = given, size
        self._numbers = {item: number for number, item in enumerate(given)}
        self.columns = Columns({}, {})
        self._shared: dict[Any, Any] = {}

    def _write(self, key: Any, rows: int, slots: Ints | slice, values: Any) -> None:
        """Most data are one value for all slots, and stay one slot wide. A mask is false unless written."""
        arrays, values = self.columns.arrays, np.asarray(values)
        is_single = type(key) is int and values.size > 0 and values.shape[-1:] in ((), (1,))
        if key not in arrays:
            kind = {"b": bool, "U": object, "O": object}.get(values.dtype.kind, np.float64)
            arrays[key] = np.zeros((rows, 1 if is_single else self._size), kind)
            arrays[key][:, : int(is_single)] = values if is_single else 0
        if arrays[key].shape[1] < self._size:
            if is_single and (arrays[key] == values).all():
                return
            arrays[key] = np.repeat(arrays[key], self._size, axis=1)
        arrays[key][:, slots] = values

    def put(self, item: Given, value: Value, slots: Ints, cells: Ints, years: Ints) -> None:
        kind, number = self._given[item], self._numbers[item]
        parts = [(number, value.data), *(((number, gap), mask) for gap, mask in value.gaps.items())]
        for key, data in parts:
            if data is not None:
                self._write(key, len(_OFFSETS[kind.axis]), slots, _picked(data, kind, cells, years))

    def mark(self, marks: dict[Mark, Mask], slots: Ints, cells: Ints) -> None:
        for mark, mask in marks.items():
            self._write(mark, 1, slots, mask[cells])

    def first(self, count: int) -> Columns:
        """To send to another process. An array of one value throughout shrinks to that value."""
        arrays = self.columns.arrays.items()
        return Columns(
            {key: each[:, : 1 if (each == each[0, 0]).all() else count] for key, each in arrays},
            {slot: cause for slot, cause in self.columns.faults.items() if slot < count},
        )

    def copy_in(self, slots: slice, columns: Columns) -> None:
        for key, array in columns.arrays.items():
            self._write(key, len(array), slots, array)
        self.columns.faults.update({slots.start + slot: cause for slot, cause in columns.faults.items()})

    def shrink(self, used: NDArray[np.bool_]) -> None:
        """What all the `used` slots share becomes one value, which costs the policies nothing."""
        for key, array in self.columns.arrays.items() if used.any() else ():
            first = array[0, used.argmax() % array.shape[1]]
            if (array == first).all() or ((array == first) | ~used).all():
                self._shared[key] = first.item() if isinstance(first, np.generic) else first

    def marks(self, slots: Ints) -> list[tuple[Mark, Mask]]:
        return [
            (key, np.bool_(self._shared[key]) if key in self._shared else each[0].take(slots))
            for key, each in self.columns.arrays.items()
            if isinstance(key, Mark)
        ]

    def value(self, item: Given, slots: Ints) -> Value | None:
        if item not in self._given:
            return None
        number, rows = self._numbers[item], 0 if self._given[item].axis is Axis.NONE else slice(None)
        gaps = {
            key[1]: mask
            for key, each in self.columns.arrays.items()
            if type(key) is tuple and key[0] == number and (mask := each[rows].take(slots, axis=-1)).any()
        }
        if number in self._shared or number not in self.columns.arrays:
            return Value(self._shared.get(number), gaps)
        data = self.columns.arrays[number][rows].take(slots, axis=-1, mode="clip")
        return Value(data.astype(str) if data.dtype == object else data, gaps)

    def differ(self, slots: Ints, others: slice) -> NDArray[np.bool_]:
        """Whether each of the `slots` differs from its counterpart among the `others`."""
        differs = np.zeros(len(slots), dtype=bool)
        for array in (each for each in self.columns.arrays.values() if each.shape[1] > 1):
            one, two = array[:, slots], array[:, others]
            differs |= (np.abs(one - two) > 1e-9 if array.dtype.kind == "f" else one != two).any(axis=0)
        return differs
