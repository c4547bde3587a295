"""One jurisdiction's law, resolved and checked: what the evaluator runs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Any, NamedTuple

from ..core.builtins import BUILTINS
from ..core.diagnostics import Source
from ..core.registry import Builtin, Primitive
from ..core.types import Type
from ..core.vocabulary import Vocabulary
from ..syntax import tree as s
from ..syntax.linking import spellings
from .closure import Closure

# What is type-checked as one.
Rule = s.Definition | s.Function | s.Table | s.Provision
# The names that a name mentions, each with a place where it does.
Needs = dict[str, s.Name]


class Citation(NamedTuple):
    text: str
    act: str | None
    # The state's own wording has not been read: the model's text stands in for it.
    model_text_only: bool = False


class Version(NamedTuple):
    definition: s.Definition
    provision: s.Provision | None


class Departure(NamedTuple):
    """An exception, and the provision that makes it."""

    rule: s.ExceptionRule
    provision: s.Provision


class Loop(NamedTuple):
    """Recurrences that rest on each other's past, and every name between them."""

    states: tuple[str, ...]
    members: frozenset[str]


@dataclass(eq=False)
class Typed:
    """A rule that passed its checks."""

    types: dict[s.Expr, Type]
    # Those that it declares or makes an exception to.
    targets: list[str]

    @cached_property
    def names(self) -> frozenset[str]:
        """It would pass again in any law that gives these the same meaning."""
        parts = (each for expr in self.types for each in (expr, *expr.children()))
        return frozenset({*self.targets, *(each.name for each in parts if isinstance(each, s.Name))})


@dataclass(eq=False)
class Law:
    jurisdiction: str
    title: str
    vocabulary: Vocabulary
    # Those of the whole rulebook.
    files: list[s.File] = field(default_factory=list)
    provisions: list[s.Provision] = field(default_factory=list)
    citations: dict[s.Provision, Citation] = field(default_factory=dict)
    # The dates for which the jurisdiction enacted the model that a provision belongs to.
    enacted_for: dict[s.Provision, s.Dates | None] = field(default_factory=dict)
    # The name of the model that a provision belongs to.
    models: dict[s.Provision, str] = field(default_factory=dict)
    loose: list[s.Declaration] = field(default_factory=list)
    # The files that lie on top of the jurisdiction's own, each with its height.
    layers: dict[Source, int] = field(default_factory=dict)
    # The provisions of those that change what lies beneath, with the names that they change.
    changes: dict[s.Provision, list[str]] = field(default_factory=dict)
    # The provisions for every jurisdiction that this one does not take.
    not_shared: list[s.Provision] = field(default_factory=list)

    # Its heading, and by model, its own enactments and those that it takes from its federation.
    body: s.Body | None = None
    enactments: dict[str, s.Enactment] = field(default_factory=dict)
    federal: set[Source] = field(default_factory=set)
    # Each parameter, with its model.
    model_parameters: dict[s.ModelParameter, str] = field(default_factory=dict)
    # An entry with dates or a citation of its own is a provision in small. Each, with the one that holds it.
    entries: dict[s.Provision, s.Provision] = field(default_factory=dict)
    # By parameter: the citation that confirms the model's value; the dates, or None for all, that are unread.
    confirmed: dict[str, str] = field(default_factory=dict)
    unread: dict[str, list[s.Dates | None]] = field(default_factory=dict)
    unanswered: list[s.ModelParameter] = field(default_factory=list)

    definitions: dict[str, list[Version]] = field(default_factory=dict)
    exceptions: dict[str, list[Departure]] = field(default_factory=dict)
    exemptions: dict[str, list[s.Provision]] = field(default_factory=dict)
    callables: dict[str, s.Function | s.Table] = field(default_factory=dict)
    inputs: dict[str, s.Input] = field(default_factory=dict)
    labels: dict[str, s.Caption] = field(default_factory=dict)
    choices: dict[str, list[str]] = field(default_factory=dict)
    value_types: dict[str, Type] = field(default_factory=dict)

    types: dict[s.Expr, Type] = field(default_factory=dict)
    # What the next jurisdiction's law may take over, where it has the same rules.
    typed: dict[Rule, Typed] = field(default_factory=dict)
    precedent: "Law | None" = None
    checked_anew: list[Rule] = field(default_factory=list)
    # How many of the `types`, from the first, are those of `typed`.
    typed_in_rules: int = 0
    needs: dict[str, Needs] = field(default_factory=dict)
    # Every name that a name's value rests on, at any depth, for the same subject.
    rests_on: Closure = field(default_factory=lambda: Closure({}))
    recurrences: dict[str, s.Recurrence] = field(default_factory=dict)
    # By each of its recurrences.
    loops: dict[str, Loop] = field(default_factory=dict)
    # What the evaluator has made of each expression so far.
    compiled: dict[s.Expr, Callable[..., Any]] = field(default_factory=dict)
    # If set, it wraps the code of each expression.
    watch: Callable[[s.Expr, Callable[..., Any]], Callable[..., Any]] | None = None

    def callee(self, name: str) -> s.Function | s.Table | Builtin:
        return self.callables.get(name) or BUILTINS.get(name) or self.vocabulary.primitives[name]

    def parameters(self, name: str) -> Mapping[str, Type]:
        """None are named, of a builtin without a signature."""
        callee = self.callee(name)
        if isinstance(callee, s.Function | s.Table):
            return {each.name: each.type for each in callee.parameters}
        return callee.parameters if isinstance(callee, Primitive) else {}

    def arguments(self, call: s.Call) -> list[s.Expr]:
        """In the order of the parameters."""
        if not call.labels:
            return call.arguments
        unnamed = len(call.arguments) - len(call.labels)
        named = {label.text: each for label, each in zip(call.labels, call.arguments[unnamed:], strict=True)}
        later = list(self.parameters(call.callee.name))[unnamed:]
        return [*call.arguments[:unnamed], *(named[each] for each in later)]

    def key_of(self, name: str) -> str:
        """Of a value that a person names, with or without its module."""
        return name if name in self.value_types else spellings(self.files).get(name, name)

    def not_taken_over_by(self, other: "Law") -> list[s.Expr]:
        """Its expressions, but for those whose checks a law took from it as its precedent."""
        apart = {*filterfalse(other.typed.__contains__, self.typed), *other.checked_anew}
        own = (self.typed[rule].types for rule in apart if rule in self.typed)
        return list(chain(*own, islice(self.types, self.typed_in_rules, None)))

    def layer_of(self, provision: s.Provision) -> int:
        return self.layers.get(provision.span.source, 0)

    def caption(self, name: str) -> tuple[str, str]:
        """A value's label and notation. Either is empty if the rules give none."""
        if label := self.labels.get(name):
            return label.text, label.notation
        return (each.label, each.notation) if (each := self.inputs.get(name)) else ("", "")

    def keeps(self, declared: s.Definition) -> bool:
        """Whether nothing has been set in its place."""
        return any(each.definition is declared for each in self.definitions[declared.name])

    def is_target(self, name: str) -> bool:
        return any(each.is_target for each in self.versions_of(name))

    def versions_of(self, provision_name: str) -> list[s.Provision]:
        return self._by_name.get(provision_name, [])

    @cached_property
    def _by_name(self) -> dict[str, list[s.Provision]]:
        found: dict[str, list[s.Provision]] = {}
        for each in self.provisions:
            found.setdefault(each.name, []).append(each)
        return found
