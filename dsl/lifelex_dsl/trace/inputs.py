"""Which cells of a spreadsheet are inputs, so that each number is typed in just one place."""

import numpy as np

from ..core.types import Axis
from ..syntax import tree as s
from .columns import Column
from .frames import Context


def is_input(name: str, context: Context) -> bool:
    """Of a name that has no formula: single rates are inputs, and so are the subject's series of amounts."""
    kind, data = context.law.value_types[name], context.scope.value(name).data
    if name in context.law.inputs:
        return kind.unit in ("money", "rate", "number")
    if kind.axis is Axis.NONE:
        return kind.unit == "rate"
    is_series_given = (
        name in context.law.vocabulary.facts and isinstance(data, np.ndarray) and bool(data.any())
    )
    return is_series_given and kind.unit in ("money", "rate")


def _fallback(name: str, context: Context) -> s.Name | None:
    """The second name in `fact otherwise name`, if that is the whole definition."""
    origin = context.origin(name, 0) if name in context.law.definitions else None
    match origin.body if origin else None:
        case s.Operation(operator="otherwise", operands=[s.Name() as first, s.Name() as second]):
            return second if first.name in context.law.vocabulary.facts else None
    return None


def stands_in_for_a_fact(name: str, context: Context) -> bool:
    """True of a rate that the subject could have stated and did not, unless it follows another such rate."""
    fallback = _fallback(name, context) if context.law.value_types[name] == ("rate", Axis.NONE) else None
    if fallback is None or _fallback(fallback.name, context):
        return False
    origin = context.origin(name, 0)
    return bool(
        origin
        and isinstance(origin.body, s.Operation)
        and context.frame.point(origin.body.operands[0], 0).gaps
    )


class Links:
    """One rate or table often serves under several names, or for several subjects, or a year out of step."""

    def __init__(self) -> None:
        self._originals: dict[Column, list[object]] = {}
        self._copies: dict[Column, tuple[Column, int]] = {}

    def original(self, column: Column, time: int) -> tuple[Column, int] | None:
        if column.type.unit == "rate" and column not in self._originals and column not in self._copies:
            self._place(column)
        if column not in self._copies:
            return None
        original, shift = self._copies[column]
        return (original, time + shift) if time + shift in original.times else None

    def _place(self, column: Column) -> None:
        value = column.context.scope.value(column.title)
        own = [column.context.point(value, time).data for time in column.times]
        for other, theirs in self._originals.items():
            # Equal numbers prove little unless they are one rate by name, or a whole table.
            if other.type == column.type and (other.title == column.title or len(set(own)) > 10):
                for shift, agree in (
                    (0, own == theirs),
                    (1, own[:-1] == theirs[1:]),
                    (-1, own[1:] == theirs[:-1]),
                ):
                    if agree and (len(own) > 1 or not shift):
                        self._copies[column] = other, shift
                        return
        self._originals[column] = own
