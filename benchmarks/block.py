"""A seeded block of policies in force, with faults planted in it.

Its amounts come from the textbook formulas here, which share no code with Lifelex. A sound policy holds its
minimums rounded up to the cent, so a minimum that is a cent per 1,000 too high shows as a fault.
"""

import csv
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas
import pymort

VALUED = np.datetime64("2025-06-30")
FIRST_YEAR, YEARS = 1991, 35
GROUPS = [(sex, kind) for sex in ("male", "female") for kind in ("composite", "nonsmoker", "smoker")]
AGES = 96
# From each year on: the table, its SOA identities in the order of GROUPS, and the nonforfeiture rate.
ERAS = {
    1991: ("1980 CSO", (42, 44, 46, 36, 38, 40), 5.0),
    2009: ("2001 CSO", (1136, 1137, 1138, 1139, 1140, 1141), 4.5),
    2020: ("2017 CSO", (3287, 3291, 3293, 3288, 3292, 3294), 3.75),
}
XXX_FROM = {"ME": np.datetime64("2000-01-01"), "AR": np.datetime64("2001-06-26")}
_RATES = Path(__file__).parents[1] / "rules/naic/valuation/life_rates.csv"
_CELL_GROUP, _CELL_AGE = np.divmod(np.arange(len(GROUPS) * AGES), AGES)
_TIME = np.arange(122)[:, None]


@dataclass(frozen=True)
class Plan:
    kind: str = "whole_life"
    years: int = 200
    to_age: int = 200
    paying: int = 200
    oldest: int = 95
    state: str = "ME"
    loading: float = 1.4
    fee: float = 0
    has_values: bool = True

    def coverage(self, era: int) -> Any:
        return np.minimum(
            np.minimum(self.years, self.to_age - _CELL_AGE), (mortality(era) < 1).sum(axis=0) + 1
        )


PLANS = {
    "whole-life": Plan(),
    "whole-life-fee": Plan(fee=60),
    "whole-life-lean": Plan(loading=0.7, oldest=75),
    "twenty-pay": Plan(paying=20, state="AR"),
    "ten-pay": Plan(paying=10, fee=40),
    "single-pay": Plan(paying=1),
    "endowment-80": Plan("endowment", to_age=80, oldest=58),
    "endowment-40": Plan("endowment", years=40, oldest=55, state="AR"),
    "term-40": Plan("term", years=40, oldest=55),
    "term-20": Plan("term", years=20, oldest=50, fee=75, has_values=False),
}


@cache
def mortality(era: int, older: int = 0) -> Any:
    """Years by cells, and 1 past the table's end. Ages that a table lacks take its first rate."""
    by_age = []
    for identity in ERAS[era][1]:
        *select, ultimate = (each.Values.vals for each in pymort.MortXML.from_id(identity).Tables)
        if select and ultimate.index[0] == 25:
            ultimate = ultimate.combine_first(select[0].loc[0].rename(lambda duration: duration - 1))
        by_age.append(ultimate.reindex(range(250)).bfill().fillna(1).to_numpy())
    return np.array(by_age)[_CELL_GROUP, _CELL_AGE + older + _TIME[:-1]]


_EXEMPT_COMPANY = {"formula_reserves": True, "exemption_premiums": 5e7, "group_exemption_premiums": 5e7}


def _present(due: Any, q: Any, rate: float) -> Any:
    values = np.zeros((len(q) + 1, q.shape[1]))
    for t in range(len(q) - 1, -1, -1):
        values[t] = due[t] + values[t + 1] * (1 - q[t]) / (1 + rate)
    return values


class Values(NamedTuple):
    cost: Any
    benefits: Any
    annuity: Any
    due: Any


def _values(plan: Plan, era: int, rate: float) -> Values:
    q, n = mortality(era), plan.coverage(era)
    cost, due = 1000 * q / (1 + rate) * (n > _TIME[:-1]), np.minimum(n, plan.paying) > _TIME[:-1]
    endowment = 1000 * (plan.kind == "endowment")
    maturing = endowment * (n == _TIME[1:]) * (1 - q) / (1 + rate)
    return Values(
        cost, _present(cost + maturing, q, rate) + endowment * (n == _TIME), _present(due, q, rate), due
    )


def _share(amount: Any, annuity: Any) -> Any:
    return np.divide(amount, annuity, out=np.zeros_like(annuity), where=annuity > 1e-12)


