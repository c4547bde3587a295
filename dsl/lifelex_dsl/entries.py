"""Each provision of an edition as lines of text, with the jurisdiction's replacements in their places."""

from collections.abc import Iterator
from typing import NamedTuple

from . import syntax as s
from .diagnostics import Span
from .editions import Edition, without_comments


class Line(NamedTuple):
    # Each clause after the first begins on a new line.
    text: str
    # The provision that put this here, in the place of what was written.
    replaced_by: s.Provision | None = None


class Entry(NamedTuple):
    """A provision, or a declaration that stands outside any."""

    key: str
    span: Span
    provision: s.Provision | None
    lines: list[Line]


def _signature(function: s.Function | s.Table) -> str:
    parameters = ", ".join(f"{each.name}: {each.type}" for each in function.parameters)
    return f"{type(function).__name__.lower()} {function.name}({parameters}): {function.type}"


def _declaration(edition: Edition, declared: s.Declaration) -> Iterator[Line]:
    match declared:
        case s.Choice():
            yield Line(f"choice {declared.name} = " + ", ".join(f'"{each}"' for each in declared.members))
        case s.Function():
            body = edition.text(declared.body, frozenset(each.name for each in declared.parameters))
            yield Line(f"{_signature(declared)} = {body}")
        case s.Table():
            yield Line(
                _signature(declared)
                + (f' from "{declared.file}" column {declared.column}' if declared.file else "")
            )
            yield from (Line(f"  {without_comments(row.span.text)}") for row in declared.rows)
        case s.Definition():
            versions = edition.law.definitions[declared.name]
            own = [each for each in versions if each.definition is declared]
            for definition, provision in own or versions:
                if own or (provision and edition.has(provision) is not False):
                    text = f"{declared.name}: {declared.type} = {edition.text(definition.body)}"
                    yield Line(text, None if own else provision)


def _clauses(edition: Edition, *parts: tuple[str, s.Expr | None]) -> str:
    return "\n".join(f"{word} {edition.text(expr)}" for word, expr in parts if expr)


def _members(edition: Edition, provision: s.Provision) -> Iterator[tuple[Span, Line]]:
    for declared in provision.declarations:
        yield from ((declared.span, line) for line in _declaration(edition, declared))
    for target, body in provision.replacements:
        if any(each.definition.body is body for each in edition.law.definitions[target.name]):
            yield target.span, Line(f"replace {target.name} = {edition.text(body)}")
    for rule in provision.exceptions:
        over = f" over {', '.join(each.name for each in rule.over)}" * bool(rule.over)
        clauses = _clauses(edition, ("when", rule.when), ("then", rule.then))
        yield rule.span, Line(f"exception to {rule.target.name}{over}\n{clauses}")
    for each in provision.requirements:
        clauses = _clauses(
            edition,
            ("require", each.test),
            ("within", each.within),
            ("where", each.where),
            ("under", each.under),
        )
        remedy = f'\nremedy {edition.text(each.remedy.value)} as "{each.remedy.label}"' if each.remedy else ""
        yield each.span, Line(f'{clauses}\nelse "{each.complaint}"{remedy}')
    for shown in provision.figures:
        start = f'show {"largest " * shown.largest}{edition.text(shown.value)} as "{shown.label}"'
        yield (
            shown.span,
            Line(
                f"{start}{' charted' * shown.charted}\n{_clauses(edition, ('where', shown.where))}".rstrip()
            ),
        )


def _heading(edition: Edition, provision: s.Provision) -> Iterator[str]:
    if provision.groups:
        yield f"exemption of {', '.join(provision.groups)}\n{_clauses(edition, ('when', provision.applies))}"
    elif provision.applies:
        yield _clauses(edition, ("applies when", provision.applies))
    if provision.unless:
        yield f"unless {provision.unless.name}"
    if provision.audited:
        yield "audited"


def entry_of(edition: Edition, provision: s.Provision) -> Entry:
    members = sorted(_members(edition, provision), key=lambda each: each[0].start)
    lines = [*map(Line, _heading(edition, provision)), *(line for _, line in members)]
    return Entry(provision.key, provision.span, provision, lines)


def loose_entry(edition: Edition, declared: s.Declaration) -> Entry:
    return Entry(declared.name, declared.span, None, list(_declaration(edition, declared)))
