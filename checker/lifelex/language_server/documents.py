"""The rules as the editor has them: its open buffers, and the disk for the rest."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lifelex_dsl.compile.layers import stacked
from lifelex_dsl.core.diagnostics import Diagnostic, RuleError, Source, Span, error
from lifelex_dsl.core.limits import FILE_BYTES
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.loader import Rulebook, fill_tables, refuse_too_much, source_of
from lifelex_dsl.syntax.parser import parse

from ..errors import LifelexError
from ..law.library import Library
from .folders import Folder, Stack


class Reading(NamedTuple):
    """A file that does not parse is there as it last did, if it ever has."""

    folder: Path
    rulebook: Rulebook
    problems: list[Diagnostic]


@dataclass
class _Parsed:
    text: str
    file: s.File | None
    problems: list[Diagnostic]


class Documents:
    def __init__(self) -> None:
        self.buffers: dict[Path, Source] = {}
        self._saved: dict[Path, tuple[tuple[int, int], Source]] = {}
        self._parsed: dict[Path, _Parsed] = {}
        self._tables: dict[Path, tuple[s.File, dict[Path, Source]]] = {}
        self._recalled: set[Path] = set()

    def edit(self, path: Path, text: str) -> None:
        # A space keeps the columns that a byte order mark took.
        text = " " + text[1:] if text.startswith("\ufeff") else text
        self.buffers[path] = Source(str(path), text.replace("\r\n", "\n").replace("\r", "\n"))

    def read(self, stack: Stack) -> Reading:
        problems: list[Diagnostic] = []
        if stack.is_guess and _is_whole(own := self._rulebook(stack.extra[-1], problems)):
            return Reading(stack.extra[-1].path, own, problems)
        self._recall(stack.base.path)
        rulebook = self._rulebook(stack.base, problems)
        for folder in stack.extra:
            try:
                rulebook = stacked(rulebook, self._rulebook(folder, problems))
            except RuleError as problem:
                problems += problem.diagnostics
        return Reading(stack.base.path, rulebook, list(dict.fromkeys(problems)))

    def _recall(self, folder: Path) -> None:
        """The commands' cache spares the first parse of a whole folder."""
        if folder not in self._recalled:
            self._recalled.add(folder)
            with suppress(LifelexError, RuleError):
                for file in Library(folder, examples=True).rulebook.files:
                    self._parsed.setdefault(Path(file.source.path), _Parsed(file.source.text, file, []))

    def _rulebook(self, folder: Folder, problems: list[Diagnostic]) -> Rulebook:
        unsaved = [each for each in self.buffers if folder.holds(each) and not each.exists()]
        files = []
        for path in sorted({*folder.law_files(), *unsaved}):
            try:
                parsed = self._parse(path)
                problems += parsed.problems
                if parsed.file:
                    files.append(parsed.file)
                    self._fill_tables(path, parsed.file, folder)
            except RuleError as problem:
                problems += problem.diagnostics
        return Rulebook(files, "")

    def _parse(self, path: Path) -> _Parsed:
        source, known = self._source(path), self._parsed.get(path)
        if known is None or known.text != source.text:
            try:
                if len(source.text) > FILE_BYTES:
                    raise error(
                        Span(source, 0, 0), f"this file is larger than {FILE_BYTES >> 20} MB", "split it"
                    )
                known = _Parsed(source.text, parse(source), [])
            except RuleError as problem:
                known = _Parsed(source.text, known.file if known else None, problem.diagnostics)
            self._parsed[path] = known
        return known

    def _fill_tables(self, path: Path, file: s.File, folder: Folder) -> None:
        named = [each.file for each in file.all_declarations() if isinstance(each, s.Table) and each.file]
        places = [(path.parent / each).resolve() for each in named if each.endswith(".csv")]
        tables = {
            each: self._source(each) for each in places if each.is_relative_to(folder.path) and each.is_file()
        }
        if named and self._tables.get(path) != (file, tables):
            self._tables.pop(path, None)
            fill_tables(file, tables)
            self._tables[path] = file, tables

    def _source(self, path: Path) -> Source:
        if path in self.buffers:
            return self.buffers[path]
        try:
            status = path.stat()
            stamp = status.st_mtime_ns, status.st_size
            if path not in self._saved or self._saved[path][0] != stamp:
                refuse_too_much([path])
                self._saved[path] = stamp, source_of(path, path.read_bytes())
        except OSError as problem:
            span = Span(Source(str(path), ""), 0, 0)
            raise error(span, f"cannot read this file: {problem.strerror}", "check its permissions") from None
        return self._saved[path][1]


def _is_whole(rulebook: Rulebook) -> bool:
    """Whether it has models of its own, and jurisdictions that enact no others."""
    models = {file.body.name for file in rulebook.files if file.body and file.body.is_model}
    enacted = {each.model.name for file in rulebook.files for each in file.enactments}
    return bool(models and rulebook.jurisdictions) and enacted <= models
