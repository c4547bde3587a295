"""Reads a folder of rule files."""

import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..core.diagnostics import Diagnostic, RuleError, Source, Span, error
from ..core.limits import FILE_BYTES, FOLDER_BYTES
from . import tree as syntax
from .cache import cached
from .linking import link
from .lookup import read_rows
from .packing import records_in
from .prepared import read_prepared, write_prepared
from .tree import File, Table

_TEXT_OR_COMMENT = re.compile(r'"""[\s\S]*?"""|"[^"\n]*"|#[^\n]*')
_WORD = re.compile(r"\w+")
_WORDS_OF_LAW = frozenset(
    {"provision", "target", "exemption", "enact", "clause", "cite", "note", "require", "replace"}
)


@dataclass(eq=False)
class Rulebook:
    files: list[File]
    digest: str
    # For each file of a folder that was put on top of others, how many lie under it.
    layers: dict[Source, int] = field(default_factory=dict)
    # How many of the files, from the first, have been linked without a fault.
    linked: int = 0

    @property
    def own_files(self) -> list[File]:
        """Those that its user keeps: the ones put on top, or if there are none, all."""
        return [each for each in self.files if not self.layers or each.source in self.layers]

    @property
    def jurisdictions(self) -> list[str]:
        return sorted(file.body.name for file in self.files if file.body and file.body.kind == "jurisdiction")


def load(
    folder: Path, cache: Path | None = None, examples: bool = True, prepared: Path | None = None
) -> Rulebook:
    """Without `examples`, the files that hold nothing else count in the digest, but are not parsed.

    `prepared` is a file from `prepare`, which stands in for the parser wherever the text is the same.
    """
    return _load(folder, _sources_in(folder), cache, examples, prepared)


def prepare(folder: Path, target: Path) -> None:
    sources = _sources_in(folder)
    rulebook = _load(folder, sources, cache=None, examples=False, prepared=None)
    # What is only examples is not parsed, so its text is not worth keeping.
    kept = {path: each for path, each in sources.items() if not _only_examples(each.text)}
    within = {path.relative_to(folder).as_posix(): each for path, each in kept.items()}
    write_prepared(target, rulebook.digest, rulebook, within)


def _sources_in(folder: Path) -> dict[Path, Source]:
    return {path: source_of(path, path.read_bytes()) for path in files_in(folder)}


def _load(
    folder: Path, sources: dict[Path, Source], cache: Path | None, examples: bool, prepared: Path | None
) -> Rulebook:
    records = [Rulebook, *records_in(syntax)]
    hashed = hashlib.sha256()
    for path, source in sources.items():
        hashed.update(f"{path.relative_to(folder).as_posix()}\0{source.text}\0".encode())
    digest = hashed.hexdigest()

    def ready() -> Rulebook | None:
        return None if examples else read_prepared(prepared, folder, records, digest)

    def parsed(earlier: Rulebook | None) -> Rulebook:
        earlier = earlier or read_prepared(prepared, folder, records)
        wanted = {path: each for path, each in sources.items() if examples or not _only_examples(each.text)}
        files = _parse_all(wanted, earlier.files if earlier else [])
        # A fault may be none once the folder lies on another, so it is left for the compiler to find again.
        return Rulebook(files, digest, linked=0 if link(files) else len(files))

    if cache is None:
        return parsed(None)
    name = f"{folder}\0{folder.resolve()}\0{examples}"
    return cached(cache, name, digest, parsed, records, ready)


def _only_examples(text: str) -> bool:
    """Declarations come before the first block, and no other law can be written without these words."""
    words = _WORD.findall(_TEXT_OR_COMMENT.sub(" ", text))
    return words[:1] in (["case"], ["example"]) and _WORDS_OF_LAW.isdisjoint(words)


def files_in(folder: Path) -> list[Path]:
    """Rule files, and the tables that they may read."""
    paths, seen = [], set()
    for parent, inner, names in os.walk(folder, followlinks=True):
        seen.add(Path(parent).resolve())
        # A link is followed once, and only out of the folder.
        links = {name for name in inner if Path(parent, name).is_symlink()}
        inner[:] = [
            name
            for name in sorted(inner)
            if name not in links
            or not any(Path(parent, name).resolve().is_relative_to(each) for each in seen)
        ]
        paths += [Path(parent, name) for name in names if not name.startswith(".")]
    paths = sorted(each for each in paths if (is_law(each) or each.suffix == ".csv") and each.is_file())
    refuse_too_much(paths)
    return paths


def is_law(path: Path) -> bool:
    """Notepad adds `.txt`, and a rule that was passed over would let a product pass."""
    return path.name.lower().endswith((".law", ".law.txt"))


def refuse_too_much(paths: list[Path]) -> None:
    """Parsing takes some seconds for each megabyte."""
    total = 0
    for path in paths:
        size = path.stat().st_size
        total += size
        span = Span(Source(str(path), ""), 0, 0)
        if is_law(path) and size > FILE_BYTES:
            raise error(span, f"this file is larger than {FILE_BYTES >> 20} MB", "split it")
        if total > FOLDER_BYTES:
            message = f"with this file, the rules are larger than {FOLDER_BYTES >> 20} MB"
            raise error(span, message, "keep other .law and .csv files out of the folder of rules")


def source_of(path: Path, content: bytes) -> Source:
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as problem:
        source = Source(str(path), content.decode("latin-1"))
        span = Span(source, problem.start, problem.end)
        raise error(span, "this is not UTF-8 text", "save the file as UTF-8") from None
    return Source(str(path), text.replace("\r\n", "\n").replace("\r", "\n"))


def _parse_all(sources: dict[Path, Source], earlier: list[File]) -> list[File]:
    from .parser import parse

    parsed = {(each.source.path, each.source.text): each for each in earlier}
    by_real_path = {path.resolve(): source for path, source in sources.items()}
    files: list[File] = []
    problems: list[Diagnostic] = []
    for path, source in sources.items():
        if not is_law(path):
            continue
        try:
            file = parsed.get((source.path, source.text)) or parse(source)
            fill_tables(file, by_real_path)
            files.append(file)
        except RuleError as problem:
            problems += problem.diagnostics
    if problems:
        raise RuleError(problems)
    return files


def fill_tables(file: File, by_real_path: Mapping[Path, Source]) -> None:
    for each in file.all_declarations():
        if isinstance(each, Table) and each.file is not None:
            path = Path(file.source.path).parent / each.file
            each.rows = read_rows(each, by_real_path.get(path.resolve()))
