"""`rules fmt`: formats all of the files named, or if one is at fault, none."""

import codecs
import difflib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from lifelex_dsl.core.diagnostics import Diagnostic, RuleError, Source
from lifelex_dsl.syntax.loader import files_in, is_law, refuse_too_much, source_of
from lifelex_dsl.tools.formatting.formatter import formatted

from ..errors import LifelexError, Place
from ..files.output import write_whole
from ..report.quantities import printable

_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def format_files(named: Sequence[str], write: bool) -> tuple[str, bool]:
    """The text to print, and whether every file was already formatted."""
    if not named:
        raise LifelexError("error: name the files or folders to format\n  hint: as in `lifelex rules fmt .`")
    try:
        paths = {path.resolve(): path for each in named for path in _law_files(Path(each))}.values()
        contents = {path: path.read_bytes() for path in paths}
    except OSError as problem:
        raise Place(str(problem.filename)).error(f"cannot read this file: {problem.strerror}") from None
    changes = _changes(contents)
    if write:
        for path in (each for each in changes if not os.access(each, os.W_OK)):
            raise Place(str(path)).error("cannot write this file: it is read-only")
        for path, (_, text) in changes.items():
            write_whole(path, _encoded_like(contents[path], text))
        lines = [f"formatted {path}" for path in changes]
    else:
        lines = [line for source, text in changes.values() for line in _diff(source, text)]
    outcome = "formatted" if write else "to be formatted"
    lines.append(f"files: {len(changes)} {outcome}, {len(contents) - len(changes)} unchanged")
    return "".join(printable(line) + "\n" for line in lines), not changes


def _law_files(path: Path) -> list[Path]:
    if path.is_dir():
        found = [each for each in files_in(path) if is_law(each)]
    else:
        refuse_too_much([path])
        found = [path] if is_law(path) and path.is_file() else []
    if not found:
        raise Place(str(path)).error("no rules found here", "name a .law file, or a folder that holds some")
    return found


def _changes(contents: dict[Path, bytes]) -> dict[Path, tuple[Source, str]]:
    changes = {}
    problems: list[Diagnostic] = []
    for path, content in contents.items():
        try:
            source = source_of(path, content)
            if (text := formatted(source)) != source.text:
                changes[path] = source, text
        except RuleError as problem:
            problems += problem.diagnostics
    if problems:
        raise RuleError(problems)
    return changes


def _encoded_like(original: bytes, text: str) -> bytes:
    """With the original's encoding, byte order mark and first line ending."""
    mark = next((each for each in _MARKS if original.startswith(each)), b"")
    encoding = _MARKS.get(mark, "utf-8")
    ending = re.search(r"\r\n?|\n", original.decode(encoding))
    return mark + text.replace("\n", ending[0] if ending else "\n").encode(encoding)


def _diff(source: Source, text: str) -> Iterator[str]:
    before, after = (re.findall(r".*\n|.+", each) for each in (source.text, text))
    for line in difflib.unified_diff(before, after, source.path, source.path):
        yield line.removesuffix("\n")
        if not line.endswith("\n"):
            yield "\\ No newline at end of file"
