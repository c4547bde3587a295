"""LibreOffice recalculates the workbook's formulas, and must arrive at the engine's values."""

import io
import subprocess

import openpyxl
import pytest
import yaml
from pytest import approx

import lifelex
from specs import PRODUCTS, spec, valued

NAMES = [
    "adjusted_premium",
    "minimum_cash_value",
    "minimum_paid_up",
    "basic_reserve",
    "deficiency_reserve",
    "minimum_reserve",
]
RIDER = {"kind": "term", "coverage_years": 34, "death_benefits": 2000, "premiums": 9}
SELECT = {"select": "appendix", "segment_adjustment": "unitary_reserve", "deficiency": {"x_factors": "60%"}}


def example(name):
    return yaml.safe_load((PRODUCTS / f"{name}.yaml").read_text())


CASES = {
    "several-cells": spec({"deaths": "immediate", "premium_timing": "continuous"}, issue_age="30-40"),
    "riders-and-debt": spec(riders=[RIDER], indebtedness=5, paid_up_additions=20, cash_values=[0, 0, 30]),
    "no-stated-rate": spec(riders=[RIDER], nonforfeiture={"table": "1980 CSO"}),
    "changed": spec(changes=[{"at": 10, "death_benefits": 1500, "premiums": 33, "value_at_change": 90}]),
    "older-method": example("passing/whole-life-1978"),
    "endowment": example("passing/endowment"),
    "crvm": spec(
        premium_years=10, issue_date="1996-01-01", valuation={"table": "1980 CSO", "interest": "4.5%"}
    ),
    "segments": valued(SELECT, premiums={"1-5": 1, "6-20": 1.5, "21+": 30}),
    "renewable": valued(premiums={"1-10": 2.25, "11-20": 9, "21+": 30}, coverage_to_age=65),
    "unusual": valued(
        premiums=9, cash_values={"1-19": 0, "20": 180, "21+": 0}, nonforfeiture={"interest": "5%"}
    ),
    "deposit": example("reserves/deposit-term"),
    "annuity": example("reserves/deferred-annuity"),
}
PROFIT_TESTS = ("profit-twenty-pay", "white-endowment")
TERM = valued(premiums=4, coverage_to_age=55, guarantee_years=60)
RATES = {
    "stated_interest": ("nonforfeiture", 3.25),
    "interest": ("nonforfeiture", 3.25),
    "stated_valuation_interest": ("valuation", 3.0),
}


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory, libreoffice):
    """openpyxl drops the stored results, so whatever is found afterwards is LibreOffice's own."""
    folder = tmp_path_factory.mktemp("workbooks")
    for name, product in CASES.items():
        book = openpyxl.load_workbook(io.BytesIO(lifelex.check(product).render("xlsx")))
        book.save(folder / f"{name}.xlsx")
        for label, cell in book["Inputs"].iter_rows(max_col=2):
            if label.value in RATES and cell.data_type == "n":
                cell.value = RATES[label.value][1] / 100
        book.save(folder / f"{name}-changed.xlsx")
    for name in PROFIT_TESTS:
        content = lifelex.profit(PRODUCTS / f"{name}.yaml").render("xlsx")
        openpyxl.load_workbook(io.BytesIO(content)).save(folder / f"{name}.xlsx")
    book = openpyxl.load_workbook(io.BytesIO(lifelex.check(TERM).render("xlsx")))
    tables = [
        each
        for each in book["Calculation"].iter_cols()
        if "_rates" in each[2].value and each[20].data_type == "n"
    ]
    assert len(tables) == 1
    for cell in (
        cell for each in book["Calculation"].iter_cols() if "_rates" in each[2].value for cell in each[6:]
    ):
        cell.value = min(1, cell.value * 1.5) if cell.data_type == "n" else cell.value
    book.save(folder / "heavier.xlsx")
    command = [
        libreoffice,
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
    ]
    subprocess.run(
        [*command, "--outdir", folder / "out", *folder.glob("*.xlsx")], check=True, capture_output=True
    )
    return folder / "out"


def columns_of(source, values=True):
    sheet = openpyxl.load_workbook(source, data_only=values)["Calculation"]
    return [(column[2], column[3], column[5:]) for column in sheet.iter_cols(values_only=True)]


@pytest.mark.parametrize("changed", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_formulas_give_the_engine_s_values(name, changed, recalculated):
    product = CASES[name]
    for basis, rate in RATES.values() if changed else ():
        if basis in product:
            product = product | {basis: product[basis] | {"interest": f"{rate}%"}}
    found = {
        heading: cells
        for heading, _, cells in columns_of(recalculated / f"{name}{'-changed' * changed}.xlsx")
    }
    frame = lifelex.values(product, *NAMES).query("issue_age == 35 or issue_age == 60")
    known = [each for each in NAMES if frame[each].notna().all() and frame[each].any()]
    assert len(known) >= 2
    for each in known:
        assert list(found[each][1 : len(frame) + 1]) == approx(frame[each].tolist(), abs=1e-6), each


@pytest.mark.parametrize("name", CASES)
def test_every_stored_result_is_what_its_formula_gives(name, recalculated):
    stored = columns_of(io.BytesIO(lifelex.check(CASES[name]).render("xlsx")))
    for (heading, _, before), (_, _, after) in zip(
        stored, columns_of(recalculated / f"{name}.xlsx"), strict=True
    ):
        pairs = [pair for pair in zip(before, after, strict=True) if pair[0] not in (None, "", "#N/A")]
        assert [b for _, b in pairs] == approx([a for a, _ in pairs], abs=1e-6), heading


@pytest.mark.parametrize("name", PROFIT_TESTS)
def test_formulas_give_the_profit_test(name, recalculated):
    found = {heading: cells for heading, _, cells in columns_of(recalculated / f"{name}.xlsx")}
    frame = lifelex.values(PRODUCTS / f"{name}.yaml", "asset_share", "profit_signature")[:25]
    for each in ("asset_share", "profit_signature"):
        assert list(found[each][1:26]) == approx(frame[each].tolist(), abs=1e-6), each


def test_one_change_of_mortality_reaches_every_reserve(recalculated):
    found = {heading: cells for heading, _, cells in columns_of(recalculated / "heavier.xlsx")}
    heavier = TERM | {"valuation": TERM["valuation"] | {"multiple": "150%"}}
    expected = lifelex.values(heavier, "deficiency_reserve").deficiency_reserve.tolist()
    assert expected[0] > 1 and list(found["deficiency_reserve"][1:21]) == approx(expected, abs=1e-6)


def test_columns_are_cited_formulas_for_the_cell_chosen():
    report = lifelex.check(spec(issue_age="30-50", cash_values=[0, 0, 1]))
    content = report.render("xlsx", age=45)
    columns = {
        heading: (citation, cells)
        for heading, citation, cells in columns_of(io.BytesIO(content), values=False)
    }
    citation, cells = columns["minimum_cash_value"]
    assert citation == "24-A MRSA §2530(1)" and cells[10].startswith("=MAX(")
    assert columns["age at its end"][1][0] == 45
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert (book["Cells"].max_row, book["Violations"].max_row) == (22, len(report.violations()) + 1)
    assert content == report.render("xlsx", age=45)
