"""Brings a spec's keys and dates to one form, and finds the terms of its issue date."""

import datetime
from collections.abc import Iterator
from typing import Any, get_args

from ...files.dates import date_readings, is_ambiguous_date, orders_shown_by
from ...files.document import Document, KeyPath
from ...files.options import DATE_ORDERS, Options
from ...files.words import normal_word, squeezed
from .basis import Part
from .fields import FieldError, Reader, date
from .model import Spec
from .schedule_format import ScheduleReader

ERAS = "by_issue_date"
# These make a product what it is, so no later issue may change them.
_FIXED = ("issue_date", "jurisdiction", "bands", "date_order", "format_version", ERAS)


def part_of(part: type[Part], key: str) -> type[Part] | None:
    """The group of keys that stands under a key, if one does."""
    field = part.model_fields.get(key)
    kinds = (get_args(field.annotation) or [field.annotation]) if field else []
    return next((each for each in kinds if isinstance(each, type) and issubclass(each, Part)), None)


def notes_on(part: type[Part], key: str) -> list[Any]:
    """What annotates a key's type, whether or not it may be left out."""
    field = part.model_fields[key]
    return [*field.metadata, *(note for each in get_args(field.annotation) for note in get_args(each))]


def reader_of(part: type[Part], key: str) -> Reader | None:
    """What reads a key that holds one value."""
    return next((each for each in notes_on(part, key) if isinstance(each, Reader)), None)


def is_schedule(part: type[Part], key: str) -> bool:
    return isinstance(reader_of(part, key), ScheduleReader)


def normalised(document: Document, model: type[Spec]) -> Document:
    """Keys take their own spelling, and dates that could be read two ways are settled."""
    if not isinstance(document.data, dict):
        raise document.place().error(
            "this is not a product spec", "a spec has keys such as `name:` and `plan:`"
        )
    result = Document(document.file, None, dict(document.lines))
    result.data = _respelt(result, document.data, model, ())
    if isinstance(eras := result.data.get(ERAS), dict):
        result.data[ERAS] = {key: _respelt(result, each, model, (ERAS, key)) for key, each in eras.items()}
    _settle_dates(result)
    return result


def _move_lines(document: Document, old: KeyPath, new: KeyPath) -> None:
    moved = {new + path[len(old) :]: line for path, line in document.lines.items() if path[: len(old)] == old}
    document.lines |= moved


def _respelt(document: Document, data: Any, part: type[Part], path: KeyPath) -> Any:
    if isinstance(data, list):
        return [_respelt(document, each, part, (*path, n)) for n, each in enumerate(data)]
    if not isinstance(data, dict):
        return data
    known = {squeezed(field.alias or name): field.alias or name for name, field in part.model_fields.items()}
    result: dict[Any, Any] = {}
    for written, value in data.items():
        key: Any = known.get(squeezed(str(written)), written)
        if key in result:
            raise document.place(*path, written).error("given twice", "keep one")
        if key != written:
            _move_lines(document, (*path, written), (*path, key))
        if inner := part_of(part, key):
            value = _respelt(document, value, inner, (*path, key))
        elif isinstance(value, dict) and "file" in map(normal_word, map(str, value)):
            value = {
                "file" if normal_word(str(name)) == "file" else name: each for name, each in value.items()
            }
        result[key] = value
    return result


def _dates_in(data: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, dict[Any, Any], str]]:
    for key, value in data.items() if isinstance(data, dict) else ():
        if isinstance(value, str) and str(key).endswith(("_date", "_from")) and "file" not in data:
            yield (*path, key), data, value
        yield from _dates_in(value, (*path, key))


def _settle_dates(document: Document) -> None:
    dates = list(_dates_in(document.data))
    stated = normal_word(str(document.data.get("date_order")))
    shown = [stated] if stated in DATE_ORDERS else list(orders_shown_by(text for *_, text in dates))
    for path, owner, text in dates:
        if is_ambiguous_date(text):
            if len(shown) != 1:
                one, other = (f"{each:%B} {each.day}" for each in date_readings(text).values())
                hint = f"write year-month-day, or {Options().either('date_order', DATE_ORDERS)}"
                raise document.place(*path).error(f"`{text}` could be {one} or {other}", hint)
            owner[path[-1]] = date_readings(text)[shown[0]].isoformat()


def era_starts(document: Document) -> dict[datetime.date, Any]:
    """The dates from which the terms differ, in order, each with its key in the spec."""
    eras, starts = document.data.get(ERAS, {}), {}
    if not isinstance(eras, dict):
        raise document.place(ERAS).error("expected dates, each with the keys that change then")
    for key, changes in eras.items():
        try:
            start = date(key)
        except FieldError as problem:
            raise document.place(ERAS, key).error(str(problem), problem.hint) from None
        if not isinstance(changes, dict) or start in starts:
            raise document.place(ERAS, key).error(
                "given twice" if start in starts else "expected keys and values"
            )
        if fixed := next((each for each in _FIXED if each in changes), None):
            raise document.place(ERAS, key, fixed).error("this key cannot change with the issue date")
        starts[start] = key
    return dict(sorted(starts.items()))


def as_issued(document: Document, day: datetime.date, model: type[Spec]) -> Document:
    """With every change that is dated `day` or before."""
    result = Document(
        document.file, {k: v for k, v in document.data.items() if k != ERAS}, dict(document.lines)
    )
    for start, key in era_starts(document).items():
        if start <= day:
            result.data = _changed(result, result.data, document.data[ERAS][key], model, (ERAS, key), ())
    return result


def _changed(
    document: Document, data: Any, changes: Any, part: type[Part] | None, source: KeyPath, path: KeyPath
) -> Any:
    """A group of keys changes key by key, and null removes one. Anything else is replaced whole."""
    if part is None or not (isinstance(data, dict) and isinstance(changes, dict)):
        document.lines = {each: line for each, line in document.lines.items() if each[: len(path)] != path}
        _move_lines(document, source, path)
        return changes
    changed = {
        key: _changed(document, data.get(key), each, part_of(part, key), (*source, key), (*path, key))
        for key, each in changes.items()
    }
    return {key: each for key, each in (data | changed).items() if each is not None or key not in changes}
