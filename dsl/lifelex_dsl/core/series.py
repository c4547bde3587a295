"""Operations along the time axis. A series at anniversaries has one more row than a series by year."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .deferred import Deferred
from .diagnostics import Span
from .registry import Shift
from .types import Axis
from .values import NO_GAPS, Data, Gap, Gaps, Mask, Value, anywhere, as_array, merge, restrict

# Python 3.11 is slow to find a member of an enumeration.
_NONE, _ANNIVERSARY = Axis.NONE, Axis.ANNIVERSARY


def length(axis: Axis, years: int) -> int:
    return years + (axis is _ANNIVERSARY)


def spread(data: Data, axis: Axis, years: int, cells: int) -> Any:
    """Data at its full shape, without copying."""
    shape = (cells,) if axis is _NONE else (length(axis, years), cells)
    array = np.asarray(as_array(data))
    if array.shape == shape:
        return array
    if array.ndim or array.dtype.kind not in "bf":
        return np.broadcast_to(array, shape)
    # The same read-only view, in a fifth of the time.
    return np.ndarray(shape, array.dtype, array.tobytes(), 0, (0,) * len(shape))


def spread_from_year_one(data: Data, axis: Axis, years: int, cells: int) -> Any:
    """As `spread`, without the row for issue, so that both kinds of series line up."""
    full = spread(data, axis, years, cells)
    return full[1:] if axis is _ANNIVERSARY else full


def _is_series(data: Data) -> bool:
    return isinstance(data, np.ndarray) and data.ndim == 2


def ever(mask: Mask) -> Mask:
    """For each cell, whether the mask is true at any time."""
    if not _is_series(mask):
        return mask
    return mask.any(axis=0) if mask.shape[1] > 1 else mask.any()


def by_cell(gaps: Gaps) -> Gaps:
    return {gap: ever(mask) for gap, mask in gaps.items()}


def rearranged(value: Value, move: Callable[[Any], Any]) -> Value:
    gaps = {gap: np.asarray(move(mask)) if _is_series(mask) else mask for gap, mask in value.gaps.items()}
    return Value(move(value.data) if _is_series(value.data) else value.data, restrict(gaps, np.True_))


def shift(form: Shift, value: Value, years: int) -> Value:
    if form.gives is Axis.YEAR:
        return rearranged(value, lambda rows: rows[:-1] if form.offset else rows[1:])

    def padded(rows: Any) -> Any:
        nothing = np.zeros_like(rows[:1])
        return np.concatenate([rows, nothing] if form.offset else [nothing, rows])

    if value.data is not None and not _is_series(value.data):
        level = np.atleast_1d(as_array(value.data))
        value = Value(np.broadcast_to(level, (years, level.size)), value.gaps)
    return rearranged(value, padded)


def pick(series: Value, axis: Axis, position: Value, years: int, formula: Span) -> Value:
    if position.data is None:
        return position
    if isinstance(series, Deferred) and type(position.data) is int and not (position.data or position.gaps):
        return series.at_issue()
    wanted = as_array(position.data) - (axis is Axis.YEAR)
    rows = np.minimum(np.maximum(wanted, 0), length(axis, years) - 1).astype(np.intp)

    def take(array: Any) -> Any:
        if rows.ndim == 0:
            return array[rows] if array.shape[1] > 1 else array[rows, 0].item()
        return np.broadcast_to(array, (len(array), rows.size))[rows, np.arange(rows.size)]

    picked = rearranged(series, take)
    gaps = [picked.gaps, position.gaps]
    if anywhere(outside := rows != wanted):
        gaps.append({Gap("review", f"`{formula.text}` lies outside the years computed"): outside})
    return Value(picked.data, merge(gaps))


def _gaps_within(value: Value, where: Value, included: Mask) -> Gaps:
    if not (value.gaps or where.gaps):
        return NO_GAPS
    return by_cell(merge([where.gaps, restrict(value.gaps, included)]))


def settle(decisive: bool, value: Value, where: Value, rows: int, formula: Span) -> Value:
    """`any` when true is decisive, `all` when false is. One decisive point is enough."""
    included = where.is_surely(True)
    gaps, settled = _gaps_within(value, where, included), ever(included & value.is_surely(decisive))
    return Value(settled if decisive else ~settled, restrict(gaps, ~settled) if gaps else gaps)


def reduce(
    kernel: Callable[..., Any], value: Value, where: Value, rows: int, formula: Span, needs_one: bool = True
) -> Value:
    """Folds the points of a series at which `where` holds into one value for each cell."""
    included = where.is_surely(True)
    gaps = _gaps_within(value, where, included)
    data = np.asarray(0.0 if value.data is None else as_array(value.data), dtype=np.float64)
    if included.shape != data.shape or included.ndim < 2:
        included = np.broadcast_to(included, np.broadcast_shapes(included.shape, (rows, 1)))
        data = np.broadcast_to(data, np.broadcast_shapes(data.shape, included.shape))
    (used,) = included.any(axis=1).nonzero()
    window = slice(used[0], used[-1] + 1) if used.size else slice(0, 1)
    data, included = data[window], included[window]
    count = included.sum(axis=0)
    result = kernel(data, included, count)
    folded = Value(result if result.size > 1 else result.item(), gaps)
    if not needs_one or count.all():
        return folded
    empty = {
        Gap("review", f"`{formula.text}` has no years to work on"): count == 0 if count.size > 1 else np.True_
    }
    return Value(folded.data, merge([gaps, restrict(empty, ~folded.unknown)]))
