"""`audit`: judges every policy of an in-force file, and `explain` for one of them."""

import datetime
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.compute as pc

from lifelex_dsl.compile.law import Law
from lifelex_dsl.runtime.verdicts import Standing

from ..blocks.inforce.agenda import Agenda
from ..blocks.inforce.block import Block, Judge
from ..blocks.inforce.columns import AMOUNTS
from ..blocks.inforce.intake import Intake
from ..blocks.inforce.judging import Judged, judge_block
from ..blocks.inforce.keys import unpacked
from ..blocks.inforce.plans import Plans, one_line
from ..blocks.inforce.rows import RowReader
from ..blocks.inforce.source import Source
from ..blocks.inforce.spill import Spill
from ..blocks.inforce.summary import aggregate_of, summary_of
from ..blocks.inforce.tally import Tally
from ..blocks.workers.processes import Processes, Workers
from ..blocks.workers.threads import mapped
from ..errors import LifelexError, Place
from ..files.dates import date_readings
from ..files.document import Json
from ..files.options import Options
from ..files.pages import Page
from ..files.words import PAYMENTS_A_YEAR
from ..law.library import Library
from ..product.product import Product
from ..product.spec.model import InForce
from ..report.blocks.audit import FORMAT_VERSION, Audit
from ..report.explanation import SHORT, Explanation, explain
from ..report.extra_rules import extra_rules_of
from ..report.section import CellChoice
from ..version import __version__
from .checking import check_product

# By plan.
Defaults = dict[int, dict[str, str]]


@contextmanager
def progress_bar(shown: bool, title: str, total: int) -> Iterator[Callable[[int], object]]:
    if not shown:
        yield int
        return
    from tqdm import tqdm

    layout = "{desc:<18}{percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(desc=title, total=total, leave=False, file=sys.stderr, bar_format=layout) as bar:
        yield bar.update


def _valued(blocks: list[Block], numbers: tuple[int, int]) -> Any:
    return blocks[numbers[0]].valued(numbers[1])


def _value_cells(blocks: list[Block], progress: bool, workers: Workers) -> None:
    """The heaviest plans go first, so that the workers finish together."""
    work = [(block.weight(plan), block, plan) for block in blocks for plan in block.slots]
    work.sort(key=lambda each: -each[0])
    with progress_bar(progress, "Valuing the cells", sum(weight for weight, *_ in work)) as advance:
        results = workers.map(
            partial(_valued, blocks), [(blocks.index(block), plan) for _, block, plan in work]
        )
        for (weight, block, plan), valued in zip(work, results, strict=True):
            block.keep(plan, valued)
            advance(weight)
    for block in blocks:
        block.finish()


def _judged_there(judge: Judge, plans: Plans, defaults: Defaults, batch: tuple[Any, dict[int, str]]) -> Any:
    """With all that judging may have added to."""
    return judge(*batch), batch[1], defaults, plans.folder.digests


def _judged(
    judge: Judge, intake: Intake, plans: Plans, defaults: Defaults, cluster: Workers | None
) -> Iterator[tuple[Page, Any, dict[int, str], Judged]]:
    if cluster is None:
        yield from mapped(lambda each: (*each, judge(*each[1:])), intake.batches())
        return
    sent: deque[tuple[Page, Any]] = deque()

    def batches() -> Iterator[tuple[Any, dict[int, str]]]:
        for page, batch, causes in intake.batches():
            sent.append((page, batch))
            yield batch, causes

    for judged, causes, assumed, digests in cluster.map(
        partial(_judged_there, judge, plans, defaults), batches()
    ):
        defaults |= {plan: defaults.get(plan, {}) | each for plan, each in assumed.items()}
        plans.folder.digests |= digests
        yield *sent.popleft(), causes, judged


def _valuation_date(given: str | datetime.date, options: Options) -> datetime.date:
    if isinstance(given, datetime.date):
        return datetime.date(given.year, given.month, given.day)
    found = date_readings(str(given))
    days = {found[options.date_order]} if options.date_order in found else set(found.values())
    if len(days) != 1 or not 1900 <= min(days).year < 2300:
        cause = "could have its month or its day first" if len(days) > 1 else "is not a date from 1900 on"
        raise Place("the valuation date").error(
            f"`{given}` {cause}", "write year-month-day, as in 2025-12-31"
        )
    return days.pop()


