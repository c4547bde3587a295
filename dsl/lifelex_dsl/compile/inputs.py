"""The facts that rule files ask of the host, and the labels and exhibits that present values."""

from collections.abc import Iterator

from ..core.diagnostics import Diagnostic, RuleError, suggest
from ..core.types import GENERIC, UNITS, Axis, Type
from ..syntax import tree as s
from .law import Law
from .typecheck import Checker

_SERIES_UNITS = ("money", "rate", "number")


def input_problem(declared: s.Input, is_choice: bool) -> Diagnostic | None:
    """What is wrong with it under any jurisdiction. `is_choice` tells whether its type names a choice."""
    unit, units = declared.type.unit, sorted(UNITS - {GENERIC})
    if not (is_choice or unit in units):
        hint = suggest(unit, units, f'the types are {", ".join(units)}, a choice, or `one of "a", "b"`')
        return Diagnostic(declared.span, f"an input cannot be of type `{unit}`", hint)
    if declared.type.axis is not Axis.NONE and unit not in _SERIES_UNITS:
        hint = f"a schedule holds {', '.join(_SERIES_UNITS)}"
        return Diagnostic(declared.span, f"an input cannot be {declared.type}", hint)
    return None


def check_inputs(law: Law) -> Iterator[Diagnostic]:
    for name, declared in law.inputs.items():
        if problem := input_problem(declared, law.value_types[name].unit in law.choices):
            yield problem


def check_defaults(law: Law) -> Iterator[Diagnostic]:
    for name, declared in law.inputs.items():
        if declared.default:
            yield from _mismatch(law, declared.default, Type(law.value_types[name].unit))


def check_exhibits(law: Law) -> Iterator[Diagnostic]:
    """A label from a higher layer takes the place of one beneath."""
    heights: dict[str, int] = {}
    for provision in sorted(law.provisions, key=law.layer_of):
        for label in provision.labels:
            name, height = label.value.name, law.layer_of(provision)
            yield from _not_a_value(law, label.value)
            if heights.get(name) == height:
                yield Diagnostic(label.span, f"`{name}` has two labels", "keep one", law.labels[name].span)
            law.labels[name], heights[name] = label, height
        for listing in provision.listings:
            for value in listing.values:
                yield from _not_a_value(law, value)
            if listing.where:
                yield from _mismatch(law, listing.where, Type("condition"))


def _not_a_value(law: Law, name: s.Name) -> Iterator[Diagnostic]:
    if name.name not in law.value_types:
        hint = suggest(name.name, law.value_types, "name a definition, an input or a fact")
        yield Diagnostic(name.span, f"no value is named `{name.name}`", hint)


def _mismatch(law: Law, expr: s.Expr, kind: Type) -> Iterator[Diagnostic]:
    try:
        Checker(law).expect(expr, kind)
    except RuleError as problem:
        yield from problem.diagnostics
