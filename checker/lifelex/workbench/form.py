"""A spec as the rows of a form, and a row's edit applied to it."""

import json
from functools import cache
from typing import Any

from ..errors import Place
from ..files.document import Json, parse_document
from ..files.spec_text import as_yaml, flattened
from ..report.report import SCHEMA_PATH


@cache
def known_keys() -> dict[str, list[str]]:
    """Every dotted key, with its choices if it has a fixed few. They come from the spec's JSON Schema."""
    schema = json.loads(SCHEMA_PATH.with_name("spec.schema.json").read_text(encoding="utf-8"))

    def forms(part: Json) -> list[Json]:
        if "$ref" in part:
            return forms(schema["$defs"][part["$ref"].rpartition("/")[2]])
        return [form for each in part["anyOf"] for form in forms(each)] if "anyOf" in part else [part]

    def keys(part: Json, prefix: str) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for key, inner in part["properties"].items():
            first = forms(inner)[0]
            if "properties" in first:
                found |= keys(first, f"{prefix}{key}.")
            else:
                found[prefix + key] = (
                    ["true", "false"] if first.get("type") == "boolean" else first.get("enum", [])
                )
        return found

    return keys(schema, "")


def rows(data: Any) -> list[Json]:
    if not isinstance(data, dict):
        return []
    return [{"key": key, "text": str(data[key]) if key == "name" else text} for key, text in flattened(data)]


def edited(data: Any, key: str, text: str) -> str:
    """The spec's new text. An empty row removes its key."""
    if not isinstance(data, dict):
        raise Place("the form").error("the spec must be mended as text first")
    *groups, last = key.split(".")
    owners = [data]
    for group in groups:
        if not isinstance(owners[-1].get(group), dict):
            owners[-1][group] = {}
        owners.append(owners[-1][group])
    if text.strip():
        owners[-1][last] = text if key == "name" else parse_document(text, key).data
    else:
        for owner, name in zip(reversed(owners), reversed([*groups, last]), strict=True):
            owner.pop(name, None)
            if owner:
                break
    return as_yaml(data)
