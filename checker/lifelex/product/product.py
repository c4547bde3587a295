"""A spec with every file that it names read and checked, laid out over its cells."""

import copy
import datetime
import hashlib
import json
import os
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lifelex_dsl.core.values import Floats

from ..actuarial.policy_time import PolicyTime, policy_time
from ..errors import LifelexError
from ..files.document import Document, KeyPath, parse_document
from ..files.text import Folder
from ..files.words import PAYMENTS_A_YEAR
from ..files.yields import Yields
from .layout.cover import Cover, changed_cover, original_cover
from .layout.guarantee_change import cover_after, spec_after, with_new_guarantee, years_after
from .layout.lives import claim_table_of, insured_of
from .layout.plausibility import check_plausible
from .layout.stated import Stated
from .spec.basis import Part
from .spec.cells import Cells, Ints
from .spec.model import PROFIT_KEYS, Spec
from .spec.normalise import is_schedule
from .spec.schedule_format import ScheduleValue
from .spec.schedules import Grid, Schedules
from .spec.validation import spec_of

SpecSource = str | os.PathLike[str] | Mapping[str, Any]

# The schedules that may stop short of the coverage.
_VALUE_KEYS: tuple[KeyPath, ...] = (
    ("cash_values",),
    ("paid_up_amounts",),
    ("extended_term", "years"),
    ("extended_term", "days"),
    ("extended_term", "pure_endowment"),
    ("between_anniversaries", "cash_values"),
    ("continued", "cash_values"),
    ("continued", "indebtedness"),
    ("indebtedness",),
    ("paid_up_additions",),
    ("additions_bought_with",),
    ("reserves_held",),
    ("current_premiums",),
    ("surrender_charges",),
    ("valuation", "ratio_adjustment"),
    ("valuation", "deficiency", "x_factors"),
    ("valuation", "deficiency", "anticipated_deaths"),
    ("annuity", "payments"),
    ("annuity", "credited_interest"),
    ("annuity", "surrender_charges"),
    ("annuity", "consideration_share"),
)


def _schedules_in(part: Part | None, path: KeyPath) -> Iterator[KeyPath]:
    for key in sorted(part.model_fields_set) if part else ():
        assert part
        if isinstance(inner := getattr(part, key), Part):
            yield from _schedules_in(inner, (*path, key))
        elif isinstance(inner, list):
            for number, each in enumerate(inner):
                yield from _schedules_in(each, (*path, key, number))
        elif is_schedule(type(part), key):
            yield (*path, key)


