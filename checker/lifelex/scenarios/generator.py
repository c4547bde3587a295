"""The C-3 Phase I interest rate generator. It is not the prescribed one.

The equations and parameters are those of Appendix III, Section A, of the Phase I report of the American
Academy of Actuaries' C-3 Subgroup, October 1999.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from lifelex_dsl.core.values import Floats

from ..product.spec.economy import Generator
from .paths import MONTHS, YEARS, Paths

_MEAN_LONG, _MEAN_SLOPE = 0.0655, -0.0105
_LONG_REVERSION, _LONG_ON_SLOPE = 0.0048, 0.210
_SLOPE_REVERSION, _SLOPE_ON_LONG, _SLOPE_VOLATILITY, _CORRELATION = 0.042, 0.00024, 0.0038091, 0.16
_VARIANCE_DRIFT, _VARIANCE_REVERSION, _VARIANCE_VOLATILITY = 2.40, 0.347, 0.59
_LEAST_SHORT, _SHORT_SHARE = 0.004, 0.25
_LONG_TERM = 20

# A year's: to the long rate and to the slope in each month, and to the variance.
Shocks = tuple[Floats, Floats, Any]


def _paths(start: Generator, bond_term: int, shocks: Iterable[Shocks]) -> Paths:
    scale, mean = float(start.volatility), np.log(float(start.mean_reversion or _MEAN_LONG))
    log_long: Any = np.log(float(start.twenty_year))
    slope: Any = float(start.one_year - start.twenty_year)
    # The report gives no start for the variance, so it starts at its mean.
    log_variance: Any = -_VARIANCE_DRIFT / _VARIANCE_REVERSION
    longs: list[Floats] = []
    shorts: list[Floats] = []
    for to_long, to_slope, to_variance in shocks:
        long = np.exp(log_long) + np.zeros(to_long.shape[1])
        is_floored = (long + slope < _LEAST_SHORT) & bool(longs)
        longs.append(long)
        shorts.append(np.where(is_floored, _SHORT_SHARE * long, long + slope))
        for first, second in zip(scale * to_long, scale * to_slope, strict=True):
            high, steep = log_long - mean, slope - _MEAN_SLOPE
            log_long = log_long - _LONG_REVERSION * high + _LONG_ON_SLOPE * steep
            log_long = log_long + np.exp(log_variance / 2) * first
            slope = slope - _SLOPE_REVERSION * steep - _SLOPE_ON_LONG * high
            slope = slope + _SLOPE_VOLATILITY * (_CORRELATION * first + np.sqrt(1 - _CORRELATION**2) * second)
        log_variance = (1 - _VARIANCE_REVERSION) * log_variance - _VARIANCE_DRIFT
        log_variance = log_variance + _VARIANCE_VOLATILITY * scale * to_variance
    short, long = np.array(shorts), np.array(longs)
    along = min(np.log(bond_term) / np.log(_LONG_TERM), 1)
    return Paths(short, short + along * (long - short))


def stochastic_paths(start: Generator, bond_term: int) -> Paths:
    def shocks() -> Iterator[Shocks]:
        for year in range(YEARS):
            # Drawn scenario by scenario, so that a larger set begins with the smaller one.
            drawn = np.random.default_rng([start.seed, year]).standard_normal((start.count, 2 * MONTHS + 1)).T
            yield drawn[:MONTHS], drawn[MONTHS:-1], drawn[-1]

    return _paths(start, bond_term, shocks())


def shocked_paths(start: Generator, bond_term: int, to_long: Floats, to_slope: Floats) -> Paths:
    """On given shocks, as months by scenarios."""
    by_year = (each.reshape(YEARS, MONTHS, -1) for each in (to_long, to_slope))
    return _paths(start, bond_term, zip(*by_year, np.zeros(YEARS), strict=True))
