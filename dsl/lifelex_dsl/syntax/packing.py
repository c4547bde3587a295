"""Trees of records as JSON. Unlike a pickle, it can make nothing but the classes that its reader lists.

Every value has a number, so what was shared stays shared. Values of one class and height are stored together,
with a column of numbers for each field, so that reading them back takes no loop in Python.
"""

import dataclasses
import json
from collections import defaultdict
from collections.abc import Callable, Iterable
from enum import Enum
from fractions import Fraction
from functools import cache, partial
from types import ModuleType
from typing import Any

_PLAIN = frozenset({type(None), bool, int, float, str})
_COLLECTIONS = (list, tuple, set, frozenset, dict)


def records_in(*modules: ModuleType) -> list[type]:
    """Their dataclasses, named tuples and enumerations, with those that they import."""
    return [
        each
        for module in modules
        for each in vars(module).values()
        if isinstance(each, type) and (dataclasses.is_dataclass(each) or issubclass(each, tuple | Enum))
    ]


def _name_of(kind: type) -> str:
    return f"{kind.__module__}.{kind.__qualname__}"


@cache
def _fields_of(kind: type) -> tuple[str, ...]:
    return tuple(each.name for each in dataclasses.fields(kind))


def _parts_of(value: Any) -> Iterable[Any]:
    if isinstance(value, dict):
        return value.items()
    if isinstance(value, _COLLECTIONS):
        return value
    if isinstance(value, Fraction):
        return value.as_integer_ratio()
    if isinstance(value, Enum):
        return [value.value]
    kind: type = type(value)
    return [getattr(value, name) for name in _fields_of(kind)]


def packed(root: object) -> bytes:
    # What has been met, by height and class. Holding each value keeps its `id` its own.
    groups: dict[tuple[int, type], list[tuple[object, Any, list[object]]]] = defaultdict(list)
    heights: dict[object, int] = {}

    def met(value: Any) -> object:
        kind = type(value)
        # Python takes 1, 1.0 and True for one key.
        key = (kind, value) if kind in _PLAIN else id(value)
        if key not in heights:
            parts = [] if kind in _PLAIN else list(map(met, _parts_of(value)))
            heights[key] = 0 if kind in _PLAIN else 1 + max(map(heights.__getitem__, parts), default=0)
            groups[heights[key], kind].append((key, value, parts))
        return key

    met(root)
    numbers: dict[object, int] = {}
    plain, tables = [], []
    for (height, kind), members in sorted(groups.items(), key=lambda each: each[0][0]):
        if height:
            rows = [[numbers[each] for each in parts] for *_, parts in members]
            is_by_rows = kind in _COLLECTIONS or not rows[0]
            tables.append((_name_of(kind), is_by_rows, rows if is_by_rows else list(zip(*rows, strict=True))))
        else:
            plain += [value for _, value, _ in members]
        for key, *_ in members:
            numbers[key] = len(numbers)
    return json.dumps([plain, tables], separators=(",", ":")).encode()


def unpacked(content: bytes, records: Iterable[type]) -> Any:
    """Raises `ValueError` if it is not what `packed` gives for these classes."""
    kinds = {_name_of(each): each for each in (*_COLLECTIONS, Fraction, *records)}
    try:
        values, tables = json.loads(content)
        for name, is_by_rows, lines in tables:
            parts = [map(values.__getitem__, each) for each in lines]
            values += _made(kinds[name], is_by_rows, parts)
        return values[-1]
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError) as problem:
        raise ValueError("this is not a packed tree") from problem


def _made(kind: type, is_by_rows: bool, parts: list[Any]) -> list[Any]:
    if is_by_rows:
        return list(map(kind, parts)) if kind in _COLLECTIONS else [kind() for _ in parts]
    if issubclass(kind, tuple):
        return list(map(partial(tuple.__new__, kind), zip(*parts, strict=True)))
    return list(map(_maker_of(kind), *parts))


def _maker_of(kind: type) -> Callable[..., Any]:
    if not dataclasses.is_dataclass(kind):
        return kind
    # Its own constructor is quickest, if that does no more than take every field in order.
    if getattr(kind, "__match_args__", ()) == _fields_of(kind) and not hasattr(kind, "__post_init__"):
        return kind

    def make(*values: Any) -> Any:
        record: Any = object.__new__(kind)
        for name, value in zip(_fields_of(kind), values, strict=True):
            object.__setattr__(record, name, value)
        return record

    return make
