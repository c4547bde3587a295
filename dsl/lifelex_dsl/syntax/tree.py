"""The syntax tree. Nodes compare by identity, so that later passes can key on them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias, cast

from ..core.diagnostics import Source, Span
from ..core.types import Axis, Type

Constant = Fraction | int | bool | str  # a date is its ordinal


@dataclass(eq=False)
class Node:
    """What the forms of `Expr` share."""

    span: Span

    def children(self) -> Iterator[Expr]:
        for value in vars(self).values():
            if isinstance(value, Node):
                yield cast("Expr", value)
            elif isinstance(value, list):
                yield from value

    def walk(self) -> Iterator[Expr]:
        yield cast("Expr", self)
        for child in self.children():
            yield from child.walk()

    def names_within(self) -> list[str]:
        return [each.name for each in self.walk() if isinstance(each, Name)]


@dataclass(eq=False)
class Literal(Node):
    value: Constant
    unit: str


@dataclass(eq=False)
class Name(Node):
    name: str


@dataclass(eq=False)
class Operation(Node):
    """An operator and its operands. `if`, `given` and `one of` are operators too."""

    operator: str
    operands: list[Expr]


@dataclass(eq=False)
class Index(Node):
    series: Expr
    axis: Axis
    position: Expr


class Label(NamedTuple):
    span: Span
    text: str


@dataclass(eq=False)
class Call(Node):
    callee: Name
    arguments: list[Expr]
    where: Expr | None = None
    # The names given to the last of the arguments, which all stand as written.
    labels: tuple[Label, ...] = ()


@dataclass(eq=False)
class Field(Node):
    """`record's field`. The name holds the record's number, and its last part says which list it is in."""

    record: Name
    field: str

    @property
    def kind(self) -> str:
        return self.record.name.rpartition(".")[2]


@dataclass(eq=False)
class Related(Node):
    """`body of relation`, or with a reducer, `sum(body for each relation)`."""

    body: Expr
    relation: Name
    reducer: Name | None = None


@dataclass(eq=False)
class Supposing(Node):
    body: Expr
    names: list[Name]
    values: list[Expr]


@dataclass(eq=False)
class Repeat(Node):
    counter: str
    first: Expr
    last: Expr
    carried: str
    initial: Expr
    step: Expr


@dataclass(eq=False)
class Recurrence(Node):
    """The whole of a definition: its value at issue, and then at the end of each year."""

    name: str
    first: Expr
    step: Expr


@dataclass(eq=False)
class Solve(Node):
    unknown: Name
    low: Expr
    high: Expr
    left: Expr
    right: Expr


# Closed: each pass matches every form, so mypy finds the passes that a new one is missing from.
Expr: TypeAlias = (
    Literal | Name | Operation | Index | Call | Field | Related | Supposing | Repeat | Recurrence | Solve
)


class Parameter(NamedTuple):
    span: Span
    name: str
    type: Type


class Pattern(NamedTuple):
    """A key of a table's row: one value, a band `over < key <= up_to`, or with no field set, anything."""

    exactly: Literal | None = None
    over: Literal | None = None
    up_to: Literal | None = None


class Row(NamedTuple):
    span: Span
    keys: list[Pattern]
    result: Literal


@dataclass(eq=False)
class Declaration:
    span: Span
    name: str


@dataclass(eq=False)
class Choice(Declaration):
    members: list[str]


@dataclass(eq=False)
class Definition(Declaration):
    type: Type
    body: Expr


@dataclass(eq=False)
class ModelParameter(Definition):
    """What a model leaves to each jurisdiction. The body is the model's own value."""

    note: str


@dataclass(eq=False)
class Function(Declaration):
    type: Type
    parameters: list[Parameter]
    body: Expr


@dataclass(eq=False)
class Table(Declaration):
    type: Type
    parameters: list[Parameter]
    rows: list[Row]
    file: str | None = None
    column: str = ""


@dataclass(eq=False)
class Input(Declaration):
    """A fact that the host must ask its user for, under `key`."""

    type: Type
    key: str
    # If there are any, it is one of these, and its type is a choice of its own name.
    options: list[str]
    default: Literal | None
    label: str
    notation: str
    help: str


class Caption(NamedTuple):
    """What a `label` line says of a value."""

    span: Span
    value: Name
    text: str
    notation: str


class Listing(NamedTuple):
    """Some of the values that an exhibit shows."""

    span: Span
    values: list[Name]
    where: Expr | None


class Requirement(NamedTuple):
    span: Span
    test: Expr
    within: Expr | None
    where: Expr | None
    under: Name | None
    complaint: str
    remedy: Figure | None = None


class Figure(NamedTuple):
    span: Span
    largest: bool
    value: Expr
    label: str
    where: Expr | None
    charted: bool = False


class ExceptionRule(NamedTuple):
    span: Span
    target: Name
    over: list[Name]
    when: Expr
    then: Expr


