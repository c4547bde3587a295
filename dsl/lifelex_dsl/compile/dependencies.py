"""Which names each name rests on, and the cycles that would make it rest on itself."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import filterfalse

from ..core.diagnostics import Diagnostic
from ..syntax import tree as s
from .closure import Closure
from .law import Law, Needs


def opened_name(expr: s.Expr | None) -> s.Name | None:
    """The `x` of `at_start(x)`."""
    match expr:
        case s.Call(callee=s.Name(name="at_start"), arguments=[s.Name() as name]):
            return name
    return None


def mentions(
    expr: s.Expr | None, local: frozenset[str] = frozenset(), past: Container[str] = (), tried: str = ""
) -> Iterator[s.Name]:
    """The names that an expression needs of its own subject, but for those of the `past` at a year's start.

    What it asks of a related subject is left out: relations come to an end, so they close no cycle.
    So is what it asks while it supposes a value for the name that is `tried`.
    """
    if isinstance(expr, s.Name):
        if expr.name not in local:
            yield expr
    elif isinstance(expr, s.Operation):
        # Most of the law is operators on names and numbers, which are spared a call each.
        for operand in expr.operands:
            if type(operand) is s.Name:
                if operand.name not in local:
                    yield operand
            elif type(operand) is not s.Literal:
                yield from mentions(operand, local, past, tried)
    elif isinstance(expr, s.Repeat):
        for part in (expr.first, expr.last, expr.initial):
            yield from mentions(part, local, past, tried)
        yield from mentions(expr.step, local | {expr.counter, expr.carried}, past, tried)
    elif tried and isinstance(expr, s.Supposing) and any(each.name == tried for each in expr.names):
        for value in expr.values:
            yield from mentions(value, local, past, tried)
    elif past and (name := opened_name(expr)) and name.name in past:
        return
    elif expr is not None and not isinstance(expr, s.Related):
        for child in expr.children():
            yield from mentions(child, local, past, tried)


def _dates(provision: s.Provision | None) -> list[s.Expr | None]:
    dates = provision.dates if provision else None
    return [dates.subject, dates.start, dates.before] if dates else []


def parts_of_name(law: Law, name: str) -> list[s.Expr | None]:
    """Every expression that finding a name's value may evaluate."""
    parts: list[s.Expr | None] = []
    for definition, owner in law.definitions.get(name, ()):
        parts.append(definition.body)
        if owner and owner.dates:
            parts += _dates(owner)
    for rule, provision in law.exceptions.get(name, ()):
        parts += [rule.when, rule.then, provision.applies, *_dates(provision)]
    for exemption in law.exemptions.get(name, ()):
        parts.append(exemption.applies)
    return parts


def written_for(law: Law, name: str) -> list[s.Expr]:
    """A function's body, or the parts of any other name."""
    function = law.callables.get(name)
    return (
        [function.body] if isinstance(function, s.Function) else list(filter(None, parts_of_name(law, name)))
    )


def names_behind(law: Law, exprs: Iterable[s.Expr]) -> set[str]:
    """Every name that these may come to need, of any subject."""

    def names_in(parts: Iterable[s.Expr]) -> list[str]:
        return [name for each in parts for name in each.names_within()]

    return reached(names_in(exprs), lambda name: names_in(written_for(law, name)))


def _needs(law: Law, precedent: Law | None) -> dict[str, Needs]:
    def of(name: str) -> Needs:
        function = law.callables.get(name)
        parameters = function.parameters if isinstance(function, s.Function) else []
        local = frozenset(each.name for each in parameters)
        return {each.name: each for part in written_for(law, name) for each in mentions(part, local)}

    names = [*law.definitions, *law.exemptions, *law.callables]
    if precedent is None:
        return {name: of(name) for name in names}
    differing = {
        name for pair in zip(_sources(law), _sources(precedent), strict=True) for name in _unlike(*pair)
    }
    return {name: of(name) if name in differing else precedent.needs[name] for name in names}


def _sources(law: Law) -> list[Mapping[str, object]]:
    """All that `written_for` reads."""
    return [law.definitions, law.exceptions, law.exemptions, law.callables]


def _unlike(one: Mapping[str, object], other: Mapping[str, object]) -> list[str]:
    return [*(name for name, each in one.items() if other.get(name) != each), *filterfalse(one.get, other)]


def _of_this_year(law: Law, direct: dict[str, Needs]) -> dict[str, Needs]:
    """No cycle is closed by reading a recurrence at the year's start, or by trying a value for oneself."""
    return direct | {
        name: {
            each.name: each
            for part in parts_of_name(law, name)
            for each in mentions(part, past=law.recurrences, tried=name)
        }
        for name, names in direct.items()
        if name in law.definitions and (name in names or not law.recurrences.keys().isdisjoint(names))
    }


def written_otherwise(law: Law, precedent: Law | None) -> list[str]:
    known = precedent.needs if precedent else {}
    return [name for name, each in law.needs.items() if each is not known.get(name)]


def _newly_needed(law: Law, precedent: Law) -> Iterator[str]:
    """The precedent has no cycle, so any here runs through one of these."""
    for name in written_otherwise(law, precedent):
        before = precedent.needs.get(name, {})
        # It may have read a recurrence only at the year's start.
        yield from (each for each in law.needs[name] if each not in before or each in law.recurrences)


def check_dependencies(law: Law) -> Iterator[Diagnostic]:
    precedent = law.precedent
    law.recurrences = {
        name: each.body
        for name, versions in law.definitions.items()
        for each, _ in versions
        if isinstance(each.body, s.Recurrence)
    }
    if precedent and precedent.recurrences.keys() != law.recurrences.keys():
        precedent = None
    law.needs = direct = _needs(law, precedent)
    law.rests_on = Closure(direct, precedent.rests_on if precedent else None)
    if precedent:
        behind = reached(_newly_needed(law, precedent), lambda name: direct.get(name, ()))
        direct = {name: each for name, each in direct.items() if name in behind}
    present = _of_this_year(law, direct)
    try:
        TopologicalSorter(present).prepare()
    except CycleError as problem:
        cycle = problem.args[1][::-1]
        message = f"`{cycle[0]}` depends on itself, in a cycle: " + " -> ".join(cycle)
        hint = "solve the equation for one of these names, and define it without the others"
        if recurrent := next((each for each in cycle if each in law.recurrences), None):
            hint = f"within its own year, only `at_start({recurrent})` is known"
        other = present[cycle[-2]][cycle[-1]].span if len(cycle) > 2 else None
        yield Diagnostic(present[cycle[0]][cycle[1]].span, message, hint, other)


def reached(start: Iterable[str], step: Callable[[str], Iterable[str]]) -> set[str]:
    """These names, and all that any number of steps lead to."""
    found: set[str] = set()
    new = set(start)
    while new:
        found |= new
        new = {each for name in new for each in step(name)} - found
    return found
