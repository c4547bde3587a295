"""Reads a folder of rule files. Parsing is the slow part of start-up, so parsed folders are cached."""

import contextlib
import hashlib
import os
import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .diagnostics import Diagnostic, RuleError, Source, Span, error
from .limits import FILE_BYTES, FOLDER_BYTES
from .lookup import read_rows
from .syntax import File, Table

_CACHE_ENTRIES = 16


@dataclass(eq=False)
class Rulebook:
    files: list[File]
    digest: str
    # For each file of a folder that was put on top of others, how many lie under it.
    layers: dict[Source, int] = field(default_factory=dict)

    @property
    def own_files(self) -> list[File]:
        """Those that its user keeps: the ones put on top, or if there are none, all."""
        return [each for each in self.files if not self.layers or each.source in self.layers]

    @property
    def jurisdictions(self) -> list[str]:
        return sorted(file.body.name for file in self.files if file.body and not file.body.is_model)


def load(folder: Path, cache: Path | None = None) -> Rulebook:
    sources = {path: source_of(path, path.read_bytes()) for path in files_in(folder)}
    digest = hashlib.sha256()
    for path, source in sources.items():
        digest.update(f"{path.relative_to(folder).as_posix()}\0{source.text}\0".encode())
    entry = cache / _entry_name(folder) if cache else None
    rulebook = (_recall(entry) if entry else None) or Rulebook([], "")
    if rulebook.digest != digest.hexdigest():
        rulebook = Rulebook(_parse_all(sources, rulebook.files), digest.hexdigest())
        if entry:
            _remember(entry, rulebook)
    return rulebook


def files_in(folder: Path) -> list[Path]:
    """Rule files, and the tables that they may read."""
    paths = sorted(
        path
        for path in folder.rglob("*")
        if (is_law(path) or path.suffix == ".csv") and not path.name.startswith(".") and path.is_file()
    )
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


def _entry_name(folder: Path) -> str:
    key = hashlib.sha256(f"{folder}\0{folder.resolve()}".encode(errors="replace"))
    for name in (
        "grammar.lark",
        "syntax.py",
        "tree_builder.py",
        "types.py",
        "lookup.py",
        "loader.py",
        "diagnostics.py",
    ):
        key.update(Path(__file__).with_name(name).read_bytes())
    return f"{key.hexdigest()[:32]}.parsed"


def _recall(entry: Path) -> Rulebook | None:
    try:
        # Unpickling runs code, so trust only what this user wrote.
        if hasattr(os, "getuid") and entry.stat().st_uid != os.getuid():
            return None
        content = entry.read_bytes()
    except OSError:
        return None
    if hashlib.sha256(content[32:]).digest() != content[:32]:
        return None
    rulebook: Rulebook = pickle.loads(content[32:])
    return rulebook


def _remember(entry: Path, rulebook: Rulebook) -> None:
    with contextlib.suppress(OSError, RecursionError):
        entry.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        content = pickle.dumps(rulebook)
        entry.write_bytes(hashlib.sha256(content).digest() + content)
        newest_first = sorted(entry.parent.glob("*.parsed"), key=lambda path: -path.stat().st_mtime)
        for stale in newest_first[_CACHE_ENTRIES:]:
            stale.unlink()