@cache
def nonforfeiture(plan: Plan, era: int) -> tuple[Any, Any]:
    """The unfloored values at anniversaries, and each year's adjusted premium."""
    _, benefits, annuity, due = _values(plan, era, ERAS[era][2] / 100)
    adjusted = _share(benefits[0] + 10 + 1.25 * np.minimum(_share(benefits[0], annuity[0]), 40), annuity[0])
    return benefits - adjusted * annuity, adjusted * due


def cash_values(plan: Plan, era: int) -> Any:
    return up(np.maximum(nonforfeiture(plan, era)[0], 0)) * plan.has_values * (_TIME > 0)


@cache
def premiums(plan: Plan, era: int) -> Any:
    _, benefits, annuity, _ = _values(plan, era, 0.03)
    return up(plan.loading * _share(benefits[0], annuity[0]) + 2 * (plan.loading > 1))


@cache
def reserves(plan: Plan, era: int, rate: float, under_xxx: bool) -> tuple[Any, Any]:
    """The initial and the terminal reserve of each year: the commissioners method, with any deficiency."""
    cost, benefits, annuity, due = _values(plan, era, rate)
    older = mortality(era, 1)
    limit = (
        _present(1000 * older / (1 + rate), older, rate)[0]
        / _present((_TIME[:-1] < 19) + 0 * older, older, rate)[0]
    )
    allowance = np.maximum(np.minimum(_share(benefits[0] - cost[0], annuity[0] - 1), limit) - cost[0], 0)
    net = _share(benefits[0] + allowance, annuity[0])
    basic = benefits - net * annuity
    floored = np.where(_TIME > 0, np.maximum(basic, 0), basic)
    initial = (
        np.maximum(basic[:-1] + net * due, cost) if under_xxx else np.maximum(floored[:-1] + net * due, 0)
    )
    gross = premiums(plan, era)
    deficient = np.where(gross < net, benefits - gross * annuity, -np.inf)
    return np.maximum(initial, deficient[:-1] + gross * due), np.maximum(floored, deficient)[1:]


def up(amounts: Any) -> Any:
    return np.ceil(amounts * 100 - 1e-6) / 100 + 0.0


def _offered(plan: Plan) -> Any:
    is_composite = np.array([kind == "composite" for _, kind in GROUPS])[_CELL_GROUP]
    return (plan.oldest >= _CELL_AGE) & (is_composite | (_CELL_AGE >= 18))


