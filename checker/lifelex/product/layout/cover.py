"""One set of benefits and premiums: the policy as issued, the policy after a change, or a rider."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifelex_dsl.core.values import Floats

from ...files.document import Document, KeyPath
from ..mortality.rates import Mortality
from ..spec.cells import Cells, Ints
from ..spec.model import PER, Change, Rider, Spec, Terms
from ..spec.schedule_format import ScheduleValue
from ..spec.schedules import Schedules


class Insured:
    """The life or lives that a cover is on, with their rates of death on each basis that names a table."""

    def __init__(self, lives: Sequence[Cells], bases: Mapping[str, Mortality]) -> None:
        self.lives = lives
        self.bases = bases
        laid_out = {name: basis.rates() for name, basis in bases.items()}
        self.rates = {name: rates for name, (rates, _) in laid_out.items()}
        ends = [laid_out[name][1] for name in ("nonforfeiture", "valuation") if name in laid_out]
        expected_end = laid_out["experience"][1] if "experience" in laid_out else None
        self.table_years: Ints | None = ends[0] if ends else expected_end
        self._longest = max((int(each.max()) for each in ends), default=0)

    def years_needed(self, *terms: Terms) -> int:
        """The time axis runs to the table's end, as the law compares a policy with longer ones."""
        if self._longest:
            return self._longest
        youngest = int(self.lives[0].age.min())
        stated = max(each.coverage_years or (each.coverage_to_age or 0) - youngest for each in terms)
        return stated if stated > 0 else 1 if self.table_years is None else int(self.table_years.max())


@dataclass(frozen=True, eq=False)
class Cover:
    """None marks what the spec does not tell."""

    path: KeyPath
    terms: Terms
    insured: Insured
    coverage_years: Ints | None
    premium_years: Ints | None
    premiums: Floats | None
    death_benefits: Floats | None
    endowment: float | None
    earlier: "Cover | None" = None


def _period(document: Document, path: KeyPath, terms: Terms, insured: Insured, kind: str) -> Ints | None:
    cells = insured.lives[0]
    years, to_age = getattr(terms, f"{kind}_years"), getattr(terms, f"{kind}_to_age")
    if to_age is None:
        return None if years is None else np.full(len(cells), years)
    if to_age <= cells.age.max():
        raise document.place(*path, f"{kind}_to_age").error(
            f"{to_age} is not past issue age {cells.age.max()}"
        )
    period: Ints = to_age - cells.age
    return period


def _shortest(*periods: Ints | None) -> Ints | None:
    known = [each for each in periods if each is not None]
    return np.min(known, axis=0) if known else None


def _amounts(
    schedules: Schedules,
    document: Document,
    path: KeyPath,
    schedule: ScheduleValue | None,
    until: Ints | None,
    after: int = 0,
) -> Floats | None:
    if schedule is None or until is None:
        return None
    period = "premium_years" if path[-1] == "premiums" else "coverage_years"
    hint = f"give an amount for every year, or end it sooner with {period}"
    return schedules.grid(schedule, document.place(*path), until, after, hint).amounts


def original_cover(
    schedules: Schedules,
    document: Document,
    path: KeyPath,
    terms: Spec | Rider,
    insured: Insured,
    policy: Cover | None = None,
) -> Cover:
    """A rider ends no later than its `policy`."""
    stated = _period(document, path, terms, insured, "coverage")
    coverage = _shortest(stated, insured.table_years, policy.coverage_years if policy else None)
    if policy and policy.coverage_years is None:
        coverage = None
    paying = _shortest(_period(document, path, terms, insured, "premium"), coverage)
    if isinstance(terms, Spec):
        usual_benefit: float | None = PER * (terms.plan not in ("pure_endowment", "annuity"))
        usual_endowment: float | None = PER * (terms.plan in ("endowment", "pure_endowment"))
    else:
        usual_benefit, usual_endowment = (0.0, None) if terms.kind == "annuity" else (None, 0.0)
    key = "claim_values" if isinstance(terms, Rider) and terms.kind == "disability" else "death_benefits"
    benefits = usual_benefit if getattr(terms, key) is None else getattr(terms, key)
    return Cover(
        path,
        terms,
        insured,
        coverage,
        paying,
        _amounts(
            schedules, document, (*path, "premiums"), terms.premiums, None if coverage is None else paying
        ),
        _amounts(schedules, document, (*path, key), benefits, coverage),
        usual_endowment if terms.endowment is None else terms.endowment,
    )


def changed_cover(
    schedules: Schedules, document: Document, path: KeyPath, change: Change, earlier: Cover
) -> Cover:
    insured = earlier.insured
    unchanged = replace(earlier, path=path, terms=change, earlier=earlier)
    if earlier.coverage_years is None:
        return unchanged
    stated = _period(document, path, change, insured, "coverage")
    coverage = _shortest(earlier.coverage_years if stated is None else stated, insured.table_years)
    stated = _period(document, path, change, insured, "premium")
    paying = _shortest(earlier.premium_years if stated is None else stated, coverage)
    assert coverage is not None and paying is not None
    if change.at >= min(coverage.min(), earlier.coverage_years.min()):
        raise document.place(*path, "at").error("this is not before the end of the coverage")

    def spliced(key: str, before: Floats | None, until: Ints, was_until: Ints | None) -> Floats | None:
        after = _amounts(schedules, document, (*path, key), getattr(change, key), until, change.at)
        if after is None and was_until is not None and (until > was_until).any():
            raise document.place(*path).error(f"the change adds years, so it needs {key}")
        if before is None:
            return None
        year = np.arange(1, len(before) + 1)[:, None]
        return np.where(year <= change.at, before, before * (year <= until) if after is None else after)

    if change.premiums is not None and (paying <= change.at).any():
        raise document.place(*path, "premiums").error(
            "no premium is due after the change", "set premium_years"
        )
    return replace(
        unchanged,
        coverage_years=coverage,
        premium_years=paying,
        premiums=spliced("premiums", earlier.premiums, paying, earlier.premium_years),
        death_benefits=spliced("death_benefits", earlier.death_benefits, coverage, earlier.coverage_years),
        endowment=earlier.endowment if change.endowment is None else change.endowment,
    )
