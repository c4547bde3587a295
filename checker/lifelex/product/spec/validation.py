"""Validates a spec's data, and words each fault with its file, line and cause."""

import datetime
from typing import Any, TypeVar

from pydantic import ValidationError

from lifelex_dsl.core.diagnostics import suggest

from ...errors import LifelexError
from ...files.document import Document, KeyPath
from .basis import Part
from .contradictions import contradictions
from .fields import FieldError
from .model import Spec
from .normalise import ERAS, as_issued, era_starts, normalised, part_of

P = TypeVar("P", bound=Part)
_MOST_FAULTS = 10


def spec_of(written: Document, model: type[Spec]) -> tuple[Document, Spec]:
    """The terms of the spec's own issue date. Those of its other dates must be valid too."""
    document = normalised(written, model)
    first = validate(as_issued(document, datetime.date.min, model), model)
    for start in era_starts(document):
        validate(as_issued(document, start, model), model)
    issued = as_issued(document, first.issue_date, model)
    return issued, validate(issued, model) if ERAS in document.data else first


def validate(document: Document, model: type[Spec]) -> Spec:
    spec = validated(document, model)
    if faults := list(contradictions(document, spec)):
        raise _together(faults, len(faults))
    return spec


def validated(document: Document, model: type[P]) -> P:
    try:
        return model.model_validate(document.data)
    except ValidationError as problem:
        # A misspelt key is the cause of the missing one, so it comes first.
        details = sorted(problem.errors(), key=lambda detail: detail["type"] == "missing")
        worded = [_worded(document, model, detail) for detail in details[:_MOST_FAULTS]]
        raise _together(worded, len(details)) from None


def _together(faults: list[LifelexError], count: int) -> LifelexError:
    more = [f"... and {count - _MOST_FAULTS} more"] * (count > _MOST_FAULTS)
    return LifelexError("\n".join([*map(str, faults[:_MOST_FAULTS]), *more]))


def _worded(document: Document, model: type[Part], detail: Any) -> LifelexError:
    path: KeyPath = detail["loc"]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, FieldError):
        return document.place(*path, *cause.inside).error(str(cause), cause.hint)
    place = document.place(*path)
    match detail["type"]:
        case "extra_forbidden":
            keys = _keys_at(model, path[:-1])
            listed = (
                "the keys here are " + ", ".join(keys) if len(keys) < 20 else "see docs/spec.md for the keys"
            )
            return place.error("unknown key", suggest(str(path[-1]), keys, listed))
        case "missing":
            return place.error("this key is required")
        case "model_type":
            return place.error(
                "expected keys and values", "the keys here are " + ", ".join(_keys_at(model, path))
            )
    return place.error(detail["msg"].replace("Input", "this", 1))


def _keys_at(part: type[Part], path: KeyPath) -> list[str]:
    for key in path:
        if isinstance(key, str):
            part = part_of(part, key) or part
    return [field.alias or name for name, field in part.model_fields.items()]
