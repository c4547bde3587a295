"""Lark's parse tree to the syntax tree: one method for each rule of the grammar."""

import datetime
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeVar

from lark import Token, Transformer, v_args
from lark.tree import Meta

from ..core.diagnostics import Source, Span, error
from ..core.types import BARE, PLAIN, ZERO_OR_ONE, Axis, Type
from . import tree as s

T = TypeVar("T")


def _only(kind: type[T], items: Iterable[object]) -> list[T]:
    """A line that says several things at once is a list of them."""
    singly = (each for item in items for each in (item if isinstance(item, list) else [item]))
    return [each for each in singly if isinstance(each, kind)]


def _unquoted(token: str) -> str:
    return token[1:-1]


def _measure(unit: str) -> Callable[["_Places", Meta, Token], s.Literal]:
    def build(self: "_Places", meta: Meta, digits: Token) -> s.Literal:
        return s.Literal(self.span(meta), Fraction(str(digits)), unit)

    return build


class _Places(Transformer[Token, Any]):
    def __init__(self, source: Source) -> None:
        super().__init__(visit_tokens=False)
        self._source = source

    def span(self, place: Meta | Token) -> Span:
        return Span(self._source, place.start_pos or 0, place.end_pos or 0)

    def inside(self, block: Token) -> Span:
        whole = self.span(block)
        return Span(self._source, whole.start + 3, whole.end - 3)


@v_args(inline=True, meta=True)
class _Expressions(_Places):
    def name(self, meta: Meta, token: Token) -> s.Name:
        return s.Name(self.span(token), str(token))

    def number(self, meta: Meta, digits: Token) -> s.Literal:
        value = Fraction(str(digits))
        return s.Literal(self.span(meta), value, ZERO_OR_ONE if value in (0, 1) else BARE)

    def negative_literal(self, meta: Meta, number: s.Literal) -> s.Literal:
        return s.Literal(
            self.span(meta), -Fraction(number.value), BARE if number.unit in PLAIN else number.unit
        )

    def percent(self, meta: Meta, digits: Token) -> s.Literal:
        return s.Literal(self.span(meta), Fraction(str(digits)) / 100, "rate")

    def date(self, meta: Meta, token: Token) -> s.Literal:
        try:
            return s.Literal(self.span(meta), datetime.date.fromisoformat(token).toordinal(), "date")
        except ValueError:
            raise error(self.span(meta), f"{token} is not a date", "write year-month-day") from None

    def text(self, meta: Meta, token: Token) -> s.Literal:
        return s.Literal(self.span(meta), _unquoted(token), "text")

    def truth(self, meta: Meta, token: Token) -> s.Literal:
        return s.Literal(self.span(meta), token == "true", "condition")

    def binary(self, meta: Meta, left: s.Expr, operator: Token, right: s.Expr) -> s.Expr:
        return s.Operation(self.span(meta), str(operator), [left, right])

    def unary(self, meta: Meta, operator: Token, operand: s.Expr) -> s.Expr:
        return s.Operation(self.span(meta), "negative" if operator == "-" else "not", [operand])

    def differs(self, meta: Meta, left: s.Expr, _is: Token, _not: Token, right: s.Expr) -> s.Expr:
        return s.Operation(self.span(meta), "is not", [left, right])

    def one_of(self, meta: Meta, value: s.Expr, _is: Token, *options: s.Expr) -> s.Expr:
        return s.Operation(self.span(meta), "one of", [value, *options])

    def given(self, meta: Meta, value: s.Expr, _is: Token) -> s.Expr:
        return s.Operation(self.span(meta), "given", [value])

    def conditional(self, meta: Meta, *operands: s.Expr) -> s.Expr:
        return s.Operation(self.span(meta), "if", list(operands))

    def at_issue(self, meta: Meta, series: s.Expr) -> s.Expr:
        span = self.span(meta)
        return s.Index(span, series, Axis.ANNIVERSARY, s.Literal(span, 0, "years"))

    def at_anniversary(self, meta: Meta, series: s.Expr, position: s.Expr) -> s.Expr:
        return s.Index(self.span(meta), series, Axis.ANNIVERSARY, position)

    def in_year(self, meta: Meta, series: s.Expr, position: s.Expr) -> s.Expr:
        return s.Index(self.span(meta), series, Axis.YEAR, position)

    def of_related(self, meta: Meta, body: s.Expr, relation: s.Name) -> s.Expr:
        return s.Related(self.span(meta), body, relation)

    def for_each(self, meta: Meta, reducer: s.Name, body: s.Expr, relation: s.Name) -> s.Expr:
        return s.Related(self.span(meta), body, relation, reducer)

    def call(self, meta: Meta, callee: s.Name, *given: s.Expr | tuple[s.Name, s.Expr]) -> s.Expr:
        arguments, labels = [], []
        for each in given:
            if isinstance(each, tuple):
                labels.append(s.Label(each[0].span, each[0].name))
            elif labels:
                hint = "name it too, or put it before those that are named"
                raise error(each.span, "an argument without a name follows one that has a name", hint)
            arguments.append(each[1] if isinstance(each, tuple) else each)
        return s.Call(self.span(meta), callee, arguments, None, tuple(labels))

    def field(self, meta: Meta, record: s.Name, field: Token) -> s.Expr:
        return s.Field(self.span(meta), record, str(field))

    def filtered(self, meta: Meta, callee: s.Name, series: s.Expr, where: s.Expr) -> s.Expr:
        return s.Call(self.span(meta), callee, [series], where)

    def binding(self, meta: Meta, name: s.Name, value: s.Expr) -> tuple[s.Name, s.Expr]:
        return name, value

    def supposing(self, meta: Meta, body: s.Expr, *bindings: tuple[s.Name, s.Expr]) -> s.Expr:
        return s.Supposing(self.span(meta), body, [b[0] for b in bindings], [b[1] for b in bindings])

    def repeat(self, meta: Meta, *parts: Any) -> s.Expr:
        counter, first, last, carried, initial, step = parts
        return s.Repeat(self.span(meta), str(counter), first, last, str(carried), initial, step)

    def solve(self, meta: Meta, unknown: s.Name, *parts: Any) -> s.Expr:
        low, high, left, _is, right = parts
        return s.Solve(self.span(meta), unknown, low, high, left, right)

    years, months, days, age = map(_measure, ("years", "months", "days", "age"))


