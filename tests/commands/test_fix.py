"""What would pass: the remedy of each failure, and `fix`."""

import csv
import random
import re
import shutil

import pytest
import yaml

import lifelex
from reference.nonforfeiture import table_rates, whole_life
from specs import PRODUCTS, column, finding, spec, valued

PROVISIONS = yaml.safe_load((PRODUCTS / "passing" / "endowment.yaml").read_text())["provisions"]


def remedy(product, rule):
    return finding(product, rule).failures[0]["remedy"]


def test_the_least_cash_value_and_the_highest_rate():
    assert (
        remedy(spec(cash_values=[0, 0, 5]), "minimum_cash_values")
        == "It passes with cash value of at least 5.78."
    )
    assert (
        remedy(spec({"interest": "7%"}), "nonforfeiture_interest")
        == "It passes with interest of at most 6.25%."
    )


@pytest.mark.parametrize(
    ("issued", "rule"),
    [("1996-01-01", "deficiency_reserves"), ("2002-01-01", "nonlevel_deficiency_reserves")],
)
def test_the_lowest_premium_with_no_deficiency_reserve(issued, rule):
    def product(first):
        return valued(
            issue_date=issued, coverage_to_age=65, premiums={"1-10": first, "11+": 3 * first}, reserves_held=0
        )

    lowest = float(re.search(r"or with ([0-9.]+) as the lowest", remedy(product(1), rule))[1])
    assert (
        max(column(product(lowest), "deficiency_reserve"))
        == 0
        < max(column(product(lowest - 0.01), "deficiency_reserve"))
    )


def random_failing_product(seed):
    rng = random.Random(seed)
    plan, years = rng.choice([("whole_life", None), ("endowment", 20), ("endowment", 30), ("term", 30)])
    basis = {"interest": rng.choice(["3%", "5.5%"]), "deaths": rng.choice(["end_of_year", "immediate"])}
    product = spec(
        basis,
        plan=plan,
        jurisdiction=rng.choice(["ME", ["ME", "AR"]]),
        issue_age=rng.sample(range(40, 65), rng.choice([1, 3])),
        coverage_years=years,
        premium_years=rng.choice([None, 10, 20]),
        premiums=rng.choice([20, {"1-5": 10, "6+": 25}]),
        provisions=PROVISIONS,
    )
    if rng.random() < 0.2:
        return product | {"cash_values": "none"}
    least = column(product, "minimum_cash_value")[:20]
    noise = rng.choice([1, 4, 15])
    values = [round(max(0, each + rng.uniform(-noise, noise)), 2) for each in least]
    product |= {
        "cash_values": values,
        "paid_up_amounts": [rng.randint(0, 400) for _ in range(9)] + [1000] * 11,
    }
    return product | (
        {"extended_term": {"years": {"1-20": 2}, "days": {"1-20": 100}}} if rng.random() < 0.5 else {}
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_fix_of_a_random_failing_product_passes(seed, tmp_path):
    product = random_failing_product(seed)
    assert lifelex.check(product).status == "fail"
    assert lifelex.fix(product, tmp_path / "fixed.yaml").status == "pass"
    assert lifelex.check(tmp_path / "fixed.yaml").status == "pass"


def rows(path):
    return list(csv.reader(path.read_text().splitlines()))


def test_only_the_short_value_changes(tmp_path, run):
    folder = shutil.copytree(PRODUCTS / "failing", tmp_path / "failing")
    status, out, _ = run("fix", folder / "whole-life.yaml")
    assert status == 0 and "1 of cash_value." in out and "PASS" in out
    old, new = rows(folder / "whole-life.csv"), rows(folder / "whole-life-fixed.csv")
    assert [b for a, b in zip(old, new, strict=True) if a[-2:] != b[-2:]] == [
        ["female", "composite", "45", "7", "61.93", old[127][-1]]
    ]
    assert (
        run("fix", folder / "whole-life.yaml")[0]
        == run("fix", folder / "whole-life.yaml", "-o", folder / "whole-life.yaml")[0]
        == 2
    )
    assert (folder / "whole-life.yaml").read_text() == (PRODUCTS / "failing" / "whole-life.yaml").read_text()


def test_a_jump_is_cut_to_the_edge_of_the_band(tmp_path):
    source = PRODUCTS / "failing" / "modified-premium-life.yaml"
    assert lifelex.fix(source, tmp_path / "fixed.yaml").status == "pass"
    pairs = zip(
        column(source, "cash_value")[:20], column(tmp_path / "fixed.yaml", "cash_value"), strict=False
    )
    ((year, cut),) = [(t, a - b) for t, (a, b) in enumerate(pairs, 1) if a != b]
    assert year == 10 and cut < 9


@pytest.mark.parametrize("name", ["level-term", "thirty-year-term"])
def test_exempt_cells_are_left_without_values(name, tmp_path):
    product = yaml.safe_load((PRODUCTS / "failing" / f"{name}.yaml").read_text()) | {"provisions": PROVISIONS}
    before, after = finding(product, "minimum_cash_values"), lifelex.fix(product, tmp_path / "fixed.yaml")
    assert after.status == "pass"
    assert finding(tmp_path / "fixed.yaml", "minimum_cash_values").cells["exempt"] == before.cells["exempt"]


def test_a_paid_up_policy_shows_its_face_amount(tmp_path):
    lifelex.fix(spec(premium_years=10), tmp_path / "fixed.yaml")
    assert {tuple(row[5:]) for row in rows(tmp_path / "fixed.csv")[10:]} == {("1000", "0", "0")}


def test_other_files_are_still_found_from_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    (tmp_path / "premiums.csv").write_text("year,value\n" + "".join(f"{t},20\n" for t in range(1, 66)))
    product = spec(name="123", premiums={"file": "premiums.csv"}, provisions=PROVISIONS)
    lifelex.fix(product, "out/new.yaml")
    assert lifelex.check("out/new.yaml").status == "pass"
    years, days, _ = whole_life().extended_term(10, 86.03, table_rates(30, 35))
    assert rows(tmp_path / "out/new.csv")[10][4:] == ["86.03", "318", str(years), str(days)]


def test_what_values_cannot_mend_is_still_reported(tmp_path, run):
    status, out, _ = run("fix", PRODUCTS / "failing" / "survivorship.yaml", "-o", tmp_path / "fixed.yaml")
    assert status == 1 and "interest rate is above the ceiling" in out


@pytest.mark.parametrize(
    ("product", "cause"), [(spec(premiums=None), "needs premiums"), (spec(group=True), "nothing to fix")]
)
def test_nothing_is_written_when_it_cannot_fix(product, cause, tmp_path):
    with pytest.raises(lifelex.LifelexError, match=cause):
        lifelex.fix(product, tmp_path / "fixed.yaml")
    assert not list(tmp_path.iterdir())
