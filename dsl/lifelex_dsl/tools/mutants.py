"""The small changes to a rule that its examples should notice: one for each constant, date and operator."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ..compile.dependencies import reached, written_for
from ..compile.law import Law
from ..core.builtins import UNDECIDED_FORMS
from ..core.diagnostics import Span
from ..core.types import MEASURES, Type
from ..syntax import tree as s
from ..syntax.lookup import find_row
from ..syntax.walking import outermost, rules_in

KINDS = ("constant", "date", "comparison", "operator")
_AT_THE_BOUND = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "is": "is not", "is not": "is"}
_OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*", "and": "or", "or": "and"}
_FUNCTION_PAIRS = [
    ("min", "max"),
    ("largest", "smallest"),
    ("all", "any"),
    ("round_up", "round_down"),
    ("round_half_up", "round_half_down"),
]
_OTHER_FUNCTION = {one: other for pair in _FUNCTION_PAIRS for one, other in (pair, pair[::-1])}
# Only values of these units can be made to fall exactly on a bound, whatever formula gives them.
_COUNTED = frozenset({"date", "age", "years", "months", "days"})


class Mutant(NamedTuple):
    kind: str
    span: Span
    change: str
    # The node, and the new values of its fields.
    node: s.Expr
    fields: dict[str, Any]
    # What must be evaluated for the change to matter, and the whole expression or table that holds it.
    site: s.Expr | s.Table
    whole: s.Expr | s.Table

    @contextmanager
    def made(self, laws: Iterable[Law]) -> Iterator[None]:
        before = {name: getattr(self.node, name) for name in self.fields}
        self._set(self.fields, laws)
        try:
            yield
        finally:
            self._set(before, laws)

    def _set(self, fields: dict[str, Any], laws: Iterable[Law]) -> None:
        vars(self.node).update(fields)
        if isinstance(self.whole, s.Table):
            find_row.cache_clear()
            return
        parts = list(self.whole.walk())
        for law in laws:
            for each in parts:
                law.compiled.pop(each, None)


class Dependents:
    """Finds the names of a law whose values a mutant may change."""

    def __init__(self, law: Law) -> None:
        self._users: dict[object, set[str]] = {}
        for name in (*law.definitions, *law.exemptions, *law.callables):
            self._users.setdefault(law.callables.get(name), set()).add(name)
            for whole in written_for(law, name):
                for part in (whole, *whole.names_within()):
                    self._users.setdefault(part, set()).add(name)

    def of(self, whole: s.Expr | s.Table) -> set[str]:
        return reached(self._users.get(whole, ()), lambda name: self._users.get(name, ()))


def mutants_of(file: s.File, types: Mapping[s.Expr, Type]) -> list[Mutant]:
    """The rows of a CSV file are published data, and are left alone."""
    tests = {each.test: each for provision in file.provisions for each in provision.requirements}
    # An exhibit decides no value and no finding, so no example could catch a change to it.
    shown = set(outermost([each for each in file.provisions if each.listings]))
    wholes = (each for each in outermost(rules_in(file)) if each not in shown)
    found = [each for whole in wholes for each in _within(whole, whole, types, tests)]
    for table in (each for each in file.all_declarations() if isinstance(each, s.Table) and not each.file):
        literals = [each for row in table.rows for part in (*row.keys, [row.result]) for each in part if each]
        found += [_of_literal(each)._replace(site=table, whole=table) for each in literals]
    return sorted(found, key=lambda each: each.span.start)


def _within(
    expr: s.Expr, whole: s.Expr, types: Mapping[s.Expr, Type], tests: Mapping[s.Expr, s.Requirement]
) -> Iterator[Mutant]:
    found, children = None, list(expr.children())
    match expr:
        case s.Call(callee=s.Name(name=name)) if name in UNDECIDED_FORMS:
            return
        case s.Index() if expr.position.span == expr.span:
            children = [expr.series]  # `at issue` has no constant written
        case s.Literal():
            found = _of_literal(expr)
        case s.Call(callee=callee) | s.Related(reducer=s.Name() as callee) if callee.name in _OTHER_FUNCTION:
            other = _OTHER_FUNCTION[callee.name]
            found = Mutant(
                "operator", callee.span, _becomes(callee.name, other), callee, {"name": other}, expr, expr
            )
        case s.Operation() if expr in types:
            found = _of_operation(expr, types, tests.get(expr))
    if found:
        yield found._replace(whole=whole)
    for child in children:
        yield from _within(child, whole, types, tests)


def _becomes(old: str, new: str) -> str:
    return f"`{old}` to `{new}`"


def _of_literal(literal: s.Literal) -> Mutant:
    """A date moves a day, and a number by one in the last digit written."""
    old, value = literal.span.text, literal.value
    changed: s.Constant
    if isinstance(value, bool):
        changed, new = not value, str(not value).lower()
    elif isinstance(value, str):
        changed, new = f"not {value}", f'"not {value}"'
    elif literal.unit == "date":
        changed = int(value) + (1 if value < datetime.date.max.toordinal() else -1)
        new = datetime.date.fromordinal(changed).isoformat()
    else:
        digits = old.strip("adeghmnorsty% ")
        step = Decimal(1).scaleb(-len(digits.partition(".")[2]))
        changed = value + Fraction(step) / (100 if literal.unit == "rate" else 1)
        new = old.replace(digits, f"{Decimal(digits) + step:f}")
    kind = "date" if literal.unit == "date" else "constant"
    return Mutant(kind, literal.span, _becomes(old, new), literal, {"value": changed}, literal, literal)


def _of_operation(
    expr: s.Operation, types: Mapping[s.Expr, Type], requirement: s.Requirement | None
) -> Mutant | None:
    symbol, operands = expr.operator, expr.operands
    if symbol in ("not", "negative"):
        word = "not" if symbol == "not" else "-"
        span = expr.span._replace(end=expr.span.start + len(word))
        fields = {"operator": "otherwise", "operands": operands * 2}
        return Mutant("operator", span, f"`{word}` left out", expr, fields, expr, expr)
    if symbol not in _REVERSED and symbol not in _OPPOSITES:
        return None
    left, right = operands
    start = expr.span.source.text.find(symbol.split()[0], left.span.end)
    span, units = Span(expr.span.source, start, start + len(symbol)), [types[each].unit for each in operands]
    if symbol in _REVERSED:
        is_exact = _COUNTED.intersection(units) or (
            "money" not in units and (requirement or any(isinstance(each, s.Literal) for each in operands))
        )
        moves = symbol in _AT_THE_BOUND and is_exact and not (requirement and requirement.within)
        other = (_AT_THE_BOUND if moves else _REVERSED)[symbol]
        # A requirement's sides are evaluated apart.
        return Mutant("comparison", span, _becomes(symbol, other), expr, {"operator": other}, left, expr)
    other = _OPPOSITES[symbol]
    if (symbol, *units) == ("-", "age", "age") or (symbol == "/" and units[1] in MEASURES):
        return Mutant(
            "operator",
            span,
            f"the sides of `{symbol}` swapped",
            expr,
            {"operands": [right, left]},
            expr,
            expr,
        )
    if (symbol == "*" and units[1] in MEASURES) or (symbol == "+" and units[1] == "age"):
        change = f"`a {symbol} b` to `b {other} a`"
        return Mutant(
            "operator", span, change, expr, {"operator": other, "operands": [right, left]}, expr, expr
        )
    return Mutant("operator", span, _becomes(symbol, other), expr, {"operator": other}, expr, expr)
