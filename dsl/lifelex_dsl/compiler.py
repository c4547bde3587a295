"""Runs the passes that turn a rulebook into one jurisdiction's checked law."""

from .dependencies import check_dependencies
from .diagnostics import RuleError
from .enactment import enact
from .law import Law
from .layers import cite_changes
from .loader import Rulebook
from .loops import check_loops
from .names import bind_names
from .rule_checks import check_types
from .versions import check_versions
from .vocabulary import Vocabulary


def compile_law(rulebook: Rulebook, jurisdiction: str, vocabulary: Vocabulary) -> Law:
    law = enact(rulebook, jurisdiction, vocabulary)
    for check in (bind_names, check_types, check_dependencies, check_loops, check_versions):
        if problems := list(check(law)):
            raise RuleError(problems)
    cite_changes(law)
    return law
