"""An audit's result for each policy, as CSV."""

from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ...blocks.workers.threads import mapped
from ...files.csv_text import FORMULA_START
from ...files.document import Json


def _text(column: Any) -> Any:
    """As `csv_text` writes it, a column at a time."""
    if not pc.any(pc.match_substring_regex(column, FORMULA_START + '|[",;\t\r\n]')).as_py():
        return column
    column = pc.replace_substring_regex(column, FORMULA_START, r"'\1")
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(column, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(column, '[",;\t\r\n]'), quoted, column)


def _amounts(column: Any) -> Any:
    """Whole cents, with the point put in: Arrow is slow to round a float and to print a decimal."""
    cents = pc.round(pc.multiply(column, 100.0)).cast(pa.int64(), safe=False)
    if (pc.min(cents).as_py() or 0) < 0:
        return cents.cast(pa.decimal128(20, 0)).view(pa.decimal128(20, 2)).cast(pa.string())
    return pc.binary_replace_slice(pc.ascii_lpad(cents.cast(pa.string()), 3, "0"), -2, -2, ".")


def _field(column: Any, ending: str = "") -> Any:
    if pa.types.is_floating(column.type):
        return _amounts(column)
    if pa.types.is_dictionary(column.type):
        return pc.binary_join_element_wise(_text(column.dictionary), ending, "").take(column.indices)
    return _text(column)


def _lines(batch: Any) -> bytes:
    """The reason ends each line, so that the lines as Arrow stores them are the file."""
    *others, reason = batch.columns
    fields = *map(_field, others), _field(reason, "\n")
    lines = pc.binary_join_element_wise(*fields, ",", null_handling="replace")
    return bytes(lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()])


def render(summary: Json, results: Iterable[Any]) -> Iterator[bytes]:
    yield (",".join(next(iter(results)).schema.names) + "\n").encode()
    yield from mapped(_lines, results)
