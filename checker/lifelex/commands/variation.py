"""Turns lists of values for a spec's keys into products whose cells are the variants."""

import copy
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product as combinations
from math import prod
from typing import Any, NamedTuple

import numpy as np

from lifelex_dsl.core.diagnostics import suggest

from .. import limits
from ..errors import LifelexError, Place
from ..files.document import Document, parse_document
from ..files.spec_text import one_line
from ..product.product import Product
from ..product.spec.basis import Part
from ..product.spec.cells import Cells, Ints
from ..product.spec.fields import FieldError, Reader
from ..product.spec.model import PROFIT_KEYS, Spec
from ..product.spec.normalise import part_of, reader_of
from ..product.spec.schedule_format import NotOffered, ScheduleReader, Varied
from ..product.spec.validation import spec_of

MOST_LAYOUTS = 200
_STEPPED = re.compile(r"\s*([0-9.]{1,15})(%?) +to +([0-9.]{1,15})\2 +by +([0-9.]{1,15})\2\s*")
_AMOUNTS = ("premiums", "death_benefits", "cash_values", "current_premiums")
# Single values that only the rules read. Any other shapes the product itself.
_SINGLES = re.compile(
    r"(nonforfeiture|valuation)\.interest|targets\..*|experience\.(tax\.relief|cash_values)"
    r"|with_profits\.(shareholders|assets\..*|surrender\..*|valuation\.(?!table).*)"
)


class Axis(NamedTuple):
    """A key, and its values as they would be written in a spec."""

    key: str
    written: Sequence[Any]

    @property
    def labels(self) -> list[str]:
        return [each if isinstance(each, str) else one_line(each) for each in self.written]

    @property
    def place(self) -> Place:
        return Place("what-if", None, self.key)


def values_in(key: str, text: str) -> Sequence[Any]:
    """`4%, 5%, 6%`, any other list in YAML without its brackets, or `4% to 6% by 0.5%`."""
    if not (found := _STEPPED.fullmatch(text)):
        if re.fullmatch(r"[0-9.% ]+ to [0-9.% ]+( by .*)?", text):
            raise Axis(key, ()).place.error("this is not a range", "write it as `4% to 6% by 0.5%`")
        listed: list[Any] = parse_document(f"[{text}]", f"what-if {key}").data
        return listed
    try:
        first, last, step = map(Decimal, found.group(1, 3, 4))
        count = int((last - first) / step) + 1
    except ArithmeticError:
        count = 0
    if not 1 <= count <= limits.CELLS or last < first:
        raise Axis(key, ()).place.error(f"`{text.strip()}` must rise, in at most {limits.CELLS:,} steps")
    steps = ((first + number * step).normalize() for number in range(count))
    return [f"{each:f}%" if found[2] else int(each) if each == int(each) else float(each) for each in steps]


def _reader(axis: Axis, model: type[Spec]) -> tuple[list[str], Reader | None]:
    """The key's fields, and how to read its values if they can differ between the cells of one product."""
    part: type[Part] | None = model
    owner, fields = part, []
    for key in axis.key.split("."):
        known = {field.alias or name: name for name, field in part.model_fields.items()} if part else {}
        if part is None or key not in known or key in ("riders", "changes") and key != axis.key:
            raise axis.place.error("this is not a key of a spec", suggest(key, known, "see docs/spec.md"))
        owner, part = part, part_of(part, key)
        fields.append(known[key])
    assert owner
    reader = reader_of(owner, fields[-1])
    is_amounts = isinstance(reader, ScheduleReader) and (fields[0] in PROFIT_KEYS or axis.key in _AMOUNTS)
    return fields, reader if is_amounts or _SINGLES.fullmatch(axis.key) else None


def _by_cell(axis: Axis, model: type[Spec]) -> tuple[list[str], list[Any]] | None:
    fields, reader = _reader(axis, model)
    if reader is None:
        return None
    try:
        options = [reader.read(each) for each in axis.written]
    except FieldError as problem:
        raise axis.place.error(str(problem), problem.hint) from None
    return None if any(isinstance(each, NotOffered) for each in options) else (fields, options)


def _written_in(document: Document, values: Mapping[str, Any]) -> Document:
    data, lines = copy.deepcopy(document.data), document.lines
    for key, value in values.items():
        *groups, last = path = tuple(key.split("."))
        owner = data
        for group in groups:
            owner = owner.setdefault(group, {})
        owner[last] = value
        lines = {each: line for each, line in lines.items() if each[: len(path)] != path}
    return Document(document.file, data, lines)


def _with(part: Any, fields: Sequence[str], value: Varied) -> Any:
    inner = _with(getattr(part, fields[0]), fields[1:], value) if fields[1:] else value
    return part.model_copy(update={fields[0]: inner})


class Variants(NamedTuple):
    """For each axis, the position of the value that each of the product's cells has."""

    product: Product
    positions: list[Ints]


def variants_of(base: Product, axes: Sequence[Axis], wanted: Callable[[Cells], Any]) -> Iterator[Variants]:
    """One product for each combination of the keys that shape it, such as a table or a term."""
    for axis in axes:
        if not axis.written:
            raise axis.place.error("the list of values is empty")
        if any(other is not axis and f"{axis.key}.".startswith(f"{other.key}.") for other in axes):
            raise axis.place.error("this key is varied twice")
    if prod(len(each.written) for each in axes) * wanted(base.cells).sum() > limits.CELLS:
        raise LifelexError(
            f"error: a what-if run may have {limits.CELLS:,} cells in all\n  hint: list fewer values"
        )
    read = [_by_cell(each, type(base.spec)) for each in axes]
    shaping = [range(1 if each else len(axis.written)) for axis, each in zip(axes, read, strict=True)]
    if prod(map(len, shaping)) > MOST_LAYOUTS:
        keys = ", ".join(axis.key for axis, each in zip(axes, read, strict=True) if not each)
        raise LifelexError(
            f"error: {keys} may have {MOST_LAYOUTS} combinations in all\n  hint: list fewer values"
        )
    for chosen in combinations(*shaping):
        values = {axis.key: axis.written[at] for axis, at in zip(axes, chosen, strict=True)}
        try:
            document, spec = spec_of(_written_in(base.document, values), type(base.spec))
            cells = (every := Cells.of(spec)).only(wanted(every))
            *grids, cell = np.indices([*(len(each[1]) if each else 1 for each in read), len(cells)]).reshape(
                len(axes) + 1, -1
            )
            for each, index in zip(read, grids, strict=True):
                spec = _with(spec, each[0], Varied(each[1], index)) if each else spec
            product = Product(document, base.folder, spec, cells.only(cell))
        except LifelexError as problem:
            raise LifelexError(f"{problem}\n  in the what-if run of {', '.join(values)}") from None
        product.variant = np.arange(len(cell)) // len(cells)
        yield Variants(product, [index + at for index, at in zip(grids, chosen, strict=True)])
