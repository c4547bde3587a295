"""Decides a condition from its wording and from the conditions around it, where that is enough."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from ...core.operators import COMPARISONS
from ...syntax import tree as s
from ...syntax.walking import shape

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "is": "is not", "is not": "is"}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Claim(NamedTuple):
    """That an expression compares so with a constant. Any other condition `is` true, or false."""

    subject: Hashable
    operator: str
    value: Any


Known = tuple[Claim, ...]


def assuming(known: Known, condition: s.Expr | None, holds: bool = True) -> Known:
    match condition:
        case None:
            return known
        case s.Operation(operator="not", operands=[inner]):
            return assuming(known, inner, not holds)
        case s.Operation(operator=word, operands=[left, right]) if word == ("and" if holds else "or"):
            return assuming(assuming(known, left, holds), right, holds)
    return (*known, _claim(condition, holds))


def decide(condition: s.Expr, known: Known = ()) -> bool | None:
    """None if it could go either way."""
    match condition:
        case s.Literal(value=bool() as value):
            return value
        case s.Operation(operator="not", operands=[inner]):
            found = decide(inner, known)
            return None if found is None else not found
        case s.Operation(operator="and" | "or" as word, operands=[left, right]):
            decisive = word == "or"
            sides = {decide(left, known), decide(right, assuming(known, left, not decisive))}
            if decisive in sides:
                return decisive
            if None not in sides:
                return not decisive
        case s.Operation(operator=word, operands=[left, right]) if word in COMPARISONS:
            if isinstance(left, s.Literal) and isinstance(right, s.Literal):
                return bool(COMPARISONS[word](left.value, right.value))
            if shape(left) == shape(right):
                return bool(COMPARISONS[word](0, 0))
    for holds in (True, False) if known else ():
        denial = _claim(condition, not holds)
        if any(_excludes(each, denial) for each in known):
            return holds
    return None


def _claim(condition: s.Expr, holds: bool) -> Claim:
    match condition:
        case s.Operation(operator=word, operands=[left, right]) if word in COMPARISONS:
            word = word if holds else _OPPOSITE[word]
            if isinstance(right, s.Literal):
                return Claim(shape(left), word, right.value)
            if isinstance(left, s.Literal):
                return Claim(shape(right), _MIRRORED.get(word, word), left.value)
            # Their difference compares so with zero.
            return Claim(shape([left, right]), word, 0)
    return Claim(shape(condition), "is", holds)


def _excludes(one: Claim, other: Claim) -> bool:
    if one.subject != other.subject:
        return False
    for first, second in ((one, other), (other, one)):
        if first.operator == "is":
            return not COMPARISONS[second.operator](first.value, second.value)
        if first.operator[0] == ">" and second.operator[0] == "<":
            touch = first.operator == ">=" and second.operator == "<="
            return bool(first.value > second.value if touch else first.value >= second.value)
    return False
