"""The spec's model, with a key for each input that the rules declare."""

import datetime
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, Any, NamedTuple

from pydantic import Field, create_model

from lifelex_dsl.core.diagnostics import error
from lifelex_dsl.core.types import Axis
from lifelex_dsl.syntax.tree import Input

from ...files.words import squeezed
from ...limits import OLDEST
from .basis import Part
from .fields import Age, Amount, Balance, Count, Date, Percent, Text, Truth, choice, whole
from .model import Spec
from .normalise import part_of
from .schedule_format import PercentSchedule, Schedule

_KEY = re.compile(r"[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*){0,4}")
_SINGLES = {
    "money": Amount,
    "number": Balance,
    "rate": Percent,
    "years": Annotated[int, whole(0, OLDEST)],
    "months": Count,
    "days": Count,
    "age": Age,
    "date": Date,
    "condition": Truth,
    "text": Text,
}


class Asked(NamedTuple):
    """An input, with the members of its type if that is a choice."""

    declared: Input
    options: tuple[str, ...]

    @property
    def kind(self) -> object:
        return self.options or self.declared.type

    @property
    def default(self) -> Any:
        """As a spec would state it."""
        if (literal := self.declared.default) is None:
            return None
        value, unit = literal.value, self.declared.type.unit
        if isinstance(value, Fraction):
            if unit == "rate":
                return f"{float(value * 100):.12g}%"
            return int(value) if value.denominator == 1 else float(value)
        return datetime.date.fromordinal(int(value)).isoformat() if literal.unit == "date" else value


def with_inputs(inputs: Sequence[Asked]) -> type[Spec]:
    """Inputs may share a key, as those of two states may, if they are of one type."""
    by_path: dict[tuple[str, ...], list[Asked]] = {}
    for each in inputs:
        key, span = each.declared.key, each.declared.span
        if not _KEY.fullmatch(key):
            raise error(
                span, f"`{key}` cannot be a key of a spec", 'write lower-case words, as `from "tax.test"`'
            )
        same = by_path.setdefault(tuple(key.split(".")), [])
        same.append(each)
        if same[0].kind != each.kind:
            hint = "give them one type, or a key each"
            raise error(
                span, f"two inputs of different types have the key `{key}`", hint, same[0].declared.span
            )
    if not by_path:
        return Spec
    model: type[Spec] = _extended(Spec, by_path)
    model.input_schedules = tuple(
        path for path, (first, *_) in by_path.items() if first.declared.type.axis is not Axis.NONE
    )
    return model


def _extended(part: type[Part], by_path: Mapping[tuple[str, ...], list[Asked]], title: str = "") -> Any:
    fields: dict[str, Any] = {}
    # A spec's keys are matched without regard to their underscores.
    taken = {squeezed(each.alias or name): name for name, each in part.model_fields.items()}
    for key in dict.fromkeys(path[0] for path in by_path):
        inner = {path[1:]: each for path, each in by_path.items() if path[0] == key}
        declared = list(inner.values())[-1][0].declared
        field, group = part.model_fields.get(key), part_of(part, key)
        is_list = field is not None and field.default_factory is list
        if field and group and not is_list and () not in inner:
            wider = _extended(group, inner)
            fields[key] = (wider if field.is_required() else wider | None, field)
        elif squeezed(key) in taken or hasattr(part, key) or key.startswith("model_") or key == "file":
            cause = "holds a list" if is_list else "is taken"
            hint = "choose another key with `from`; `lifelex rules list --names` gives the facts"
            raise error(declared.span, f"the spec cannot have `{declared.key}`, as `{key}` {cause}", hint)
        elif () not in inner:
            name = f"{title or part.__name__}.{key}"
            fields[key] = (_extended(Part, inner, name) | None, None)
        elif len(inner) > 1:
            other = next(each[0].declared for path, each in inner.items() if path)
            message = f"`{other.key}` lies under a key that holds a value"
            raise error(other.span, message, "choose another key", inner[()][0].declared.span)
        else:
            fields[key] = _field(inner[()])
        taken[squeezed(key)] = key
    return create_model(title or part.__name__, __base__=part, __doc__=part.__doc__, **fields)


def _field(same: list[Asked]) -> tuple[Any, Any]:
    """A default is only shown here. The law that declares it applies it, and says so."""
    first = same[0]
    unit, axis = first.declared.type
    kind: Any
    if first.options:
        kind = Annotated[str, choice(first.options)]
    else:
        kind = _SINGLES[unit] if axis is Axis.NONE else PercentSchedule if unit == "rate" else Schedule
    is_agreed = first.default is not None and all(each.default == first.default for each in same)
    return kind | None, Field(
        None,
        title=first.declared.label,
        description=first.declared.help or None,
        json_schema_extra={"default": first.default} if is_agreed else None,
    )
