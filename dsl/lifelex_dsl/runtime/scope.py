"""The value of each name for one subject, computed once, under the right version and exception."""

from collections.abc import Callable, Container, Hashable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..compile.law import Departure, Law, Loop
from ..compile.names import outranked
from ..core.builtins import AT_START
from ..core.diagnostics import error
from ..core.limits import Budget
from ..core.operators import FALSE, TRUE, both, choose, compute, either, negate
from ..core.series import rearranged, shift
from ..core.types import Axis
from ..core.values import Value, anywhere, everywhere, undecided
from ..core.vocabulary import Subject
from ..syntax import tree as s
from .evaluator import NO_LOCALS, call, code_of
from .recurrence import OneYear, run, stacked_rows

T = TypeVar("T")


class Origin(NamedTuple):
    """A version or an exception, which gives a name its value where it `holds` and no earlier one does."""

    body: s.Expr
    provision: s.Provision | None
    holds: Value
    exception: s.ExceptionRule | None = None


class Scope:
    def __init__(self, law: Law, subject: Subject, budget: Budget | None = None) -> None:
        self.law = law
        self.budget = budget or Budget()
        self.subject = subject
        self._outer: Scope | None = None
        self._supposed: frozenset[str] = frozenset()
        # What is supposed here or further out. A later supposition leaves it as it is.
        self._held: Mapping[str, Value] = {}
        self._values: dict[str, Value] = {}
        self._remembered: dict[Hashable, Any] = {}
        self._related: dict[str, list[Scope]] = {}
        self._coverage: dict[s.Dates | None, Value] = {None: TRUE}
        # The names that were needed, here or under any supposition.
        self.asked: set[str] = set()

    def evaluate(self, expr: s.Expr) -> Value:
        return code_of(self.law, expr)(self, NO_LOCALS)

    def call(self, name: str, *arguments: object) -> Value:
        return call(self, self.law.callables[name], [Value(each) for each in arguments])

    def supposing(self, values: Mapping[str, Value]) -> "Scope":
        """A switch or a number is often supposed again for another name, which then shares the work."""
        (name, value), *others = values.items()
        if others or value.gaps or type(value.data) not in (bool, int):
            return self._supposing(values)
        return self.remember((name, "with", value.data), partial(self._supposing, values))

    def _supposing(self, values: Mapping[str, Value]) -> "Scope":
        inner = self._scope_of(self.subject)
        inner._outer = self
        inner._supposed = frozenset(values)
        inner._held = {**self._held, **values}
        inner._values.update(inner._held)
        inner._related, inner.asked = self._related, self.asked
        return inner

    def _scope_of(self, subject: Subject) -> "Scope":
        return Scope(self.law, subject, self.budget)

    def related(self, relation: str) -> list["Scope"]:
        if relation not in self._related:
            self._related[relation] = [self._scope_of(each) for each in self.subject.related(relation)]
        return self._related[relation]

    def value(self, name: str) -> Value:
        value = self._values.get(name)
        if value is None:
            self.asked.add(name)
            value = self._values[name] = self._compute(name)
        return value

    def computed(self) -> set[str]:
        return set(self._values)

    def take_from(self, other: "Scope", stale: Container[str]) -> None:
        """Spares the work on the names that the two scopes are known to agree on."""
        if self._outer and other._outer:
            self._outer.take_from(other._outer, stale)
        self._values |= {
            name: each for name, each in other._values.items() if name not in stale and name not in self._held
        }

    def is_supposed(self, name: str) -> bool:
        return name in self._held

    def inherits(self, name: str) -> bool:
        """Whether what is supposed just here leaves the name as it was."""
        return self._supposed.isdisjoint(self.law.rests_on.get(name, ()))

    def opening(self, name: str) -> Value:
        """A name's value at the start of each year."""
        return shift(AT_START, self.value(name), self.subject.years)

    def recurrence(self, name: str) -> Value:
        loop = self.law.loops[name]
        return self.remember(loop, partial(run, self, loop, partial(self._close_year, loop)))[name]

    def _close_year(self, loop: Loop, year: int, opening: dict[str, Value]) -> dict[str, Value]:
        within = _YearScope(self, loop, year, opening)
        return {name: within.closing(name) for name in opening}

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._remembered:
            self._remembered[key] = compute()
        found: T = self._remembered[key]
        return found

    def covers(self, dates: s.Dates | None) -> Value:
        if dates not in self._coverage:
            self._coverage[dates] = self._covered(dates)
        return self._coverage[dates]

    def _covered(self, dates: s.Dates | None) -> Value:
        if dates is None:
            return TRUE
        date, end = self.evaluate(dates.subject), dates.before
        begun = compute(">=", date, self.evaluate(dates.start)) if dates.start else TRUE
        return both(begun, lambda: compute("<", date, self.evaluate(end)) if end else TRUE)

    def applies(self, provision: s.Provision) -> Value:
        condition = provision.applies
        covered = self.covers(provision.dates)
        return both(covered, partial(self.evaluate, condition)) if condition else covered

    def check_one_version(self, name: str, provisions: list[s.Provision]) -> None:
        """The compiler takes the order of named dates on trust. Here the dates are known."""
        covering = [(each, self.covers(each.dates).is_surely(True)) for each in provisions]
        for position, (provision, mask) in enumerate(covering):
            for other, other_mask in covering[:position]:
                if anywhere(mask & other_mask):
                    hint = "the dates that divide the versions are out of order"
                    raise error(provision.span, f"two versions of `{name}` apply", hint, other.span)

    def _compute(self, name: str) -> Value:
        if self._outer and self.inherits(name):
            return self._outer.value(name)
        if versions := self.law.definitions.get(name):
            definition, provision = versions[0]
            if name not in self.law.exceptions and not (provision and provision.dates):
                return code_of(self.law, definition.body)(self, NO_LOCALS)
            return self._first_of(name, self.origins(name))
        if name in self.law.exemptions:
            exempt = FALSE
            for exemption in self.law.exemptions[name]:
                exempt = either(exempt, partial(self.applies, exemption))
            return exempt
        if name in ("year", "anniversary"):
            return Value(np.arange(name == "year", self.subject.years + 1, dtype=np.float64)[:, None])
        return self.subject.fact(name)

    def _exceptions_in_force(self, name: str) -> list[tuple[Departure, Value]]:
        departures = self.law.exceptions.get(name)
        if not departures:
            return []
        raised = [both(self.applies(d.provision), partial(self.evaluate, d.rule.when)) for d in departures]
        in_force: list[tuple[Departure, Value]] = []
        for departure, holds in zip(departures, raised, strict=True):
            if everywhere(holds.is_surely(False)):
                continue
            for rival, rival_holds in zip(departures, raised, strict=True):
                if departure.provision.name in outranked(departures, rival):
                    holds = both(holds, partial(negate, rival_holds))
            for other, other_holds in in_force:
                if (holds.is_surely(True) & other_holds.is_surely(True)).any():
                    message = f"two exceptions to `{name}` both apply, and neither overrides the other"
                    hint = f"state their order, as `exception to {name} over {other.provision.name}`"
                    raise error(departure.rule.span, message, hint, other.rule.span)
            in_force.append((departure, holds))
        # An exception that may apply comes first, so that a sure one cannot hide it.
        return sorted(in_force, key=lambda pair: not pair[1].gaps)

    def origins(self, name: str) -> Iterator[Origin]:
        """In order of precedence. Values and their explanations both follow this."""
        for (rule, provision), holds in self._exceptions_in_force(name):
            yield Origin(rule.then, provision, holds, rule)
        versions = self.law.definitions[name]
        if len(versions) > 1:
            self.check_one_version(name, [each.provision for each in versions if each.provision])
        for definition, owner in versions:
            yield Origin(definition.body, owner, self.covers(owner.dates if owner else None))

    def _first_of(self, name: str, origins: Iterator[Origin]) -> Value:
        if (origin := next(origins, None)) is None:
            return undecided("review", f"no version of `{name}` covers this date")
        taken = partial(self.evaluate, origin.body)
        return choose(origin.holds, taken, partial(self._first_of, name, origins))


class _YearScope(Scope):
    """One year of a recurrence."""

    def __init__(self, whole: Scope, loop: Loop, year: int, opening: dict[str, Value]) -> None:
        super().__init__(whole.law, OneYear(whole.subject.size), whole.budget)
        self._whole, self._loop, self._year, self._opening = whole, loop, year, opening
        self._closing: dict[str, Value] = {}
        self.asked = whole.asked

    def opening(self, name: str) -> Value:
        return self._opening.get(name) or super().opening(name)

    def closing(self, name: str) -> Value:
        if name not in self._closing:
            self._closing[name] = self.evaluate(self.law.recurrences[name].step)
        return self._closing[name]

    def _compute(self, name: str) -> Value:
        if name in self._opening:
            return stacked_rows([self._opening[name], self.closing(name)], self.subject.size)
        if name in self._loop.members and not self._whole.is_supposed(name):
            return super()._compute(name)
        axis = self.law.value_types[name].axis
        rows = slice(self._year - 1, self._year + (axis is Axis.ANNIVERSARY))
        value = self._whole.value(name)
        return value if axis is Axis.NONE else rearranged(value, lambda series: series[rows])
