"""The spec's JSON Schema."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from .model import Spec


class _WithoutNulls(GenerateJsonSchema):
    """A key may be left out, but never left blank."""

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> dict[str, Any]:
        if schema.get("default") is None:
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def spec_schema(model: type[Spec]) -> dict[str, Any]:
    return {
        "$schema": _WithoutNulls.schema_dialect,
        **model.model_json_schema(schema_generator=_WithoutNulls),
    }


def schema_text(model: type[Spec]) -> str:
    return json.dumps(spec_schema(model), indent=1) + "\n"
