"""A spec as the rows of a form, and a row's edit applied to it."""

from functools import cache
from typing import Any, NamedTuple

from ..errors import Place
from ..files.document import Json, parse_document
from ..files.spec_text import as_yaml, flattened, one_line
from ..product.spec.json_schema import spec_schema
from ..product.spec.model import Spec


class Key(NamedTuple):
    # If it has a fixed few.
    choices: list[str]
    # The rest are given by the rules, for their inputs.
    label: str
    help: str
    default: str


@cache
def known_keys(model: type[Spec]) -> dict[str, Key]:
    """Every dotted key, from the spec's JSON Schema."""
    schema = spec_schema(model)

    def forms(part: Json) -> list[Json]:
        if "$ref" in part:
            return forms(schema["$defs"][part["$ref"].rpartition("/")[2]])
        return [form for each in part["anyOf"] for form in forms(each)] if "anyOf" in part else [part]

    def keys(part: Json, prefix: str) -> dict[str, Key]:
        found: dict[str, Key] = {}
        for key, inner in part["properties"].items():
            first = forms(inner)[0]
            if "properties" in first:
                found |= keys(first, f"{prefix}{key}.")
            else:
                choices = ["true", "false"] if first.get("type") == "boolean" else first.get("enum", [])
                default = one_line(inner["default"]) if "default" in inner else ""
                found[prefix + key] = Key(
                    choices, inner.get("title", ""), inner.get("description", ""), default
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