def write_plans(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, plan in PLANS.items():
        cells = np.flatnonzero(_offered(plan))
        keys = pandas.DataFrame(
            [(*GROUPS[_CELL_GROUP[each]], _CELL_AGE[each]) for each in cells],
            columns=["sex", "risk_class", "issue_age"],
        )
        eras = {}
        for era, (table, _, rate) in ERAS.items():
            keys.assign(premium=premiums(plan, era)[cells]).to_csv(folder / f"{name}-{era}.csv", index=False)
            terms: dict[str, Any] = {"premiums": {"file": f"{name}-{era}.csv"}, "cash_values": "none"}
            if plan.has_values:
                grid = np.where(plan.coverage(era) >= _TIME, cash_values(plan, era), np.nan)[1:, cells]
                years = pandas.DataFrame(grid.T, columns=range(1, len(grid) + 1))
                keys.join(years).to_csv(folder / f"{name}-{era}-values.csv", index=False, float_format="%.2f")
                terms["cash_values"] = {"file": f"{name}-{era}-values.csv"}
            bases = {"nonforfeiture": {"table": table, "interest": f"{rate}%"}, "valuation": {"table": table}}
            eras[f"{era}-01-01"] = terms | bases
        periods = {"coverage_years": plan.years, "coverage_to_age": plan.to_age, "premium_years": plan.paying}
        spec = {"name": name, "plan": plan.kind, "jurisdiction": plan.state, "policy_fee": plan.fee}
        spec |= {key: each for key, each in periods.items() if each < 200}
        spec |= {"guarantee_years": 30, "elections": _EXEMPT_COMPANY, "by_issue_date": eras}
        (folder / f"{name}.json").write_text(json.dumps(spec, indent=1))


def _anniversary(issued: Any, years: Any) -> Any:
    month = issued.astype("datetime64[M]")
    return np.minimum(
        month + 12 * years + (issued - month), (month + 12 * years + 1).astype("datetime64[D]") - 1
    )


@cache
def _valuation_rates() -> dict[int, float]:
    rows = csv.DictReader(_RATES.read_text().splitlines())
    return {
        int(row["calendar_year"]): float(row["valuation"] or "nan") / 100
        for row in rows
        if row["guarantee"] == "over 20"
    }


def policies(count: int, seed: int = 1, first_number: int = 0) -> pandas.DataFrame:
    """With the columns of an in-force file, the two minimums, and the `fault` planted, if any."""
    random = np.random.default_rng(seed)
    start = np.datetime64(f"{FIRST_YEAR}-01-01")
    size = 2 * count + 100
    issued = start + random.integers(0, (VALUED - start).astype(int) + 1, size)
    # One in fifty has its anniversary on the valuation date.
    issued = np.where(
        random.random(size) < 0.02, _anniversary(VALUED, -random.integers(1, YEARS, size)), issued
    )
    plan, cell = random.integers(0, len(PLANS), size), random.integers(0, len(_CELL_AGE), size)
    issue_year = issued.astype("datetime64[Y]").astype(int) + 1970
    done = VALUED.item().year - issue_year
    done -= _anniversary(issued, done) > VALUED
    last = _anniversary(issued, done)
    gone = (VALUED - last) / (_anniversary(issued, done + 1) - last)
    is_anniversary = (gone == 0) & (done > 0)
    year, gone = done + ~is_anniversary, np.where(is_anniversary, 1, gone)

    value, floor, tabled, reserve = np.zeros((4, size))
    is_kept = np.zeros(size, dtype=bool)
    under_xxx = issued >= np.array([XXX_FROM[each.state] for each in PLANS.values()])[plan]
    for (number, calendar_year, is_xxx), rows in (
        pandas.Series(plan).groupby([plan, issue_year, under_xxx]).indices.items()
    ):
        terms, era = list(PLANS.values())[number], max(each for each in ERAS if each <= calendar_year)
        at, t, s = cell[rows], year[rows], gone[rows]
        is_kept[rows] = _offered(terms)[at] & (t < terms.coverage(era)[at])
        (own, adjusted), table = nonforfeiture(terms, era), cash_values(terms, era)
        value[rows] = np.maximum((1 - s) * (own[t - 1, at] + adjusted[t - 1, at]) + s * own[t, at], 0)
        floor[rows] = np.maximum(np.where(s == 1, own[t, at], np.minimum(own[t - 1, at], own[t, at])), 0)
        # For 30 days after an anniversary, a paid-up policy keeps its minimum.
        is_kept_level = (t > terms.paying) & (s <= 30 / 365)
        value[rows] = np.where(is_kept_level, own[t - 1, at], value[rows])
        tabled[rows] = (1 - s) * table[t - 1, at] + s * table[t, at]
        initial, terminal = reserves(terms, era, _valuation_rates()[calendar_year], bool(is_xxx))
        reserve[rows] = (1 - s) * initial[t - 1, at] + s * terminal[t - 1, at]

    units = random.integers(10, 2001, size)
    has_values = np.array([each.has_values for each in PLANS.values()])[plan]
    fault = random.choice(["", "cash_value", "reserve", "row"], size, p=[0.9949, 0.0025, 0.0025, 0.0001])
    # Each fault is two cents per 1,000, or four times the margin for rounding.
    fault[(fault == "cash_value") & ~(has_values & (floor > 1) & (year > 3))] = ""
    cash = up(np.where(fault == "cash_value", floor - 0.02, value) * units) * has_values
    least = np.where(under_xxx, np.maximum(np.maximum(reserve, tabled) * units, cash), reserve * units)
    fault[(fault == "reserve") & (least < units)] = ""
    frame = pandas.DataFrame(
        {
            "plan": np.array(list(PLANS))[plan],
            "issue_date": issued.astype(str),
            "issue_age": _CELL_AGE[cell],
            "sex": np.array([sex for sex, _ in GROUPS])[_CELL_GROUP[cell]],
            "risk_class": np.where(
                fault == "row", "unknown", np.array([kind for _, kind in GROUPS])[_CELL_GROUP[cell]]
            ),
            "face_amount": 1000 * units,
            "cash_value": cash,
            "reserve_held": up(least - 0.02 * units * (fault == "reserve")),
            "minimum_cash_value": value * units,
            "minimum_reserve": least,
            "fault": fault,
        }
    )[is_kept][:count].reset_index(drop=True)
    frame.insert(0, "policy_id", [f"{each:010}" for each in range(first_number, first_number + count)])
    return frame


def extract(frame: pandas.DataFrame) -> pandas.DataFrame:
    return frame.drop(columns=["minimum_cash_value", "minimum_reserve", "fault"])
