"""What is written twice, so that an amendment could reach one copy and miss the other."""

import textwrap
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache

from ...compile.law import Law
from ...core.diagnostics import Diagnostic, Span
from ...syntax import tree as s
from ...syntax.walking import expressions, shape

# Shorter formulas, counted in names, values and operators, are often alike by chance.
_LEAST_FORMULA = 8

Entry = tuple[Hashable, Span]


def duplicates(files: Sequence[s.File], laws: Sequence[Law]) -> Iterator[Diagnostic]:
    changed = _changed_names(files)
    formula = cache(_formula)
    # Law by law, as two states may well say the same.
    for law in laws:
        yield from _repeats(_requirements(law), "this requirement repeats another", "remove one")
        hint = "remove one: two exceptions that both apply need an order"
        yield from _repeats(_exceptions(law), "this exception repeats another", hint)
        yield from _repeats(_exemptions(law), "this exemption repeats another", "keep one, and cite both")
        undated = [each for owner in law.provisions if not owner.dates for each in owner.declarations]
        entries = [(formula(each), each.span) for each in (*law.loose, *undated) if each.name not in changed]
        yield from _repeats(entries, "this formula repeats another", "define one by the other")
    examples = [(_example(each), each.span) for file in files for each in file.examples]
    yield from _repeats(examples, "this example repeats another", "remove one, or change its facts")


def _repeats(entries: Iterable[Entry], message: str, hint: str) -> Iterator[Diagnostic]:
    first: dict[Hashable, Span] = {}
    for key, span in entries:
        if key is not None and first.setdefault(key, span) is not span:
            yield Diagnostic(span, message, hint, first[key])


def _reach(law: Law, provision: s.Provision) -> Hashable:
    return shape([provision.dates, law.enacted_for.get(provision), provision.applies])


def _requirements(law: Law) -> Iterator[Entry]:
    for owner in law.provisions:
        for each in owner.requirements:
            rule = shape([each.test, each.within, each.where, owner.unless, owner.is_target])
            yield (rule, _reach(law, owner)), each.span


def _exceptions(law: Law) -> Iterator[Entry]:
    for owner in law.provisions:
        for each in owner.exceptions:
            yield (shape([each.target, each.when, each.then]), _reach(law, owner)), each.span


def _exemptions(law: Law) -> Iterator[Entry]:
    for each in (each for each in law.provisions if each.groups):
        yield (frozenset(each.groups), shape(each.applies)), each.span


def _changed_names(files: Sequence[s.File]) -> set[str]:
    """Two formulas that read alike still differ if one can be replaced, excepted from or supposed."""
    provisions = [each for file in files for each in file.provisions]
    names = [each.target for owner in provisions for each in owner.exceptions]
    names += [each.target for owner in provisions for each in owner.replacements]
    for each in expressions(list(files)):
        names += each.names if isinstance(each, s.Supposing) else []
        names += [each.unknown] if isinstance(each, s.Solve) else []
    return {each.name for each in names}


def _formula(each: s.Declaration) -> Hashable:
    if not isinstance(each, s.Definition | s.Function) or len(list(expressions(each))) < _LEAST_FORMULA:
        return None
    parameters = each.parameters if isinstance(each, s.Function) else []
    return each.type, tuple(p.type for p in parameters), shape(each.body, [p.name for p in parameters])


def _example(example: s.Example) -> Hashable:
    facts = example.facts.source.text[example.facts.start : example.facts.end] if example.facts else ""
    expected = frozenset(each.span.text for each in example.expectations)
    return shape([example.case, example.suppositions]), textwrap.dedent(facts).strip(), expected
