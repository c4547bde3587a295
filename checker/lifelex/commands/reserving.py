"""`reserve`: the principle-based reserves of a block."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from lifelex_dsl.compile.law import Law

from ..blocks.inforce.judging import gaps_in_total
from ..blocks.modelling.chunks import Chunks, usual_chunk
from ..blocks.modelling.groups import (
    OF_A_CATEGORY,
    OF_A_TAIL,
    OF_THE_BLOCK,
    Group,
    rates_for_policies,
    require_modelling,
)
from ..blocks.modelling.projection import OUTSIDE, Projection
from ..blocks.modelling.totals import Projected, Totals
from ..blocks.workers.processes import Processes, Workers
from ..errors import Place
from ..files.document import Json
from ..files.text import Folder
from ..report.blocks.reserve_tables import tested_groups
from ..report.blocks.reserves import FORMAT_VERSION, Reserves, histogram_of, status_of
from ..report.extra_rules import extra_rules_of
from ..scenarios.outlook import Outlook
from ..scenarios.paths import Paths
from ..version import __version__
from .auditing import Extract, progress_bar

# Those of the Academy's Exhibit 5, and that of its capital.
USUAL_LEVELS = (50, 55, 60, 65, 70, 75, 80, 90)


def _levels(given: Sequence[float]) -> list[Fraction]:
    for each in given:
        if not (isinstance(each, int | float) and (each == 0 or 1 <= each < 100)):
            raise Place("cte").error(
                f"`{each}` is not 0, or a level from 1 to under 100", "write 70 for CTE 70"
            )
    return sorted({Fraction(str(each)) / 100 for each in given or USUAL_LEVELS})


@contextmanager
def _workers(extract: Extract, scheduler: str | None, count: int | None) -> Iterator[Workers]:
    if scheduler is None:
        yield Processes(count or os.cpu_count() or 1)
        return
    from ..blocks.inforce.cluster import cluster_at

    with cluster_at(scheduler, extract.plans) as cluster:
        yield cluster


def reserve_block(
    extract: Extract,
    economy: Path,
    levels: Sequence[float] = (),
    workers: int | None = None,
    scheduler: str | None = None,
    chunk: int | None = None,
    progress: bool = False,
) -> Reserves:
    tails, folder = _levels(levels), Folder(economy.parent)
    outlook, plans = Outlook(folder, economy.name), extract.plans
    intake = extract.intake(progress)
    if not plans.read:
        page, batch, causes = next(intake.batches())
        raise page.place(batch["line"][0].as_py()).error(causes[0])
    laws = list(dict.fromkeys(plan.laws[0] for plan in plans.read))
    for law in laws:
        require_modelling(law)
    tests, rates = outlook.tests(laws[0]), rates_for_policies(laws[0], outlook)
    projection = Projection(plans, outlook.economy.portfolio.book_yield, rates, tests.size)
    chunks, found = Chunks(intake, chunk or usual_chunk(projection.scenarios)), Projected()
    with (
        _workers(extract, scheduler, workers) as pool,
        progress_bar(progress, "Projecting", intake.rows) as advance,
    ):
        for each in pool.map(projection, chunks):
            found.add(each)
            advance(sum(group.policies for group in each.groups.values()) + _left_out(each))

    counts = {"rows": intake.rows, "valued": sum(each.policies for each in found.groups.values())}
    counts |= {"left_out": _left_out(found), "rejected": chunks.rejected.count}
    results, by_scenario = _valued(laws[0], outlook, found, tails, counts)
    digests = found.digests | plans.folder.digests
    summary = {
        "format_version": FORMAT_VERSION,
        "lifelex_version": __version__,
        "file": extract.source.path.name,
        "valuation_date": extract.valued.isoformat(),
        "jurisdictions": {law.jurisdiction: law.title for law in laws},
        "status": status_of(results, counts),
        "totals": counts,
        "scenarios": {"stochastic": _source(outlook.stochastic), "tests": _source(tests)},
        **results,
        "left_out": [
            {"reason": reason, "policies": count, "example": example}
            for reason, (count, example) in sorted(found.left_out.items())
        ],
        "rejected": chunks.rejected.listed,
        "passed_over": intake.passed_over(),
        "defaults": {plan: dict(sorted(each.items())) for plan, each in sorted(found.defaults.items())},
        "rules_digest": plans.library.rulebook.digest,
        "input_digests": {extract.source.path.name: extract.source.digest()}
        | dict(sorted((digests | folder.digests).items())),
    }
    summary |= extra_rules_of(
        laws, {each["rule"] for group in tested_groups(results) for each in group["findings"]}
    )
    inputs = [
        *(plans.folder.path / each for each in digests),
        *(folder.path / each for each in folder.digests),
    ]
    return Reserves(summary, [extract.source.path, *inputs], by_scenario)


def _left_out(found: Projected) -> int:
    return sum(count for count, _ in found.left_out.values())


def _source(paths: Paths) -> Json:
    years = paths.years_given if paths.file else None
    return {"count": paths.size, "file": paths.file or None, "years": years}


def _valued(
    law: Law, outlook: Outlook, found: Projected, levels: list[Fraction], counts: dict[str, int]
) -> tuple[Json, dict[str, dict[str, Any]]]:
    """The report's figures, and by group, each scenario's."""
    if not found.groups:
        return {"block": None, "categories": [], "outside": None}, {}
    whole = Totals()
    for totals in found.groups.values():
        whole.add(totals)
    groups = {"block": Group(law, outlook, "block", whole)}
    lacking = gaps_in_total({"policies left out": counts["left_out"], "rejected rows": counts["rejected"]})
    categories, outside = [], None
    for name, totals in sorted(found.groups.items()):
        group = Group(law, outlook, name, totals)
        if name == OUTSIDE:
            outside = {"name": name, "policies": group.policies, "findings": group.findings_by_policy()}
        elif findings := group.findings(lacking):
            groups[name] = group
            categories.append(
                {
                    "name": name,
                    "policies": group.policies,
                    **group.figures(OF_A_CATEGORY),
                    "findings": findings,
                }
            )
    by_scenario = {name: each.by_scenario() for name, each in groups.items()}
    block = groups["block"].figures(OF_THE_BLOCK) | {
        "tails": [{"level": float(each * 100)} | groups["block"].figures(OF_A_TAIL, each) for each in levels],
        "histogram": histogram_of(by_scenario["block"]["gross_premium"][outlook.tests(law).size :]),
    }
    return {"block": block, "categories": categories, "outside": outside}, by_scenario
