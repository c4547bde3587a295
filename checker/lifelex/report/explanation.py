"""The working behind a value or a finding, for one cell and year."""

from collections import deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lifelex_dsl.core.diagnostics import suggest
from lifelex_dsl.core.types import Axis
from lifelex_dsl.runtime.verdicts import Outcome, Standing, Verdict
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.explanation import Explainer, Step
from lifelex_dsl.trace.frames import Context

from ..errors import LifelexError
from ..files.document import Json
from .demonstration import names_listed
from .figures import cell_keys
from .quantities import cell_in_words, printable
from .section import CellChoice, Section
from .sources import source_of

SHORT = 2
_SAMPLE_YEAR = 10
_FIELDS = ("title", "value", "label", "citation", "reason", "formula", "numbers", "source")


@dataclass(frozen=True, repr=False)
class Explanation:
    """A tree of steps. docs/explaining.md describes their fields."""

    _content: Json

    def to_dict(self) -> Json:
        return self._content

    def to_text(self) -> str:
        content = self._content
        lines = [
            *([_policy_in_words(content["policy"])] if "policy" in content else []),
            f"{content['product']} ({content['jurisdiction']}), {cell_in_words(content)}",
            "",
            *_lines(content["step"], "", ""),
        ]
        if any(line.endswith(" ...") for line in lines):
            lines += ["", "... marks a step that goes deeper. Use --depth N or --all, or explain that name."]
        return "\n".join(map(printable, lines)) + "\n"

    def __repr__(self) -> str:
        return self.to_text()


def _policy_in_words(policy: Json) -> str:
    also = f". The number is also on {', '.join(policy['also_on'])}" * bool(policy["also_on"])
    dates = "issued {issue_date} for {face_amount:,.2f}, valued at {valuation_date}".format(**policy)
    return f"Policy {policy['policy_id']} ({policy['place']}): {dates}{also}"


def _lines(step: Json, first: str, rest: str) -> Iterator[str]:
    citation = f"  [{step['citation']}]" if "citation" in step else ""
    ending = " (as above)" * step.get("repeated", False) + " ..." * step.get("more", False)
    source = f"  <- {step['source']}" if "source" in step else ""
    yield f"{first}{step['title']} = {step['value']}{citation}{source}{ending}"
    children = step.get("steps", [])
    bar = rest + ("| " if children else "  ")
    for field, sign in (("label", "label: "), ("reason", "why: "), ("formula", "= "), ("numbers", "= ")):
        if field in step:
            yield f"{bar}{sign}{step[field]}"
    for position, child in enumerate(children, 1):
        yield from _lines(child, rest + "+- ", rest + ("|  " if position < len(children) else "   "))


def _unfolded(root: Step, depth: int | None, asides: bool) -> Json:
    """Level by level, so that a step is worked where it is nearest to the top, and only there."""
    tree: Json = {}
    waiting = deque([(root, tree, 0)])
    worked: set[Hashable] = set()
    while waiting:
        step, node, level = waiting.popleft()
        if step.key in worked and not step.source:
            node |= {"title": step.title, "value": step.value, "repeated": True}
            continue
        found: dict[Hashable, Step] = {}
        for each in step.unfold(step):
            if asides or not each.aside:
                found.setdefault(each.key or id(each), each)
        children, is_cut = list(found.values()), level == depth and bool(found)
        shown = replace(step, formula="", numbers="", reason="") if is_cut else step
        node |= {field: getattr(shown, field) for field in _FIELDS if getattr(shown, field)}
        if is_cut:
            node["more"] = True
        elif children:
            worked |= {step.key} - {None}
            node["steps"] = [{} for _ in children]
            for child, inner in zip(children, node["steps"], strict=True):
                # A step that only hands a value on does not use up a level.
                if child.value == step.value and not child.aside and not step.numbers:
                    waiting.appendleft((child, inner, level))
                else:
                    waiting.append((child, inner, level + 1))
    return tree


def explain(
    section: Section, name: str, choice: CellChoice, year: int | None, depth: int | None, asides: bool
) -> Explanation:
    """A finding is explained where it is worst. `asides` adds the conditions that only chose a branch."""
    law, cells, verdict = section.scope.law, section.product.cells, section.verdicts.get(name)
    exhibits = {each.name: each for each in law.provisions if each.listings}
    if verdict is None and name not in exhibits and (name := law.key_of(name)) not in law.value_types:
        hint = suggest(
            name,
            [*law.value_types, *section.verdicts, *exhibits],
            "`lifelex rules list --names` shows the values",
        )
        raise LifelexError(f"error: the rules have no value or finding named `{name}`\n  hint: {hint}")
    cell = _telling_cell(section, verdict, choice) if verdict else choice.pick(cells)
    last = int(section.horizon[cell])
    if year is None and (time := section.product.time_in_force):
        year = min(int(time.year), last)
    if year is not None and not 0 <= year <= last:
        raise LifelexError(
            f"error: year {year} is outside the coverage of {cells.describe(cell)}, which is {last} years"
        )
    explainer = Explainer(Context(section.scope, cell), source_of)
    shown_year = min(_SAMPLE_YEAR, last) if year is None else year
    if verdict:
        root = finding_step(explainer, verdict, year)
    elif name not in law.value_types:
        root = _exhibit_step(explainer, exhibits[name], shown_year)
    elif year == 0 and law.value_types[name].axis is Axis.YEAR:
        raise LifelexError(f"error: `{name}` is by policy year, and years start at 1")
    else:
        root = _labelled(explainer, name, shown_year)
    return Explanation(
        {
            "product": section.summary["name"],
            "jurisdiction": law.jurisdiction,
            **cell_keys(cells, [cell])[0],
            "step": _unfolded(root, depth, asides),
        }
    )


