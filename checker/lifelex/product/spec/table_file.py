"""How a spec names a file of rates, with the options that settle what the file leaves open."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from lifelex_dsl.core.diagnostics import suggest

from ...errors import Place
from ...files.options import DATE_ORDERS, DECIMAL_MARKS, KEYS, Options
from ...files.rate_layouts import ACROSS
from ...files.words import CHOICES, normal_word
from .fields import FieldError, Reader, choice, text, whole, within

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_TEXT = Reader(text, type="string")


@dataclass(frozen=True)
class FileName:
    name: str
    options: Options = Options()


def _pairs(read_key: Callable[[Any], str], item: Reader, may_be_several: bool = False) -> Reader:
    def read(value: Any) -> tuple[tuple[str, str], ...]:
        if not isinstance(value, dict):
            raise FieldError("expected pairs, as in {one: other}")
        return tuple(
            (within(str(key), read_key, key), within(str(key), item.read, each))
            for key, given in value.items()
            for each in (given if may_be_several and isinstance(given, list) else [given])
        )

    several = {"anyOf": [item.schema, {"type": "array", "items": item.schema}]}
    return Reader(read, type="object", additionalProperties=several if may_be_several else item.schema)


def option_readers(columns: Sequence[str]) -> dict[str, Reader]:
    return {
        "sheet": _TEXT,
        "columns": _pairs(choice(columns).read, _TEXT),
        "labels": _pairs(text, choice([each for options in CHOICES.values() for each in options]), True),
        "decimal": choice(DECIMAL_MARKS),
        "encoding": _TEXT,
    }


RATE_OPTIONS = option_readers((*KEYS, "value")) | {"across": choice(ACROSS), "first_year": whole(0, 1)}


def file_keys(value: dict[Any, Any], readers: dict[str, Reader]) -> dict[str, Any]:
    """The keys of `{file: NAME, ...}`, each read."""
    readers, found = {"file": _TEXT} | readers, {}
    for key, each in value.items():
        word = normal_word(str(key))
        if word not in readers or word in found:
            hint = suggest(word, readers, "the keys here are " + ", ".join(readers))
            raise FieldError(
                "given twice" if word in found else "unknown key", hint * (word not in found), (key,)
            )
        found[word] = within(key, readers[word].read, each)
    if "file" not in found:
        raise FieldError("expected {file: NAME}")
    return found


def options_of(given: dict[str, Any], columns: Sequence[str]) -> Options:
    """From the arguments of a Python function."""
    try:
        keys = file_keys({"file": "-"} | given, option_readers(columns) | {"date_order": choice(DATE_ORDERS)})
    except FieldError as problem:
        raise Place(".".join(map(str, problem.inside))).error(str(problem), problem.hint) from None
    return Options(**{key: keys[key] for key in given})


def file_schema(readers: dict[str, Reader]) -> dict[str, Any]:
    properties = {"file": _TEXT.schema} | {key: each.schema for key, each in readers.items()}
    return {"type": "object", "properties": properties, "required": ["file"], "additionalProperties": False}


def _file_reader(readers: dict[str, Reader], endings: str = "") -> Reader:
    """With `endings`, text that has none of them is a name, not a file."""

    def read(value: Any) -> str | FileName:
        if isinstance(value, dict):
            keys = file_keys(value, readers)
            return FileName(keys.pop("file"), Options(**keys))
        return FileName(text(value)) if re.search(f"(?i){endings}$", text(value)) else text(value)

    return Reader(read, anyOf=[_TEXT.schema, file_schema(readers)])


YIELD_COLUMNS = ("month", "yield", "year")
YieldsFile = Annotated[
    FileName, _file_reader(option_readers(YIELD_COLUMNS) | {"date_order": choice(DATE_ORDERS)})
]
TableName = Annotated[
    str | FileName,
    _file_reader(option_readers(("age", "q", "sex", "risk_class")), r"\.(csv|tsv|txt|xls[xm]|xml|xtbml)"),
]
