"""`rules list` and `rules lint`."""

from lifelex_dsl.compiler import compile_law
from lifelex_dsl.diagnostics import Diagnostic, RuleError
from lifelex_dsl.law import Law

from ..examples.trials import trials_of
from ..inforce.agenda import ASKED_FOR, Agenda
from ..library import Library
from ..vocabulary import VOCABULARY


def provisions_as_text(law: Law) -> str:
    rows = []
    for provision in law.provisions:
        citation, dates = law.citations[provision], provision.dates
        kind = "exempts" if provision.groups else "requires" if provision.requirements else "defines"
        kind = "target" if provision.is_target else kind
        rows.append(
            (
                citation.text + "*" * citation.model_text_only,
                provision.key,
                kind,
                dates.span.text if dates else "",
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        f"{law.jurisdiction}: {law.title}",
        *("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]
    if any(each.model_text_only for each in law.citations.values()):
        lines.append("  * Only the model's text has been read, not the state's own wording.")
    return "\n".join(lines) + "\n"


def names_as_text(law: Law) -> str:
    lines = [f"{law.jurisdiction}: {law.title}"]
    for name, kind in sorted(law.value_types.items()):
        owners = [each.provision for each in law.definitions.get(name, []) if each.provision]
        origin = "; ".join(dict.fromkeys(law.citations[each].text for each in owners))
        lines.append(f"  {name:<36} {kind!s:<27} {'a fact' if name in VOCABULARY.facts else origin}".rstrip())
    return "\n".join(lines) + "\n"


def lint(library: Library) -> str:
    """Compiles every jurisdiction and every example. Raises with all the errors found."""
    problems: list[Diagnostic] = []
    laws = []
    for jurisdiction in library.rulebook.jurisdictions:
        try:
            laws.append(compile_law(library.rulebook, jurisdiction, VOCABULARY))
            if set(ASKED_FOR) <= laws[-1].definitions.keys():
                Agenda.of(laws[-1])
        except RuleError as problem:
            problems += problem.diagnostics
    if problems:
        raise RuleError(problems)
    trials_of(library)
    files = library.rulebook.files
    compiled = {provision for law in laws for provision in law.provisions}
    unused = [each for file in files for each in file.provisions if each not in compiled]
    hint = "enact its model in a jurisdiction, or remove it"
    warnings = [
        Diagnostic(each.span, f"no jurisdiction uses `{each.key}`, so it is unchecked", hint)
        for each in unused
    ]
    summary = f"No errors in {len(files)} files, {len(compiled)} provisions and {len(laws)} jurisdictions.\n"
    return "".join(each.render("warning") + "\n\n" for each in warnings) + summary
