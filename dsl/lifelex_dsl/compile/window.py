"""Splits rules into what is computed once for a cell, and what is left for each of its many members.

A member has a few facts of its own, and is looked at in one year. What rests on those facts is evaluated
on a time axis of that one year. All else is computed beforehand, and is given to it.
"""

from collections.abc import Iterable, Iterator

from ..core.builtins import BUILTINS
from ..core.diagnostics import error
from ..core.operators import COMPARISONS
from ..core.registry import Doubt, Pointwise, Shift
from ..core.types import Axis, Type
from ..syntax import tree as s
from .dependencies import mentions, parts_of_name
from .law import Law

# A name, or a whole expression that `verdicts` evaluates.
Given = str | s.Expr
_WITHIN_A_YEAR = frozenset(
    name
    for name, each in BUILTINS.items()
    if isinstance(each, Pointwise | Doubt) or (isinstance(each, Shift) and each.gives is Axis.YEAR)
)


def _parts(law: Law, provision: s.Provision) -> Iterator[s.Expr | None]:
    """What judging a provision evaluates."""
    for dates in filter(None, (provision.dates, law.enacted_for.get(provision))):
        yield from (dates.subject, dates.start, dates.before)
    yield provision.applies
    if provision.unless:
        yield from (each.applies for each in law.exemptions[provision.unless.name])
    for requirement in provision.requirements:
        test = requirement.test
        is_split = isinstance(test, s.Operation) and test.operator in COMPARISONS
        yield from test.children() if is_split else [test]
        yield from (requirement.where, requirement.within)
        if isinstance(test, s.Operation) and test.operator == "one of":
            yield test.operands[0]


def rests_on(law: Law, expr: s.Expr | None, facts: frozenset[str]) -> bool:
    return any(_name_rests_on(law, each.name, facts) for each in mentions(expr))


def _name_rests_on(law: Law, name: str, facts: frozenset[str]) -> bool:
    return name in facts or not facts.isdisjoint(law.rests_on.get(name, ()))


def given_rests_on(law: Law, item: Given, facts: frozenset[str]) -> bool:
    return _name_rests_on(law, item, facts) if isinstance(item, str) else rests_on(law, item, facts)


def provision_rests_on(law: Law, name: str, facts: frozenset[str]) -> bool:
    return any(rests_on(law, part, facts) for each in law.versions_of(name) for part in _parts(law, each))


def to_be_given(
    law: Law,
    provisions: Iterable[str],
    names: Iterable[str | s.Expr],
    own: frozenset[str],
    what: str,
    only: frozenset[str] | None = None,
) -> dict[Given, Type]:
    """What the provisions and the names need, beside each member's `own` facts, looking `only` into some."""
    given: dict[Given, Type] = {}
    seen: set[str] = set()

    def whole(expr: s.Expr | None) -> None:
        if isinstance(expr, s.Name) or (expr and rests_on(law, expr, own)):
            inside(expr, frozenset())
        elif expr:
            given[expr] = law.types[expr]

    def name(word: str) -> None:
        if (only is not None and word not in only - own) or not _name_rests_on(law, word, own):
            given[word] = law.value_types[word]
        elif word not in seen:
            seen.add(word)
            for part in filter(None, parts_of_name(law, word)):
                inside(part, frozenset())

    def inside(expr: s.Expr, local: frozenset[str]) -> None:
        if isinstance(expr, s.Name):
            return None if expr.name in local else name(expr.name)
        function = law.callables.get(expr.callee.name) if isinstance(expr, s.Call) else None
        if isinstance(function, s.Function) and function.name not in seen:
            seen.add(function.name)
            inside(function.body, frozenset(each.name for each in function.parameters))
        elif not isinstance(expr, s.Literal | s.Operation) and not (
            isinstance(expr, s.Call) and (function or expr.callee.name in _WITHIN_A_YEAR)
        ):
            hint = "give it a name of its own, which rests on none of " + ", ".join(sorted(own))
            raise error(expr.span, f"{what} cannot look beyond its own year", hint)
        for child in expr.arguments if isinstance(expr, s.Call) else expr.children():
            inside(child, local)
        return None

    for provision in (each for wanted in provisions for each in law.versions_of(wanted)):
        for part in _parts(law, provision):
            whole(part)
        if provision.unless:
            name(provision.unless.name)
    for each in names:
        name(each) if isinstance(each, str) else inside(each, frozenset())
    return given
