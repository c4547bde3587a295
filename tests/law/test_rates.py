"""§953-A and the nonforfeiture rate, against published rates and a plain-loop calculation."""

import csv
import json
import random
from fractions import Fraction

import pytest

import lifelex
from lifelex.law.library import Library, scope_of
from lifelex.product.product import load_product
from reference.nonforfeiture import life_valuation_rates
from specs import ROOT, finding, spec

WEIGHTS = {"10 or less": Fraction("0.50"), "over 10 to 20": Fraction("0.45"), "over 20": Fraction("0.35")}
# IRS Rev. Rul. 96-2, schedules B, C13 and D13: plan types A, B and C for each guarantee, shortest first.
ANNUITIES_OF_1995 = """
    7.25
    7.25 6.25 5.75   7.00 6.25 5.75   6.25 5.50 5.25   5.25 4.75 4.75
    7.50 6.50 6.00   7.25 6.50 6.00   6.50 5.75 5.50   5.50 5.00 5.00
    7.25             7.00             6.50             5.50
    8.25 7.50 6.00   8.00 7.50 6.00   7.25 7.00 5.75   6.25 6.25 5.25
    8.50 8.00 6.25   8.25 8.00 6.25   7.50 7.25 6.00   6.50 6.50 5.50
"""


def rows_of(path):
    return list(csv.DictReader((ROOT / path).read_text().splitlines()))


@pytest.fixture(scope="module")
def scope():
    product = load_product(spec(jurisdiction="NAIC"))
    return scope_of(Library().laws_of(product)[0], product)


def test_reference_rates_give_the_45_published_rates(scope):
    published = [
        row for row in rows_of("rules/naic/valuation/life_rates.csv") if row["calendar_year"] <= "1996"
    ]
    assert len(published) == 45
    # With no published rate to fall back on, the whole chain must come from the averages.
    chain = {guarantee: scope.call("computed_life_rate", 1981, guarantee).data for guarantee in WEIGHTS}
    for row in published:
        year, guarantee = int(row["calendar_year"]), row["guarantee"]
        fresh = scope.call("fresh_life_rate", year, guarantee).data
        chain[guarantee] = scope.call("carried", fresh, chain[guarantee]).data
        assert chain[guarantee] * 100 == Fraction(row["valuation"]), row
        assert scope.call("computed_life_rate", year, guarantee).data == chain[guarantee]


def test_published_nonforfeiture_rates(scope):
    """Their sources are those of the same rows in life_rates.csv."""
    rows = rows_of("tests/data/published_nonforfeiture_rates.csv")
    assert len(rows) > 45
    for row in rows:
        year = int(row["year"])
        valuation = scope.call("published_life_rate", year, row["guarantee"]).data
        assert scope.call("nonforfeiture_rate_from", valuation, year).data * 100 == Fraction(
            row["nonforfeiture"]
        )


def test_published_annuity_rates():
    frame = lifelex.rates(1995)
    assert frame[frame.kind != "life"].valuation.tolist() == list(map(float, ANNUITIES_OF_1995.split()))


def write_yields(path, by_month):
    path.write_text(
        "month,yield\n" + "".join(f"{y}-{m:02},{float(r):.2f}\n" for (y, m), r in by_month.items())
    )
    return path


@pytest.mark.parametrize("seed", range(3))
def test_random_yields(seed, tmp_path):
    rng, level, by_month = random.Random(seed), 900, {}
    for month in ((year, month) for year in range(1976, 2011) for month in range(1, 13)):
        level = min(1600, max(300, level + rng.randint(-60, 60)))
        by_month[month] = Fraction(level, 100)
    series = list(by_month.values())
    averages = {
        june: [sum(series[(june - 1976) * 12 + 6 - n :][:n]) / n for n in (12, 36)]
        for june in range(1979, 2011)
    }
    path = write_yields(tmp_path / "yields.csv", by_month)
    for year in (1982, 1990, 2001, 2011):
        expected = [life_valuation_rates(averages, weight)[year] for weight in WEIGHTS.values()]
        assert lifelex.rates(year, yields=path).valuation[:3].tolist() == expected


def test_yields_decide_an_estimated_year(tmp_path):
    """By hand: 3% + 0.35 x (6% - 3%) is 4.05%, so 4%, a full half percent over the 3.5% of 2026."""
    months = {(year, month): 6 for year in range(2023, 2027) for month in range(1, 13)}
    path = write_yields(tmp_path / "yields.csv", months)
    product = spec({"table": "2017 CSO"}, issue_date="2027-03-01")
    assert finding(product, "nonforfeiture_interest").status == "needs_review"
    assert finding(product | {"yields": str(path)}, "nonforfeiture_interest").status == "pass"
    product = spec({"table": "2017 CSO", "interest": "5.25%"}, issue_date="2027-03-01", yields=str(path))
    assert finding(product, "nonforfeiture_interest").status == "fail"


def test_a_missing_month_is_named(tmp_path):
    months = {(year, month): 6 for year in range(2023, 2027) for month in range(1, 13)}
    del months[2026, 2]
    with pytest.raises(lifelex.LifelexError, match="lacks 1 of the yields needed .2026-02"):
        lifelex.rates(2027, yields=write_yields(tmp_path / "yields.csv", months))


def test_command(run):
    status, out, _ = run("rates", "--year", 1995, "--format", "json")
    wanted = {"kind": "life", "guarantee": "over 20", "valuation": 4.5, "nonforfeiture": 5.75}
    assert status == 0 and json.loads(out)[2].items() >= wanted.items()
    assert "estimated: not law" in run("rates", "--year", 2027)[1]
    assert run("rates", "--year", 1960)[0] == 2
