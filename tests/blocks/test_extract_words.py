"""An extract's own words count wherever they stand: its date, its units and the basis of its amounts."""

import re
import shlex

import pandas
import pytest

import lifelex
from specs import PRODUCTS, workbook

PLANS = PRODUCTS / "in-force/plans"
HEADER = "policy_id,plan,issue_date,issue_age,sex,risk_class,face_amount,cash_value,reserve_held"
ROW = "000101,WL,1990-03-15,35,M,NS,50000,24750.00,25100.00"
TABLE = [HEADER.split(","), ROW.split(",")]
PLACES = {
    "title": lambda words: f"{words}\n{HEADER}\n{ROW}\n",
    "footnote": lambda words: f"{HEADER}\n{ROW}\n\nNote: {words}\n",
    "padded footnote": lambda words: f'company,{HEADER}\nA,{ROW}\n"Note: {words}"{"," * 9}\n',
    "title in a workbook": lambda words: workbook({"A": [[words], *TABLE]}),
    "sheet of notes": lambda words: workbook({"A": TABLE, "About": [[words]]}),
}


@pytest.fixture
def audit(tmp_path):
    def audit(content, valued="2025-12-31", **options):
        (tmp_path / "extract").write_bytes(content if isinstance(content, bytes) else content.encode())
        return lifelex.audit(tmp_path / "extract", PLANS, valued, **options).to_dict()

    return audit


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("In force as of 12/31/2024", "the valuation date is 2025-12-31"),
        ("Valuation date: December 31, 2026", "the valuation date is 2025-12-31"),
        ("Extract as at 30-Sep-25", "the valuation date is 2025-12-31"),
        ("Policies, YE2024", "the valuation date is 2025-12-31"),
        ("Q3 2025 listing", "the valuation date is 2025-12-31"),
        ("2024 in-force", "the valuation date is 2025-12-31"),
        ("Run on 2025-01-06", "the valuation date is 2025-12-31"),
        ("All amounts in thousands", r"`face_amount \(\$000\)`"),
        ("Reserves are in cents", r"`reserve_held \(cents\)`"),
        ("Cash values per $1,000 of face", r"`cash_value \(per 1000\)`"),
        ("Reserves are on a GAAP basis", "statutory reserves"),
        ("Cash values are not guaranteed", "guaranteed cash values"),
    ],
)
def test_words_that_contradict_the_audit(words, cause, place, audit):
    with pytest.raises(lifelex.LifelexError, match=f"(?s){re.escape(words)}.*{cause}"):
        audit(PLACES[place](words))


@pytest.mark.parametrize(
    "content",
    [
        workbook({"Dec 2024": TABLE}),
        workbook({"20241231": TABLE}),
        workbook({"Inforce $000": TABLE}),
        f"In-force extract,12/31/2024\n{HEADER}\n{ROW}\n",
        f"{HEADER} (12/31/2024)\n{ROW}\n",
        f"{HEADER},Extract Date\n{ROW},2024-12-31\n",
        f"{HEADER},Units\n{ROW},thousands\n",
        f"{HEADER},Reserve Basis\n{ROW},GAAP\n",
        pandas.DataFrame([[*TABLE[1], "cents"]], columns=[*TABLE[0], "Unit"]).to_parquet(),
    ],
    ids=lambda each: each[-24:] if isinstance(each, str) else "binary",
)
def test_words_in_a_sheets_name_a_heading_or_a_column(content, audit):
    with pytest.raises(lifelex.LifelexError, match="extract.*: the .* says `"):
        audit(content)


@pytest.mark.parametrize("place", ["title", "footnote"])
@pytest.mark.parametrize(
    "words",
    [
        "In force as of 31/12/2025",
        "As of January 1, 2026",
        "December 2025 in-force, run 2026-03-31",
        "Printed 01/15/2026 10:32",
        "Layout of 2019-03-01, data as of 2025-12-31",
        "Policies issued 1/1/1990 to 12/31/2013",
        "Prior valuation: 12/31/2024",
        "Current in-force on the 2001 CSO",
        "Totals in thousands",
        "Premiums per $1,000",
        "Statutory and tax reserves",
        "Dividends are not guaranteed",
    ],
)
def test_other_words_are_listed_and_refuse_nothing(words, place, audit):
    found = audit(PLACES[place](words))
    assert found["totals"]["passed"] == found["totals"]["rows"] == found["passed_over"]["count"] == 1
    assert found["passed_over"]["first"][0].endswith(words)


def test_a_heading_with_its_own_unit_settles_a_title(audit):
    header = HEADER.replace("face_amount", "Face ($000)")
    assert audit(f"Face amounts in thousands\n{header}\n{ROW.replace('50000', '50')}\n")["status"] == "pass"


def test_an_extract_is_read_at_its_own_date(audit):
    assert audit(PLACES["title"]("In force as of 12/31/2024"), "2024-12-31")["totals"]["passed"] == 1


@pytest.mark.parametrize("rival", ["Guaranteed Cash Value", "Gtd CV", "Cash Value (guaranteed)"])
def test_two_cash_value_columns(rival, tmp_path, run):
    """Age 35 in 1990 has a minimum of far more than 1 dollar after 35 years."""
    (tmp_path / "p.csv").write_text(f"{HEADER},{rival}\n{ROW},1\n")
    command = ["audit", tmp_path / "p.csv", "--plans", PLANS, "--valuation-date", "2025-12-31"]
    status, _, error = run(*command)
    assert status == 2 and "either could be the one meant" in error
    assert run(*command, *shlex.split(error[error.index("--column") :]))[0] == 1


@pytest.mark.parametrize("other", ["Cash Value (prior year)", "Reserve", "Reserve (GAAP)", "Plan Name"])
def test_a_column_that_is_plainly_something_else_is_no_rival(other, audit):
    found = audit(f"{HEADER},{other}\n{ROW},1\n")
    assert (found["status"], found["columns"]["ignored"]) == ("pass", [other])


def test_reserve_heeds_them_too(tmp_path):
    example = PRODUCTS / "modelled"
    (tmp_path / "p.csv").write_text("In force as of 12/31/2024\n" + (example / "policies.csv").read_text())
    with pytest.raises(lifelex.LifelexError, match="p.csv:1: .*the valuation date is 2025-12-31"):
        lifelex.reserve(tmp_path / "p.csv", example / "plans", "2025-12-31", example / "economy.yaml")
