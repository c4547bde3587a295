"""A cover, as the subject that the rules ask about."""

import datetime
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import Floats, Value, coded, undecided

from ..files.document import KeyPath, key_of
from ..files.yields import Yields
from ..product.layout.cover import Cover
from ..product.product import Product
from ..product.spec.model import Change, Rider
from ..product.spec.schedule_format import Varied


class Fact(NamedTuple):
    type: Type
    read: Callable[["Policy"], Any]
    # The key of the spec that it is read from, for explanations.
    key: str = ""


class Policy:
    def __init__(
        self,
        product: Product,
        facts: dict[str, Fact],
        cover: Cover,
        defaults: dict[str, str],
        is_actual: bool = False,
    ) -> None:
        """`defaults` collects each default that the rules come to rely on."""
        self.product = product
        self.cover = cover
        self.defaults = defaults
        # Whether the policy is seen under its actual experience, in place of the expected.
        self.is_actual = is_actual
        self.size = len(product.cells)
        self.years = product.years
        self.yields: Yields | None = product.yields
        self.rider = cover.terms if isinstance(cover.terms, Rider) else None
        self.change = cover.terms if isinstance(cover.terms, Change) else None
        # By the identity of a series of yearly discounts: that series, and its running product.
        self.discounts: dict[int, tuple[Floats, Floats]] = {}
        self.facts = facts
        self._values: dict[str, Value] = {}

    def fact(self, name: str) -> Value:
        if name not in self._values:
            found = self.facts[name].read(self)
            self._values[name] = found if isinstance(found, Value) else Value(found)
        return self._values[name]

    def related(self, relation: str) -> Sequence["Policy"]:
        if relation == "actual_experience":
            return (
                [] if self.is_actual else [Policy(self.product, self.facts, self.cover, self.defaults, True)]
            )
        if relation in ("new_guarantee", "reissue"):
            variant = None if self.rider else self.product.variants.get(relation)
            return [Policy(variant, self.facts, variant.covers[-1], self.defaults)] if variant else []
        if relation == "earlier_terms":
            covers = [self.cover.earlier] if self.cover.earlier else []
        else:
            covers = [] if self.rider else self.product.riders
            if not self.product.riders:
                self.assume(("riders",), "none")
        return [Policy(self.product, self.facts, cover, self.defaults, self.is_actual) for cover in covers]

    def missing(self, *path: str | int) -> Value:
        return undecided("input", key_of(path))

    def assume(self, path: KeyPath, shown: str) -> None:
        self.defaults[key_of(path)] = shown

    def stated(self, *path: str | int) -> Any:
        """The spec's value as the rules take it: missing if it has none, and noted if it is a default."""
        value, parent = self.product.stated(*path), self.product.stated(*path[:-1])
        if value is None:
            return self.missing(*path)
        if path[-1] not in parent.model_fields_set:
            self.assume(path, _shown(value))
        if isinstance(value, Varied):
            return coded(value.options, value.index)
        return value.toordinal() if isinstance(value, datetime.date) else value


def _shown(value: object) -> str:
    if isinstance(value, Fraction):
        return f"{float(value * 100):g}%"
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
