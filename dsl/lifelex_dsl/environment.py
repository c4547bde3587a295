"""What an expression may ask of the place where it is evaluated. `Scope` provides it."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from . import syntax as s
from .law import Law
from .limits import Budget
from .values import Value
from .vocabulary import Subject


class Environment(Protocol):
    law: Law
    subject: Subject
    budget: Budget

    def evaluate(self, expr: s.Expr) -> Value: ...

    def value(self, name: str) -> Value: ...

    def opening(self, name: str) -> Value: ...

    def recurrence(self, name: str) -> Value: ...

    def is_supposed(self, name: str) -> bool: ...

    def supposing(self, values: Mapping[str, Value]) -> "Environment": ...

    def related(self, relation: str) -> Sequence["Environment"]: ...
