"""Asset shares and profit measures: against Ji and He's paper, and against plain loops."""

import json
import math
import random
import shutil
from dataclasses import replace

import numpy as np
import pandas
import pytest
import yaml

import lifelex
from reference import nonforfeiture as reference
from reference.profit import Experience, Tax, asset_shares, root, signature, worth
from specs import PRODUCTS, failing_years, finding, spec

JI_HE = PRODUCTS / "ji-he-whole-life.yaml"
# The paper's Tables 1 and 2, for 10,000.
LEGAL = [46.85, 118.66, 193.58, 271.70, 353.09, 437.83, 526.01, 617.68, 712.92, 811.79]
LEGAL += [914.34, 1020.61, 1130.65, 1244.49, 1362.13, 1483.60, 1608.88, 1737.80, 1870.80, 2007.37]
THEORETICAL = [41.34, 113.20, 188.16, 266.32, 347.76, 432.55, 520.77, 612.49, 707.79, 806.71]
THEORETICAL += [909.31, 1015.65, 1125.75, 1239.65, 1357.36, 1478.89, 1604.24, 1733.39, 1866.31, 2002.95]
MINIMUM = [37.95, 97.30, 160.67, 228.23, 300.13, 376.54, 457.63, 543.56, 634.50, 730.61]
MINIMUM += [832.05, 938.96, 1051.50, 1169.82, 1294.02, 1424.26, 1560.61, 1703.64, 1852.09, 2007.37]
PARTS = [f"difference_from_{each}" for each in ("interest", "expenses", "mortality", "surrenders")]


def for_10000(*names, product=JI_HE):
    return lifelex.values(product, *names)[list(names)][:20] * 10


def test_the_life_table_is_makehams():
    table, c = pandas.read_csv(PRODUCTS / "ji-he-life-table.csv")[:-1], 10**0.04
    assert table.q.tolist() == pytest.approx(
        1 - np.exp(-0.0007 - 0.00005 * c**table.age * (c - 1) / math.log(c)), abs=1e-10
    )


def test_the_papers_premium_and_reserves():
    found = for_10000(
        "equivalence_premium",
        "net_level_premium",
        "legal_reserve",
        "theoretical_reserve",
        "minimum_cash_value",
    )
    assert (round(found.equivalence_premium[0], 2), round(found.net_level_premium[0], 2)) == (97.18, 83.62)
    assert (np.flatnonzero((found.legal_reserve - LEGAL).abs() > 0.08) + 1).tolist() == [18]
    assert found.theoretical_reserve.tolist() == pytest.approx(THEORETICAL, abs=0.08)
    assert (np.flatnonzero((found.minimum_cash_value - MINIMUM).abs() > 0.08) + 1).tolist() == [18]


def test_the_corrected_asset_shares():
    found = for_10000("asset_share", "surplus", "net_revenue", "profit")
    assert found.asset_share[:5].round(2).tolist() == [53.70, 138.72, 227.68, 320.97, 418.63]
    fund, in_force = 0.0, 100_000
    for t, row in enumerate(pandas.read_csv(PRODUCTS / "ji-he-table-3.csv").itertuples()):
        fund = (fund + in_force * (97.18 - (11.77 if t else 39.15))) * 1.06
        fund -= 10_000 * row.deaths + row.cash_value * row.surrenders
        in_force -= row.deaths + row.surrenders
        assert found.asset_share[t] == pytest.approx(fund / in_force, abs=1e-6)
    # Table 3 is sound to year 3. Its reserves are 0.07 lower.
    assert found.surplus[:3].tolist() == pytest.approx([6.85, 20.06, 34.10], abs=0.09)
    assert found.net_revenue[1:3].tolist() == pytest.approx([12.76, 12.96], abs=0.011)
    assert found.profit[1:3].tolist() == pytest.approx([12.32, 11.69], abs=0.011)


def test_formula_10_from_the_papers_own_figures(tmp_path):
    shutil.copytree(PRODUCTS.parent / "rules", tmp_path / "rules")
    (tmp_path / "rules/profit/own.law").write_text(
        "as_printed: money = target_premium with (asset_share = 45.590, target_asset_share = 35.309)"
    )
    assert round(lifelex.values(JI_HE, "as_printed", rules=tmp_path / "rules").as_printed[0] * 10, 2) == 80.36


