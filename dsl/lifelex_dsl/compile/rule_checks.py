"""Type-checks each rule of a law, so that one run reports a fault in every rule that has one."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..core.diagnostics import Diagnostic, RuleError, Span, error, suggest
from ..core.types import NUMERIC, ORDERED, PLAIN, UNITS, Type
from ..syntax import tree as s
from ..syntax.lookup import overlapping_rows
from .law import Law, Rule, Typed
from .typecheck import Checker


def check_types(law: Law) -> Iterator[Diagnostic]:
    passed = _still_sound(law.precedent, law) if law.precedent else {}
    rules: list[Rule] = [each.definition for versions in law.definitions.values() for each in versions]
    for rule in (*rules, *law.callables.values(), *law.provisions):
        if (typed := passed.get(rule)) is None:
            law.types = {}
            yield from _faults(_checks_of(law, rule))
            exceptions = rule.exceptions if isinstance(rule, s.Provision) else []
            typed = Typed(law.types, [rule.name, *(each.target.name for each in exceptions)])
            law.checked_anew.append(rule)
        law.typed[rule] = typed
    law.types = _gathered(law, law.precedent)
    law.typed_in_rules = len(law.types)
    dated = [*dict.fromkeys(law.enacted_for.values()), *(each.dates for each in law.entries)]
    yield from _faults(partial(_dates, law, each) for each in dated)


def _gathered(law: Law, precedent: Law | None) -> dict[s.Expr, Type]:
    """It is quicker to amend the precedent's, unless an expression there lies in two rules."""
    types: dict[s.Expr, Type] = {}
    added = list(law.typed.values())
    if precedent and precedent.typed_in_rules == sum(len(each.types) for each in precedent.typed.values()):
        types = precedent.types.copy()
        for expr in precedent.not_taken_over_by(law):
            del types[expr]
        added = [law.typed[each] for each in law.checked_anew]
    for each in added:
        types |= each.types
    return types


def _still_sound(precedent: Law, law: Law) -> dict[Rule, Typed]:
    """The precedent's rules, but for those that use a name to which this law gives another meaning."""

    def setting(each: Law) -> object:
        return each.choices, each.vocabulary._replace(facts={}, choices={})

    if setting(precedent) != setting(law):
        return {}
    changed = {name for name, _ in precedent.value_types.items() ^ law.value_types.items()}
    changed |= {name for name, _ in precedent.callables.items() ^ law.callables.items()}
    if not changed:
        return precedent.typed
    return {rule: typed for rule, typed in precedent.typed.items() if changed.isdisjoint(typed.names)}


def _checks_of(law: Law, rule: Rule) -> list[Callable[[], None]]:
    if isinstance(rule, s.Definition):
        return [partial(_definition, law, rule)]
    if not isinstance(rule, s.Provision):
        return [partial(_callable, law, rule)]
    checks: list[Callable[[], None]] = [partial(_heading, law, rule)]
    checks += [partial(_requirement, law, each) for each in rule.requirements]
    checks += [partial(_figure, law, each) for each in rule.figures]
    return checks + [partial(_exception, law, each) for each in rule.exceptions]


def _faults(checks: Iterable[Callable[[], None]]) -> Iterator[Diagnostic]:
    for check in checks:
        try:
            check()
        except RuleError as problem:
            yield from problem.diagnostics


def _known_unit(law: Law, span: Span, declared: Type) -> None:
    units = sorted({*UNITS, *law.choices})
    if declared.unit not in units:
        hint = suggest(declared.unit, units, "the types are " + ", ".join(units))
        raise error(span, f"unknown type `{declared.unit}`", hint)


def _definition(law: Law, definition: s.Definition) -> None:
    _known_unit(law, definition.span, definition.type)
    Checker(law).expect(definition.body, definition.type)


def _callable(law: Law, function: s.Function | s.Table) -> None:
    _known_unit(law, function.span, function.type)
    local: dict[str, Type] = {}
    for parameter in function.parameters:
        _known_unit(law, parameter.span, parameter.type)
        if parameter.name in local:
            raise error(parameter.span, f"two parameters are named `{parameter.name}`", "rename one")
        local[parameter.name] = parameter.type
    if isinstance(function, s.Function):
        Checker(law, local).expect(function.body, function.type)
    else:
        _table(law, function)


def _table(law: Law, table: s.Table) -> None:
    checker = Checker(law)
    # A file's fields were read as their declared units; only choices remain to be checked.
    declared = [table.type, *(each.type for each in table.parameters)]
    for row in table.rows if table.file is None or any(t.unit in law.choices for t in declared) else []:
        if len(row.keys) != len(table.parameters):
            raise error(row.span, f"this row needs {len(table.parameters)} keys", "use `any` for a free one")
        checker.expect(row.result, table.type)
        for pattern, parameter in zip(row.keys, table.parameters, strict=True):
            if (pattern.over or pattern.up_to) and parameter.type.unit not in ORDERED:
                raise error(row.span, f"{parameter.type} has no bands", "give each value its own row")
            for key in filter(None, pattern):
                checker.expect(key, parameter.type)
    if rows := overlapping_rows(table):
        hint = "make the keys distinct: the first row never wins by coming first"
        raise error(rows[1].span, f"two rows of `{table.name}` overlap", hint, rows[0].span)


def _dates(law: Law, dates: s.Dates | None) -> None:
    for each in filter(None, dates[1:] if dates else ()):
        Checker(law).expect(each, Type("date"))


def _heading(law: Law, provision: s.Provision) -> None:
    _dates(law, provision.dates)
    if provision.applies:
        Checker(law).expect(provision.applies, Type("condition"))


def _requirement(law: Law, requirement: s.Requirement) -> None:
    checker, test = Checker(law), requirement.test
    checker.expect_unit(test, "condition")
    if requirement.where:
        checker.expect_unit(requirement.where, "condition")
    if requirement.within:
        sides = test.operands if isinstance(test, s.Operation) and test.operator in ("<=", ">=", "is") else []
        units = [law.types[side].unit for side in sides if law.types[side].unit not in PLAIN]
        if not units or units[0] not in NUMERIC:
            raise error(requirement.within.span, "`within` needs two amounts", "compare with >=, <= or `is`")
        checker.expect_unit(requirement.within, units[0])
    if requirement.remedy:
        checker.expect(requirement.remedy.value, Type(checker.type_of(requirement.remedy.value).unit))
    checker.common_axis([each for each in (test, requirement.where, requirement.within) if each])


def _figure(law: Law, figure: s.Figure) -> None:
    checker = Checker(law)
    found = checker.type_of(figure.value)
    if figure.largest and found.unit not in NUMERIC:
        raise error(figure.value.span, f"{found} has no largest", "remove `largest`")
    if figure.where:
        checker.expect(figure.where, Type("condition", found.axis))


def _exception(law: Law, rule: s.ExceptionRule) -> None:
    target = law.value_types[rule.target.name]
    Checker(law).expect(rule.when, Type("condition", target.axis))
    Checker(law).expect(rule.then, target)