def plain_data(value: Any) -> Any:
    """A spec built in Python often holds NumPy or pandas values."""
    if isinstance(value, Mapping):
        return {
            str(key) if isinstance(key, datetime.date) else plain_data(key): plain_data(each)
            for key, each in value.items()
        }
    if isinstance(value, list | tuple | range):
        return [plain_data(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value


def load_product(source: SpecSource, model: type[Spec] = Spec) -> "Product":
    """`model` has the keys of the rules' inputs too."""
    if isinstance(source, Mapping):
        folder = Folder(Path())
        data = plain_data(source)
        product = Product(Document("<spec>", data), folder, model)
        folder.digests["<spec>"] = hashlib.sha256(json.dumps(data, default=repr).encode()).hexdigest()
        return product
    if not isinstance(source, str | os.PathLike):
        raise LifelexError(f"error: a spec is a path or a mapping of keys, not a {type(source).__name__}")
    return read_product(Folder(Path(source).parent), Path(source).name, model)


def read_product(folder: Folder, name: str, model: type[Spec]) -> "Product":
    return Product(parse_document(folder.read_text(name), folder.shown(name)), folder, model)


class Product(Stated):
    # True of a policy that the law supposes to be issued on the day that its guarantees changed.
    is_reissue = False
    # The place of the row of an in-force file that it was made from.
    row: str | None = None
    # In a what-if run, which variant each cell belongs to.
    variant: Any = 0

    def __init__(
        self, document: Document, folder: Folder, spec: Spec | type[Spec], cells: Cells | None = None
    ) -> None:
        """`spec` is the model to validate by. An audit gives a valid spec, and its policies' `cells`."""
        self._written = document
        if isinstance(spec, type):
            document, spec = spec_of(document, spec)
        super().__init__(document, folder, spec, cells or Cells.of(spec))
        # The arguments and results of the latest searches, which its jurisdictions share.
        self.searches: deque[tuple[tuple[Floats, ...], Floats]] = deque(maxlen=4)
        self.yields = None
        if file := spec.yields:
            self.yields = folder.once(
                file, partial(Yields, folder, file.name, file.options, document.place("yields"))
            )
        self.insured = insured_of(self)
        rider_lives = [
            insured_of(self, rider, ("riders", i)) if rider.life else self.insured
            for i, rider in enumerate(spec.riders)
        ]
        self.years = max(each.years_needed(spec, *spec.changes) for each in (self.insured, *rider_lives))
        if spec.modelled and (ends := self.insured.table_years) is not None:
            # A margin may rest on the expectation of life, which runs past the coverage.
            self.years = max(self.years, int(ends.max()))

        self.schedules = Schedules(spec, self.cells, self.years, folder)
        self.covers: list[Cover] = [original_cover(self.schedules, document, (), spec, self.insured)]
        for i, change in enumerate(spec.changes):
            self.covers.append(
                changed_cover(self.schedules, document, ("changes", i), change, self.covers[-1])
            )
        self.riders = [
            original_cover(self.schedules, document, ("riders", i), rider, insured, self.covers[-1])
            for i, (rider, insured) in enumerate(zip(spec.riders, rider_lives, strict=True))
        ]
        self.claim_tables = {
            cover.path: claim_table_of(self, rider, cover.path, cover.insured)
            for rider, cover in zip(spec.riders, self.riders, strict=True)
        }
        self.fees = self._fees()
        paths = [
            *_VALUE_KEYS,
            *spec.input_schedules,
            *(
                path
                for key in (*PROFIT_KEYS, "universal_life")
                for path in _schedules_in(getattr(spec, key), (key,))
            ),
        ]
        self.grids = {path: grid for path in paths if (grid := self._values(path))}
        self.factors = self._factors()
        self.time_in_force = self._time_in_force()
        check_plausible(self, self.covers, self.riders, self.grids)
        self.variants: dict[str, Product] = self._variants()

    def issued_on(self, day: datetime.date) -> "Product":
        written = self._written
        document = Document(written.file, written.data | {"issue_date": day}, written.lines)
        return Product(document, self.folder, type(self.spec))

    @property
    def face(self) -> Floats | float | None:
        """None if it is not stated."""
        stated = self.spec.face_amount if "face_amount" in self.spec.model_fields_set else None
        return stated if self.cells.face is None else self.cells.face

    def _variants(self) -> dict[str, "Product"]:
        """By the name of the relation through which the rules reach them."""
        change, cover = self.spec.guarantee_change, self.covers[-1]
        if change is None or cover.coverage_years is None:
            return {}
        guaranteed = copy.copy(self)
        guaranteed.spec = self.spec.model_copy(update={"guarantee_change": None})
        guaranteed.covers = [with_new_guarantee(self.schedules, self.document, change, cover)]
        guaranteed.variants = {}
        return {"new_guarantee": guaranteed, "reissue": guaranteed._issued_later(change.at)}

    def _issued_later(self, years: int) -> "Product":
        later = copy.copy(self)
        later.is_reissue = True
        later.spec = spec_after(self.spec, years)
        later.cells = replace(self.cells, age=self.cells.age + years)
        later.insured = insured_of(later)
        later.fees = years_after(self.fees, years)
        later.grids = {
            path: Grid(years_after(grid.amounts, years), grid.last_year - years)
            for path, grid in self.grids.items()
        }
        later.covers = [cover_after(self.covers[-1], years, later.insured)]
        return later

    def _values(self, path: KeyPath) -> Grid | None:
        schedule: ScheduleValue | None = self.stated(*path)
        if schedule is None:
            return None
        coverage = self.covers[-1].coverage_years
        after = self.stated("continued", "at") if path[0] == "continued" else 0
        if coverage is not None and after >= coverage.min():
            raise self.document.place("continued", "at").error("this is not before the end of the coverage")
        until = np.ones(len(self.cells), dtype=np.int_) if coverage is None else coverage
        return self.schedules.grid(schedule, self.document.place(*path), until, after)

    def _time_in_force(self) -> PolicyTime | None:
        if (stated := self.spec.in_force) is None:
            return None
        issued, valued = self.spec.issue_date.toordinal(), stated.valuation_date.toordinal()
        paid_to = stated.paid_to_date.toordinal() if stated.paid_to_date else -1
        time = policy_time(np.int_(issued), valued, PAYMENTS_A_YEAR[stated.mode], paid_to)
        if (coverage := self.covers[-1].coverage_years) is not None and time.year > coverage.min():
            raise self.document.place("in_force", "valuation_date").error(
                "this is after the end of the coverage"
            )
        return time

    def _fees(self) -> Floats | float | None:
        fee, premium_years = self.spec.policy_fee, self.covers[-1].premium_years
        if isinstance(fee, float):
            return fee
        if premium_years is None:
            return None
        place, hint = self.document.place("policy_fee"), "give a fee for every year in which a premium is due"
        return self.schedules.grid(fee, place, premium_years, short_hint=hint).amounts

    def _factors(self) -> Floats | None:
        schedule, premium_years = self.spec.nonforfeiture.factors, self.covers[-1].premium_years
        if schedule is None or premium_years is None:
            return None
        place = self.document.place("nonforfeiture", "factors")
        hint = "give a factor for every year in which a premium is due"
        return self.schedules.grid(schedule, place, premium_years, short_hint=hint).amounts / 100


def horizon_of(product: Product) -> Ints:
    """Where the coverage is unknown, one year is enough for each finding to say what it lacks."""
    coverage = product.covers[-1].coverage_years
    return np.ones(len(product.cells), dtype=np.int_) if coverage is None else coverage
