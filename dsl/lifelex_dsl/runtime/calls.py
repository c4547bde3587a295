"""Calls what is not written in the language: primitives and lookup tables."""

from collections.abc import Sequence
from functools import partial

from ..core import series
from ..core.deferred import Deferred
from ..core.registry import Primitive
from ..core.values import NO_GAPS, Gap, Value, merge, per_distinct, restrict, with_gaps
from ..core.vocabulary import Subject
from ..syntax.lookup import find_row
from ..syntax.tree import Table


def look_up(table: Table, subject: Subject, keys: Sequence[Value]) -> Value:
    def find(*key: object) -> object:
        found = find_row(table, *key)
        if found is None:
            return Gap("review", f"`{table.name}` has no row for {', '.join(map(str, key))}")
        return found.result.value

    return call_primitive(Primitive({}, table.type, find, scalar=True), subject, keys)


def call_primitive(primitive: Primitive, subject: Subject, arguments: Sequence[Value]) -> Value:
    gaps = NO_GAPS
    for position, each in enumerate(arguments):
        if each.gaps:
            is_pointwise = primitive.scalar or position in primitive.pointwise
            gaps = merge([gaps, each.gaps if is_pointwise else series.by_cell(each.gaps)])
    blank = Value(None, gaps)
    if gaps and blank.unknown.all():
        return blank
    run = partial(primitive.run, subject) if primitive.takes_subject else primitive.run
    if primitive.scalar:
        result = per_distinct(run, [each.data for each in arguments])
    else:
        pairs = zip(arguments, primitive.parameters.values(), strict=True)
        arrays = [
            series.spread(each.data, wanted.axis, subject.years, subject.size) for each, wanted in pairs
        ]
        if primitive.at_issue:
            return Deferred(run, partial(primitive.at_issue, subject), arrays, gaps)
        result = run(*arrays)
    if not isinstance(result, Value):
        return Value(result, gaps)
    return with_gaps(Value(result.data, restrict(result.gaps, ~blank.unknown)), gaps)
