"""Makes each small change to the rules in turn, and runs the examples that reach it."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import groupby

from lifelex_dsl.tools.mutants import Dependents, Mutant

from ...blocks.workers.processes import Processes
from .coverage import Run
from .expectations import holds


def _notices(run: Run, stale: set[str]) -> bool:
    trial = run.trial
    try:
        scope = trial.scope()
        if all(stale.isdisjoint(value.names_within()) for _, value in trial.example.suppositions):
            scope.take_from(run.scope, stale)
        return not all(holds(each, scope, trial.product) for each in trial.example.expectations)
    except Exception:
        # The example held before the change, and whatever stops it now would stop `rules test`.
        return True


class _Tester:
    def __init__(self, mutants: Sequence[Mutant], runs: Sequence[Run]) -> None:
        self._mutants = mutants
        self._laws = {law: Dependents(law) for law in {each.trial.law for each in runs}}
        # The example that reaches least is the quickest, and the most likely to be about the rule.
        self._runs = sorted(runs, key=lambda each: len(each.reach.evaluated))

    def caught(self, numbers: Sequence[int]) -> list[bool]:
        runs = list(self._runs)
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            return [self._is_caught(self._mutants[each], runs) for each in numbers]

    def _is_caught(self, mutant: Mutant, runs: list[Run]) -> bool:
        stale = {law: dependents.of(mutant.whole) for law, dependents in self._laws.items()}
        with mutant.made(self._laws):
            for position, run in enumerate(runs):
                is_reached = mutant.site in run.reach.evaluated or mutant.site in run.reach.tables
                if is_reached and _notices(run, stale[run.trial.law]):
                    # It is likely to notice the next change too.
                    runs.insert(0, runs.pop(position))
                    return True
        return False


def caught_of(mutants: Sequence[Mutant], runs: Sequence[Run], workers: int) -> Iterator[bool]:
    """For each mutant in order, whether an example notices it."""
    neighbours = groupby(range(len(mutants)), lambda each: (mutants[each].span.source, each // 40))
    for found in Processes(workers).map(
        _Tester(mutants, runs).caught, (list(each) for _, each in neighbours)
    ):
        yield from found
