"""YAML or JSON as plain data that remembers the line of every key."""

import json
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import yaml

from ..errors import Place
from ..limits import SPEC_DEPTH, SPEC_VALUES
from .split_numbers import with_numbers_whole

KeyPath = tuple[str | int, ...]
Json = dict[str, Any]

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# YAML 1.1 reads 010 as 8 and 1:30 as 90, so plain scalars are typed here instead.
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
# JSON escapes a character beyond 16 bits as two halves, which YAML refuses. An escaped backslash
# is matched too, so that it cannot be taken for the start of one.
_SURROGATE_PAIR = re.compile(r"\\\\|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")
_WORDS = {"true": True, "yes": True, "false": False, "no": False, "null": None, "~": None, "": None}


@dataclass
class Document:
    file: str
    data: Any
    lines: dict[KeyPath, int] = field(default_factory=dict)

    def place(self, *path: str | int) -> Place:
        """The line of the key, or of the nearest key above it that the file has."""
        known = (path[:depth] for depth in range(len(path), -1, -1))
        line = next((self.lines[each] for each in known if each in self.lines), None)
        return Place(self.file, line, key_of(path))


@lru_cache(1000)
def key_of(path: KeyPath) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def parse_document(text: str, file: str, first_line: int = 1) -> Document:
    document = Document(file, None)
    text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"') if pair[0][2:] else pair[0], text)
    try:
        _check_size(text, file, first_line)
        root = yaml.compose(text, Loader=_LOADER)
    except yaml.YAMLError as problem:
        raise _broken(problem, text, file, first_line) from None
    if root is not None:
        document.lines[()] = root.start_mark.line + first_line
        document.data = _plain(root, (), document, first_line)
    return document


def _check_size(text: str, file: str, first_line: int) -> None:
    """libyaml composes the whole document at once, by recursion in C, which deep nesting would crash."""
    depth = 0
    for count, event in enumerate(yaml.parse(text, Loader=_LOADER)):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        # A value may come with its key.
        if depth > SPEC_DEPTH or count > 2 * SPEC_VALUES:
            place = Place(file, (event.start_mark.line if event.start_mark else 0) + first_line)
            if depth > SPEC_DEPTH:
                raise place.error(f"nested more than {SPEC_DEPTH} deep")
            raise place.error(
                f"this file has more than {SPEC_VALUES:,} values", "give rates in a table's file"
            )


def _broken(problem: yaml.YAMLError, text: str, file: str, first_line: int) -> Exception:
    mark, opened = getattr(problem, "problem_mark", None), getattr(problem, "context_mark", None)
    line = mark.line if mark else text.count("\n", 0, getattr(problem, "position", 0))
    cause = getattr(problem, "problem", None) or getattr(problem, "reason", "it cannot be read")
    if opened and opened.line != line:
        cause += f" ({getattr(problem, 'context', '')} from line {opened.line + first_line})"
    hint = "check brackets, quotes and indentation (spaces, not tabs); quote text that holds a colon"
    return Place(file, line + first_line).error(f"this is not valid YAML: {cause}", hint)


def _plain(node: yaml.Node, path: KeyPath, document: Document, first_line: int) -> Any:
    if len(document.lines) > SPEC_VALUES or len(path) > SPEC_DEPTH:
        raise document.place(*path[:1]).error("too large or too deep once its aliases are expanded")
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else scalar_of(node.value)
    if isinstance(node, yaml.SequenceNode):
        items = with_numbers_whole(node.value) if node.flow_style else node.value
        document.lines |= {(*path, i): item.start_mark.line + first_line for i, item in enumerate(items)}
        return [_plain(item, (*path, i), document, first_line) for i, item in enumerate(items)]
    mapping = {}
    for key, value in node.value:
        line = key.start_mark.line + first_line
        if not isinstance(key, yaml.ScalarNode):
            raise Place(document.file, line).error("a key must be a plain word or number")
        inner = (*path, key.value)
        if key.value in mapping:
            raise (
                document.place(*inner)
                ._replace(line=line)
                .error(f"given twice (first on line {document.lines[inner]})", "keep one")
            )
        document.lines[inner] = line
        mapping[key.value] = _plain(value, inner, document, first_line)
    return mapping


def scalar_of(text: str) -> Any:
    if _INTEGER.fullmatch(text):
        return int(text)
    if _DECIMAL.fullmatch(text):
        return float(text)
    return _WORDS.get(text.lower(), text)
