"""Standard output and error, which may be closed, full, or read by nobody."""

import io
import os
import select
import sys
from typing import Any, TextIO


class Outlet(io.RawIOBase):
    """Keeps the first failure, which the writer may swallow, and discards whatever follows it."""

    def __init__(self, stream: Any, raises: bool) -> None:
        # Letting go of the stream would close it. Under `python -u` it has no buffer of its own.
        self._stream, self._raw = stream, getattr(stream.buffer, "raw", stream.buffer)
        self._raises = raises
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return bool(self._raw.isatty())

    def write(self, content: Any) -> int:
        if self.failure is None:
            try:
                while (written := self._raw.write(content)) is None:
                    # The pipe was left non-blocking, and its reader is behind.
                    select.select([], [self._raw], [])
                return int(written)
            except OSError as problem:
                self.failure = problem
                if self._raises:
                    raise
        return len(content)


def watched_streams() -> tuple[Outlet, Outlet]:
    """A lost report stops the run. A lost message does not, and closing standard error only silences it."""
    # The next file to be opened would take the number of a closed stream, and be written over.
    for number, access in enumerate((os.O_RDONLY, os.O_RDONLY, os.O_WRONLY)):
        try:
            os.fstat(number)
        except OSError:
            os.open(os.devnull, access)
    sys.stdout, output = _watched(sys.stdout, 1, raises=True)
    sys.stderr, messages = _watched(sys.stderr, 2, raises=False)
    return output, messages


def _watched(stream: Any, number: int, raises: bool) -> tuple[TextIO, Outlet]:
    stream = stream or open(number, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    outlet = Outlet(stream, raises)
    # A file's name that is not valid text is printed as it came, where the stream allows that.
    errors = "backslashreplace" if stream.errors == "strict" else stream.errors
    return io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, errors, line_buffering=True), outlet
