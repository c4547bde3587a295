"""`rules show`: a provision as it is in force in a jurisdiction, on a date."""

import datetime
from collections.abc import Iterator

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import suggest
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.tools.editions import Edition
from lifelex_dsl.tools.entries import Entry, entry_of, loose_entry

from ..authoring.lawbook.editions import NO_ELECTIONS, edition_of, title_of
from ..authoring.lawbook.finding import by_citation, by_name, one_level_up
from ..errors import LifelexError, Place
from ..law.library import Library
from ..report.quantities import wrapped

_MODELS = "NAIC"


def _dates(edition: Edition, provision: s.Provision) -> list[str]:
    enacted = edition.law.enacted_for.get(provision)
    own = [edition.dates(provision.dates)] if provision.dates else []
    return own + ([f"enacted {edition.dates(enacted)}"] if enacted else [])


def _heading(edition: Edition, provision: s.Provision) -> Iterator[str]:
    citation = edition.law.citations[provision]
    yield wrapped("", f"{citation.text}  {provision.key}", 4)
    about = [citation.act, *_dates(edition, provision)]
    if citation.model_text_only:
        about.append(f"Only the model's text has been read, not the statute or rule of {edition.law.title}.")
    if edition.day and not (provision.dates or provision.requirements or provision.groups):
        about.append("It has no dates of its own, and matters only where a provision in force uses it.")
    if edition.has(provision) is None:
        about.append("Whether it is in force on this date rests on more than the date.")
    yield from (wrapped("  ", each, 4) for each in about if each)
    yield from ("", wrapped("  ", provision.note))


def _bearing_on(edition: Edition, names: set[str], provision: s.Provision | None) -> Iterator[str]:
    law = edition.law
    wholes = [each.definition.body for name in names for each in law.definitions.get(name, [])]
    wholes += provision.expressions() if provision else []
    others = {
        each.provision: f"an exception to {name}"
        for name in sorted(names)
        for each in law.exceptions.get(name, [])
        if each.provision is not provision
    }
    used = {each for whole in wholes for each in whole.names_within()} - names
    for name in sorted(used):
        for _, owner in law.definitions.get(name, []):
            for each in owner.replacements if owner else ():
                if owner and each.target.name == name and edition.has(owner) is not False:
                    others[law.entries.get(owner, owner)] = (
                        f"{'sets' if each.is_setting else 'replaces'} {name}"
                    )
    if provision and provision.unless:
        others |= dict.fromkeys(law.exemptions[provision.unless.name], "an exemption")
    for other, role in others.items():
        if other is not provision and edition.has(other) is not False:
            yield wrapped("    ", f"{law.citations[other].text}  {other.key}: {role}", 6)


def _entry(edition: Edition, entry: Entry) -> Iterator[str]:
    provision = entry.provision
    yield from _heading(edition, provision) if provision else [f"{entry.key}, which no one provision makes"]
    yield ""
    for line in entry.lines:
        first, *clauses = line.text.split("\n")
        yield from (wrapped("  ", first, 6), *(wrapped("    ", each, 6) for each in clauses))
        if line.replaced_by:
            cited = edition.law.citations[line.replaced_by]
            unread = ", unread" * cited.model_text_only
            yield wrapped("      # ", f"as replaced by {cited.text} ({line.replaced_by.key}){unread}")
        elif line.remark:
            yield wrapped("      # ", line.remark)
    names = {each.name for each in provision.declarations} if provision else {entry.key}
    if others := list(_bearing_on(edition, names, provision)):
        yield from ("", "  Read with:", *others)
    yield from ("", f"  Written at {entry.span}", "")


def _not_found(query: str, laws: list[Law]) -> LifelexError:
    if any(query in law.vocabulary.facts for law in laws):
        return LifelexError(f"error: `{query}` is a fact of the spec, and no rule defines it")
    known = [name for law in laws for name in (*(each.name for each in law.provisions), *law.definitions)]
    hint = suggest(query, known, "`lifelex rules list` gives the names and citations")
    where = f" of {laws[0].jurisdiction}" * (len(laws) == 1)
    return LifelexError(f"error: no provision{where} has the name or citation `{query}`\n  hint: {hint}")


def _under(edition: Edition, found: list[s.Provision | s.Declaration]) -> Iterator[str]:
    yield from (f"{title_of(edition)} ({edition.law.title})" + f". {NO_ELECTIONS}" * bool(edition.day), "")
    in_force = [each for each in found if isinstance(each, s.Declaration) or edition.has(each) is not False]
    for each in in_force:
        yield from _entry(
            edition,
            loose_entry(edition, each) if isinstance(each, s.Declaration) else entry_of(edition, each),
        )
    for each in (each for each in found if isinstance(each, s.Provision) and each not in in_force):
        cited = edition.law.citations[each].text
        yield wrapped(
            "", f"Not in force on this date: {cited}  {each.key}, {'; '.join(_dates(edition, each))}", 4
        )


def show(library: Library, query: str, jurisdiction: str | None, issued: datetime.date | None) -> str:
    """Without a jurisdiction, one that has it is shown, and the others are named."""
    codes = (
        [jurisdiction]
        if jurisdiction
        else sorted(library.rulebook.jurisdictions, key=lambda each: each != _MODELS)
    )
    laws = [library.law(each, Place("jurisdiction")) for each in codes]
    found = {law: each for law in laws if (each := by_name(law, query))}
    cited, lines = query, []
    while not (
        found := found or {law: each for law in laws if (each := by_citation(law, cited, cited == query))}
    ):
        if one_level_up(cited) == cited:
            raise _not_found(query, laws)
        cited = one_level_up(cited)
        lines = [
            wrapped("", f"The rules do not cite `{query}` itself, which may not exist. This is `{cited}`."),
            "",
        ]
    law, *others = found
    lines += list(_under(edition_of(law, issued), found[law]))
    if others:
        lines.append(
            f"Also in {', '.join(each.jurisdiction for each in others)}: choose with --jurisdiction."
        )
    return "\n".join(lines).rstrip() + "\n"
