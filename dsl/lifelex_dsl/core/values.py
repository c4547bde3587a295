"""Run-time values: data over cells and time, and the gaps in it.

Data is one of:
- a Python scalar, the same for every cell; numbers stay exact (`int` or `Fraction`) for as long as they can;
- `Coded`, exact scalars or text that differ between cells;
- a NumPy array shaped `(cells,)`, or for a series, `(time, cells)` or `(time, 1)`.

Time comes first so that a per-cell array broadcasts along a series, and a backward pass reads whole rows.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from types import NoneType
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Data = Any
Mask = Any  # a bool or a bool array, shaped like data
Floats = NDArray[np.float64]


class Gap(NamedTuple):
    """Why a value is not known: an `input` is missing, or a person must `review` something."""

    kind: Literal["input", "review"]
    reason: str


Gaps = Mapping[Gap, Mask]
NO_GAPS: Gaps = {}


class Coded:
    """One of a few distinct scalars for each cell. Python loops over the scalars, never over the cells."""

    __slots__ = ("index", "options")

    def __init__(self, options: Sequence[Any], index: NDArray[np.intp]) -> None:
        self.options = options
        self.index = index


_NOT_PLAIN = (Coded, NoneType)


class Value:
    """Where a gap's mask is true, the data is a placeholder. With gaps everywhere it may be `None`."""

    __slots__ = ("data", "gaps")

    def __init__(self, data: Data, gaps: Gaps = NO_GAPS) -> None:
        self.data = data
        self.gaps = gaps

    @property
    def unknown(self) -> Mask:
        mask: Mask = np.False_
        for each in self.gaps.values():
            mask = mask | each
        return mask

    def is_surely(self, truth: bool) -> Mask:
        if self.data is None:
            return np.False_
        if not self.gaps and type(self.data) is not np.ndarray:
            return np.True_ if bool(self.data) is truth else np.False_
        holds = np.asarray(self.data) if truth else np.logical_not(self.data)
        return holds & ~self.unknown if self.gaps else holds


def everywhere(mask: Mask) -> bool:
    """Most conditions are one truth for all cells, and NumPy is slow to reduce a single value."""
    return bool(mask.all() if isinstance(mask, np.ndarray) and mask.size != 1 else mask)


def anywhere(mask: Mask) -> bool:
    return bool(mask.any() if isinstance(mask, np.ndarray) and mask.size != 1 else mask)


def undecided(kind: Literal["input", "review"], reason: str) -> Value:
    return Value(None, {Gap(kind, reason): np.True_})


def merge(several: Iterable[Gaps]) -> Gaps:
    merged: dict[Gap, Mask] = {}
    for gaps in several:
        for gap, mask in gaps.items():
            merged[gap] = merged[gap] | mask if gap in merged else mask
    return merged


def restrict(gaps: Gaps, mask: Mask) -> Gaps:
    return {gap: kept for gap, each in gaps.items() if anywhere(kept := each & mask)}


def as_array(data: Data) -> Any:
    """Data as NumPy can compute with it. This is where exact numbers become float64."""
    if type(data) is Fraction or type(data) is int:
        return data.numerator / data.denominator
    if type(data) is Coded:
        return np.array([as_array(option) for option in data.options])[data.index]
    return data


def coded(options: Sequence[Any], index: NDArray[np.intp]) -> Data:
    if all(option == options[0] for option in options):
        return options[0]
    if isinstance(options[0], bool | np.bool_):
        return np.array(options)[index]
    return Coded(options, index)


def _encode(data: Data) -> Data:
    if not isinstance(data, np.ndarray):
        return data
    if data.ndim == 0:
        return data.item()
    options, index = np.unique(data, return_inverse=True)
    return Coded(options.tolist(), index.reshape(data.shape))


def distinct(arguments: Sequence[Data]) -> tuple[list[tuple[Any, ...]], NDArray[np.intp] | None]:
    """The combinations of arguments that occur, and which one each cell has."""
    encoded = [_encode(each) for each in arguments]
    varying = [each for each in encoded if isinstance(each, Coded)]
    if not varying:
        return [tuple(encoded)], None
    key: Any = 0
    for each in varying:
        key = key * len(each.options) + each.index
    _, first, index = np.unique(key, return_index=True, return_inverse=True)
    columns = [
        [each.options[i] for i in np.broadcast_to(each.index, key.shape).flat[first]]
        if isinstance(each, Coded)
        else [each] * len(first)
        for each in encoded
    ]
    return list(zip(*columns, strict=True)), index.reshape(key.shape)


def per_distinct(function: Callable[..., Any], arguments: Sequence[Data]) -> Value:
    """Calls a scalar function once for each combination of arguments. It may answer with a `Gap`."""
    combinations, index = distinct(arguments)
    results = [function(*each) for each in combinations]
    if index is None:
        return undecided(*results[0]) if isinstance(results[0], Gap) else Value(results[0])
    gaps = merge({result: index == i} for i, result in enumerate(results) if isinstance(result, Gap))
    known = [result for result in results if not isinstance(result, Gap)]
    if not known:
        return Value(None, gaps)
    data = coded([known[0] if isinstance(result, Gap) else result for result in results], index)
    # A series is never exact: only per-cell data stays coded.
    return Value(as_array(data) if index.ndim > 1 else data, gaps)


def pointwise(exact: Callable[..., Any], vectorised: Callable[..., Any], values: Sequence[Value]) -> Value:
    gaps, data = NO_GAPS, []
    for value in values:
        data.append(value.data)
        if value.gaps:
            gaps = merge([gaps, value.gaps])
    kinds = set(map(type, data))
    if NoneType in kinds:
        return Value(None, gaps)
    if np.ndarray in kinds:
        return Value(vectorised(*map(as_array, data)), gaps)
    if Coded in kinds:
        return Value(per_distinct(exact, data).data, gaps)
    return Value(exact(*data), gaps)


def combine(exact: Callable[..., Any], vectorised: Callable[..., Any], one: Value, other: Value) -> Value:
    """`pointwise` for two values, which is most of what the rules do."""
    left, right = one.data, other.data
    if one.gaps or other.gaps or type(left) in _NOT_PLAIN or type(right) in _NOT_PLAIN:
        return pointwise(exact, vectorised, (one, other))
    if type(left) is np.ndarray or type(right) is np.ndarray:
        return Value(vectorised(as_array(left), as_array(right)))
    return Value(exact(left, right))


def select(mask: Mask, chosen: Value, other: Value) -> Value:
    """`chosen` where the mask is true and `other` elsewhere, each with only the gaps that still matter."""
    if everywhere(mask):
        return chosen
    if not anywhere(mask):
        return other
    gaps = NO_GAPS
    if chosen.gaps or other.gaps:
        gaps = merge([restrict(chosen.gaps, mask), restrict(other.gaps, ~mask)])
    if chosen.data is None or other.data is None:
        return Value(other.data if chosen.data is None else chosen.data, gaps)
    both = (chosen.data, other.data)
    if mask.ndim == 1 and not any(isinstance(each, np.ndarray) for each in both):
        return Value(per_distinct(lambda pick, a, b: a if pick else b, [mask, *both]).data, gaps)
    if type(chosen.data) is type(other.data) is int and both == (1, 0):
        return Value(mask.astype(np.float64), gaps)
    return Value(np.where(mask, *map(as_array, both)), gaps)


def with_gaps(value: Value, gaps: Gaps) -> Value:
    return Value(value.data, merge([value.gaps, gaps])) if gaps else value
