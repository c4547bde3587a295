"""Writes a result whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import Place

_OPEN_FILES = Path("/proc/self/fd")


def check_target(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuses what can be seen before a long run."""
    try:
        if any(path.resolve() == each.resolve() for each in inputs):
            raise Place(str(path)).error("this file is one of the inputs", "write the report somewhere else")
        if path.is_dir() or not path.resolve().parent.is_dir():
            cause = "it is a folder" if path.is_dir() else "there is no such folder"
            raise Place(str(path)).error(f"cannot write this file: {cause}")
    except (OSError, RuntimeError, ValueError) as problem:
        raise Place(str(path)).error(
            f"cannot write this file: {getattr(problem, 'strerror', problem)}"
        ) from None


@contextmanager
def _drafted(draft: Path) -> Iterator[tuple[BinaryIO, Path]]:
    """A file, and a path to it. On Linux it has no name until it is whole, so a killed run leaves nothing."""
    unnamed = None
    if sys.platform == "linux" and _OPEN_FILES.is_dir():
        # Not every file system has such files.
        with suppress(OSError):
            unnamed = os.open(draft.parent, os.O_TMPFILE | os.O_RDWR, 0o666)
    if unnamed is None:
        with draft.open("wb") as named:
            yield named, draft
        return
    with os.fdopen(unnamed, "w+b") as file:
        handle = _OPEN_FILES / str(unnamed)
        yield file, handle
        try:
            # Python follows the link only if it is given a descriptor, which an absolute path overrides.
            os.link(handle, draft, src_dir_fd=unnamed)
        except OSError:
            shutil.copy(handle, draft)


def write_whole(path: Path, content: str | bytes | Iterable[bytes], inputs: Iterable[Path] = ()) -> None:
    check_target(path, inputs)
    parts = (
        [content.encode()]
        if isinstance(content, str)
        else [content]
        if isinstance(content, bytes)
        else content
    )
    target = path.resolve()
    draft = target.parent / f".{target.name[:200]}.{os.getpid()}.part"
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe must be written to, never replaced.
            with path.open("wb") as file:
                file.writelines(parts)
            return
        try:
            with _drafted(draft) as (file, handle):
                if target.exists():
                    shutil.copymode(target, handle)
                file.writelines(parts)
                file.flush()
                # A full disk may show only when the data are really written.
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as problem:
        raise Place(str(path)).error(f"cannot write this file: {problem.strerror}") from None


def write_new(files: Mapping[Path, str | bytes]) -> None:
    """Writes all of the files or none, and never over one that exists."""
    for path in files:
        if os.path.lexists(path):
            raise Place(str(path)).error("this file already exists", "choose another name with -o")
    begun = []
    try:
        for path, content in files.items():
            # Before it is written, as an interruption may come just after.
            begun.append(path)
            write_whole(path, content)
    except BaseException:
        for path in begun:
            with suppress(OSError, ValueError):
                path.unlink()
        raise


def copy_new(original: Path, folder: Path) -> None:
    """Copies all of a folder or none, and never into one that exists."""
    try:
        folder.mkdir(parents=True)
        try:
            shutil.copytree(original, folder, dirs_exist_ok=True)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
    except OSError as problem:
        # `copytree` gathers its failures, each with its two paths.
        cause = problem.args[0][0][2] if isinstance(problem, shutil.Error) else problem.strerror
        raise Place(str(folder)).error(f"cannot make this folder: {cause}") from None
