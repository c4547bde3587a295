"""The names that can be seen from a place in a file. They need no more than the syntax."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lifelex_dsl.core.builtins import BUILTINS, CLOCKS
from lifelex_dsl.core.diagnostics import Span
from lifelex_dsl.core.registry import Primitive
from lifelex_dsl.core.types import UNITS
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.loader import Rulebook

from ..law.vocabulary import VOCABULARY
from .cursor import Cursor, Space, callee_of_label, code_of

_TYPE = r"\w+(?:\s+by\s+year|\s+at\s+anniversaries)?"
_DECLARED = re.compile(
    rf"\b(?:(function|table)\s+(\w+)\s*(\([^()]*\))|(\w+))\s*:\s*({_TYPE})\s*(?:=|\||from\b|note\b)"
)
_PARAMETER = re.compile(rf"(\w+)\s*:\s*({_TYPE})")
_QUALIFIER, _LONGEST_QUALIFIER = re.compile(r"([\w.]+)\.\Z"), 200
_REPEAT = re.compile(r"\b(?:repeat\s+for|starting\s+with)\s+(\w+)")
_NEXT_MEMBER = re.compile(
    r"\b(?:provision|exemption|exhibit|example|input|label|require|show|replace|set|exception)\s"
)
_SPACES: dict[str, Space] = {
    **dict.fromkeys(("choice", "type"), "type"),
    **dict.fromkeys(("provision", "exemption", "target", "exhibit", "clause"), "provision"),
    **dict.fromkeys(("model", "jurisdiction", "federation"), "body"),
    "case": "case",
    "field": "field",
}


class Symbol(NamedTuple):
    name: str
    kind: str
    # What follows the name where it is declared.
    signature: str = ""
    span: Span | None = None
    provision: s.Provision | None = None
    # Of a model's parameter: what to look for.
    note: str = ""

    @property
    def space(self) -> Space:
        return _SPACES.get(self.kind, "value")


def takers_of(rulebook: Rulebook, path: str) -> set[str]:
    """The jurisdictions whose law a file may be part of."""
    owner = next((file.part_of for file in rulebook.files if file.source.path == path), None)
    if owner and owner.name in rulebook.jurisdictions:
        return {owner.name}
    enacting = {
        file.part_of.name
        for file in rulebook.files
        if owner and file.part_of and any(each.model.name == owner.name for each in file.enactments)
    }
    enacting |= {body.name for body in _bodies(rulebook) if body.within and body.within.name in enacting}
    return enacting.intersection(rulebook.jurisdictions) or set(rulebook.jurisdictions)


def _bodies(rulebook: Rulebook) -> list[s.Body]:
    return [file.body for file in rulebook.files if file.body]


def visible(rulebook: Rulebook, cursor: Cursor) -> list[Symbol]:
    """Those of the kind that the cursor's place calls for. A nearer name hides a further one."""
    source = cursor.word.source
    takers = takers_of(rulebook, source.path)
    files = [each for each in rulebook.files if takers & takers_of(rulebook, each.source.path)]
    states = rulebook.jurisdictions
    files.sort(key=lambda each: each.part_of is not None and each.part_of.name in states)
    declared = [each for file in files for each in _declared_in(file)]
    declared += [each for file in rulebook.files if file.body for each in _body(file.body)]
    declared.sort(key=lambda each: each.kind in ("replacement", "exception"))
    found: list[Symbol] = []
    for level in (_local(cursor.word), declared, _typed(cursor.word), _built_in()):
        hidden = {each.name for each in found}
        found += [each for each in level if each.space == cursor.space and each.name not in hidden]
    return found


def named(rulebook: Rulebook, cursor: Cursor) -> list[Symbol]:
    """What the word at the cursor stands for. An argument's name stands for a parameter of the callee."""
    word, symbols = cursor.word, visible(rulebook, cursor)
    if callee := callee_of_label(word):
        symbols = [
            Symbol(name, "parameter", f": {kind}", each.span)
            for each in symbols
            if each.name == callee
            for name, kind in _PARAMETER.findall(each.signature)
        ]
    return _nearest([each for each in symbols if each.name == word.text], rulebook, word)


def _nearest(symbols: list[Symbol], rulebook: Rulebook, word: Span) -> list[Symbol]:
    """Of two modules that declare it, the one before the dot is meant, or else the file's own."""
    modules = {file.source.path: file.module.name for file in rulebook.files if file.module}
    qualifier = _QUALIFIER.search(word.source.text, max(0, word.start - _LONGEST_QUALIFIER), word.start)
    meant = qualifier[1] if qualifier else modules.get(word.source.path)
    declared = [each for each in symbols if each.span and each.kind not in ("replacement", "exception")]
    others = [each for each in declared if each.span and modules.get(each.span.source.path) != meant]
    return [each for each in symbols if each not in others] if meant and others != declared else symbols


