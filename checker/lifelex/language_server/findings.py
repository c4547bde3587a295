"""What `rules lint` would say of the rules as they stand in the editor."""

import re
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from lifelex_dsl.core.diagnostics import Diagnostic, RuleError, Source, Span

from ..commands.rule_linting import examine
from ..errors import LifelexError
from ..law.library import Library, rule_errors
from .documents import Reading

_PLACED = re.compile(r"^(.+?)(?::(\d+))?: error: (.*)(?:\n  hint: (.*))?", re.MULTILINE)


class Findings(NamedTuple):
    errors: list[Diagnostic]
    warnings: list[Diagnostic]


def findings_of(reading: Reading, edited: Source, examples_in: Container[Path]) -> Findings:
    """An error with no place in the rules is shown at the top of the `edited` file.

    Examples are checked in the files named, or if none of them is among these rules, in all.
    """
    if reading.problems:
        return Findings(reading.problems, [])
    library = Library.of(reading.folder, reading.rulebook)
    try:
        with rule_errors():
            own = (Path(each.source.path) for each in reading.rulebook.own_files)
            return _linted(library, [each for each in own if each in examples_in])
    except LifelexError as problem:
        sources = {Path(each.source.path): each.source for each in reading.rulebook.files}
        return Findings(_placed(str(problem), sources, edited), [])


def _linted(library: Library, examples_in: list[Path]) -> Findings:
    try:
        return Findings([], examine(library, examples_in)[1])
    except RuleError as problem:
        return Findings(problem.diagnostics, [])


def _placed(text: str, sources: dict[Path, Source], edited: Source) -> list[Diagnostic]:
    """A fault in an example's facts comes as text, which begins with its file and line."""
    found = []
    for path, number, cause, hint in _PLACED.findall(text):
        if source := sources.get(Path(path)):
            *above, line = source.text.split("\n")[: int(number or 1)]
            end = sum(len(each) + 1 for each in above) + len(line)
            found.append(Diagnostic(Span(source, end - len(line.lstrip()), end), cause, hint))
    return found or [Diagnostic(Span(edited, 0, 0), text.removeprefix("error: "), "")]
