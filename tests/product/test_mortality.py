"""Mortality tables, and the traps in them."""

import csv
from pathlib import Path

import pymort
import pytest
from pytest import approx

import lifelex
from reference.nonforfeiture import table_rates, whole_life
from specs import ROOT, column, finding, spec

SELECT = {"select": "select_and_ultimate"}
CATALOG = list(
    csv.DictReader((ROOT / "checker/lifelex/product/mortality/catalog.csv").read_text().splitlines())
)


def rates(basis, **keys):
    return column(spec(basis, **keys), "mortality")


@pytest.mark.parametrize("family", sorted({row["family"] for row in CATALOG}))
def test_each_named_table_is_the_file_that_its_title_describes(family):
    for row in (each for each in CATALOG if each["family"] == family and each["variant"] == "no"):
        blended = row["sex"].endswith("%")
        keys = {"issue_age": 45, "age_basis": row["age_basis"].replace("any", "nearest")}
        keys["sex"] = "female" if row["sex"] == "female" else "male"
        keys["risk_class"] = row["risk_class"].replace("any", "composite")
        product = spec({"table": family} | ({"blend": row["sex"]} if blended else {}), **keys)
        (table,) = lifelex.check(product).to_dict()["products"][0]["bases"]["nonforfeiture"]["tables"]
        title = table["name"].lower().replace("-", "").replace("non smoker", "nonsmoker")
        assert table["soa_id"] == int(row["soa_id"])
        assert {"2012 IAR": "2012 iam", "a-1949": "1949"}.get(family, family[:4].lower()) in title
        assert (
            row["sex"] not in ("male", "female")
            or family[:4] == "1958"
            or ("female" in title) == (row["sex"] == "female")
        )
        if family[:4] >= "1980" and family[-3:] in ("CSO", "CET"):
            assert ("nonsmoker" in title) == ("nonsmoker" in row["risk_class"]), title
            assert ("alb" in title) == (row["age_basis"] == "last"), title


@pytest.mark.parametrize("table", ["1941 CSO", "1958 CSO", "1980 CSO", "2001 CSO", "2017 CSO", "1961 CSI"])
def test_whole_life_without_interest_is_worth_its_face(table):
    benefits = column(spec({"table": table, "interest": "0%"}), "future_benefits")
    assert benefits[:-1] == approx([1000] * (len(benefits) - 1), abs=1e-9)


def test_young_ages_of_the_2001_cso_are_its_select_row_for_age_0():
    assert rates({"table": "2001 CSO"}, issue_age=5)[:20] == table_rates(1136, 0, select=True)[5:25]


def test_select_table_ends_at_120():
    assert len(rates({"table": "2001 CSO"} | SELECT, issue_age=98)) == 23


def test_a_select_life_ten_years_on_is_not_a_new_one():
    basis = {"table": "2017 CSO"} | SELECT
    assert rates(basis)[10] == table_rates(3287, 35, select=True)[10] > rates(basis, issue_age=45)[0]


def test_the_two_nonsmoker_tables_differ_at_71_and_the_report_names_one():
    one, other = rates({}, risk_class="nonsmoker"), rates({"table": "soa:58"}, risk_class="nonsmoker")
    assert [35 + t for t, (a, b) in enumerate(zip(one, other, strict=True)) if a != b] == [71]
    product = spec({"table": "soa:58"}, risk_class="nonsmoker")
    assert "(SOA 58)" in lifelex.check(product).to_text()
    assert finding(product, "mortality_table").status == "pass"


def test_a_multiple_survives_a_change_of_interest():
    worth = column(spec({"multiple": "200%", "paid_up_interest": "6%"}), "paid_up_worth")[9]
    policy = whole_life(i=0.06)
    assert worth > policy.future_benefits(10)
    policy.q[:] = table_rates(42, 35, multiple=2) + [1] * 65
    assert worth == approx(policy.future_benefits(10), abs=1e-8)


def test_age_below_the_table_is_an_error():
    with pytest.raises(lifelex.LifelexError, match=r"age 17 is outside 2017 .* covers ages 18 to 120"):
        lifelex.check(spec({"table": "2017 CSO"}, risk_class="smoker", issue_age="17-20"))


def test_own_tables_give_the_same_values_and_are_for_review(tmp_path):
    own = tmp_path / "own.csv"
    own.write_text("age,q\n" + "".join(f"{age},{q}\n" for age, q in enumerate(table_rates(42, 0))))
    for path in (own, Path(pymort.__file__).parent / "table_xml" / "t42.xml"):
        product = spec({"table": {"file": str(path)}})
        assert column(product, "minimum_cash_value") == approx(whole_life().minimum_values(), abs=1e-8)
        assert finding(product, "mortality_table").status == "needs_review"
