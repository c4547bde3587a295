"""What can never come into play, whatever the facts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...compile.law import Departure, Law
from ...compile.names import outranked
from ...compile.versions import are_disjoint
from ...core.diagnostics import Diagnostic
from ...syntax import tree as s
from ...syntax.walking import outermost, shape
from .conditions import Known, assuming, decide

_CHECK = "check the condition, or remove what it rules out"


def unreachable(files: Sequence[s.File], laws: Sequence[Law]) -> Iterator[Diagnostic]:
    # Only what has been through the type checker: its comparisons are of like with like.
    checked = {each for law in laws for each in law.types}
    for file in files:
        for each in file.all_declarations():
            if isinstance(each, s.Table):
                yield from _empty_bands(each) if any(each in law.callables.values() for law in laws) else ()
            elif isinstance(each, s.Definition | s.Function) and each.body in checked:
                yield from _within(each.body, ())
        for provision in file.provisions:
            if holders := [law for law in laws if provision in law.citations]:
                yield from _outside_enactments(provision, holders)
                yield from _overridden(provision, holders)
                yield from _members(provision)


def _outside_enactments(provision: s.Provision, laws: list[Law]) -> Iterator[Diagnostic]:
    dates, enacted = provision.dates, [law.enacted_for.get(provision) for law in laws]
    if dates and all(e and are_disjoint(law, dates, e) for law, e in zip(laws, enacted, strict=True)):
        message = f"no jurisdiction enacts `{provision.key}` for any of its dates"
        hint = "check these dates and those of the `enact`, or `omit` this version"
        yield Diagnostic(dates.span, message, hint, enacted[0].span if enacted[0] else None)


def _overridden(provision: s.Provision, laws: list[Law]) -> Iterator[Diagnostic]:
    for rule in provision.exceptions:
        winners = [_sure_winner(law.exceptions[rule.target.name], Departure(rule, provision)) for law in laws]
        if winners[0] and all(winners):
            message = f"this exception is never taken: `{winners[0].provision.key}` always overrides it"
            yield Diagnostic(rule.span, message, "narrow the other, or remove this one", winners[0].rule.span)


def _sure_winner(departures: list[Departure], loser: Departure) -> Departure | None:
    known = assuming(assuming((), loser.provision.applies), loser.rule.when)
    for rival in departures:
        if (
            loser.provision.name in outranked(departures, rival)
            and (not rival.provision.dates or shape(rival.provision.dates) == shape(loser.provision.dates))
            and all(decide(each, known) for each in (rival.provision.applies, rival.rule.when) if each)
        ):
            return rival
    return None


def _members(provision: s.Provision) -> Iterator[Diagnostic]:
    never = f"`{provision.key}` never applies"
    # An exemption or an exception must have a `when`, so there `true` is the way to say always.
    yield from _guard(provision.applies, (), never, may_be_true=bool(provision.groups))
    applies = assuming((), provision.applies)
    for requirement in provision.requirements:
        yield from _guard(requirement.where, applies, "this requirement is never tested")
        if decide(requirement.test, assuming(applies, requirement.where)):
            if not requirement.where or decide(requirement.where, applies) is not False:
                hint = "check it against its `where` and `applies when`, or remove it"
                yield Diagnostic(requirement.test.span, "this requirement can never fail", hint)
        else:
            yield from _within(requirement.test, ())
    for figure in provision.figures:
        yield from _guard(figure.where, applies, "this figure is never shown")
    for rule in provision.exceptions:
        yield from _guard(rule.when, applies, "this exception is never taken", may_be_true=True)
        yield from _within(rule.then, assuming((), rule.when))
    values = [[each.value for each in provision.figures], [each.body for each in provision.replacements]]
    for each in outermost(values):
        yield from _within(each, ())


def _guard(
    test: s.Expr | None, known: Known, outcome: str, may_be_true: bool = False
) -> Iterator[Diagnostic]:
    if test is None:
        return
    if decide(test, known) is False:
        yield Diagnostic(test.span, f"this is always false, so {outcome}", _CHECK)
    elif isinstance(test, s.Literal) and not may_be_true:
        yield Diagnostic(test.span, "this is always true", "remove the condition")
    else:
        yield from _within(test, ())


def _within(expr: s.Expr, known: Known) -> Iterator[Diagnostic]:
    if not isinstance(expr, s.Operation):
        if isinstance(expr, s.Call) and expr.where:
            yield from _guard(expr.where, (), "nothing is counted")
        # What is known holds for one year and one subject, and anything but an operator may look at others.
        for each in expr.children():
            if not (isinstance(expr, s.Call) and each is expr.where):
                yield from _within(each, ())
    elif expr.operator == "if":
        test, then, otherwise = expr.operands
        if (found := decide(test, known)) is None:
            yield from _within(test, known)
            yield from _within(then, assuming(known, test))
            yield from _within(otherwise, assuming(known, test, False))
        else:
            message = f"this branch is never taken: its `if` is always {str(found).lower()} here"
            yield Diagnostic((otherwise if found else then).span, message, _CHECK, test.span)
    elif (found := decide(expr)) is not None:
        yield Diagnostic(expr.span, f"this is always {str(found).lower()}", "check it, or write that instead")
    else:
        for each in expr.operands:
            yield from _within(each, known)


def _empty_bands(table: s.Table) -> Iterator[Diagnostic]:
    for row in table.rows:
        for key in row.keys:
            if key.over and key.up_to and Fraction(key.over.value) >= Fraction(key.up_to.value):
                yield Diagnostic(row.span, "no key lies in this band", "write the lower end first")
