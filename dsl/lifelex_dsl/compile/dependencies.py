"""Which names each name rests on, and the cycles that would make it rest on itself."""

from collections.abc import Callable, Container, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter

from ..core.diagnostics import Diagnostic
from ..syntax import tree as s
from .law import Law


def opened_name(expr: s.Expr | None) -> s.Name | None:
    """The `x` of `at_start(x)`."""
    match expr:
        case s.Call(callee=s.Name(name="at_start"), arguments=[s.Name() as name]):
            return name
    return None


def mentions(
    expr: s.Expr | None, local: frozenset[str] = frozenset(), past: Container[str] = ()
) -> Iterator[s.Name]:
    """The names that an expression needs of its own subject, but for those of the `past` at a year's start.

    What it asks of a related subject is left out: relations come to an end, so they close no cycle.
    """
    if isinstance(expr, s.Name):
        if expr.name not in local:
            yield expr
    elif isinstance(expr, s.Repeat):
        for part in (expr.first, expr.last, expr.initial):
            yield from mentions(part, local, past)
        yield from mentions(expr.step, local | {expr.counter, expr.carried}, past)
    elif past and (name := opened_name(expr)) and name.name in past:
        return
    elif expr is not None and not isinstance(expr, s.Related):
        for child in expr.children():
            yield from mentions(child, local, past)


def _dates(provision: s.Provision | None) -> list[s.Expr | None]:
    dates = provision.dates if provision else None
    return [dates.subject, dates.start, dates.before] if dates else []


def parts_of_name(law: Law, name: str) -> list[s.Expr | None]:
    """Every expression that finding a name's value may evaluate."""
    parts = [part for each, owner in law.definitions.get(name, []) for part in (each.body, *_dates(owner))]
    for rule, provision in law.exceptions.get(name, []):
        parts += [rule.when, rule.then, provision.applies, *_dates(provision)]
    return parts + [each.applies for each in law.exemptions.get(name, [])]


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


def _direct_mentions(law: Law) -> dict[str, dict[str, s.Name]]:
    direct = {
        name: {each.name: each for part in parts_of_name(law, name) for each in mentions(part)}
        for name in (*law.definitions, *law.exemptions)
    }
    for name, function in law.callables.items():
        if isinstance(function, s.Function):
            local = frozenset(each.name for each in function.parameters)
            direct[name] = {each.name: each for each in mentions(function.body, local)}
    return direct


def _of_this_year(law: Law, direct: dict[str, dict[str, s.Name]]) -> dict[str, dict[str, s.Name]]:
    """A definition may read a recurrence at the year's start without closing a cycle."""
    return direct | {
        name: {
            each.name: each
            for part in parts_of_name(law, name)
            for each in mentions(part, past=law.recurrences)
        }
        for name in law.definitions
        if not law.recurrences.keys().isdisjoint(direct[name])
    }


def check_dependencies(law: Law) -> Iterator[Diagnostic]:
    law.recurrences = {
        name: each.body
        for name, versions in law.definitions.items()
        for each, _ in versions
        if isinstance(each.body, s.Recurrence)
    }
    direct = _direct_mentions(law)
    present = _of_this_year(law, direct)
    try:
        order = list(TopologicalSorter(present).static_order())
    except CycleError as problem:
        cycle = problem.args[1][::-1]
        message = f"`{cycle[0]}` depends on itself, in a cycle: " + " -> ".join(cycle)
        hint = "solve the equation for one of these names, and define it without the others"
        if recurrent := next((each for each in cycle if each in law.recurrences), None):
            hint = f"within its own year, only `at_start({recurrent})` is known"
        other = present[cycle[-2]][cycle[-1]].span if len(cycle) > 2 else None
        yield Diagnostic(present[cycle[0]][cycle[1]].span, message, hint, other)
        return
    for name in law.recurrences:
        law.rests_on[name] = frozenset(reached(direct[name], lambda each: direct.get(each, ())))
    for name in (each for each in order if each not in law.recurrences):
        needs = direct.get(name, {})
        law.rests_on[name] = frozenset(needs).union(*(law.rests_on.get(each, ()) for each in needs))


def reached(start: Iterable[str], step: Callable[[str], Iterable[str]]) -> set[str]:
    """These names, and all that any number of steps lead to."""
    found: set[str] = set()
    new = set(start)
    while new:
        found |= new
        new = {each for name in new for each in step(name)} - found
    return found
