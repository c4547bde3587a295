"""`rules lint`: errors, and then warnings, without running anything."""

from collections.abc import Sequence
from pathlib import Path

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import Diagnostic, RuleError
from lifelex_dsl.tools.lints import warnings

from ..authoring.examples.trials import trials_of
from ..blocks.inforce.agenda import ASKED_FOR, Agenda
from ..errors import Place
from ..law.library import Library
from .asked_for import NAMES_ASKED_FOR


def examine(library: Library, examples_in: Sequence[Path] = ()) -> tuple[list[Law], list[Diagnostic]]:
    """The law of each jurisdiction, and the warnings. Raises with all the errors found."""
    problems: list[Diagnostic] = []
    laws = []
    for jurisdiction in library.rulebook.jurisdictions:
        try:
            laws.append(library.law(jurisdiction, Place("jurisdiction")))
            if set(ASKED_FOR) <= laws[-1].definitions.keys():
                Agenda.of(laws[-1])
        except RuleError as problem:
            problems += problem.diagnostics
    if problems:
        raise RuleError(problems)
    trials_of(library, examples_in)
    return laws, warnings(library.rulebook, laws, NAMES_ASKED_FOR)


def lint(library: Library) -> tuple[str, bool]:
    """The text to print, and whether it holds no warning."""
    laws, found = examine(library)
    files, provisions = library.rulebook.files, {each for law in laws for each in law.provisions}
    summary = (
        f"No errors in {len(files)} files, {len(provisions)} provisions and {len(laws)} jurisdictions.\n"
    )
    if found:
        summary += f"{len(found)} warning{'s' * (len(found) > 1)}.\n"
    return "".join(each.render("warning") + "\n\n" for each in found) + summary, not found
