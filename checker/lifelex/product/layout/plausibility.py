"""Refuses values too high to be meant. A slip of scale would otherwise pass every minimum."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...files.document import KeyPath
from ...limits import OLDEST
from ..spec.model import PER, PROFIT_KEYS, Spec
from ..spec.schedule_format import InFile, Listed, Ranged, ScheduleValue
from ..spec.schedules import Grid
from .cover import Cover
from .stated import Stated

Grids = Mapping[KeyPath, Grid]

# A paid-up benefit priced at a high rate of interest can be about twice the face amount.
_MOST_TIMES_THE_BENEFITS = 3
# Benefits that a file gives by cell are not read for this, and are taken to grow at most twentyfold.
_MOST_IN_A_FILE = 20 * PER
_AMOUNTS = ("cash_values", "paid_up_amounts", "pure_endowment", "reserves_held")
_PERCENTAGES = {"surrender_charges": 100, "consideration_share": 200, "credited_interest": 100}
_SHARES = (
    "lapses",
    "lapses_without_value",
    "improvement",
    "earned_rates",
    "premium_tax",
    "interest",
    "discount_rate",
    "rate",
    "equity_backing",
    "gilt_yield",
    "dividend_yield",
)
_PER_1000 = (PER, "is more than the face amount", "amounts are for a year, and per 1,000 of face")
_OF_AN_ACCOUNT = {
    **dict.fromkeys(
        ("load", "excess_load", "interest", "reserve_lapses"), (99.0, "is too high a percentage", "")
    ),
    **dict.fromkeys(
        ("cost_of_insurance", "per_thousand", "target_premium", "premiums", "minimum_premiums"), _PER_1000
    ),
    "account_values": (_MOST_IN_A_FILE, "is far more than the face amount", "amounts are per 1,000 of face"),
}
_PERIODS = {"days": 366, "years": OLDEST}


def most_per_face(spec: Spec) -> float:
    """The same limit for a policy in force, from its plan alone."""
    if spec.plan == "annuity" or spec.universal_life:
        return _MOST_IN_A_FILE / PER if spec.universal_life else np.inf
    benefits = [spec.death_benefits, spec.paid_up_additions, *(each.death_benefits for each in spec.riders)]
    return _MOST_TIMES_THE_BENEFITS * max(PER, spec.endowment or 0, sum(map(_greatest, benefits))) / PER


def _greatest(schedule: ScheduleValue | None) -> float:
    if isinstance(schedule, Listed | Ranged):
        return max(schedule.values if isinstance(schedule, Listed) else schedule.by_year.values())
    if isinstance(schedule, InFile):
        return _MOST_IN_A_FILE
    return schedule if isinstance(schedule, float | int) else 0


def check_plausible(product: Stated, covers: Sequence[Cover], riders: Sequence[Cover], grids: Grids) -> None:
    benefits = sum(
        max(cover.endowment or 0, 0 if cover.death_benefits is None else cover.death_benefits.max())
        for cover in (*covers, *riders)
    )
    additions = grids.get(("paid_up_additions",))
    benefits += additions.amounts.max() if additions else 0
    _check_counts(product, grids)
    refuse_over = partial(_refuse_over, product, grids)
    for path in grids:
        if path[0] in PROFIT_KEYS:
            if path[-1] in _SHARES:
                refuse_over(path, 100, "is more than 100%", "")
        elif path[0] == "universal_life":
            if most := _OF_AN_ACCOUNT.get(str(path[-1])):
                refuse_over(path, *most)
        elif path[-1] in _PERCENTAGES and len(path) > 1:
            refuse_over(path, _PERCENTAGES[str(path[-1])], "is too high a percentage", "")
        elif path[-1] in _PERIODS:
            refuse_over(path, _PERIODS[str(path[-1])], f"is too many {path[-1]}", "")
        elif path[-1] in _AMOUNTS and product.spec.plan != "annuity":
            limit = _MOST_TIMES_THE_BENEFITS * max(PER, benefits)
            hint = "amounts are per 1,000 of face; for a file of amounts as printed, add `per: face`"
            refuse_over(path, limit, "is far more than the policy's benefits", hint)
    _check_account(product, covers[0], grids)
    premiums = covers[0].premiums
    if premiums is not None and not (paid := premiums.any(axis=0)).all():
        cell = product.cells.describe(int(paid.argmin()))
        raise product.document.place("premiums").error(f"every premium is zero for {cell}")


def _check_account(product: Stated, cover: Cover, grids: Grids) -> None:
    premiums, corridor = cover.premiums, grids.get(("universal_life", "corridor"))
    if product.spec.universal_life and premiums is not None and premiums.max() > PER:
        raise product.document.place("premiums").error(f"{premiums.max():g} {_PER_1000[1]}", _PER_1000[2])
    if corridor and ((corridor.amounts > 0) & (corridor.amounts < 100)).any():
        raise product.document.place("universal_life", "corridor").error(
            "this is under 100%", "give the whole death benefit, as a percentage of the account value"
        )


def _check_counts(product: Stated, grids: Grids) -> None:
    for group in (("experience",), ("experience", "actual")):
        paths = [each for key in ("death_counts", "surrender_counts") if (each := (*group, key)) in grids]
        gone = sum(grids[each].amounts.sum(axis=0) for each in paths)
        if paths and np.max(gone) > product.stated("experience", "policies") * (1 + 1e-12):
            cause = f"{np.max(gone):,.0f} policies end, which is more than experience.policies"
            raise product.document.place(*paths[-1]).error(cause)


def _refuse_over(product: Stated, grids: Grids, path: KeyPath, most: float, cause: str, hint: str) -> None:
    amounts = grids[path].amounts
    if (over := amounts > most).any():
        cell, row = np.argwhere(over.T)[0]
        found = f"{amounts[row, cell]:g} in year {row + 1}, {product.cells.describe(cell)},"
        raise product.document.place(*path).error(f"{found} {cause}", hint)