def _body(body: s.Body) -> Iterator[Symbol]:
    yield Symbol(body.name, body.kind, f' "{body.title}"', body.span)


def _declared_in(file: s.File) -> Iterator[Symbol]:
    yield from (_declaration(each, None) for each in file.declarations)
    yield from (Symbol(each.name.name, "case", span=each.name.span) for each in file.cases)
    yield from (Symbol(each.name, "clause", f' "{each.section}"', each.span) for each in file.clauses)
    for owner in file.provisions:
        kind = "exemption" if owner.groups else "target" if owner.is_target else "provision"
        yield Symbol(owner.name, "exhibit" if owner.listings else kind, "", owner.span, owner)
        yield from (Symbol(each, "group", ": condition", owner.span, owner) for each in owner.groups)
        yield from (_declaration(each, owner) for each in owner.declarations)
        replaced = dict.fromkeys(each.target for each in owner.replacements)
        yield from (Symbol(_short(name), "replacement", "", name.span, owner) for name in replaced)
        yield from (Symbol(_short(r.target), "exception", "", r.target.span, owner) for r in owner.exceptions)


def _short(node: s.Name | s.Declaration) -> str:
    return node.name.rpartition(".")[2]


def _declaration(each: s.Declaration, owner: s.Provision | None) -> Symbol:
    if isinstance(each, s.Function | s.Table):
        signature = f"({', '.join(f'{p.name}: {p.type}' for p in each.parameters)}): {each.type}"
    elif isinstance(each, s.Choice):
        signature = _members(each.members)
    elif isinstance(each, s.Input):
        kind = f"one of {_members(each.options).removeprefix(' = ')}" if each.options else each.type
        signature = f': {kind} from "{each.key}" label "{each.label}"'
    else:
        assert isinstance(each, s.Definition)
        signature = f": {each.type}"
    if isinstance(each, s.ModelParameter):
        return Symbol(_short(each), "definition", signature, each.span, owner, each.note)
    return Symbol(_short(each), type(each).__name__.lower(), signature, each.span, owner)


def _members(members: list[str]) -> str:
    return " = " + ", ".join(f'"{each}"' for each in members)


def _typed(place: Span) -> Iterator[Symbol]:
    """What the text declares, which may be more than it did when it last parsed."""
    for each in _DECLARED.finditer(code_of(place.source)):
        span = Span(place.source, *each.span(2 if each[1] else 4))
        yield Symbol(
            span.text, each[1] or "definition", " ".join(f"{each[3] or ''}: {each[5]}".split()), span
        )


def _local(place: Span) -> Iterator[Symbol]:
    """The parameters and the counters of the member that the place lies in."""
    code = code_of(place.source)
    opened = [each for each in _DECLARED.finditer(code) if each.start() <= place.start]
    start = max([0, *(each.start() for each in (*opened, *_NEXT_MEMBER.finditer(code, 0, place.start)))])
    if opened and opened[-1].start() == start and opened[-1][3]:
        for each in _PARAMETER.finditer(code, *opened[-1].span(3)):
            yield Symbol(each[1], "parameter", f": {each[2]}", Span(place.source, *each.span(1)))
    for each in _REPEAT.finditer(code, start, place.end):
        signature = ": number" if each[0].startswith("repeat") else ""
        yield Symbol(each[1], "variable", signature, Span(place.source, *each.span(1)))


def _built_in() -> Iterator[Symbol]:
    yield from (Symbol(name, "fact", f": {kind}") for name, kind in VOCABULARY.facts.items())
    yield from (Symbol(name, "clock", f": {kind}") for name, kind in CLOCKS.items())
    for name, each in {**BUILTINS, **VOCABULARY.primitives}.items():
        if isinstance(each, Primitive):
            parameters = ", ".join(f"{label}: {kind}" for label, kind in each.parameters.items())
            yield Symbol(name, "built-in", f"({parameters}): {each.result}")
        else:
            yield Symbol(name, "built-in", "(...)")
    for fields in VOCABULARY.records.values():
        yield from (Symbol(name, "field", f": {each.result}") for name, each in fields.items())
    yield from (Symbol(name, "relation") for name in sorted(VOCABULARY.relations))
    yield from (Symbol(name, "type") for name in sorted(UNITS))
    yield from (Symbol(name, "choice", _members(list(each))) for name, each in VOCABULARY.choices.items())
