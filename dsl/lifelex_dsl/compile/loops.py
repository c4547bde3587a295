"""Finds the names that each recurrence runs through, and checks that they can go one year at a time."""

from collections.abc import Iterator

from ..core.diagnostics import Diagnostic, RuleError
from .dependencies import mentions
from .law import Law, Loop
from .window import to_be_given


def check_loops(law: Law) -> Iterator[Diagnostic]:
    for name, recurrence in law.recurrences.items():
        if len(law.definitions[name]) > 1 or name in law.exceptions:
            hint = "give its yearly step a name, and vary that"
            yield Diagnostic(
                recurrence.span, f"`{name}` goes year by year, so it has no versions or exceptions", hint
            )
        members = frozenset(
            {name, *(each for each in law.rests_on[name] if name in law.rests_on.get(each, ()))}
        )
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
