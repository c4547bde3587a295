"""Which provisions and branches the examples reach, and which ways each requirement is seen to go."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.builtins import UNDECIDED_FORMS
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.tools.reach import Reach, Recorder

from .expectations import verdict_on
from .trials import Trial


class Run(NamedTuple):
    trial: Trial
    scope: Scope
    reach: Reach


@dataclass
class Coverage:
    runs: list[Run] = field(default_factory=list)
    missed: list[Trial] = field(default_factory=list)
    reach: Reach = field(default_factory=Reach)
    # By a requirement's test: whether it passed.
    seen: set[tuple[s.Expr, bool]] = field(default_factory=set)

    def reaches(self, provision: s.Provision) -> bool:
        """Its heading alone is not enough."""
        if provision.groups:
            return (provision.applies, True) in self.reach.went
        parts: list[s.Expr | s.Declaration] = [
            *(
                each.body if isinstance(each, s.Definition | s.Function) else each
                for each in provision.declarations
                if not isinstance(each, s.Input)
            ),
            *(each.body for each in provision.replacements),
            *(each.then for each in provision.exceptions),
            *(each.value for each in provision.figures),
        ]
        return (
            any(each in self.reach.evaluated or each in self.reach.tables for each in parts)
            or any((each.test, way) in self.seen for each in provision.requirements for way in (True, False))
            or not (parts or provision.requirements)
        )


def can_be(law: Law, condition: s.Expr, way: bool) -> bool:
    """False where the way is shut by a constant, or by a `review` or `missing` that stands in its place."""
    match condition:
        case s.Literal():
            return condition.value is way
        case s.Call():
            if isinstance(function := law.callables.get(condition.callee.name), s.Function):
                return can_be(law, function.body, way)
            return condition.callee.name not in UNDECIDED_FORMS
        case s.Name(name=name) if name in law.definitions and name not in law.exceptions:
            return any(can_be(law, each.definition.body, way) for each in law.definitions[name])
        case s.Supposing():
            return can_be(law, condition.body, way)
        case s.Operation(operator="not"):
            return can_be(law, condition.operands[0], not way)
        case s.Operation(operator="and" | "or" | "if"):
            needs_both = condition.operator == ("and" if way else "or")
            return (all if needs_both else any)(can_be(law, each, way) for each in condition.operands[-2:])
    return True


def only_refers(law: Law, requirement: s.Requirement) -> bool:
    """It cannot fail, but can leave a case to a person."""
    where = requirement.where
    return not can_be(law, requirement.test, False) or bool(where and not can_be(law, where, True))


def always_refers(law: Law, provision: s.Provision, requirement: s.Requirement) -> bool:
    is_conditional = any((requirement.where, provision.applies, provision.unless, provision.dates))
    return not (is_conditional or can_be(law, requirement.test, True) or can_be(law, requirement.test, False))


def _ways_seen(trial: Trial, scope: Scope) -> set[tuple[s.Expr, bool]]:
    """Only a finding that the example states counts.

    One that can only refer a case to a person fails by referring it, and passes by letting it be.
    """
    seen, law = set(), trial.law
    for expected in (each for each in trial.example.expectations if isinstance(each, s.ExpectedStatus)):
        outcomes = verdict_on(expected.rule, scope, trial.product).outcomes
        for requirement in (
            each for version in law.versions_of(expected.rule) for each in version.requirements
        ):
            test = requirement.test
            found = next((each for each in outcomes if each.requirement.test is test), None)
            if found is None or not (found.failed.any() or found.gaps):
                if (found and found.tested.any()) or not can_be(law, test, True):
                    seen.add((test, True))
            elif found.failed.any() or (only_refers(law, requirement) and expected.status != "fail"):
                seen.add((test, False))
    return seen


def measure(trials: list[Trial]) -> Coverage:
    coverage, recorder = Coverage(), Recorder()
    with recorder.watching({each.law for each in trials}):
        for trial in trials:
            scope = trial.scope()
            if any(list(trial.misses(scope))):
                coverage.missed.append(trial)
            coverage.seen |= _ways_seen(trial, scope)
            coverage.runs.append(Run(trial, scope, recorder.take()))
            coverage.reach.add(coverage.runs[-1].reach)
    return coverage
