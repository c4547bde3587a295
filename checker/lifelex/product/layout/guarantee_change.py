"""A policy's terms had its changed guarantees been there at issue, or had it been issued with them."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...files.document import Document
from ..spec.model import Change, GuaranteeChange, Spec
from ..spec.schedules import Schedules
from .cover import Cover, Insured, changed_cover


def with_new_guarantee(
    schedules: Schedules, document: Document, change: GuaranteeChange, cover: Cover
) -> Cover:
    terms = Change.model_construct(
        at=change.at, premiums=change.premiums, death_benefits=change.death_benefits
    )
    changed = changed_cover(schedules, document, ("guarantee_change",), terms, cover)
    return replace(cover, premiums=changed.premiums, death_benefits=changed.death_benefits)


def years_after(amounts: Any, years: int) -> Any:
    """The amounts of the later years, moved up to year 1."""
    return np.vstack([amounts[years:], np.zeros_like(amounts[:years])]) if np.ndim(amounts) else amounts


def spec_after(spec: Spec, years: int) -> Spec:
    issued = spec.issue_date
    # A policy of February 29 has its anniversary on the 28th.
    day = 28 if (issued.month, issued.day) == (2, 29) else issued.day
    changes: dict[str, Any] = {"issue_date": issued.replace(year=min(issued.year + years, 9999), day=day)}
    if spec.joint and spec.joint.issue_age is not None:
        changes["joint"] = spec.joint.model_copy(update={"issue_age": spec.joint.issue_age + years})
    return spec.model_copy(update=changes)


def cover_after(cover: Cover, years: int, insured: Insured) -> Cover:
    assert cover.coverage_years is not None and cover.premium_years is not None
    return replace(
        cover,
        insured=insured,
        coverage_years=cover.coverage_years - years,
        premium_years=np.maximum(cover.premium_years - years, 0),
        premiums=years_after(cover.premiums, years),
        death_benefits=years_after(cover.death_benefits, years),
    )
