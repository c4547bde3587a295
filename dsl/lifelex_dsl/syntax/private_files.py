"""Files that nobody but this user can have written."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path


def _can_be_private(folder: Path) -> bool:
    """Python sees no owners on Windows, where only the user's own profile is closed to others by default."""
    return sys.platform != "win32" or folder.resolve().is_relative_to(Path.home().resolve())


def read_private(path: Path) -> bytes:
    if not _can_be_private(path.parent):
        raise PermissionError(path)
    if sys.platform == "win32":
        return path.read_bytes()
    # What is checked is what was opened, so that it cannot be swapped. A pipe would block.
    with open(
        path, "rb", opener=lambda name, how: os.open(name, how | os.O_NOFOLLOW | os.O_NONBLOCK)
    ) as file:
        found = os.fstat(file.fileno())
        # A file that others can only read is refused too: it came from a checkout or a download.
        is_open_to_others = found.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
        if not stat.S_ISREG(found.st_mode) or found.st_uid != os.geteuid() or is_open_to_others:
            raise PermissionError(path)
        return file.read()


def write_private(path: Path, content: bytes) -> None:
    """Takes the place of what was there, rather than writing into it or through a link."""
    import tempfile

    if not _can_be_private(path.parent):
        raise PermissionError(path)
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    # With the same ending, a draft that a killed run left is in time cleared away like the rest.
    handle, draft = tempfile.mkstemp(path.suffix, dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
        Path(draft).replace(path)
    finally:
        with suppress(OSError):
            Path(draft).unlink()
