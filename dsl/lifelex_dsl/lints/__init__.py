"""Warnings about rules that compile: unused, duplicate, uncited and unreachable ones."""

from collections.abc import Collection, Sequence

from ..diagnostics import Diagnostic
from ..law import Law
from ..loader import Rulebook
from .duplicate import duplicates
from .uncited import uncited
from .unreachable import unreachable
from .unused import unused


def warnings(rulebook: Rulebook, laws: Sequence[Law], asked_for: Collection[str]) -> list[Diagnostic]:
    """`laws` are those of all the jurisdictions, and `asked_for` the names that the host itself reads."""
    files = rulebook.files
    found = [
        *unused(files, laws, asked_for),
        *duplicates(files, laws),
        *uncited(files),
        *unreachable(files, laws),
    ]
    return sorted(dict.fromkeys(found), key=lambda each: (each.span.source.path, each.span.start))
