"""Binds every name of a law to what defines it, and applies a jurisdiction's replacements."""

from collections.abc import Iterator

from ..core.builtins import BUILTINS, CLOCKS
from ..core.diagnostics import Diagnostic, Span, suggest
from ..core.types import UNITS, Type
from ..syntax import tree as s
from .law import Departure, Law, Version
from .settings import check_entries, source_of


def bind_names(law: Law) -> Iterator[Diagnostic]:
    law.choices = {name: list(members) for name, members in law.vocabulary.choices.items()}
    law.value_types = {**CLOCKS, **law.vocabulary.facts}
    yield from _check_provision_names(law)
    yield from _declare(law)
    facts = {**law.vocabulary.facts, **{name: law.value_types[name] for name in law.inputs}}
    law.vocabulary = law.vocabulary._replace(facts=facts)
    yield from _replace(law)
    yield from _attach_exceptions(law)
    for provision in law.provisions:
        if provision.unless and provision.unless.name not in law.exemptions:
            name = provision.unless.name
            hint = suggest(name, law.exemptions, f"write one: `exemption ... of {name}`")
            yield Diagnostic(provision.unless.span, f"no exemption belongs to `{name}`", hint)
        for under in (each.under for each in provision.requirements if each.under):
            if len(law.versions_of(under.name)) != 1:
                hint = suggest(under.name, {p.name for p in law.provisions} - {under.name}, "name another")
                yield Diagnostic(under.span, f"`{under.name}` is not a provision with a single version", hint)


def _check_provision_names(law: Law) -> Iterator[Diagnostic]:
    seen: dict[str, s.Provision] = {}
    for provision in law.provisions:
        if seen.setdefault(provision.key, provision) is not provision:
            hint = f"name each version: `provision {provision.name} version ...`, with its own dates"
            yield Diagnostic(
                provision.span, f"`{provision.key}` is written twice", hint, seen[provision.key].span
            )


def _declare(law: Law) -> Iterator[Diagnostic]:
    vocabulary = law.vocabulary
    built_in = {*law.value_types, *BUILTINS, *vocabulary.primitives, *vocabulary.relations}
    places: dict[str, Span] = {}
    declared: list[tuple[s.Declaration, s.Provision | None]] = [(each, None) for each in law.loose]
    declared += [(each, provision) for provision in law.provisions for each in provision.declarations]
    for declaration, provision in declared:
        name, span = declaration.name, declaration.span
        if isinstance(declaration, s.Choice):
            if name in law.choices or name in UNITS:
                yield Diagnostic(span, f"the type `{name}` already exists", "choose another name")
            law.choices[name] = declaration.members
        elif name in built_in:
            yield Diagnostic(span, f"`{name}` is built in", "choose another name")
        elif isinstance(declaration, s.Definition) and not (name in law.callables or name in law.inputs):
            if law.value_types.setdefault(name, declaration.type) != declaration.type:
                hint = f"the other is {law.value_types[name]}; versions of a name share one type"
                yield Diagnostic(span, f"`{name}` is {declaration.type} here", hint, places[name])
            law.definitions.setdefault(name, []).append(Version(declaration, provision))
        elif name in places:
            yield Diagnostic(span, f"`{name}` is defined twice", "rename one", places[name])
        elif isinstance(declaration, s.Function | s.Table):
            law.callables[name] = declaration
        elif isinstance(declaration, s.Input):
            law.inputs[name], law.value_types[name] = declaration, declaration.type
            if declaration.options:
                if name in law.choices or name in UNITS:
                    yield Diagnostic(span, f"the type `{name}` already exists", "choose another name")
                law.choices[name], law.value_types[name] = declaration.options, Type(name)
        places.setdefault(name, span)
    for provision, group in ((each, group) for each in law.provisions for group in each.groups):
        if group in built_in or group in places:
            message = f"`{group}` is already defined"
            yield Diagnostic(provision.span, message, "rename the group", places.get(group))
        law.exemptions.setdefault(group, []).append(provision)
        law.value_types[group] = Type("condition")


def _not_defined(law: Law, target: s.Name) -> Diagnostic:
    hint = suggest(target.name, law.definitions, "only a definition of the rules can be changed")
    return Diagnostic(target.span, f"no rule defines `{target.name}`", hint)


def _replace(law: Law) -> Iterator[Diagnostic]:
    replaced: dict[str, list[Version]] = {}
    for provision in law.provisions:
        yield from check_entries(provision)
        for entry in provision.replacements:
            target, body = entry.target, entry.body
            if target.name not in law.definitions:
                yield _not_defined(law, target)
                continue
            definition = s.Definition(target.span, target.name, law.value_types[target.name], body)
            replaced.setdefault(target.name, []).append(Version(definition, source_of(law, provision, entry)))
    for name, versions in replaced.items():
        # A layer's prevails over a jurisdiction's, and that over a model's.
        heights = [
            (law.layers.get(each.definition.span.source, 0), each.provision not in law.models)
            for each in versions
        ]
        law.definitions[name] = [
            v for v, height in zip(versions, heights, strict=True) if height == max(heights)
        ]


def _attach_exceptions(law: Law) -> Iterator[Diagnostic]:
    for provision in law.provisions:
        for rule in provision.exceptions:
            if rule.target.name in law.definitions:
                law.exceptions.setdefault(rule.target.name, []).append(Departure(rule, provision))
            else:
                yield _not_defined(law, rule.target)
    for name, departures in law.exceptions.items():
        rivals = {each.provision.name for each in departures}
        for rule, provision in departures:
            for other in rule.over:
                if other.name not in rivals - {provision.name}:
                    hint = suggest(
                        other.name, rivals - {provision.name}, "name the provision that it overrides"
                    )
                    yield Diagnostic(other.span, f"`{other.name}` makes no rival exception to `{name}`", hint)
            if provision.name in outranked(departures, Departure(rule, provision)):
                yield Diagnostic(
                    rule.span, f"exceptions to `{name}` override each other", "remove one `over`"
                )


def outranked(departures: list[Departure], winner: Departure) -> set[str]:
    """The provisions whose exceptions give way to `winner`, directly or through others."""
    losers = {name.name for name in winner.rule.over}
    while more := {n.name for d in departures if d.provision.name in losers for n in d.rule.over} - losers:
        losers |= more
    return losers
