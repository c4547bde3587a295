"""The inputs that rule files declare: as keys of the spec, and as facts of a policy."""

from collections.abc import Iterator
from typing import Any

from lifelex_dsl.compile.inputs import input_problem
from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import RuleError
from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.loader import Rulebook

from ..product.spec.inputs import Asked, with_inputs
from ..product.spec.model import Spec
from .facts import FACTS
from .facts.readers import values_at
from .policy import Fact, Policy
from .vocabulary import VOCABULARY


def spec_model_of(*rulebooks: Rulebook) -> type[Spec]:
    """One spec may name many jurisdictions, so it may state the inputs of any."""
    return with_inputs([each for rulebook in rulebooks for each in _asked(rulebook)])


def _asked(rulebook: Rulebook) -> Iterator[Asked]:
    for file in rulebook.files:
        for declared in (each for each in file.all_declarations() if isinstance(each, s.Input)):
            options = tuple(declared.options or _members(declared.type.unit, [file, *rulebook.files]))
            if problem := input_problem(declared, bool(options)):
                raise RuleError([problem])
            yield Asked(declared, options)


def _members(unit: str, files: list[s.File]) -> list[str]:
    choices = (each for file in files for each in file.declarations if isinstance(each, s.Choice))
    return next((each.members for each in choices if each.name == unit), [*VOCABULARY.choices.get(unit, ())])


def facts_of(law: Law) -> dict[str, Fact]:
    inputs = {name: _fact(each, law.value_types[name]) for name, each in law.inputs.items()}
    return FACTS | inputs if inputs else FACTS


def _fact(declared: s.Input, kind: Type) -> Fact:
    path, default = tuple(declared.key.split(".")), declared.default

    def read(policy: Policy) -> Any:
        if default and policy.product.stated(*path) is None:
            policy.assume(path, default.span.text.strip('"'))
            return default.value
        if kind.axis is Axis.NONE:
            return policy.stated(*path)
        return values_at(policy, kind, path, None, percent=kind.unit == "rate")

    return Fact(kind, read, declared.key)
