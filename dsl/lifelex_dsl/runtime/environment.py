"""What an expression may ask of the place where it is evaluated. `Scope` provides it."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from ..compile.law import Law
from ..core.limits import Budget
from ..core.values import Value
from ..core.vocabulary import Subject
from ..syntax import tree as s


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
