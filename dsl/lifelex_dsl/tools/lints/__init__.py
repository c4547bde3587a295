"""Warnings about rules that compile: unused, duplicate, uncited and unreachable ones."""

from collections.abc import Collection, Sequence

from ...compile.law import Law
from ...core.diagnostics import Diagnostic
from ...syntax.loader import Rulebook
from .duplicate import duplicates
from .unanswered import unanswered
from .uncited import uncited
from .unreachable import unreachable
from .unused import unused


def warnings(rulebook: Rulebook, laws: Sequence[Law], asked_for: Collection[str]) -> list[Diagnostic]:
    """`laws` are those of all the jurisdictions, and `asked_for` the names that the host itself reads."""
    files = rulebook.files
    repeated = list(duplicates(files, laws))
    found = [
        *unused(files, laws, asked_for),
        *repeated,
        *uncited(files),
        *unanswered(files, laws),
        *unreachable(files, laws),
    ]
    own = {each.source for each in rulebook.own_files}
    kept = {each for each in found if each.span.source in own}
    # Of two that are alike, the one to mend is the user's own.
    kept |= {
        each._replace(span=each.other, other=each.span)
        for each in repeated
        if each.other and each.other.source in own and each.span.source not in own
    }
    return sorted(kept, key=lambda each: (each.span.source.path, each.span.start, each.message))
