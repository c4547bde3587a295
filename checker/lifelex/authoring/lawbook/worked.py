"""An example as the manual prints it: what is given, what is expected, and the working."""

import textwrap
from typing import NamedTuple

from lifelex_dsl.core.diagnostics import Span
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.explanation import Explainer, Step
from lifelex_dsl.trace.frames import Context

from ...product.product import horizon_of
from ...report.explanation import finding_step
from ...report.findings import finding_of
from ..examples.expectations import miss_of, verdict_on
from ..examples.trials import Trial

_MOST_STEPS = 3


class Result(NamedTuple):
    expected: str
    miss: str | None
    working: list[str]


class Worked(NamedTuple):
    trial: Trial
    given: str
    results: list[Result]


def facts_of(block: Span) -> str:
    return textwrap.dedent(block.source.text[block.start : block.end]).strip()


def _line(step: Step) -> tuple[str, list[Step]]:
    parts = [each for each in step.unfold(step) if not each.aside]
    return " = ".join(dict.fromkeys(filter(None, (step.title, step.numbers, step.value)))), parts


def _working(expectation: s.Expectation, scope: Scope, trial: Trial) -> list[str]:
    explainer = Explainer(Context(scope, 0), lambda *_: "")
    if isinstance(expectation, s.ExpectedValue):
        line, parts = _line(explainer.expression(expectation.value.span.text, expectation.value, 0))
        steps = [_line(each) for each in parts[:_MOST_STEPS]]
        # A single value is taken one level further.
        below = [_line(each)[0] for each in steps[0][1][:_MOST_STEPS]] if len(steps) == 1 else []
        return list(dict.fromkeys([*(text for text, _ in steps), *below])) or [line]
    if isinstance(expectation, s.ExpectedFigure):
        return []
    verdict = verdict_on(expectation.rule, scope, trial.product)
    if not verdict.standing.any():
        return []
    root = finding_step(explainer, verdict, None)
    tests = [(each, each.unfold(each)) for each in root.unfold(root) if each.title.startswith("requirement")]
    lines = [
        f"{each.title}: {each.numbers}: {each.value}"
        for each, _ in tests
        if each.numbers and each.value != "met"
    ]
    return [
        finding_of(verdict, scope, trial.product, horizon_of(trial.product)).message,
        *lines[:_MOST_STEPS],
    ]


def worked(trial: Trial) -> Worked:
    example, scope = trial.example, trial.scope()
    given = [facts_of(example.facts)] if example.facts else []
    given += [f"supposing {name.name} = {value.span.text}" for name, value in example.suppositions]
    results = [
        Result(
            each.span.text.removeprefix("expect "),
            miss_of(each, scope, trial.product),
            _working(each, scope, trial),
        )
        for each in example.expectations
    ]
    return Worked(trial, "\n".join(given), results)
