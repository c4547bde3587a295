"""Keeps what was parsed, in memory and on disk, as parsing is the slow part of start-up."""

import contextlib
import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

_ON_DISK, _IN_MEMORY = 16, 4
_MAKERS = (
    "grammar.lark",
    "syntax.py",
    "tree_builder.py",
    "types.py",
    "lookup.py",
    "loader.py",
    "diagnostics.py",
)
_recent: dict[tuple[Path, str], Any] = {}


def cached(folder: Path, name: str, digest: str, make: Callable[[T | None], T]) -> T:
    """If the digest has changed, `make` is given a copy of what was kept, to take parts from."""
    key = hashlib.sha256(name.encode(errors="replace"))
    for each in _MAKERS:
        key.update(Path(__file__).with_name(each).read_bytes())
    entry = folder / f"{key.hexdigest()[:32]}.parsed"
    found: T | None = _recent.pop((entry, digest), None)
    if found is None:
        kept_digest, found = _recall(entry)
        if found is None or kept_digest != digest:
            found = make(found)
            _remember(entry, (digest, found))
    _recent[entry, digest] = found
    for stale in list(_recent)[:-_IN_MEMORY]:
        _recent.pop(stale, None)
    return found


def _recall(entry: Path) -> Any:
    with contextlib.suppress(OSError):
        # Unpickling runs code, so trust only what this user wrote.
        if not hasattr(os, "getuid") or entry.stat().st_uid == os.getuid():
            content = entry.read_bytes()
            if hashlib.sha256(content[32:]).digest() == content[:32]:
                return pickle.loads(content[32:])
    return "", None


def _remember(entry: Path, kept: object) -> None:
    with contextlib.suppress(OSError, RecursionError):
        entry.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        content = pickle.dumps(kept)
        entry.write_bytes(hashlib.sha256(content).digest() + content)
        newest_first = sorted(entry.parent.glob("*.parsed"), key=lambda path: -path.stat().st_mtime)
        for stale in newest_first[_ON_DISK:]:
            stale.unlink()
