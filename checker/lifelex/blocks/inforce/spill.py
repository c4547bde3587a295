"""Batches kept in a temporary file, so that memory does not grow with the number of policies."""

import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import numpy as np
import pyarrow as pa

from ...errors import Place


@contextmanager
def _on_disk() -> Iterator[None]:
    try:
        yield
    except OSError as problem:
        hint = "free some space there, or name another folder in TMPDIR"
        raise Place(tempfile.tempdir or "TMPDIR").error(
            f"cannot keep a working file: {problem.strerror or problem}", hint
        ) from None


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):
        file.close()


class Spill:
    """The file has no name, so nothing is left behind however the run ends."""

    def __init__(self) -> None:
        with _on_disk():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, _close, self._file)
        self._ends = [0]

    def add(self, batch: Any) -> None:
        with _on_disk():
            self._file.seek(self._ends[-1])
            with pa.ipc.new_stream(self._file, batch.schema) as stream:
                stream.write_batch(batch)
            self._file.flush()
            self._ends.append(self._file.tell())

    def __iter__(self) -> Iterator[Any]:
        for start, length in zip(self._ends, np.diff(self._ends).tolist(), strict=False):
            with _on_disk():
                self._file.seek(start)
                content = self._file.read(length)
            yield pa.ipc.open_stream(content).read_next_batch()
