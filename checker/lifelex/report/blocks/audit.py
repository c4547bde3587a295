"""The report of an audit."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..report import FORMATS
from .base import BlockReport

if TYPE_CHECKING:
    import pandas

FORMAT_VERSION = 1
AUDIT_FORMATS = {name: FORMATS[name] for name in ("text", "json", "html", "xlsx")} | {"csv": ".csv"}


@dataclass(frozen=True, repr=False)
class Audit(BlockReport):
    """The summary of an audit, and the result for each policy."""

    _formats = AUDIT_FORMATS
    _results: Iterable[Any]

    def policies(self) -> "pandas.DataFrame":
        """One row for each row of the file, in its order."""
        import pyarrow

        table = pyarrow.Table.from_batches(self._results)
        types = {each.name: getattr(each.type, "value_type", each.type) for each in table.schema}
        frame: pandas.DataFrame = table.cast(pyarrow.schema(types)).to_pandas()
        return frame

    def _rendered(self, format: str) -> Iterable[bytes]:
        parts: Iterable[bytes] = import_module(f"{__name__}_{format}").render(self._summary, self._results)
        return parts
