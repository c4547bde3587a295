"""The one place where a user's file becomes text."""

import codecs
import hashlib
import io
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from .. import limits
from ..errors import LifelexError, Place
from .remarks import Remark

T = TypeVar("T")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _as_windows(problem: UnicodeError) -> tuple[str, int]:
    """Only names and remarks lie outside ASCII, so a wrong guess here cannot change a figure."""
    assert isinstance(problem, UnicodeDecodeError)
    return problem.object[problem.start : problem.end].decode("cp1252", errors="replace"), problem.end


FALLBACK = "lifelex-windows-1252"
codecs.register_error(FALLBACK, _as_windows)


def encoding_of(start: bytes, file: str, stated: str | None = None) -> str:
    if marked := next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None):
        return marked
    if stated:
        try:
            b"text".decode(stated, FALLBACK)
        except (LookupError, ValueError):
            raise Place(file).error(f"`{stated}` is not an encoding", "as in utf-8 or cp1251") from None
        return stated
    # UTF-16 without its mark shows as a zero beside each letter.
    even, odd = (start[at:200:2].count(0) * 4 > len(start[:200]) for at in (0, 1))
    return "utf-8" if even == odd else "utf-16-be" if even else "utf-16-le"


def tidied(text: str, file: str) -> str:
    if "\0" in text:
        raise Place(file).error("this is not a text file", "save it as UTF-8 text or CSV")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined keep each one's mark, and old programs end a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a")


def decoded(content: bytes, file: str, encoding: str | None = None) -> str:
    try:
        return tidied(content.decode(encoding_of(content, file, encoding), FALLBACK), file)
    except UnicodeError:
        raise Place(file).error("this is not a text file", "save it as UTF-8 text or CSV") from None


class Folder:
    """Reads files by the names that a spec gives them, and keeps a digest of each."""

    def __init__(
        self, path: Path, given: Mapping[str, bytes | Exception] | None = None, only_given: bool = False
    ) -> None:
        """The `given` files stand in for those on the disk. With `only_given`, the disk is never read."""
        self.path = path
        self._given = given or {}
        self._only_given = only_given
        self.digests: dict[str, str] = {}
        # By file, its titles and notes.
        self.passed_over: dict[str, dict[str, None]] = {}
        self._read: dict[Hashable, Any] = {}

    def with_files(self, files: Mapping[str, bytes]) -> "Folder":
        return Folder(self.path, {**self._given, **files}, self._only_given)

    def shown(self, name: str) -> str:
        return str(self.path / name)

    def note_passed_over(self, name: str, remarks: Iterable[Remark]) -> None:
        for each in remarks:
            self.passed_over.setdefault(name, {})[each.shown] = None

    def once(self, key: Hashable, read: Callable[[], T]) -> T:
        """An audit asks for a plan's tables many times."""
        if key not in self._read:
            try:
                self._read[key] = read()
            except LifelexError as problem:
                self._read[key] = problem
        if isinstance(self._read[key], LifelexError):
            raise LifelexError(str(self._read[key]))
        found: T = self._read[key]
        return found

    @contextmanager
    def _reading(self, name: str, named_at: Place | None) -> Iterator[BinaryIO]:
        try:
            with self._open(name) as file:
                yield file
        except (OSError, ValueError) as problem:
            reason = getattr(problem, "strerror", None) or str(problem)
            if named_at is None:
                raise Place(self.shown(name)).error(f"cannot read this file: {reason}") from None
            hint = "a file's path starts from the spec's folder"
            raise named_at.error(f"cannot read {self.shown(name)}: {reason}", hint) from None

    @contextmanager
    def opened(self, name: str, named_at: Place) -> Iterator[BinaryIO]:
        """For a file that may be too large to hold."""
        with self._reading(name, named_at) as file:
            self.digests[name] = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
            file.seek(0)
            yield file

    def portable(self, names: Iterable[str]) -> "Folder":
        """With these files in it, or why each cannot be read, for a machine that does not have them."""
        given: dict[str, bytes | Exception] = {}
        for name in names:
            try:
                with self._open(name) as file:
                    given[name] = file.read(limits.TABLE_BYTES + 1)
            except (OSError, ValueError) as problem:
                given[name] = problem
        return Folder(self.path, given, only_given=True)

    def read_bytes(self, name: str, named_at: Place | None = None, most: int = limits.TABLE_BYTES) -> bytes:
        with self._reading(name, named_at) as file:
            content = file.read(most + 1)
        if len(content) > most:
            raise Place(self.shown(name)).error(f"this file is larger than {most // limits.MEGABYTE} MB")
        self.digests[name] = hashlib.sha256(content).hexdigest()
        return content

    def _open(self, name: str) -> BinaryIO:
        if name not in self._given and not self._only_given:
            # A spec written on Windows may separate folders with a backslash.
            path = self.path / name
            return (path if path.exists() else self.path / name.replace("\\", "/")).open("rb")
        # A browser gives a file's name without its folder.
        base = name if name in self._given else name.replace("\\", "/").rpartition("/")[2]
        if isinstance(
            content := self._given.get(base, ValueError("it is not among the files given")), Exception
        ):
            raise content
        return io.BytesIO(content)

    def read_text(self, name: str) -> str:
        """A spec."""
        return decoded(self.read_bytes(name, most=limits.SPEC_BYTES), self.shown(name))