@v_args(inline=True, meta=True)
class _Members(_Expressions):
    def type(self, meta: Meta, unit: Token) -> Type:
        return Type(str(unit))

    def type_by_year(self, meta: Meta, unit: Token) -> Type:
        return Type(str(unit), Axis.YEAR)

    def type_at_anniversaries(self, meta: Meta, unit: Token) -> Type:
        return Type(str(unit), Axis.ANNIVERSARY)

    def parameter(self, meta: Meta, name: Token, kind: Type) -> s.Parameter:
        return s.Parameter(self.span(meta), str(name), kind)

    def parameters(self, meta: Meta, *items: object) -> list[object]:
        return list(items)

    overrides = suppositions = membership = parameters

    def choice(self, meta: Meta, name: Token, *members: Token) -> s.Choice:
        return s.Choice(self.span(name), str(name), [_unquoted(member) for member in members])

    def definition(self, meta: Meta, name: Token, kind: Type, body: s.Expr, step: Any) -> s.Definition:
        if step:
            body = s.Recurrence(Span(self._source, body.span.start, meta.end_pos), str(name), body, step)
        return s.Definition(self.span(name), str(name), kind, body)

    def model_parameter(self, meta: Meta, name: Token, kind: Type, note: str, body: s.Expr) -> s.Definition:
        return s.ModelParameter(self.span(name), str(name), kind, body, note)

    def function(self, meta: Meta, name: Token, parameters: Any, kind: Type, body: s.Expr) -> s.Function:
        return s.Function(self.span(name), str(name), kind, parameters, body)

    def table(self, meta: Meta, name: Token, parameters: Any, kind: Type, *rows: s.Row) -> s.Table:
        return s.Table(self.span(name), str(name), kind, parameters, list(rows))

    def file_table(self, meta: Meta, name: Token, parameters: Any, kind: Type, *place: Token) -> s.Table:
        return s.Table(self.span(name), str(name), kind, parameters, [], _unquoted(place[0]), str(place[1]))

    def options(self, meta: Meta, *members: Token) -> list[str]:
        return list(dict.fromkeys(map(_unquoted, members)))

    def input(self, meta: Meta, name: Token, kind: Type | list[str], key: Any, *parts: Any) -> s.Input:
        default, label, notation, about = parts
        kind, options = (Type(str(name)), kind) if isinstance(kind, list) else (kind, [])
        words = _unquoted(label), _unquoted(notation or ""), about or ""
        key = _unquoted(key) if key else str(name)
        return s.Input(self.span(name), str(name), kind, key, options, default, *words)

    def label(self, meta: Meta, value: s.Name, text: Token, notation: Any) -> s.Caption:
        return s.Caption(self.span(meta), value, _unquoted(text), _unquoted(notation or ""))

    def listing(self, meta: Meta, *parts: Any) -> s.Listing:
        return s.Listing(self.span(meta), list(parts[:-1]), parts[-1])

    def row(self, meta: Meta, *items: Any) -> s.Row:
        return s.Row(self.span(meta), list(items[:-1]), items[-1])

    def exactly(self, meta: Meta, value: s.Literal) -> s.Pattern:
        return s.Pattern(exactly=value)

    def up_to(self, meta: Meta, limit: s.Literal) -> s.Pattern:
        return s.Pattern(up_to=limit)

    def over(self, meta: Meta, start: s.Literal, limit: s.Literal | None) -> s.Pattern:
        return s.Pattern(over=start, up_to=limit)

    def anything(self, meta: Meta) -> s.Pattern:
        return s.Pattern()

    def prose(self, meta: Meta, *lines: Token) -> str:
        return " ".join(map(_unquoted, lines))

    cite = act = prose

    def requirement(self, meta: Meta, *parts: Any) -> s.Requirement:
        return s.Requirement(self.span(meta), *parts)

    def remedy(self, meta: Meta, value: s.Expr, label: Token) -> s.Figure:
        return s.Figure(self.span(meta), False, value, _unquoted(label), None)

    def figure(self, meta: Meta, largest: Token | None, value: s.Expr, *parts: Any) -> s.Figure:
        label, charted, where = parts
        return s.Figure(self.span(meta), bool(largest), value, _unquoted(label), where, bool(charted))

    def exception(self, meta: Meta, target: s.Name, over: Any, when: s.Expr, then: s.Expr) -> s.ExceptionRule:
        return s.ExceptionRule(self.span(meta), target, over or [], when, then)

    def replacement(self, meta: Meta, target: s.Name, body: s.Expr) -> s.Replacement:
        return s.Replacement(target, body)

    def setting(self, meta: Meta, target: s.Name, body: s.Expr, cite: str | None, unread: object) -> object:
        return s.Replacement(target, body, True, cite=cite, unread=bool(unread))

    def entry(self, meta: Meta, *parts: Any) -> object:
        *start, body, cite, unread = parts
        return next(iter(start), None), body, cite, bool(unread)

    def dated_setting(self, meta: Meta, target: s.Name, subject: s.Name, cited: Any, *entries: Any) -> object:
        return [
            s.Replacement(target, body, True, subject, start, cite or cited, unread)
            for start, body, cite, unread in entries
        ]


