"""The columns of a spreadsheet, whose cells are compiled when first asked for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..core.formulas import UNKNOWN, Formula, constant
from ..core.types import Axis, Type
from .frames import Context, Point

# None stands for a value that no input can change.
Term = Formula | None


class Unsupported(Exception):
    """A step that rests on an input, and that no formula can express."""


def literal(point: Point) -> Formula:
    return UNKNOWN if point.gaps else constant(point.data)


class Cell(NamedTuple):
    formula: Term
    point: Point
    is_input: bool = False


@dataclass(eq=False)
class Column:
    """A series by time, or a single value at time 0."""

    title: str
    type: Type
    context: Context
    compile: Callable[[int], Cell]
    name: str | None = None
    cells: dict[int, Cell] = field(default_factory=dict)

    @property
    def times(self) -> range:
        return (
            range(1)
            if self.type.axis is Axis.NONE
            else range(self.type.axis is Axis.YEAR, self.context.years + 1)
        )

    @property
    def is_live(self) -> bool:
        return any(cell.formula or cell.is_input for cell in self.cells.values())

    def term(self, time: int) -> Term:
        time *= self.type.axis is not Axis.NONE
        if time not in self.cells:
            self.cells[time] = self.compile(time)
        cell = self.cells[time]
        return Formula(((self, time),)) if cell.formula or cell.is_input else None

    def operand(self, time: int) -> Formula:
        return self.term(time) or literal(self.cells[time].point)

    def whole(self) -> Formula:
        return Formula(((self, self.times[0]), ":", (self, self.times[-1])))
