"""A linear primitive's result, such as a present value, left uncomputed until it is read.

Each costs a loop over the years. Often only its value at issue is wanted, or its difference from another.
"""

from collections.abc import Callable, Sequence
from operator import is_
from typing import Any

from .values import Data, Gaps, Value, merge


class Deferred(Value):
    __slots__ = ("_amounts", "_at_issue", "_first_row", "_others", "_run")

    def __init__(
        self, run: Callable[..., Data], first_row: Callable[..., Data], arguments: Sequence[Any], gaps: Gaps
    ) -> None:
        self.gaps = gaps
        self._run, self._first_row = run, first_row
        self._amounts, *self._others = arguments
        self._at_issue: Value | None = None

    def __getattr__(self, name: str) -> Data:
        """Python comes here only while `data` is unset."""
        if name != "data":
            raise AttributeError(name)
        self.data = self._run(self._amounts, *self._others)
        return self.data

    def at_issue(self) -> Value:
        if self._at_issue is None:
            self._at_issue = Value(self._first_row(self._amounts, *self._others), self.gaps)
        return self._at_issue

    def is_like(self, other: "Deferred") -> bool:
        return self._run is other._run and all(map(is_, self._others, other._others))

    def less(self, other: "Deferred") -> "Deferred":
        arguments = [self._amounts - other._amounts, *self._others]
        return Deferred(self._run, self._first_row, arguments, merge([self.gaps, other.gaps]))