@v_args(inline=True, meta=True)
class TreeBuilder(_Members):
    def part_of(self, meta: Meta, name: Token) -> s.Name:
        return self.name(meta, name)

    def module(self, meta: Meta, name: s.Name, title: Token | None) -> s.ModuleHeading:
        if title and "." in name.name:
            raise error(name.span, "only a whole model has a title", "remove it")
        return s.ModuleHeading(name, _unquoted(title) if title else None)

    def use(self, meta: Meta, *modules: s.Name) -> s.Use:
        return s.Use(list(modules))

    def export(self, meta: Meta, *names: Token) -> s.Export:
        return s.Export([s.Label(self.span(each), str(each)) for each in names])

    def release(self, meta: Meta, module: s.Name, *names: Token) -> s.Release:
        return s.Release(module, list(map(str, names)))

    def note(self, meta: Meta, item: object) -> object:
        return item

    applies = unless = omission = default = help = note

    def dates(self, meta: Meta, subject: s.Name, start: s.Expr, before: s.Expr | None) -> s.Dates:
        return s.Dates(self.span(meta), subject, start, before)

    def dates_before(self, meta: Meta, subject: s.Name, before: s.Expr) -> s.Dates:
        return s.Dates(self.span(meta), subject, None, before)

    def provision(
        self, meta: Meta, word: Token, name: Token, version: Token | None, *parts: Any
    ) -> s.Provision:
        cite, act, dates, applies, unless, audited, note, *members = parts
        return s.Provision(
            self.span(name),
            str(name),
            cite,
            note,
            str(version) if version else None,
            act,
            dates,
            applies,
            unless,
            bool(audited),
            word == "target",
            declarations=_only(s.Declaration, members),
            requirements=_only(s.Requirement, members),
            figures=_only(s.Figure, members),
            exceptions=_only(s.ExceptionRule, members),
            replacements=_only(s.Replacement, members),
            labels=_only(s.Caption, members),
        )

    def exhibit(self, meta: Meta, name: Token, title: Token, cite: str, *parts: Any) -> s.Provision:
        dates, applies, unless, note, *members = parts
        made = s.Provision(self.span(name), str(name), cite, note, None, None, dates, applies, unless)
        made.title = _unquoted(title)
        made.listings, made.labels = _only(s.Listing, members), _only(s.Caption, members)
        return made

    def groups(self, meta: Meta, *names: Token) -> list[str]:
        return list(dict.fromkeys(map(str, names)))

    def exemption(
        self, meta: Meta, name: Token, groups: list[str], cite: str, note: str, when: s.Expr
    ) -> object:
        return s.Provision(self.span(name), str(name), cite, note, applies=when, groups=groups)

    def model(self, meta: Meta, name: Token, title: Token) -> s.Body:
        return s.Body(self.span(name), str(name), _unquoted(title), True)

    def jurisdiction(self, meta: Meta, name: Token, title: Token, member: Any, *folders: Any) -> s.Body:
        shares = tuple(_unquoted(each) for each in folders if each)
        body = s.Body(self.span(name), str(name), _unquoted(title), False, shares)
        return body._replace(within=member[0], without=tuple(filter(None, member[1:]))) if member else body

    def federation(self, meta: Meta, name: Token, title: Token) -> s.Body:
        return s.Body(self.span(name), str(name), _unquoted(title), False, is_federation=True)

    def clause(self, meta: Meta, name: Token, section: Token, *held: s.Name | None) -> s.Clause:
        return s.Clause(self.span(name), str(name), _unquoted(section), _only(s.Name, held))

    def confirmation(self, meta: Meta, parameter: s.Name, cite: Token) -> s.Answer:
        return s.Answer(parameter, _unquoted(cite))

    def leaving(self, meta: Meta, *parts: object) -> list[s.Answer]:
        return [s.Answer(each, None) for each in _only(s.Name, parts)]

    def key(self, meta: Meta, name: Token, version: Token | None) -> s.Name:
        return s.Name(self.span(meta), f"{name}.{version}" if version else str(name))

    def renumbering(self, meta: Meta, target: s.Name | Token, cite: Token, unread: object) -> s.Renumbering:
        key = target.name if isinstance(target, s.Name) else _unquoted(target)
        return s.Renumbering(self.span(meta), key, _unquoted(cite), bool(unread))

    def enactment(self, meta: Meta, model: Token, code: Token | None, *parts: Any) -> s.Enactment:
        unread, act, dates, same_numbering, *lines = parts
        return s.Enactment(
            self.name(meta, model),
            _unquoted(code) if code else None,
            bool(unread),
            act,
            dates,
            bool(same_numbering),
            _only(s.Renumbering, lines),
            _only(s.Name, lines),
            _only(s.Answer, lines),
        )

    def case(self, meta: Meta, name: Token, facts: Token) -> s.Case:
        return s.Case(self.name(meta, name), self.inside(facts))

    def example(self, meta: Meta, title: Token, case: Any, facts: Token | None, *parts: Any) -> s.Example:
        supposed, *expected = parts
        inside = self.inside(facts) if facts else None
        return s.Example(self.span(title), _unquoted(title), case, inside, supposed or [], expected)

    def expected_value(self, meta: Meta, *parts: Any) -> s.ExpectedValue:
        return s.ExpectedValue(self.span(meta), *parts)

    def expected_figure(self, meta: Meta, rule: Token, label: Token, year: Any, *value: Any) -> object:
        return s.ExpectedFigure(
            self.span(meta), str(rule), _unquoted(label), year and int(float(year)), *value
        )

    expected_no_figure = expected_figure

    def expected_years(self, meta: Meta, *years: Token) -> list[int]:
        return [int(float(year)) for year in years]

    def expected_status(self, meta: Meta, rule: Token, status: Token, years: Any, citing: Any) -> object:
        return s.ExpectedStatus(self.span(meta), str(rule), str(status), years, citing and _unquoted(citing))

    def start(self, meta: Meta, header: s.Name | s.Body | s.ModuleHeading | None, *items: object) -> s.File:
        module = None
        if isinstance(header, s.ModuleHeading):
            module, title = header
            header = None if title is None else s.Body(module.span, module.name, title, True)
        return s.File(
            self._source,
            s.Name(header.span, header.name) if header else None,
            header if isinstance(header, s.Body) else None,
            _only(s.Declaration, items),
            _only(s.Enactment, items),
            _only(s.Provision, items),
            _only(s.Case, items),
            _only(s.Example, items),
            clauses=_only(s.Clause, items),
            module=module,
            uses=[each for line in _only(s.Use, items) for each in line.modules],
            exports=[each for line in _only(s.Export, items) for each in line.names],
            released=_only(s.Release, items),
        )
