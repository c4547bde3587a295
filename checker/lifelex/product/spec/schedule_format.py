"""The ways to write a schedule: one number, a list, a map of year ranges, or a file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from lifelex_dsl.core.diagnostics import suggest

from ...files.options import Options
from ...files.words import normal_word
from ...limits import OLDEST
from .fields import PERCENT_SCHEMA, FieldError, Reader, amount, choice, percent, positive_amount, text, within
from .modes import MODE
from .table_file import ENDINGS, RATE_OPTIONS, file_keys, file_schema


@dataclass(frozen=True)
class Listed:
    values: tuple[float, ...]


@dataclass(frozen=True)
class Ranged:
    by_year: dict[int, float]


@dataclass(frozen=True)
class InFile:
    name: str
    column: str = "value"
    # The face amount that the amounts are for, or `face` for the spec's, if the spec says.
    per: float | str | None = None
    mode: str | None = None
    in_percent: bool = False
    options: Options = Options()


@dataclass(frozen=True)
class NotOffered:
    """`none`: the policy has no such benefit."""


@dataclass(frozen=True, eq=False)
class Varied:
    """In a what-if run, a key's values, and which of them each cell has."""

    options: Sequence[Any]
    index: Any


ScheduleValue = float | Listed | Ranged | InFile | NotOffered | Varied


def _per(value: Any) -> float | str:
    if isinstance(value, str) and not value.strip().isdecimal():
        return str(choice(("1000", "face")).read(value))
    return positive_amount(float(value) if isinstance(value, str) else value)


_FILE_KEYS = {
    "column": Reader(text, type="string"),
    "per": Reader(_per, anyOf=[{"const": "face"}, {"type": "number", "exclusiveMinimum": 0}]),
    "mode": MODE,
    **RATE_OPTIONS,
}


def _schedule(item: Callable[[Any], float], may_be_none: bool, value: Any) -> ScheduleValue:
    if may_be_none and isinstance(value, str) and value.strip().lower() == "none":
        return NotOffered()
    if isinstance(value, list | tuple | dict) and not value:
        raise FieldError("the schedule is empty", "write `none` if the policy offers none" * may_be_none)
    if isinstance(value, list | tuple):
        return Listed(tuple(within(position, item, each) for position, each in enumerate(value)))
    if isinstance(value, dict):
        return _in_file(value, item is not amount) if "file" in value else _ranged(item, value)
    if isinstance(value, str) and value.lower().endswith(ENDINGS):
        return _in_file({"file": value}, item is not amount)
    return item(value)


def _in_file(value: dict[Any, Any], in_percent: bool) -> InFile:
    keys = file_keys(value, _FILE_KEYS)
    columns = dict(keys.pop("columns", ()))
    if "value" in columns and "column" in keys:
        raise FieldError("`column` names the same column", "keep one", ("columns", "value"))
    named = columns.pop("value", None) or keys.pop("column", None)
    name, per, mode = keys.pop("file"), keys.pop("per", None), keys.pop("mode", None)
    options = Options(**keys, columns=tuple(columns.items()), names_amounts=bool(named))
    return InFile(name, normal_word(named or "value"), per, mode, in_percent, options)


def _ranged(item: Callable[[Any], float], value: dict[Any, Any]) -> Ranged:
    by_year: dict[int, float] = {}
    for key, each in value.items():
        match = re.fullmatch(r"([0-9]{1,3})\s*(?:[-–]\s*([0-9]{1,3})|(\+))?", str(key).strip())
        years = (
            range(int(match[1]), (OLDEST if match[3] else int(match[2] or match[1])) + 1)
            if match
            else range(0)
        )
        if not years or years[0] < 1:
            hint = suggest(str(key), ["file"], "write years from 1 on, as 7, 1-10 or 21+")
            raise FieldError("this is not a year or a range of years", hint, (str(key),))
        if repeated := by_year.keys() & years:
            raise FieldError(f"year {min(repeated)} is given twice", "", (str(key),))
        by_year |= dict.fromkeys(years, within(str(key), item, each))
    return Ranged(by_year)


class ScheduleReader(Reader):
    """Tells the keys that hold a schedule from the others."""


def _reader(item: Callable[[Any], float], schema: dict[str, Any], may_be_none: bool = False) -> Reader:
    closed = {"type": "object", "additionalProperties": False}
    forms = [
        schema,
        {"type": "array", "items": schema, "minItems": 1},
        {**closed, "patternProperties": {r"^[0-9]+ *(- *[0-9]+|\+)?$": schema}, "minProperties": 1},
        file_schema(_FILE_KEYS),
        {"type": "string", "pattern": r"\.(csv|tsv|txt|xls[xm])$"},
    ]
    return ScheduleReader(
        partial(_schedule, item, may_be_none), anyOf=forms + [{"const": "none"}] * may_be_none
    )


_AMOUNT_SCHEMA = {"type": "number", "minimum": 0}
Schedule = Annotated[ScheduleValue, _reader(amount, _AMOUNT_SCHEMA)]
ScheduleOrNone = Annotated[ScheduleValue, _reader(amount, _AMOUNT_SCHEMA, may_be_none=True)]
# Held in percent, which is also how a file gives them.
PercentSchedule = Annotated[ScheduleValue, _reader(lambda value: float(percent(value) * 100), PERCENT_SCHEMA)]
