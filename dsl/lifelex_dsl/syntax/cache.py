"""Keeps what was parsed, in memory and on disk, as parsing is the slow part of start-up."""

import contextlib
import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from .packing import packed, unpacked
from .private_files import read_private, write_private

T = TypeVar("T")

_ON_DISK, _IN_MEMORY = 16, 4
_SEAL_BYTES = hashlib.sha256().digest_size
_recent: dict[tuple[Path, str], Any] = {}


def cached(
    folder: Path,
    name: str,
    digest: str,
    make: Callable[[T | None], T],
    records: Iterable[type],
    ready: Callable[[], T | None],
) -> T:
    """If the digest has changed, `make` is given a copy of what was kept, to take parts from.

    `records` are the classes that it may be made of. What is `ready` elsewhere is not kept on disk.
    """
    key = hashlib.sha256(language_digest() + name.encode(errors="replace"))
    entry = folder / f"{key.hexdigest()[:32]}.parsed"
    found: T | None = _recent.pop((entry, digest), None) or ready()
    if found is None:
        kept_digest, found = _recall(entry, records)
        if found is None or kept_digest != digest:
            found = make(found)
            _remember(entry, (digest, found))
    _recent[entry, digest] = found
    for stale in list(_recent)[:-_IN_MEMORY]:
        _recent.pop(stale, None)
    return found


@cache
def language_digest() -> bytes:
    """Another version may read the same text otherwise."""
    paths = sorted(each for each in Path(__file__).parents[1].rglob("*") if each.suffix in (".py", ".lark"))
    return hashlib.sha256(b"".join(each.read_bytes() for each in paths if each.is_file())).digest()


def _seal(entry: Path, content: bytes) -> bytes:
    """It shows damage, and an entry that was given another's name."""
    return hashlib.sha256(entry.name.encode() + content).digest()


def _recall(entry: Path, records: Iterable[type]) -> tuple[str, Any]:
    with contextlib.suppress(OSError, RuntimeError, TypeError, ValueError):
        # Whoever can write an entry can change the law.
        sealed = read_private(entry)
        if _seal(entry, content := sealed[_SEAL_BYTES:]) == sealed[:_SEAL_BYTES]:
            digest, found = unpacked(content, records)
            return digest, found
    return "", None


def _remember(entry: Path, kept: object) -> None:
    # A tree may be too deep to pack, or a number too long.
    with contextlib.suppress(OSError, RuntimeError, ValueError):
        content = packed(kept)
        write_private(entry, _seal(entry, content) + content)
        newest_first = sorted(entry.parent.glob("*.parsed"), key=lambda path: -path.lstat().st_mtime)
        for stale in newest_first[_ON_DISK:]:
            stale.unlink()
