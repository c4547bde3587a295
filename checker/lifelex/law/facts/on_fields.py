"""The facts that are a key of the spec as it is stated. Each is declared on its field, with `AsFact`."""

from collections.abc import Iterator
from dataclasses import replace

from lifelex_dsl.core.types import Type

from ...product.spec.basis import Part
from ...product.spec.fields import AsFact, Reader
from ...product.spec.model import PROFIT_KEYS, Spec
from ...product.spec.normalise import notes_on, part_of
from .readers import stated


def _marked(part: type[Part], prefix: str = "") -> Iterator[tuple[str, AsFact, Reader]]:
    for key in part.model_fields:
        notes = notes_on(part, key)
        if mark := next((each for each in notes if isinstance(each, AsFact)), None):
            reader = next(each for each in notes if isinstance(each, Reader))
            yield prefix + key, replace(mark, name=mark.name or key, unit=mark.unit or reader.unit), reader
        elif not notes and (inner := part_of(part, key)):
            yield from _marked(inner, f"{prefix}{key}.")


_MARKED = list(_marked(Spec))
FACTS = {mark.name: stated(Type(mark.unit), key, mark.absent) for key, mark, _ in _MARKED}
_LATER_GROUPS = (*PROFIT_KEYS, "universal_life")
_LATER = [mark for key, mark, _ in _MARKED if mark.later or key.partition(".")[0] in _LATER_GROUPS]
CHOICES = {mark.unit: reader.schema["enum"] for _, mark, reader in _MARKED if "enum" in reader.schema}
LATER_NAMES = {each.name for each in _LATER} | {each.unit for each in _LATER if each.unit in CHOICES}
