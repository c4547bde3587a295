"""Proves that no date falls under two versions of a provision or of a name."""

from collections.abc import Iterator, Sequence

from ..core.diagnostics import Diagnostic, Span
from ..syntax import tree as s
from .law import Law

Bound = int | str  # a fixed date, or the name of a date that depends on the facts


def check_versions(law: Law) -> Iterator[Diagnostic]:
    groups: dict[tuple[str, str], list[tuple[Span, s.Dates | None]]] = {}
    for provision in law.provisions:
        groups.setdefault(("provision", provision.name), []).append((provision.span, provision.dates))
        if dates := provision.dates:
            start, before = _bound(law, dates.start), _bound(law, dates.before)
            if start is not None and before is not None and _no_later(before, start, []):
                yield Diagnostic(
                    dates.span, "these dates cover nothing", "`from` must be earlier than `before`"
                )
    for name, versions in law.definitions.items():
        if len(versions) > 1:
            groups["name", name] = [(each.span, owner.dates if owner else None) for each, owner in versions]
    for (_, name), group in groups.items():
        if len(group) > 1:
            yield from _overlaps(law, name, group)


def _overlaps(law: Law, name: str, group: Sequence[tuple[Span, s.Dates | None]]) -> Iterator[Diagnostic]:
    ranges = [(_bound(law, d.start), _bound(law, d.before)) if d else (None, None) for _, d in group]
    known_order = [(start, end) for start, end in ranges if start is not None and end is not None]

    def ends_first(one: int, other: int) -> bool:
        end, start = ranges[one][1], ranges[other][0]
        return end is not None and start is not None and _no_later(end, start, known_order)

    for later, (span, dates) in enumerate(group):
        for earlier, (other_span, other_dates) in enumerate(group[:later]):
            if not dates or not other_dates:
                hint = "rename one, or put each in a provision with its own `for ... from ... before ...`"
                yield Diagnostic(span, f"versions of `{name}` overlap: one has no dates", hint, other_span)
            elif dates.subject.name != other_dates.subject.name or not (
                ends_first(earlier, later) or ends_first(later, earlier)
            ):
                hint = "end one version `before` the very date that the other runs `from`"
                yield Diagnostic(dates.span, f"versions of `{name}` overlap", hint, other_dates.span)


def are_disjoint(law: Law, one: s.Dates, other: s.Dates) -> bool:
    """Whether no date can lie within both."""
    ends = [(_bound(law, a.before), _bound(law, b.start)) for a, b in ((one, other), (other, one))]
    return one.subject.name == other.subject.name and any(
        end is not None and start is not None and _no_later(end, start, []) for end, start in ends
    )


def _bound(law: Law, expr: s.Expr | None) -> Bound | None:
    if isinstance(expr, s.Name):
        versions = law.definitions.get(expr.name, [])
        if len(versions) == 1 and expr.name not in law.exceptions:
            body = versions[0].definition.body
            if isinstance(body, s.Literal | s.Name):
                return _bound(law, body)
        return expr.name
    return int(expr.value) if isinstance(expr, s.Literal) else None


def _no_later(one: Bound, other: Bound, known_order: list[tuple[Bound, Bound]]) -> bool:
    """A version that runs from a named date to another vouches for their order; the evaluator checks it."""
    if isinstance(one, int) and isinstance(other, int):
        return one <= other
    return one == other or any(
        _no_later(one, start, []) and _no_later(end, other, known_order[:i] + known_order[i + 1 :])
        for i, (start, end) in enumerate(known_order)
    )


def dates_written(law: Law) -> set[int]:
    """The language cannot add to a date, so within a calendar year only these can tell two dates apart."""
    literals = [each for each in law.types if isinstance(each, s.Literal)]
    for table in (each for each in law.callables.values() if isinstance(each, s.Table)):
        if "date" in (table.type.unit, *(each.type.unit for each in table.parameters)):
            literals += [
                each for row in table.rows for part in (*row.keys, [row.result]) for each in part if each
            ]
    return {int(each.value) for each in literals if each.unit == "date"}
