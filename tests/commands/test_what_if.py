"""What-if runs, and the reports of a profit test."""

import copy
import csv
import io
import itertools
import json

import jsonschema
import openpyxl
import pytest
import yaml

import lifelex
from specs import HOSTILE_NAMES, PRODUCTS

PRICED = PRODUCTS / "profit-twenty-pay.yaml"


@pytest.fixture
def read(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    return lambda name: yaml.safe_load((PRODUCTS / f"{name}.yaml").read_text())


@pytest.mark.parametrize(
    ("name", "vary"),
    [
        (
            "profit-twenty-pay",
            {"premiums": [15, 18], "valuation.interest": ["3%", "4.5%"], "sex": ["male", "female"]},
        ),
        (
            "profit-twenty-pay",
            {"experience.lapses": ["2%", {1: "20%", "2+": "3%"}], "premium_years": [20, 30]},
        ),
        (
            "profit-twenty-pay",
            {"experience.tax.relief": ["given", "denied"], "targets.break_even_by": [10, 20]},
        ),
        ("ji-he-whole-life", {"cash_values": [[5] * 20, "none"], "face_amount": [5000, 20000]}),
        (
            "white-endowment",
            {
                "with_profits.assets.matching": ["none", "sum_assured"],
                "with_profits.valuation.interest": ["2%", "3%"],
                "with_profits.surrender.run_in_years": [0, 4],
            },
        ),
    ],
)
def test_each_variant_equals_its_own_run(name, vary, read):
    table = lifelex.what_if(read(name), vary)
    assert len(table) == 2 ** len(vary)
    for (_, row), values in zip(table.iterrows(), itertools.product(*vary.values()), strict=True):
        alone = copy.deepcopy(read(name))
        for key, value in zip(vary, values, strict=True):
            owner, (*groups, last) = alone, key.split(".")
            for group in groups:
                owner = owner[group]
            owner[last] = value
        for report, status, failing in (
            (lifelex.check(alone), row.law, row.fails),
            (profit := lifelex.profit(alone), row.targets, row.missed),
        ):
            assert (status, failing) == (
                report.status,
                ", ".join(f.rule for f in report.findings if f.status == "fail"),
            )
        for figure in profit.to_dict()["products"][0]["profit"]["figures"]:
            (value,) = figure["values"]
            found = row[figure["name"]] * (100 if figure["unit"] == "percent" else 1)
            assert found == pytest.approx(float("nan") if value is None else value, abs=0.0051, nan_ok=True)


def test_the_command(run):
    status, out, _ = run(
        "profit",
        PRICED,
        "--vary",
        "premiums=17 to 18 by 0.5",
        "--vary",
        "experience.interest=4%,5%",
        "--format",
        "csv",
    )
    rows = list(csv.DictReader(io.StringIO(out)))
    assert status == 0 and [row["premiums"] for row in rows] == ["17", "17", "17.5", "17.5", "18", "18"]
    assert [float(row["premium_charged"]) for row in rows[::2]] == [1700, 1750, 1800]
    assert (rows[0]["targets"], rows[-1]["targets"]) == ("fail", "pass")


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        (["experience.intrest=4%"], "did you mean `interest`"),
        (["experience.interest=4%,5"], "`5` is not a percentage"),
        (["premiums=20 to 10 by 1"], "must rise"),
        (["premiums=1 to 2 by 0"], "must rise"),
        (["premiums=10,0"], "every premium is zero"),
        (["premiums=10", "premiums=11"], "varied twice"),
        (["premiums=1 to 200 by 1", "experience.interest=1% to 9% by 0.1%"], "10,000 cells"),
        (["face_amount=1 to 300 by 1"], "200 combinations"),
        (["valuation.table=2001 CSO,1908 CSO"], "unknown table `1908 CSO`"),
        (["premiums=[1"], "not valid YAML"),
    ],
)
def test_bad_values(vary, cause, run):
    status, out, error = run("profit", PRICED, *(f"--vary={each}" for each in vary))
    assert (status, out) == (2, "") and cause in error


def test_a_profit_report_in_every_format(run):
    report = lifelex.profit(PRICED, PRODUCTS / "white-endowment.yaml")
    jsonschema.validate(json.loads(report.to_json()), json.loads(run("schema", "report")[1]))
    assert report.render("pdf").startswith(b"%PDF") and b"targets)" in report.render("junit")
    book = openpyxl.load_workbook(io.BytesIO(report.render("xlsx")))
    assert book["Summary"]["A1"].value == "TARGET MISSED"
    assert book["2 Policy amounts NONE"]["C26"].value == 12091.2
    text = lifelex.profit(PRODUCTS / "ji-he-whole-life.yaml").to_text()
    assert (
        text.startswith("TARGET MISSED")
        and "4,828,113.40" in text
        and max(map(len, text.splitlines())) <= 110
    )


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_pages_show_charts_and_keep_text_as_text(name, read, browser, tmp_path, run):
    product = read("profit-twenty-pay") | {"name": name, "issue_date": "2015-03-01"}
    product["cash_values"] = {"file": str(PRODUCTS / "profit-twenty-pay.csv")}
    (tmp_path / "spec.json").write_text(json.dumps(product))
    page = browser.new_page()
    page.on("dialog", lambda _: pytest.fail("a script ran"))
    for flags in ([], ["--vary", f"name={json.dumps(name)}", "--vary", "premiums=17,18"]):
        run("profit", tmp_path / "spec.json", *flags, "-o", tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        assert page.inner_text("h1 .name") == name and page.locator("figure svg").count() >= 3
    assert "'=1+1," in run("profit", tmp_path / "spec.json", "--vary", "name==1+1", "--format", "csv")[1]
