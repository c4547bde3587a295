"""Finds the names that each recurrence runs through, and checks that they can go one year at a time."""

from collections.abc import Iterator

from ..core.diagnostics import Diagnostic, RuleError
from .dependencies import mentions, reached, written_otherwise
from .law import Law, Loop
from .window import to_be_given


def _members(law: Law, name: str) -> frozenset[str]:
    """It, and the names that it rests on and that rest on it."""
    if found := next((each.members for each in law.loops.values() if name in each.members), None):
        return found
    users: dict[str, list[str]] = {}
    for each in law.needs.keys() & law.rests_on[name]:
        for used in law.needs[each]:
            users.setdefault(used, []).append(each)
    return frozenset(reached([name], lambda each: users.get(each, ())))


def _bears_on(law: Law, name: str, other: str) -> bool:
    """Whether the other name lies in the recurrence's loop, or is a function that its step may call."""
    return (other in law.callables or name in law.rests_on[other]) and other in law.rests_on[name]


def check_loops(law: Law) -> Iterator[Diagnostic]:
    precedent = law.precedent
    fresh = written_otherwise(law, precedent)
    known = precedent.loops if precedent else {}
    near = [
        each
        for each in (fresh if known else ())
        if each in law.callables or not law.rests_on[each].isdisjoint(law.recurrences)
    ]
    for name, recurrence in law.recurrences.items():
        loop = known.get(name)
        if loop and loop.members.isdisjoint(fresh) and not any(_bears_on(law, name, each) for each in near):
            law.loops[name] = loop
            continue
        if len(law.definitions[name]) > 1 or name in law.exceptions:
            hint = "give its yearly step a name, and vary that"
            yield Diagnostic(
                recurrence.span, f"`{name}` goes year by year, so it has no versions or exceptions", hint
            )
        members = _members(law, name)
        for each in mentions(recurrence.first):
            if each.name in members:
                message = f"`{each.name}` rests on `{name}`, so it cannot give its value at issue"
                yield Diagnostic(each.span, message, "start from a value that is known beforehand")
        states = tuple(sorted(members & law.recurrences.keys()))
        law.loops[name] = Loop(states, members)
        try:
            to_be_given(
                law, [], [recurrence.step], frozenset(states), f"the yearly step of `{name}`", members
            )
        except RuleError as problem:
            yield from problem.diagnostics
