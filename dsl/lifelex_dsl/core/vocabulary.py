"""What a host program gives the language: typed facts, primitives, and the subjects that they describe."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from .registry import Primitive
from .types import Type
from .values import Value, undecided


class Subject(Protocol):
    """A batch of cells, on a time axis of `years` years."""

    @property
    def size(self) -> int: ...

    @property
    def years(self) -> int: ...

    def fact(self, name: str) -> Value: ...

    def related(self, relation: str) -> Sequence["Subject"]:
        """Subjects with the same cells and time axis. Following relations must come to an end."""


class Known:
    """A subject whose facts are at hand."""

    def __init__(self, size: int, facts: Mapping[str, Value], years: int = 1) -> None:
        self.size, self._facts, self.years = size, facts, years

    def fact(self, name: str) -> Value:
        return self._facts.get(name) or undecided("input", name)

    def related(self, relation: str) -> Sequence["Known"]:
        return []


class Vocabulary(NamedTuple):
    facts: Mapping[str, Type]
    choices: Mapping[str, Sequence[str]]
    primitives: Mapping[str, Primitive]
    relations: frozenset[str]
    # Names that a rule may take for its own, as files that were written before they existed do.
    yielding: frozenset[str] = frozenset()
    # The subject's lists of records. Each field is a primitive that takes the record's number, from 1.
    records: Mapping[str, Mapping[str, Primitive]] = {}

    def without(self, taken: set[str]) -> "Vocabulary":
        if not (lost := self.yielding & taken):
            return self
        kept: Any = ({name: each for name, each in part.items() if name not in lost} for part in self[:3])
        return Vocabulary(next(kept), next(kept), next(kept), self.relations - lost, records=self.records)