class Replacement(NamedTuple):
    """A `replace`, or one entry of a `set`."""

    target: Name
    body: Expr
    is_setting: bool = False
    # A dated entry runs from its start, if it has one, until the next entry begins.
    subject: Name | None = None
    start: Expr | None = None
    cite: str | None = None
    unread: bool = False

    @property
    def span(self) -> Span:
        return self.target.span


Member = Declaration | Requirement | Figure | ExceptionRule | Replacement | Caption | Listing


class Dates(NamedTuple):
    span: Span
    subject: Name
    start: Expr | None
    before: Expr | None


@dataclass(eq=False)
class Provision:
    """A cited unit of law. An exemption is one that has `groups` and only an `applies` condition."""

    span: Span
    name: str
    cite: str
    note: str
    version: str | None = None
    act: str | None = None
    dates: Dates | None = None
    applies: Expr | None = None
    unless: Name | None = None
    # Whether an audit judges by it, as well as a check.
    audited: bool = False
    # An aim of the host's user, which is judged apart from the law.
    is_target: bool = False
    groups: list[str] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    exceptions: list[ExceptionRule] = field(default_factory=list)
    replacements: list[Replacement] = field(default_factory=list)
    labels: list[Caption] = field(default_factory=list)
    # Only an exhibit has these.
    title: str = ""
    listings: list[Listing] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"{self.name}.{self.version}" if self.version else self.name

    def members(self) -> list[Member]:
        """In the order written."""
        members: list[Member] = [*self.declarations, *self.labels, *self.listings]
        members += [*self.requirements, *self.figures, *self.exceptions, *self.replacements]
        return sorted(members, key=lambda each: each.span.start)

    def expressions(self) -> list[Expr]:
        """Those of its heading and members, but not of the names that it declares."""
        members = [self.dates or (), *self.requirements, *self.figures, *self.exceptions, *self.replacements]
        members += [each.remedy for each in self.requirements if each.remedy]
        parts = [self.applies, self.unless, *(part for member in members for part in member)]
        parts += [each.value for each in self.labels]
        parts += [part for each in self.listings for part in (*each.values, each.where)]
        return [each for each in parts if isinstance(each, Expr)]


class Body(NamedTuple):
    """A model law, a jurisdiction or a federation of them: what a file can be part of."""

    span: Span
    name: str
    title: str
    is_model: bool
    # If there are any, the only folders whose files for every jurisdiction it takes.
    shares: tuple[str, ...] = ()
    is_federation: bool = False
    within: Name | None = None
    # The models that its federation enacts, and it does not.
    without: tuple[Name, ...] = ()

    @property
    def kind(self) -> str:
        return "model" if self.is_model else "federation" if self.is_federation else "jurisdiction"


class Clause(NamedTuple):
    """A part of a model, by a name that outlasts its number. If it lists none, it holds its whole section."""

    span: Span
    name: str
    section: str
    holds: list[Name]


class Answer(NamedTuple):
    """A parameter keeps the model's value: as the cited section confirms, or with no citation, unread."""

    parameter: Name
    cite: str | None


class ModuleHeading(NamedTuple):
    """With a title, it also declares a model."""

    name: Name
    title: str | None


class Use(NamedTuple):
    modules: list[Name]


class Export(NamedTuple):
    names: list[Label]


class Release(NamedTuple):
    """Names that were promised before there were modules, and keep their meaning in files outside any."""

    module: Name
    names: list[str]


class Renumbering(NamedTuple):
    span: Span
    target: str
    cite: str
    unread: bool


class Enactment(NamedTuple):
    model: Name
    code: str | None
    unread: bool
    act: str | None
    dates: Dates | None
    same_numbering: bool
    renumberings: list[Renumbering]
    omissions: list[Name]
    answers: list[Answer]


class ExpectedValue(NamedTuple):
    span: Span
    value: Expr
    expected: Literal
    within: Literal | None


class ExpectedStatus(NamedTuple):
    span: Span
    rule: str
    status: str
    years: list[int] | None
    citing: str | None


class ExpectedFigure(NamedTuple):
    span: Span
    rule: str
    label: str
    year: int | None
    # None if the figure is not to be shown.
    expected: Literal | None = None
    within: Literal | None = None


Expectation = ExpectedValue | ExpectedStatus | ExpectedFigure


class Case(NamedTuple):
    """Facts that several examples share, as text for the host to read."""

    name: Name
    facts: Span


class Example(NamedTuple):
    span: Span
    title: str
    case: Name | None
    facts: Span | None
    suppositions: list[tuple[Name, Expr]]
    expectations: list[Expectation]


@dataclass(eq=False)
class File:
    source: Source
    part_of: Name | None
    body: Body | None
    declarations: list[Declaration]
    enactments: list[Enactment]
    provisions: list[Provision]
    cases: list[Case]
    examples: list[Example]
    clauses: list[Clause] = field(default_factory=list)
    module: Name | None = None
    uses: list[Name] = field(default_factory=list)
    exports: list[Label] = field(default_factory=list)
    released: list[Release] = field(default_factory=list)

    def all_declarations(self) -> list[Declaration]:
        return [
            *self.declarations,
            *(each for provision in self.provisions for each in provision.declarations),
        ]
