"""The entries of a `set`. Each is a version of its parameter, with its own dates and citation."""

from collections.abc import Iterator
from itertools import pairwise

from ..core.diagnostics import Diagnostic
from ..syntax import tree as s
from .law import Citation, Law


def _of_one_set(one: s.Replacement, other: s.Replacement) -> bool:
    return one.span == other.span


def check_entries(provision: s.Provision) -> Iterator[Diagnostic]:
    entries = provision.replacements
    if provision.dates and (dated := next((each for each in entries if each.subject), None)):
        message = f"`{dated.target.name}` is set by date in a provision that has dates of its own"
        yield Diagnostic(dated.span, message, "keep the dates in one place", provision.dates.span)
    for earlier, later in (pair for pair in pairwise(entries) if _of_one_set(*pair)):
        if later.start is None:
            yield Diagnostic(later.body.span, "only the first entry can be `at first`", "write `from` a date")
        elif (
            isinstance(earlier.start, s.Literal)
            and isinstance(later.start, s.Literal)
            and int(later.start.value) <= int(earlier.start.value)
        ):
            message = "this entry starts no later than the one before it"
            yield Diagnostic(later.start.span, message, "put the earliest first", earlier.start.span)


def source_of(law: Law, provision: s.Provision, entry: s.Replacement) -> s.Provision:
    """What gives the entry its dates and its citation: the provision, unless the entry has its own."""
    if not (entry.subject or entry.cite or entry.unread):
        return provision
    dates = provision.dates
    if entry.subject:
        following = dict(pairwise(each for each in provision.replacements if _of_one_set(each, entry)))
        end = following[entry].start if entry in following else None
        dates = s.Dates((entry.start or entry.body).span, entry.subject, entry.start, end)
    source = s.Provision(
        provision.span,
        provision.name,
        entry.cite or provision.cite,
        provision.note,
        provision.version,
        dates=dates,
        replacements=[entry],
    )
    cited = Citation(entry.cite, None) if entry.cite else law.citations[provision]
    law.citations[source] = cited._replace(model_text_only=entry.unread)
    law.entries[source] = provision
    return source
