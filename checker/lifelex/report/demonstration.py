"""The exhibits that the rules declare: which values each shows for one cell, and those in words."""

from collections.abc import Iterator
from typing import NamedTuple

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.types import Axis
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.explanation import written
from lifelex_dsl.trace.frames import Context, Point

from ..files.document import Json
from .notation import runs_of
from .quantities import printable
from .section import Section

_FIRST_YEARS = 20


class Exhibit(NamedTuple):
    provision: s.Provision
    citation: str
    names: list[str]
    # Why each of its other values is not known in any year.
    lacking: dict[str, str]


def label_of(law: Law, name: str) -> str:
    words = name.rpartition(".")[2].replace("_", " ")
    return printable(law.caption(name)[0]) or words[:1].upper() + words[1:]


def names_listed(context: Context, exhibit: s.Provision) -> list[str]:
    """None unless it surely applies to the cell. An exemption lifts it only if that surely holds."""
    scope = context.scope
    tests = (scope.covers(context.law.enacted_for.get(exhibit)), scope.applies(exhibit))
    if not all(context.point(each, 0).holds for each in tests):
        return []
    if exhibit.unless and context.frame.point(exhibit.unless, 0).holds:
        return []
    listed = (each for each in exhibit.listings if not each.where or context.frame.point(each.where, 0).holds)
    return list(dict.fromkeys(value.name for each in listed for value in each.values))


def exhibit_for(context: Context, provision: s.Provision, last_year: int) -> Exhibit:
    citation = context.law.citations.get(provision)
    found = Exhibit(provision, citation.text if citation else "", [], {})
    for name in names_listed(context, provision):
        value = context.scope.value(name)
        if any(not context.point(value, year).gaps for year in range(1, last_year + 1)):
            found.names.append(name)
        else:
            gaps = context.point(value, 1).gaps
            found.lacking[name] = "; ".join("needs " * (each.kind == "input") + each.reason for each in gaps)
    return found


def exhibits_for(section: Section, context: Context) -> list[Exhibit]:
    """Those with something to show. A profit test has tables of its own."""
    declared = (each for each in context.law.provisions if each.listings and not section.of_targets)
    found = (
        exhibit_for(context, each, int(section.horizon[context.cell]))
        for each in sorted(declared, key=context.law.layer_of)
    )
    return [each for each in found if each.names]


def left_out_in_words(law: Law, exhibit: Exhibit) -> str:
    by_reason: dict[str, list[str]] = {}
    for name, reason in exhibit.lacking.items():
        by_reason.setdefault(reason, []).append(label_of(law, name))
    parts = [f"{', '.join(labels)} ({reason})" for reason, labels in by_reason.items()]
    return printable(f"Not known: {'; '.join(parts)}.") if parts else ""


def sample_years(last: int) -> list[int]:
    """Issue, the first years, every tenth, and the last."""
    return sorted({*range(min(last, _FIRST_YEARS) + 1), *range(0, last, 10), last})


def _in_words(point: Point, unit: str, in_column: bool = False) -> str:
    if point.gaps:
        return ""
    if in_column and unit == "rate":
        return f"{round(float(point.data), 6) + 0.0:.4%}"
    return f"{round(float(point.data), 2) + 0.0:,.2f}" if unit == "money" else printable(written(point, unit))


def exhibit_texts(section: Section, cell: int, abridged: bool = False) -> Iterator[Json]:
    context, last = Context(section.scope, cell), int(section.horizon[cell])
    law, years = context.law, sample_years(last) if abridged else list(range(last + 1))
    for exhibit in exhibits_for(section, context):
        singles, columns = [], []
        for name in exhibit.names:
            (unit, axis), value = law.value_types[name], context.scope.value(name)
            caption = {"label": label_of(law, name), "notation": runs_of(law.caption(name)[1])}
            if axis is Axis.NONE:
                singles.append(caption | {"text": _in_words(context.point(value, 0), unit)})
            else:
                texts = [
                    _in_words(context.point(value, year), unit, in_column=True)
                    if year or axis is Axis.ANNIVERSARY
                    else ""
                    for year in years
                ]
                columns.append(caption | {"texts": texts})
        yield {
            "name": exhibit.provision.name,
            "title": printable(exhibit.provision.title),
            "citation": printable(exhibit.citation),
            "note": printable(exhibit.provision.note),
            "left_out": left_out_in_words(law, exhibit),
            "singles": singles,
            "years": list(map(str, years)),
            "columns": columns,
        }
