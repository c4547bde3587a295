"""Factors that turn ultimate rates into select ones."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from lifelex_dsl.core.values import Floats

from ..spec.cells import Ints
from .table import soa_table


def ten_year_factors(soa_id: int, ages: Ints) -> Floats:
    """As years by cells. The oldest row also serves all older issue ages."""
    factors = soa_table(soa_id).select
    assert factors is not None
    oldest = int(np.flatnonzero(np.isfinite(factors[:, 0]))[-1])
    return factors[np.minimum(ages, oldest)].T


@cache
def _appendix() -> dict[str, Floats]:
    tables: dict[str, list[list[str]]] = {}
    with Path(__file__).with_name("appendix_select_factors.csv").open(encoding="utf-8") as file:
        for name, _age, *percentages in list(csv.reader(file))[1:]:
            tables.setdefault(name, []).append(percentages)
    return {name: np.array(rows, dtype=np.float64) / 100 for name, rows in tables.items()}


def appendix_factors(male_share: float, risk_class: str, ages: Ints) -> Floats:
    """The factors of `select: appendix`. A blended table blends them in its own proportion."""
    male, female = (_appendix()[f"{sex}_{risk_class}"] for sex in ("male", "female"))
    factors: Floats = male_share * male + (1 - male_share) * female
    return factors[np.minimum(ages, len(factors) - 1)].T
