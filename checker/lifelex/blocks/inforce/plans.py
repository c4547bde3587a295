"""The specs that an in-force file's rows name, each read when a row first names it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.versions import dates_written
from lifelex_dsl.core.diagnostics import suggest

from ... import limits
from ...errors import LifelexError, Place
from ...files.document import Document, parse_document
from ...files.numbers import shortened
from ...files.text import Folder
from ...law.library import Library
from ...product.layout.plausibility import most_per_face
from ...product.product import Product
from ...product.spec.basis import Part
from ...product.spec.cells import Cells, Ints
from ...product.spec.model import InForce, Spec
from ...product.spec.normalise import as_issued, era_starts, normalised
from ...product.spec.schedule_format import InFile
from ...product.spec.table_file import FileName
from ...product.spec.validation import spec_of, validate

# A row's own take the place of these, so a plan need not have them.
_STAND_INS = {"issue_date": "2000-01-01", "sex": "male", "risk_class": "composite", "issue_age": 35}


def one_line(problem: LifelexError) -> str:
    return " ".join(str(problem).replace("error: ", "").replace("\n  hint: ", "; ").split("\n")[0].split())


def _within(value: Any, *kinds: type) -> Iterator[Any]:
    if isinstance(value, kinds):
        yield value
    for each in vars(value).values() if isinstance(value, Part) else value if isinstance(value, list) else ():
        yield from _within(each, *kinds)


@dataclass(eq=False)
class Plan:
    name: str
    folder: Folder
    document: Document
    laws: list[Law]
    # The terms from each date on, in order. The first has no beginning.
    eras: list[tuple[int, Document, Spec]]

    @cached_property
    def turning_dates(self) -> Ints:
        """Between two of these, no rule can tell one issue date from another."""
        dates = {day for law in self.laws for day in dates_written(law)}
        for start, _, spec in self.eras:
            undated = spec.model_copy(update={"issue_date": None})
            dates |= {start, *(each.toordinal() for each in _within(undated, datetime.date))}
        # The day itself may count with those before it, or with those after.
        days = np.array(sorted(dates))[:, None] + [0, 1]
        for change in filter(None, (spec.guarantee_change for *_, spec in self.eras)):
            # The rules also see the policy as issued some years on. The spread allows for leap days.
            days = np.append(days, days.reshape(-1, 1) - round(change.at * 365.25) + np.arange(-2, 3))
        new_years = [datetime.date(year, 1, 1).toordinal() for year in range(1700, 2400)]
        found: Ints = np.union1d(np.maximum(days, 1), new_years)
        return found

    @cached_property
    def most_held(self) -> float:
        """For each unit of face amount, the most that a cash value or a reserve could be meant to be."""
        return max(most_per_face(spec) for *_, spec in self.eras)

    @cached_property
    def has_account(self) -> bool:
        return any(spec.universal_life for *_, spec in self.eras)

    def era_of(self, day: Any) -> Any:
        return np.searchsorted([start for start, *_ in self.eras], day, side="right") - 1

    def product(self, day: int, cells: Cells, in_force: InForce | None = None) -> Product:
        _, document, spec = self.eras[self.era_of(day)]
        issued = datetime.date.fromordinal(day)
        changes = {
            "issue_date": issued,
            "in_force": in_force or InForce.model_construct(valuation_date=issued),
        }
        return Product(document, self.folder, spec.model_copy(update=changes), cells)

    def products(self, day: int, cells: Cells) -> Iterator[tuple[Ints, Product | str]]:
        """The cells that the plan has no rates for are found by halving, each with its own cause."""
        faults: list[tuple[Ints, str]] = []

        def attempt(some: Ints) -> Product | None:
            try:
                return self.product(day, cells.only(some))
            except LifelexError as problem:
                if len(some) == 1:
                    faults.append((some, one_line(problem)))
            for half in np.array_split(some, 2) if len(some) > 1 else ():
                attempt(half)
            return None

        made = attempt(part := np.arange(len(cells)))
        yield from faults
        if made is None and (part := np.setdiff1d(part, [each for each, _ in faults])).size:
            made = self.product(day, cells.only(part))
        if made:
            yield part, made


class Plans:
    def __init__(self, path: Path, library: Library, jurisdiction: str | None) -> None:
        try:
            files = sorted(
                each for each in path.iterdir() if each.suffix.lower() in (".yaml", ".yml", ".json")
            )
        except (OSError, ValueError) as problem:
            reason = getattr(problem, "strerror", None) or problem
            raise Place(str(path)).error(f"cannot read this folder of plans: {reason}") from None
        if not 1 <= len(files) <= limits.PLANS:
            raise Place(str(path)).error(
                f"expected a folder of 1 to {limits.PLANS:,} specs, each named for its plan"
            )
        self.folder, self._files, self.library = Folder(path), files, library
        self._law = library.law(jurisdiction, Place("jurisdiction")) if jurisdiction else None
        self._numbers: dict[Path, int] = {}
        self.read: list[Plan] = []

    def number_of(self, name: str) -> int:
        """Raises ValueError with the cause."""
        files = [each for each in self._files if each.stem == name] or [
            each for each in self._files if each.stem.lower() == name.lower()
        ]
        if len(files) > 1:
            raise ValueError(f"both {files[0].name} and {files[1].name} could be the plan `{name}`")
        if not files:
            hint = suggest(name[:60], [each.stem for each in self._files], "")
            cause = f"{self.folder.path} has no spec for the plan `{shortened(name)}`" + f"; {hint}" * bool(
                hint
            )
            raise ValueError(cause if name else "the plan is missing")
        if files[0] not in self._numbers:
            try:
                self.read.append(self._plan(files[0]))
            except LifelexError as problem:
                if not str(problem).startswith(str(files[0])):
                    raise
                raise ValueError(one_line(problem)) from None
            self._numbers[files[0]] = len(self.read) - 1
        return self._numbers[files[0]]

    def _plan(self, file: Path) -> Plan:
        model = self.library.spec_model
        document = normalised(parse_document(self.folder.read_text(file.name), str(file)), model)
        document.data = {key: each for key, each in (document.data | _STAND_INS).items() if key != "in_force"}
        _, spec = spec_of(document, model)
        starts = [datetime.date.min, *era_starts(document)]
        eras = [
            (day.toordinal(), issued := as_issued(document, day, model), validate(issued, model))
            for day in starts
        ]
        laws = [
            self.library.law(each, document.place("jurisdiction"))
            for each in spec.jurisdiction
            if not self._law
        ]
        return Plan(
            file.stem, self.folder, document, [self._law] if self._law else list(dict.fromkeys(laws)), eras
        )

    def files_named(self) -> set[str]:
        return {
            each.name
            for plan in self.read
            for *_, spec in plan.eras
            for each in _within(spec, InFile, FileName)
        }

    def placed(self, numbers: Ints, issued: Ints, face: Any) -> tuple[Ints, Ints]:
        """For each policy, the turning date that it follows, and its band: -1 if it is below the lowest."""
        since, band = np.zeros_like(issued), np.zeros_like(issued)
        order = np.argsort(numbers.astype(np.int16), kind="stable")
        ends = np.searchsorted(numbers[order], np.arange(len(self.read) + 1))
        for number in np.flatnonzero(np.diff(ends)):
            plan, rows = self.read[number], order[ends[number] : ends[number + 1]]
            since[rows] = plan.turning_dates[
                np.searchsorted(plan.turning_dates, issued[rows], side="right") - 1
            ]
            if bands := plan.eras[0][2].bands:
                band[rows] = (
                    np.searchsorted([each.least_face for each in bands], face[rows], side="right") - 1
                )
        return since, band
