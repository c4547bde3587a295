"""Rules that were parsed when their program was built, so that its first run need not.

The file lies among the program's own, and is trusted as they are. It holds wherever the rules are moved.
"""

import contextlib
import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..core.diagnostics import Source
from .cache import language_digest
from .packing import packed, unpacked


def _seal(content: bytes) -> bytes:
    """It shows damage, and a file that another version of the language wrote."""
    return hashlib.sha256(language_digest() + content).hexdigest().encode()


def write_prepared(path: Path, digest: str, parsed: object, sources: Mapping[str, Source]) -> None:
    """`sources` are by their paths within the folder. They are left without the builder's own."""
    for name, source in sources.items():
        source.path = name
    content = packed([list(sources.values()), parsed])
    path.write_bytes(b"\n".join([digest.encode(), _seal(content), content]))


def read_prepared(path: Path | None, folder: Path, records: Iterable[type], digest: str = "") -> Any:
    """None if it cannot be used. Without a `digest`, it may be of rules that have since been edited."""
    if path is None:
        return None
    with contextlib.suppress(OSError, ValueError), path.open("rb") as file:
        if file.readline().startswith(digest.encode()):
            seal, content = file.readline().strip(), file.read()
            if seal == _seal(content):
                sources, parsed = unpacked(content, records)
                for source in sources:
                    source.path = str(folder / source.path)
                return parsed
    return None
