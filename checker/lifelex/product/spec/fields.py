"""The kinds of value that a spec's keys take: how each is read, and its JSON Schema."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any, TypeVar

from pydantic import WithJsonSchema
from pydantic_core import core_schema

from lifelex_dsl.core.diagnostics import suggest

from ...files.dates import date_readings
from ...files.document import scalar_of
from ...files.numbers import LARGEST_AMOUNT, is_ambiguous, readings
from ...files.words import RISK_CLASSES, SEXES, meaning_of, normal_word
from ...limits import OLDEST

T = TypeVar("T")

_WITH_COMMAS = re.compile(r"[0-9.]+(,[0-9]+)+")


class FieldError(ValueError):
    """`inside` leads from the key to the item that is wrong."""

    def __init__(self, cause: str, hint: str = "", inside: tuple[str | int, ...] = ()) -> None:
        super().__init__(cause)
        self.hint = hint
        self.inside = inside


class Reader:
    """Annotates a field with the function that reads it, and the schema of what that function takes."""

    def __init__(self, read: Callable[[Any], Any], unit: str = "", **schema: Any) -> None:
        self.read, self.unit, self.schema = read, unit, schema
        self.__get_pydantic_json_schema__ = WithJsonSchema(schema).__get_pydantic_json_schema__

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        # Pydantic's `PlainValidator` would inspect the function of each field, at every start.
        return core_schema.no_info_plain_validator_function(self.read)


@dataclass(frozen=True)
class AsFact:
    """Annotates a field that the rules read as it is stated."""

    # By default, the key's own.
    name: str = ""
    # Needed for a whole number, and for a choice, whose type it names.
    unit: str = ""
    # What the rules do without the key, for the report.
    absent: str | None = None
    # Newer than some folders of rules, which may have taken its name.
    later: bool = False


def within(key: str | int, read: Callable[[Any], T], value: Any) -> T:
    try:
        return read(value)
    except FieldError as problem:
        raise FieldError(str(problem), problem.hint, (key, *problem.inside)) from None


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def amount(value: Any) -> float:
    if value is None:
        raise FieldError("the amount is missing", "write 0 if there is none")
    if isinstance(value, str) and "%" not in value and "point" in readings(value):
        if "$" not in value and "," in value and is_ambiguous(value):
            raise FieldError(
                f"the comma in `{value}` could be a decimal comma", "leave it out, or begin with $"
            )
        value = float(readings(value)["point"])
    if isinstance(value, str) and _WITH_COMMAS.fullmatch(value):
        hint = "write decimals with a point, and in a list put a space after each comma"
        raise FieldError(f"the comma in `{_shown(value)}` could be a decimal comma", hint)
    if not _is_number(value):
        raise FieldError(f"`{_shown(value)}` is not a number", "write digits and a decimal point only")
    if not 0 <= value <= LARGEST_AMOUNT:
        raise FieldError(f"{value} is {'negative' if value < 0 else 'out of range'}")
    return float(value)


def _balance(value: Any) -> float:
    return -amount(-value) if _is_number(value) and value < 0 else amount(value)


def positive_amount(value: Any) -> float:
    """A face amount: `100,000` can mean only one thing."""
    if not (found := amount(f"${value}" if isinstance(value, str) and "," in value else value)) >= 0.01:
        raise FieldError("this amount must be more than zero")
    return found


def whole(least: int, most: int, unit: str = "") -> Reader:
    def read(value: Any) -> int:
        if not _is_number(value) or not least <= value <= most or value != int(value):
            hint = "write it without quotes" * (isinstance(value, str) and value.isdigit())
            raise FieldError(f"expected a whole number from {least} to {most}, found `{_shown(value)}`", hint)
        return int(value)

    return Reader(read, unit, type="integer", minimum=least, maximum=most)


def _shown(value: Any) -> str:
    return "nothing" if value is None else str(value)[:60]


def percent(value: Any) -> Fraction:
    if isinstance(value, str) and (
        match := re.fullmatch(r"\s*([0-9]{1,5}(\.[0-9]{1,15})?|\.[0-9]+)\s*%\s*", value)
    ):
        return Fraction(match[1]) / 100
    if isinstance(value, str) and value.lstrip().startswith("-"):
        raise FieldError(f"{value} is negative")
    example = f"{value * 100 if value <= 1 else value:g}" if _is_number(value) and 0 < value < 1e6 else "5.5"
    raise FieldError(
        f"`{_shown(value)}` is not a percentage", f"write it with a percent sign, as in {example}%"
    )


def _interest(value: Any) -> Fraction:
    # A decimal this small cannot be a percentage that lost its sign.
    rate = Fraction(str(value)) if _is_number(value) and 0 <= value < 0.2 else percent(value)
    if rate >= 1:
        raise FieldError(f"{value} is too high for an interest rate")
    return rate


def _multiple(value: Any) -> Fraction:
    if _is_number(value):
        raise FieldError(f"`{value}` is not a percentage", "write twice the table's rates as 200%")
    if percent(value) == 0:
        raise FieldError("the multiple must be more than zero")
    return percent(value)


def date(value: Any) -> datetime.date:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    if len(found := set(date_readings(str(value)[:60]).values())) == 1:
        return found.pop()
    cause = "could have its month or its day first" if found else "is not a date"
    raise FieldError(f"`{_shown(value)}` {cause}", "write year-month-day, as in 1995-07-01")


def text(value: Any) -> str:
    if not (isinstance(value, str) or _is_number(value)) or not str(value).strip():
        raise FieldError(f"expected text, found `{_shown(value)}`")
    return str(value).strip()


def _truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise FieldError(f"expected true or false, found `{_shown(value)}`")
    return value


def choice(options: Sequence[str], spelt_as: str | None = None) -> Reader:
    """`spelt_as` names the kind of label whose usual spellings are taken too."""
    by_word = {normal_word(each): each for each in options}

    def read(value: Any) -> str:
        word = normal_word(_shown(value))
        if spelt_as and word not in by_word and value is not None:
            word = meaning_of(spelt_as, _shown(value)) or word
        if value is None or word not in by_word:
            hint = suggest(word, options, "") if value is not None else ""
            raise FieldError(f"`{_shown(value)}` is not one of {', '.join(options)}", hint)
        return by_word[word]

    return Reader(read, enum=list(options))


def _unjoined(value: Any) -> list[Any]:
    """Ages and names have no decimals, so `25,35` is two of them."""
    is_joined = isinstance(value, str) and _WITH_COMMAS.fullmatch(value)
    return list(map(scalar_of, value.split(","))) if is_joined else [value]


def one_or_more(item: Reader) -> Reader:
    def read(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple | range):
            found = [item.read(value)]
        else:
            found = [
                within(position, item.read, part)
                for position, each in enumerate(value)
                for part in _unjoined(each)
            ]
        items = [each for group in found for each in (group if isinstance(group, range) else [group])]
        if not items:
            raise FieldError("the list is empty")
        if len(set(items)) < len(items):
            raise FieldError(f"{next(each for each in items if items.count(each) > 1)} is listed twice")
        return tuple(items)

    return Reader(read, anyOf=[item.schema, {"type": "array", "items": item.schema, "minItems": 1}])


_AGE = whole(0, OLDEST, "age")


def _ages(value: Any) -> range:
    match = (
        re.fullmatch(r"\s*([0-9]{1,12})\s*(?:[-–]\s*([0-9]{1,12})\s*)?", value)
        if isinstance(value, str)
        else None
    )
    first, last = (int(match[1]), int(match[2] or match[1])) if match else (value, value)
    if _AGE.read(first) > _AGE.read(last):
        raise FieldError(f"the range {value} runs backwards")
    return range(int(first), int(last) + 1)


PERCENT_SCHEMA = {"type": "string", "pattern": r"^[0-9]*\.?[0-9]+ *%$"}
_TEXT = Reader(text, type="string")

Amount = Annotated[float, Reader(amount, "money", type="number", minimum=0)]
Balance = Annotated[float, Reader(_balance, type="number")]
PositiveAmount = Annotated[float, Reader(positive_amount, "money", type="number", exclusiveMinimum=0)]
Percent = Annotated[Fraction, Reader(percent, "rate", **PERCENT_SCHEMA)]
Multiple = Annotated[Fraction, Reader(_multiple, "rate", **PERCENT_SCHEMA)]
Interest = Annotated[
    Fraction,
    Reader(
        _interest, "rate", anyOf=[PERCENT_SCHEMA, {"type": "number", "minimum": 0, "exclusiveMaximum": 0.2}]
    ),
]
Date = Annotated[datetime.date, Reader(date, "date", type="string", format="date")]
SEX = choice(SEXES, spelt_as="sex")
RISK_CLASS = choice(RISK_CLASSES, spelt_as="risk_class")
Text = Annotated[str, _TEXT]
Texts = Annotated[tuple[str, ...], one_or_more(_TEXT)]
Truth = Annotated[bool, Reader(_truth, "condition", type="boolean")]
Age = Annotated[int, _AGE]
Ages = Annotated[
    tuple[int, ...],
    one_or_more(Reader(_ages, anyOf=[_AGE.schema, {"type": "string", "pattern": "^[0-9]+ *- *[0-9]+$"}])),
]
Years = Annotated[int, whole(1, OLDEST, "years")]
Count = Annotated[int, whole(0, 10_000)]
