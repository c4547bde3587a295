"""What the reports on an in-force file share."""

import json
import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from ...errors import LifelexError
from ...files.document import Json
from ...files.output import write_whole
from ..report import EXIT_STATUS

# Of a block that needs no modelled reserve, and in which nothing fails or is unknown.
VALUED = "valued"
_EXIT_STATUS = EXIT_STATUS | {VALUED: 0}
_BAD_INPUT = 2


def format_of(path: str | os.PathLike[str], formats: Mapping[str, str]) -> str:
    endings = {ending: name for name, ending in formats.items()}
    if (ending := Path(path).suffix.lower()) not in endings:
        hint = f"end its name with {', '.join(endings)}, or give the format"
        raise LifelexError(f"{path}: error: cannot tell which format to write\n  hint: {hint}")
    return endings[ending]


@dataclass(frozen=True, repr=False)
class BlockReport(ABC):
    _formats: ClassVar[Mapping[str, str]]
    _summary: Json
    _inputs: list[Path]

    @property
    def status(self) -> str:
        return str(self._summary["status"])

    @property
    def exit_status(self) -> int:
        return _BAD_INPUT if self._summary["totals"]["rejected"] else _EXIT_STATUS[self.status]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}, {self._summary['totals']['rows']:,} rows>"

    def to_dict(self) -> Json:
        return self._summary

    def to_json(self) -> str:
        return json.dumps(self._summary, indent=2, ensure_ascii=False, allow_nan=False) + "\n"

    def to_text(self) -> str:
        return b"".join(self._parts("text")).decode()

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Without a format, the file's ending decides. CSV has the detail, and the others the summary."""
        write_whole(Path(path), self._parts(format or format_of(path, self._formats)), self._inputs)

    def _parts(self, format: str) -> Iterable[bytes]:
        if format not in self._formats:
            raise LifelexError(f"error: the formats are {', '.join(self._formats)}, not `{format}`")
        return [self.to_json().encode(errors="replace")] if format == "json" else self._rendered(format)

    @abstractmethod
    def _rendered(self, format: str) -> Iterable[bytes]:
        """In any of its formats but JSON."""