class Extract:
    """An in-force file, with its plans, at a valuation date."""

    def __init__(
        self,
        path: Path,
        plans: Path,
        valued: str | datetime.date,
        library: Library,
        jurisdiction: str | None,
        options: Options,
    ) -> None:
        self.valued = _valuation_date(valued, options)
        self.source, self.plans = Source(path, options), Plans(plans, library, jurisdiction)

    def intake(self, progress: bool) -> Intake:
        with progress_bar(progress, "Reading the file", 1000) as advance:
            return Intake(self.source, self.plans, self.valued, advance)

    def audit(self, progress: bool = False, workers: int = 1, scheduler: str | None = None) -> Audit:
        if scheduler is None:
            return self._audit(progress, workers, None)
        from ..blocks.inforce.cluster import cluster_at

        with cluster_at(scheduler, self.plans) as cluster:
            return self._audit(progress, workers, cluster)

    def _audit(self, progress: bool, workers: int, cluster: Workers | None) -> Audit:
        source, plans, valued = self.source, self.plans, self.valued
        with ThreadPoolExecutor(1) as beside:
            digest = beside.submit(source.digest)
            intake = self.intake(progress)
        laws = sorted({law for plan in plans.read for law in plan.laws}, key=lambda law: law.jurisdiction)
        defaults: Defaults = {}
        blocks = [Block(law, plans, intake, defaults) for law in laws]
        _value_cells(blocks, progress, cluster or Processes(min(workers, len(plans.read) * len(laws))))

        tally, results = Tally(plans), Spill()
        judge = Judge(blocks, intake.keys)
        with progress_bar(progress, "Judging policies", intake.rows) as advance:
            for page, batch, causes, judged in _judged(judge, intake, plans, defaults, cluster):
                for block in blocks:
                    block.add_up(judged)
                results.add(tally.add(page, batch, judged, causes))
                advance(len(batch))

        aggregates = []
        for block in blocks:
            totals = block.totals(blocks)
            if marks := judge_block(block.agenda, totals, tally.rejected.count):
                aggregates.append(aggregate_of(marks, totals))
        summary: Json = {
            "format_version": FORMAT_VERSION,
            "lifelex_version": __version__,
            "file": source.path.name,
            "valuation_date": valued.isoformat(),
            "jurisdictions": {law.jurisdiction: law.title for law in laws},
            **summary_of(tally, plans, defaults, aggregates),
            "columns": {"read": source.read, "ignored": list(source.ignored)},
            "passed_over": intake.passed_over(),
            "rules_digest": plans.library.rulebook.digest,
            "input_digests": {source.path.name: digest.result()} | dict(sorted(plans.folder.digests.items())),
        }
        summary |= extra_rules_of(
            laws, {each.get("rule") for each in (*summary["by_provision"], *summary["aggregate"])}
        )
        return Audit(
            summary, [source.path, *(plans.folder.path / each for each in plans.folder.digests)], results
        )

    def explain(
        self, policy_id: str, name: str | None, year: int | None, depth: int | None
    ) -> list[Explanation]:
        """Without a name, the findings that give the policy its status, or if it passes, its amounts."""
        rows = list(self._rows_of(policy_id))
        if not rows:
            raise Place(self.source.file).error(f"no policy has the number `{policy_id}`")
        (page, row), *others = rows
        product, laws = self._product(page, row)
        policy = {
            "policy_id": row["policy_id"],
            "place": product.row,
            "issue_date": datetime.date.fromordinal(row["issued"]).isoformat(),
            "face_amount": row["face"],
            "valuation_date": self.valued.isoformat(),
            "also_on": [page.row(row["line"]) for page, row in others[:10]],
        }
        asides, found = depth is None or depth > SHORT, []
        for law in laws[:1] if name else laws:
            section, agenda = check_product(product, law), Agenda.of(law)
            standings = {
                each: section.verdicts[each].standing[0] for each in agenda.for_policies + agenda.for_cells
            }
            worst = max(standings.values())
            names = [each for each, standing in standings.items() if standing == worst]
            if worst <= Standing.PASS:
                names = [each for each in agenda.for_policies if standings[each]] or names
            found += [
                explain(section, each, CellChoice(), year, depth, asides)
                for each in ([name] if name else names)
            ]
        return [Explanation({"policy": policy} | each.to_dict()) for each in found]

    def _rows_of(self, policy_id: str) -> Iterator[tuple[Page, Json]]:
        reader = RowReader(self.source, self.plans, self.valued)
        for text in (each for each in self.source.batches() if len(each.lines)):
            batch = reader.read(text)
            for row in batch.filter(pc.equal(batch["policy_id"], policy_id.strip()))[:11].to_pylist():
                yield text.page, row

    def _product(self, page: Page, row: Json) -> tuple[Product, list[Law]]:
        """A row, as a product of one cell."""
        if row["cause"]:
            raise page.place(row["line"]).error(row["cause"])
        plan = self.plans.read[row["plan"]]
        stated = {name: row[name] for name in AMOUNTS[1:] if not np.isnan(row.get(name, np.nan))}
        stated["mode"] = next(mode for mode, count in PAYMENTS_A_YEAR.items() if count == row["payments"])
        stated["paid_to_date"] = datetime.date.fromordinal(row["paid_to"]) if row["paid_to"] > 0 else None
        cells = unpacked(np.array([row["key"]])).cells(plan.eras[0][2], np.array([row["face"]]))
        try:
            product = plan.product(
                row["issued"], cells, InForce.model_construct(valuation_date=self.valued, **stated)
            )
        except LifelexError as problem:
            raise page.place(row["line"]).error(one_line(problem)) from None
        product.row = f"{self.source.path.name}, {page.row(row['line'])}"
        return product, plan.laws