def test_the_iterated_premium_reaches_the_target_when_it_is_charged(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    product = yaml.safe_load(JI_HE.read_text())
    product["experience"]["expenses"]["to_the_cent"] = False
    before = lifelex.values(product, "iterated_premium", "cash_value", "theoretical_reserve")[:20]
    product["premiums"] = before.iterated_premium[0]
    moved = (
        lifelex.values(product, "theoretical_reserve").theoretical_reserve[:20] - before.theoretical_reserve
    )
    product["cash_values"] = (before.cash_value + moved).tolist()
    assert abs(moved[0]) > 1
    assert lifelex.values(product, "surplus").surplus[4] == pytest.approx(0, abs=1e-8)


def test_the_papers_cash_values_fail_in_years_1_and_20():
    found = finding(JI_HE, "minimum_cash_values")
    assert (found.status, found.kind, failing_years(found)) == ("fail", "law", [1, 20])
    assert "Ji and He" in found.citation


def test_targets_are_judged_apart_from_the_law():
    targets = {each.rule: (each.kind, each.status) for each in lifelex.profit(JI_HE).findings}
    assert targets == {"breaks_even": ("target", "fail"), "reaches_asset_share": ("target", "pass")}
    assert {each.kind for each in lifelex.check(JI_HE).findings} == {"law"}


def percent(rate):
    return f"{rate * 100:.10f}%"


def random_experience(chance, age, years, face):
    multiple = round(chance.uniform(0.5, 1.2), 3)
    first, later = round(chance.uniform(0.5, 1), 3), round(chance.uniform(0, 0.1), 3)
    lapse, i, inflation = (round(chance.uniform(0.01, most), 4) for most in (0.12, 0.08, 0.04))
    per_policy, per_death, mid_year = chance.randrange(20, 90), chance.randrange(300), chance.random() < 0.5
    q = [multiple * each for each in reference.table_rates(1136, age, select=True)[:years]]
    keys = {"table": "2001 CSO", "select": "select_and_ultimate", "multiple": percent(multiple)}
    keys |= {
        "lapses": percent(lapse),
        "interest": percent(i),
        "deaths": "mid_year" if mid_year else "end_of_year",
    }
    keys["expenses"] = {
        "of_premium": {1: percent(first), "2+": percent(later)},
        "inflation": percent(inflation),
    }
    keys["expenses"] |= {"per_policy": per_policy, "per_death": per_death}
    shares = [first] + [later] * years
    return keys, Experience(
        q, lapse, i, shares, per_policy * 1000 / face, per_death * 1000 / face, inflation, mid_year
    )


@pytest.mark.parametrize("seed", range(12))
def test_against_plain_loops(seed):
    chance = random.Random(seed)
    age, years, face = chance.randrange(25, 55), chance.randrange(12, 30), chance.choice([20_000, 250_000])
    paying, relief = chance.randrange(8, years + 1), ["given", "deferred", "denied"][seed % 3]
    premiums = [round(chance.uniform(900, 1100) / paying, 2)] * paying + [0] * (years - paying)
    benefits, values = [1000] * years, [round(1000 * (t / years) ** 1.3, 2) for t in range(1, years + 1)]
    (expected_keys, expected), (actual_keys, actual) = (
        random_experience(chance, age, years, face) for _ in "ea"
    )
    product = spec(
        plan="endowment", issue_age=age, coverage_years=years, premium_years=paying, face_amount=face,
        premiums=premiums[0], cash_values=values, valuation={"table": "1980 CSO", "interest": "4%"},
        targets={"asset_share": 500, "asset_share_year": 7},
        experience=dict(expected_keys, actual=actual_keys, discount_rate="9%", cash_values="with_premium")
        | {"tax": {"rate": "21%", "relief": relief}},
    )  # fmt: skip
    names = "asset_share actual_asset_share minimum_reserve profit_signature"
    names += " present_value_of_profits profit_margin"
    names += " internal_rate_of_return target_premium iterated_premium break_even_year"
    found = lifelex.values(product, *names.split(), *PARTS)

    shares, actual_shares = (asset_shares(each, premiums, benefits, values) for each in (expected, actual))
    assert found.asset_share.tolist() == pytest.approx(shares, abs=1e-8)
    assert found.actual_asset_share.tolist() == pytest.approx(actual_shares, abs=1e-8)
    assert found[PARTS].sum(axis=1).tolist() == pytest.approx(np.subtract(actual_shares, shares), abs=1e-8)

    reserves = found.minimum_reserve.tolist()
    profits, income = signature(expected, premiums, benefits, values, reserves, Tax(0.21, relief))
    assert found.profit_signature.tolist() == pytest.approx(profits, abs=1e-8)
    assert found.present_value_of_profits[0] == pytest.approx(worth(profits, 0.09, 1), abs=1e-8)
    assert found.profit_margin[0] == pytest.approx(
        worth(profits, 0.09, 1) / worth(income, 0.09, 0), abs=1e-10
    )
    rate = root(lambda rate: worth(profits, rate, 1), *((0, 100) if sum(profits) > 0 else (-0.5, 0)))
    if abs(worth(profits, rate, 1)) < 1e-6:
        assert found.internal_rate_of_return[0] == pytest.approx(rate, abs=1e-8)
    else:
        assert math.isnan(found.internal_rate_of_return[0])
    first = next((t for t in range(years) if shares[t] > reserves[t]), math.nan) + 1
    assert found.break_even_year[0] == pytest.approx(first, nan_ok=True)

    def short(scale, of_values):
        scaled = np.multiply(premiums, scale), benefits, np.multiply(values, scale if of_values else 1)
        return asset_shares(expected, *scaled)[6] - 500

    for name, of_values in (("target_premium", False), ("iterated_premium", True)):
        scale = root(lambda scale: short(scale, of_values), 0.05, 20)  # noqa: B023
        assert found[name][0] == pytest.approx(premiums[0] * scale, abs=1e-8)


@pytest.mark.parametrize(
    ("actual", "changed", "parts"),
    [
        ({"multiple": "150%"}, lambda e: {"q": [1.5 * each for each in e.q]}, {"mortality", "surrenders"}),
        ({"lapses": "9%"}, lambda _: {"lapse": 0.09}, {"surrenders"}),
        ({"expenses": {"per_policy": 90}}, lambda _: {"per_policy": 0.9}, {"expenses"}),
        ({"interest": "6%"}, lambda _: {"i": 0.06}, {"interest", "expenses"}),
    ],
)
def test_a_difference_is_put_down_to_its_cause(actual, changed, parts):
    """As in the paper, interest on expenses counts as expense. More deaths also leave fewer to surrender."""
    keys = {
        "table": "1980 CSO",
        "lapses": "5%",
        "interest": "5%",
        "expenses": {"per_policy": 50},
        "actual": actual,
    }
    found = lifelex.values(spec(face_amount=100_000, cash_values=[10] * 10, experience=keys), *PARTS)[:10]
    assert {each.rpartition("_")[2] for each in PARTS if found[each].abs().max() > 1e-9} == parts
    expected = Experience(reference.table_rates(42, 35), 0.05, 0.05, [0] * 10, 0.5, 0, 0, False)
    one, other = (
        asset_shares(each, [20] * 10, [1000] * 10, [10] * 10)
        for each in (expected, replace(expected, **changed(expected)))
    )
    assert found[PARTS].sum(axis=1).tolist() == pytest.approx(np.subtract(other, one), abs=1e-9)


ON_THE_BASIS = {"table": "1980 CSO", "lapses": "0%", "interest": "4%", "expenses": {"of_premium": "0%"}}
BASIS = {"valuation": {"table": "1980 CSO", "interest": "4%"}}
ANNUITY = {
    "plan": "annuity",
    "premium_years": 1,
    "premiums": 1000,
    "nonforfeiture": None,
    "cash_values": "none",
}
RIDER = {"kind": "term", "coverage_years": 20, "death_benefits": 500, "premiums": 4}


@pytest.mark.parametrize("product", ["whole life", "term", "joint", "rider", "annuity", "certain"])
def test_on_the_valuation_basis_the_profits_are_worth_the_premiums_less_the_benefits(product):
    """Whatever the reserves are, they only move profit from year to year."""
    male, female = reference.table_rates(42, 35), reference.table_rates(36, 35)
    life = reference.Policy(reference.first_death(male, female) if product == "joint" else male, 0.04, [], [])
    years = 30 if product == "term" else len(male)
    expected = life.annuity(0, [20] * years) - life.insurance(0, [1000] * years)
    keys = {
        "term": {"plan": "term", "coverage_years": 30},
        "joint": {"joint": {"sex": "female", "issue_age": 35, "pays_on": "first_death"}},
        "rider": {"riders": [RIDER]},
        "annuity": ANNUITY | {"annuity": {"payments": 50}},
        "certain": ANNUITY | {"annuity": {"payments": 50, "certain_years": 10}},
    }.get(product, {})
    if product == "rider":
        expected += life.annuity(0, [4] * 20) - life.insurance(0, [500] * 20)
    if "annuity" in keys:
        certain = 10 * (product == "certain")
        expected = (
            1000
            - worth([50] * certain, 0.04, 1)
            - life.annuity(0, [0] * (certain + 1) + [50] * (years - certain - 1))
        )
    found = lifelex.values(
        spec(**BASIS | {"cash_values": "none"} | keys, experience=ON_THE_BASIS), "present_value_of_profits"
    )
    assert found.present_value_of_profits[0] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("path", sorted((PRODUCTS / "reserves").glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_with_reserves_can_be_tested(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    experience = ON_THE_BASIS | {"lapses": "5%", "years": 10}
    (section, *_) = lifelex.profit(yaml.safe_load(path.read_text()) | {"experience": experience}).to_dict()[
        "products"
    ]
    figures = {each["name"]: each["values"] for each in section["profit"]["figures"]}
    assert None not in figures["present_value_of_profits"] + figures["profit_margin"]


@pytest.mark.parametrize("key", ["table", "lapses", "interest", "expenses"])
def test_an_assumption_left_out_is_never_zero(key):
    experience = {name: each for name, each in ON_THE_BASIS.items() if name != key}
    report = lifelex.profit(
        spec(**BASIS, cash_values="none", experience=experience, targets={"profit_margin": "1%"})
    )
    assert {(each.status, *each.missing) for each in report.findings} == {
        ("needs_input", f"experience.{key}")
    }


@pytest.mark.parametrize(
    ("experience", "cause"),
    [
        (None, "experience: a profit test needs this key"),
        ({"lapses": "120%"}, "experience.lapses: 120 in year 1.* is more than 100%"),
        ({"interest": 4.5}, "write it with a percent sign"),
        ({"death_counts": [1], "policies": 10}, "give these or table, not both"),
        ({"lapses": None, "surrender_counts": [1]}, "these need experience.policies"),
        ({"lapses": None, "surrender_counts": [6, 5], "policies": 10}, "11 policies end"),
        ({"actual": {"select": "ten_year"}}, "experience.actual.select: this needs a table"),
        ({"table": "1908 CSO"}, "experience.table: unknown table"),
    ],
)
def test_bad_input(experience, cause):
    keys = experience and {key: each for key, each in (ON_THE_BASIS | experience).items() if each is not None}
    with pytest.raises(lifelex.LifelexError, match=cause):
        lifelex.profit(spec(**BASIS, experience=keys))


def test_a_companys_own_target(tmp_path, run):
    shutil.copytree(PRODUCTS.parent / "rules", tmp_path / "rules")
    (tmp_path / "rules/own.law").write_text(
        'target small_gain cite "Pricing manual §2" note "Little is made on a surrender."\n'
        'require asset_share_less_cash_value <= 5 where anniversary <= 5 years else "Too much is made"'
    )
    status, out, _ = run("profit", JI_HE, "--rules", tmp_path / "rules", "--format", "json")
    own = next(each for each in json.loads(out)["findings"] if each["rule"] == "small_gain")
    assert (status, own["kind"], [each["year"] for each in own["violations"]]) == (1, "target", [4, 5])
    assert "small_gain" not in run("check", JI_HE, "--rules", tmp_path / "rules", "--format", "json")[1]
    assert "= 7.88" in run("explain", JI_HE, "small_gain", "--rules", tmp_path / "rules")[1]
