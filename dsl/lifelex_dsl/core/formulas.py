"""Spreadsheet formulas whose cell references are settled only once the sheet is laid out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

_SYMBOLS = {"is": "=", "is not": "<>"}
_PRECEDENCE = {"+": 2, "-": 2, "*": 3, "/": 3}
_ATOM = 9


@dataclass(frozen=True)
class Formula:
    """Text, and references as (column, time)."""

    parts: tuple[Any, ...]
    precedence: int = _ATOM

    @property
    def columns(self) -> list[Any]:
        return [part[0] for part in self.parts if isinstance(part, tuple)]

    def text(self, address: Callable[[Any, int], str]) -> str:
        return "".join(part if isinstance(part, str) else address(*part) for part in self.parts)


ZERO, ONE, TRUE, FALSE, UNKNOWN = (Formula((each,)) for each in ("0", "1", "TRUE", "FALSE", "NA()"))


def constant(data: Any) -> Formula:
    if isinstance(data, bool):
        return TRUE if data else FALSE
    if isinstance(data, str):
        return Formula(('"' + data.replace('"', '""') + '"',))
    return Formula((f"{float(data):.15g}".upper(),), _ATOM if data >= 0 else 0)


def call(name: str, *arguments: Formula) -> Formula:
    if name == "IF" and arguments[0] in (TRUE, FALSE):
        return arguments[1 if arguments[0] == TRUE else 2]
    parts = [part for each in arguments for part in (",", *each.parts)]
    return Formula((f"{name}(", *parts[1:], ")"))


def infix(operator: str, operands: Sequence[Formula]) -> Formula:
    if operator == "negative":
        operator, operands = "*", [Formula(("-1",), 0), *operands]
    if operator in ("+", "*"):
        neutral = ("0",) if operator == "+" else ("1",)
        if operator == "*" and any(each.parts == ("0",) for each in operands):
            return Formula(("0",))
        operands = [each for each in operands if each.parts != neutral] or operands[:1]
    if len(operands) == 1 or (operator == "-" and operands[1].parts == ("0",)):
        return operands[0]
    level, parts = _PRECEDENCE.get(operator, 1), []
    for position, each in enumerate(operands):
        bare = each.precedence > level or (each.precedence == level > 1 and position == 0)
        parts += [_SYMBOLS.get(operator, operator), *(each.parts if bare else ("(", *each.parts, ")"))]
    return Formula(tuple(parts[1:]), level)


def rounding(upward: bool, by_half: bool, value: Formula, step: Formula) -> Formula:
    """INT rounds down, so rounding up is done on the negative. The margin is the evaluator's."""
    steps = infix("/", [infix("negative", [value]) if upward else value, step])
    whole = call("INT", infix("+", [steps, Formula(("0.500000001" if by_half else "1E-09",))]))
    return infix("*", [infix("negative", [whole]) if upward else whole, step])
