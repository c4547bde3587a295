"""Evaluates names that rest on their own past, one year at a time.

Only the names that lie on the loop are stepped through. All else is computed whole, and read a row at a time.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..compile.law import Loop
from ..core.values import Gap, Value, as_array, everywhere, restrict
from ..core.vocabulary import Subject
from .environment import Environment


class OneYear:
    years = 1

    def __init__(self, size: int) -> None:
        self.size = size

    def fact(self, name: str) -> Value:
        raise AssertionError(f"{name} lies on no loop")

    def related(self, relation: str) -> Sequence[Subject]:
        return []


def stacked_rows(rows: list[Value], size: int) -> Value:
    data: Any = np.ones((len(rows), size))
    masks: dict[Gap, Any] = {}
    for time, each in enumerate(rows):
        if each.data is not None:
            data[time] = as_array(each.data)
        for gap, mask in each.gaps.items():
            masks.setdefault(gap, np.zeros(data.shape, dtype=bool))[time] = mask
    return Value(data, restrict(masks, np.True_))


def run(
    scope: Environment, loop: Loop, close_year: Callable[[int, dict[str, Value]], dict[str, Value]]
) -> dict[str, Value]:
    """The whole series of each of the loop's recurrences. `close_year` is given each year's opening."""
    states = [each for each in loop.states if not scope.is_supposed(each)]
    history = [{name: scope.evaluate(scope.law.recurrences[name].first) for name in states}]
    for year in range(1, scope.subject.years + 1):
        # What is unknown stays so, and its placeholders need not be carried on.
        if all(everywhere(each.unknown) for each in history[-1].values()):
            history.append(history[-1])
        else:
            history.append(close_year(year, history[-1]))
    return {name: stacked_rows([each[name] for each in history], scope.subject.size) for name in states}