def _labelled(explainer: Explainer, name: str, year: int) -> Step:
    step = explainer.name(name, year)
    step.label = ", ".join(filter(None, explainer.law.caption(name)))
    return step


def _exhibit_step(explainer: Explainer, exhibit: s.Provision, year: int) -> Step:
    law, names = explainer.law, names_listed(explainer.root, exhibit)
    step = Step(exhibit.name, exhibit.title if names else "not shown", citation=law.citations[exhibit].text)
    steps = [
        _labelled(explainer, each, year)
        for each in names
        if year or law.value_types[each].axis is not Axis.YEAR
    ]
    if not names:
        steps += [explainer.expression("applies", exhibit.applies, 0)] if exhibit.applies else []
        steps += [explainer.name(exhibit.unless.name, 0)] if exhibit.unless else []
    step.reason, step.unfold = exhibit.note, lambda _: steps
    return step


def _shortfall(outcome: Outcome) -> np.typing.NDArray[np.float64]:
    """Positive where the requirement fails, and greater where it fails by more."""
    numeric = (
        outcome.required is not None and outcome.actual is not None and outcome.actual.dtype.kind in "fi"
    )
    size = np.abs(outcome.actual - outcome.required) if numeric else 0
    return np.atleast_2d(np.where(outcome.failed, 1.0 + size, 0.0))


def _telling_cell(section: Section, verdict: Verdict, choice: CellChoice) -> int:
    cells = section.product.cells
    fitting = choice.matches(cells)
    worst = np.max(
        [np.zeros(len(cells)), *(_shortfall(each).max(axis=0) for each in verdict.outcomes)], axis=0
    )
    if (worst * fitting).any():
        return int((worst * fitting).argmax())
    sample, standing = choice.pick(cells), np.where(fitting, verdict.standing, -1)
    return sample if standing[sample] == standing.max() else int(standing.argmax())


def finding_step(explainer: Explainer, verdict: Verdict, year: int | None) -> Step:
    law, context = explainer.law, explainer.root
    standing = Standing(verdict.standing[context.cell])
    versions = law.versions_of(verdict.name)
    provision = next(
        (each for each in versions if context.point(context.scope.covers(each.dates), 0).holds), versions[0]
    )
    step = Step(verdict.name, standing.name.lower().replace("_", " "), citation=law.citations[provision].text)
    step.reason, steps = provision.note, []
    if provision.dates:
        reason, dates = explainer.version(provision, context.frame)
        step.reason, steps = f"{provision.note} ({reason})", [replace(each, aside=True) for each in dates]
    if provision.applies:
        applies = explainer.expression("applies", provision.applies, 0)
        steps.append(replace(applies, aside=applies.value == "yes"))
    if provision.unless and standing is not Standing.NOT_APPLICABLE:
        exempt = explainer.name(provision.unless.name, 0)
        steps = (
            exempt.unfold(exempt) if exempt.value == "yes" else [replace(exempt, aside=exempt.value == "no")]
        ) + steps
    tests = [each for outcome in verdict.outcomes for each in _requirement(explainer, outcome, year)]
    step.unfold = lambda _: tests + steps
    return step


def _requirement(explainer: Explainer, outcome: Outcome, year: int | None) -> Iterator[Step]:
    cell, requirement = explainer.root.cell, outcome.requirement
    tested = np.atleast_2d(outcome.tested)[:, cell]
    undecided = np.any(
        [np.zeros_like(tested), *(np.atleast_2d(mask)[:, cell] for mask in outcome.gaps.values())], axis=0
    )
    shortfall = _shortfall(outcome)[:, cell]
    if outcome.tested.ndim == 1:
        row = 0
    elif year is not None:
        row = max(year, 1) - 1
    elif shortfall.any() or undecided.any():
        row = int((shortfall if shortfall.any() else undecided).argmax())
    else:
        row = int(np.where(tested, np.abs(np.arange(1, len(tested) + 1) - _SAMPLE_YEAR), np.inf).argmin())
    if not (tested[row] or undecided[row]):
        return
    step = explainer.expression("requirement", requirement.test, row + 1)
    step.citation = explainer.law.citations[outcome.provision].text
    step.value = "not met" if shortfall[row] else "met" if tested[row] else "undecided"
    if shortfall[row]:
        step.reason = requirement.complaint
    elif not tested[row]:
        step.reason = "; ".join(
            gap.reason for gap, mask in outcome.gaps.items() if np.atleast_2d(mask)[row, cell]
        )
    elif requirement.within and isinstance(requirement.test, s.Operation):
        step.reason = f"to within {requirement.within.span.text}"
    yield step
