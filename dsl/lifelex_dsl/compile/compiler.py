"""Runs the passes that turn a rulebook into one jurisdiction's checked law."""

from collections.abc import Iterator

from ..core.builtins import BUILTINS, CLOCKS
from ..core.diagnostics import Diagnostic, RuleError
from ..core.vocabulary import Vocabulary
from ..syntax.linking import link
from ..syntax.loader import Rulebook
from .dependencies import check_dependencies
from .enactment import enact
from .inputs import check_defaults, check_exhibits, check_inputs
from .law import Law
from .layers import mark_changes
from .loops import check_loops
from .names import bind_names
from .parameters import check_parameters
from .rule_checks import check_types
from .versions import check_versions


def _models_left_out(rulebook: Rulebook, law: Law, problems: list[Diagnostic]) -> Iterator[Diagnostic]:
    """A model that another one needs would otherwise show as an error at each use of its names."""
    models = {file.body.name for file in rulebook.files if file.body and file.body.is_model}
    needed = {each.span.text: each.span for each in problems}
    own = next(file.body for file in rulebook.files if file.body and file.body.name == law.jurisdiction)
    for model in sorted(models - law.enactments.keys()):
        files = [file for file in rulebook.files if file.part_of and file.part_of.name == model]
        names = [each.name for file in files for each in file.all_declarations()]
        names += [each.name for file in files for each in file.provisions]
        if name := next((each for each in names if each in needed), None):
            message = f"the law of {own.name} uses `{name}`, from a model that it does not enact"
            yield Diagnostic(own.span, message, f"add `enact {model}`", needed[name])


def _link_the_rest(rulebook: Rulebook, vocabulary: Vocabulary) -> None:
    files, done = rulebook.files, rulebook.linked
    if done < len(files):
        built_in = {*CLOCKS, *BUILTINS, *vocabulary.facts, *vocabulary.primitives}
        if problems := link(files[done:], files[:done], built_in):
            raise RuleError(problems)
        rulebook.linked = len(files)


def compile_law(
    rulebook: Rulebook, jurisdiction: str, vocabulary: Vocabulary, precedent: Law | None = None
) -> Law:
    """What the law shares with a `precedent`, such as the models that both enact, is not checked again."""
    _link_the_rest(rulebook, vocabulary)
    law = enact(rulebook, jurisdiction, vocabulary)
    law.precedent = precedent
    for check in (
        bind_names(law),
        check_inputs(law),
        check_parameters(law),
        check_types(law),
        check_defaults(law),
        check_exhibits(law),
        check_dependencies(law),
        check_loops(law),
        check_versions(law),
    ):
        if problems := list(check):
            raise RuleError(list(_models_left_out(rulebook, law, problems)) or problems)
    mark_changes(law)
    return law
