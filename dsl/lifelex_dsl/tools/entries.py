"""Each provision of an edition as lines of text, with the jurisdiction's replacements in their places."""

from collections.abc import Iterator
from typing import NamedTuple

from ..core.diagnostics import Span
from ..syntax import tree as s
from ..trace.explanation import written
from ..trace.frames import Point
from .editions import Edition


class Line(NamedTuple):
    # Each clause after the first begins on a new line.
    text: str
    # The provision that put this here, in the place of what was written.
    replaced_by: s.Provision | None = None
    # On a parameter that keeps the model's value: why.
    remark: str = ""


class Entry(NamedTuple):
    """A provision, or a declaration that stands outside any."""

    key: str
    span: Span
    provision: s.Provision | None
    lines: list[Line]


def cells_of(row: s.Row) -> list[str]:
    """Its keys and its result, in words."""

    def words(literal: s.Literal | None, before: str = "") -> str:
        return before + written(Point(literal.value, []), literal.unit) if literal else ""

    keys = (
        f"{words(key.exactly)}{words(key.over, 'over ')} {words(key.up_to, 'up to ')}" for key in row.keys
    )
    return [*(each.strip() or "any" for each in keys), words(row.result)]


def _signature(function: s.Function | s.Table) -> str:
    parameters = ", ".join(f"{each.name}: {each.type}" for each in function.parameters)
    return f"{type(function).__name__.lower()} {function.name}({parameters}): {function.type}"


def _caption(label: str, notation: str) -> str:
    return f'"{label}"' + f' notation "{notation}"' * bool(notation)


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
            yield from (
                Line(f"  | {', '.join(keys)} -> {result}") for *keys, result in map(cells_of, declared.rows)
            )
        case s.Input():
            options = ", ".join(f'"{each}"' for each in declared.options)
            kind = f"one of {options}" if options else declared.type
            default = f" default {declared.default.span.text}" if declared.default else ""
            about = f'\nhelp "{declared.help}"' * bool(declared.help)
            label = _caption(declared.label, declared.notation)
            yield Line(f'input {declared.name}: {kind} from "{declared.key}"{default}\nlabel {label}{about}')
        case s.Definition():
            versions = edition.law.definitions[declared.name]
            own = [each for each in versions if each.definition is declared]
            for definition, provision in own or versions:
                if own or (provision and edition.has(provision) is not False):
                    text = f"{declared.name}: {declared.type} = {edition.text(definition.body)}"
                    text += _dates_of_entry(edition, provision)
                    yield Line(text, None, _remark(edition, declared.name)) if own else Line(text, provision)


def _remark(edition: Edition, name: str) -> str:
    if cited := edition.law.confirmed.get(name):
        return f"the model's value, as {cited} confirms"
    return "unread: the model's value stands in" * (name in edition.law.unread)


def _dates_of_entry(edition: Edition, source: s.Provision | None) -> str:
    """On a day that settles which entry holds, its dates are beside the point."""
    if source not in edition.law.entries or not source.dates or (edition.day and edition.has(source)):
        return ""
    return f"\n{edition.dates(source.dates)}"


def _clauses(edition: Edition, *parts: tuple[str, s.Expr | None]) -> str:
    return "\n".join(f"{word} {edition.text(expr)}" for word, expr in parts if expr)


def _member(edition: Edition, member: object) -> Iterator[Line]:
    match member:
        case s.Declaration():
            yield from _declaration(edition, member)
        case s.Replacement(target, body):
            for definition, source in edition.law.definitions[target.name]:
                is_entry = source in edition.law.entries
                if definition.body is body and not (source and is_entry and edition.has(source) is False):
                    text = f"{'set' if member.is_setting else 'replace'} {target.name} = {edition.text(body)}"
                    cite = f'\ncite "{member.cite}"' if member.cite else ""
                    yield Line(text + _dates_of_entry(edition, source) + cite + " unread" * member.unread)
        case s.ExceptionRule():
            over = f" over {', '.join(each.name for each in member.over)}" * bool(member.over)
            clauses = _clauses(edition, ("when", member.when), ("then", member.then))
            yield Line(f"exception to {member.target.name}{over}\n{clauses}")
        case s.Requirement(_, test, within, where, under, complaint, remedy):
            clauses = _clauses(
                edition, ("require", test), ("within", within), ("where", where), ("under", under)
            )
            way_out = f'\nremedy {edition.text(remedy.value)} as "{remedy.label}"' if remedy else ""
            yield Line(f'{clauses}\nelse "{complaint}"{way_out}')
        case s.Caption():
            yield Line(f"label {member.value.name} {_caption(member.text, member.notation)}")
        case s.Listing():
            names = ", ".join(each.name for each in member.values)
            yield Line(f"shows {names}\n{_clauses(edition, ('where', member.where))}".rstrip())
        case s.Figure(_, largest, value, label, where, charted):
            start = f'show {"largest " * largest}{edition.text(value)} as "{label}"{" charted" * charted}'
            yield Line(f"{start}\n{_clauses(edition, ('where', where))}".rstrip())


def _heading(edition: Edition, provision: s.Provision) -> Iterator[str]:
    if provision.listings:
        yield f'exhibit "{provision.title}"'
    if provision.groups:
        yield f"exemption of {', '.join(provision.groups)}\n{_clauses(edition, ('when', provision.applies))}"
    elif provision.applies:
        yield _clauses(edition, ("applies when", provision.applies))
    if provision.unless:
        yield f"unless {provision.unless.name}"
    if provision.audited:
        yield "audited"


def entry_of(edition: Edition, provision: s.Provision) -> Entry:
    members = [line for each in provision.members() for line in _member(edition, each)]
    lines = [*map(Line, _heading(edition, provision)), *members]
    return Entry(provision.key, provision.span, provision, lines)


def loose_entry(edition: Edition, declared: s.Declaration) -> Entry:
    return Entry(declared.name, declared.span, None, list(_declaration(edition, declared)))
