"""The kinds of built-in function. One entry gives its type, its kernel, its formula and its notation.

A notation is a pattern with `{}` for each argument, and `^` before one that is raised.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from .formulas import Formula
from .types import NUMERIC, Axis, Type
from .values import Value


class Pointwise(NamedTuple):
    """Works on each point alone. The arguments and the result share one unit."""

    run: Callable[[Sequence[Value]], Value]
    formula: Callable[..., Formula]
    # None for any number. The second of two is a step, which is written out.
    arity: int | None = None
    units: frozenset[str] = NUMERIC
    notation: str = ""


class Fold(NamedTuple):
    """Makes one value of a series."""

    # Given the series, where it counts, its number of rows, and its place in the rules.
    run: Callable[..., Value]
    # Given the range that holds the terms.
    formula: Callable[[Formula], Formula]
    # What joins the terms under `for each`, if it may be used so.
    operator: Literal["+", "and", "or"] | None = None
    sign: str = ""

    @property
    def is_logical(self) -> bool:
        return self.operator in ("and", "or")


class Shift(NamedTuple):
    """Moves a series to the other axis: at time t, it reads the series at t + `offset`."""

    takes: Axis
    gives: Axis
    offset: int
    subscript: str


class Doubt(NamedTuple):
    """Makes an unknown value, with its argument as the reason."""

    kind: Literal["input", "review"]


class InPlace(NamedTuple):
    """A primitive's formula, from its arguments in the same row."""

    formula: Callable[..., Formula]


class RowByRow(NamedTuple):
    """A column of its own, whose `step` is given the arguments and then the neighbouring row.

    Going backward, anniversary t reads year t + 1.
    """

    step: Callable[..., Formula]
    backward: bool = False


class Lagged(NamedTuple):
    """A reference to an earlier row of the first argument. The second says how much earlier."""


class Primitive(NamedTuple):
    """A function with a signature. It returns data, or a `Value` if it has gaps of its own.

    It is given NumPy arrays of full shape, or with `scalar`, one exact combination of arguments at a time.
    A gap in an argument blanks the cell's whole result, or for the `pointwise` arguments, only that point.
    One that is linear in its first argument may have `at_issue`: a quicker way to its result's first row,
    given the subject and the same arguments. One that `takes_law` is given that first, to read constants
    from: what it reads there must rest on no fact. Without a `sheet`, what it computes from a spreadsheet's
    inputs has no formula.
    """

    parameters: Mapping[str, Type]
    result: Type
    run: Callable[..., Any]
    sheet: InPlace | RowByRow | Lagged | None = None
    notation: str = ""
    scalar: bool = False
    takes_subject: bool = False
    pointwise: tuple[int, ...] = ()
    at_issue: Callable[..., Any] | None = None
    takes_law: bool = False


Builtin: TypeAlias = Pointwise | Fold | Shift | Doubt | Primitive
