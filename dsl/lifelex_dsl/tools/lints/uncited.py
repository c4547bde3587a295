"""Law that a reader could not trace to its source."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...compile.clauses import clause_names
from ...core.diagnostics import Diagnostic
from ...syntax import tree as s
from ...syntax.walking import expressions

_PLACEHOLDER = re.compile(
    r"[\W_]*((x+|n/?a|none|unknown|cite|citation( needed)?|section)[\W_]*)?"
    r"|.*(\b(todo|tbd|tbc|fixme)\b|\?\?).*",
    re.IGNORECASE,
)
# None, half and all are arithmetic.
_PLAIN_SHARES = (0, Fraction(1, 2), 1)


def uncited(files: Sequence[s.File]) -> Iterator[Diagnostic]:
    replaced = {each.target.name for file in files for p in file.provisions for each in p.replacements}
    for file in files:
        yield from _placeholders(file)
        # What a model leaves to the states is cited where they replace it.
        for each in (each for each in file.declarations if each.name not in replaced):
            if not isinstance(each, s.ModelParameter):
                yield from _loose_figures(each, of_a_law=file.part_of is not None)
        for enactment in file.enactments:
            yield from _left_to_the_model(enactment, files)


def _placeholders(file: s.File) -> Iterator[Diagnostic]:
    cites = [(each.span, each.key, each.cite) for each in file.provisions]
    cites += [(each.span, each.target, each.cite) for law in file.enactments for each in law.renumberings]
    entries = [each for owner in file.provisions for each in owner.replacements if each.cite is not None]
    cites += [(each.body.span, each.target.name, each.cite or "") for each in entries]
    answers = [each for law in file.enactments for each in law.answers if each.cite is not None]
    cites += [(name.span, name.name, cite or "") for name, cite in answers]
    for span, name, cite in cites:
        if _PLACEHOLDER.fullmatch(cite):
            hint = "name the section or the document that it comes from"
            yield Diagnostic(span, f'"{cite}" is no citation for `{name}`', hint)


def _loose_figures(declaration: s.Declaration, of_a_law: bool) -> Iterator[Diagnostic]:
    """A date always comes from some text. In the file of a model or a state, so does a rate or an age."""
    literals = [each for each in expressions(declaration) if isinstance(each, s.Literal)]
    if isinstance(declaration, s.Table) and declaration.file is None:
        literals += [row.result for row in declaration.rows]
    units = ("date", "rate", "age") if of_a_law else ("date",)
    if figures := [each.span for each in literals if each.unit in units and each.value not in _PLAIN_SHARES]:
        first = min(figures, key=lambda span: span.start)
        hint = f"move `{declaration.name}` into the provision that sets it"
        yield Diagnostic(first, f"`{first.text}` stands outside any provision, so nothing cites it", hint)


def _left_to_the_model(enactment: s.Enactment, files: Sequence[s.File]) -> Iterator[Diagnostic]:
    """A section left out whole has not been found, and findings say so. Part of one is a slip."""
    if enactment.code is None or enactment.unread or enactment.same_numbering:
        return
    model = enactment.model
    if not enactment.renumberings:
        hint = "add `cite ... as ...` lines, `same numbering` or `unread`"
        yield Diagnostic(model.span, f'no finding of `{model.name}` will cite "{enactment.code}"', hint)
    parts = [file for file in files if file.part_of and file.part_of.name == model.name]
    provisions = [each for file in parts for each in file.provisions]
    cited = {each.target for each in enactment.renumberings}
    settled = cited | {each.name for each in enactment.omissions}
    held_by = clause_names([each for file in parts for each in file.clauses], provisions)
    begun = {each.cite for each in provisions if cited & {each.key, each.name, *held_by[each]}}
    for each in (each for each in provisions if each.requirements or each.groups):
        if each.cite in begun and not settled & {each.key, each.name, each.cite, *held_by[each]}:
            message = f"`{each.key}` has no citation in {enactment.code}, though the rest of {each.cite} has"
            yield Diagnostic(model.span, message, f'add `cite {each.key} as "..."`, or `omit` it', each.span)
