"""The table of provisions by jurisdiction, in each format."""

import io
import re

import openpyxl
import pypdf
import pytest
from playwright.sync_api import expect

import lifelex
from lifelex.law.library import Library
from lifelex.report.quantities import WIDTH
from lifelex.workbench.app import create_app
from specs import HOSTILE_NAMES, PRODUCTS, spec, upload

MODEL = """model act "Model 1"
age_limit: age = age 40
provision oldest cite "§1" note "No older." require issue_age <= age_limit else "Too old"
provision youngest cite "§2" note "No younger." require issue_age >= age 18 else "Too young"
provision late cite "§3" applies when age_limit > age 50 note "Said." require missing("why") else "Unsaid"
provision never cite "§4" applies when false note "Never." require false else "Never"
"""
STATES = {
    "AA": "",
    "BB": 'cite "§2" as "§20" unread provision own cite "§9" note "Lower." replace age_limit = age 30',
    "CC": 'omit youngest provision own cite "§9" note "Higher." replace age_limit = age 60',
    "DD": "omit late",
}
# For a man of 35.
EXPECTED = """
                    AA     BB     CC
overall             pass   FAIL*  input
Where they differ
  oldest            pass   FAIL   pass
  youngest          pass   pass*  none
  late              n/a    n/a    input
"""
ROWS = [line.split() for line in EXPECTED.strip().splitlines()]
MANY = [f"S{number}" for number in range(20)]


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    (folder / "model.law").write_text(MODEL)
    for code, departures in (STATES | dict.fromkeys(MANY, "")).items():
        text = f'jurisdiction {code} "State {code}" enact act as "{code} Code" same numbering {departures}'
        (folder / f"{code}.law").write_text(text)
    return folder


@pytest.fixture
def check(rules):
    def check(*lists, name="Whole life"):
        return lifelex.check(*(spec(name=name, jurisdiction=each) for each in lists), rules=rules)

    return check


def lead_of(report):
    return report.to_text().partition("-" * WIDTH)[0]


def test_text(check):
    lead = lead_of(check(["AA", "BB", "CC"]))
    lines = [line.split() for line in lead.splitlines()]
    assert lines[5 : 5 + len(ROWS)] == ROWS
    assert "3 of 3 provisions differ" in lead and "* Only the model's text" in lead and "never" not in lead


def test_a_provision_left_out_is_no_difference_from_one_that_does_not_apply(check):
    table = check(["AA", "DD"]).by_jurisdiction()
    assert table.rule.tolist() == ["overall", "oldest", "youngest"] and not table.differs.any()
    assert "None of 2 provisions differs" in lead_of(check(["AA", "DD"]))


def test_the_differences_come_first(check):
    lead = lead_of(check(["DD", "BB"]))
    assert re.findall("Where they differ|The same in all|oldest|youngest", lead) == [
        "Where they differ",
        "oldest",
        "The same in all",
        "youngest",
    ]


def test_the_data_frame(check):
    assert check(["AA", "BB", "CC"]).by_jurisdiction().drop(columns="product").values.tolist() == [
        ["overall", "pass", "fail", "needs_input", True, "BB"],
        ["oldest", "pass", "fail", "pass", True, ""],
        ["youngest", "pass", "pass", "not_in_rules", True, "BB"],
        ["late", "not_applicable", "not_applicable", "needs_input", True, ""],
    ]


def test_products_of_one_name_stay_apart(check):
    report = check(["AA", "BB"], "CC", ["DD", "AA"])
    overall = report.by_jurisdiction().query("rule == 'overall'")
    assert overall[["AA", "BB", "CC", "DD"]].fillna("").values.tolist() == [
        ["pass", "fail", "", ""],
        ["", "", "needs_input", ""],
        ["pass", "", "", "pass"],
    ]
    assert lead_of(report).count("overall") == 2 and "UNDECIDED  CC" in lead_of(report)


def test_many_columns_go_on_in_further_panels(check):
    report = check(MANY)
    assert max(map(len, lead_of(report).splitlines())) <= WIDTH
    first_page = pypdf.PdfReader(io.BytesIO(report.render("pdf"))).pages[0].extract_text()
    assert re.findall(r"S\d+", lead_of(report)) == re.findall(r"S\d+", first_page) == MANY


def test_one_jurisdiction_has_no_table(check):
    report = check("AA", "BB")
    assert "overall" not in report.to_text() and b"jurisdictions" not in report.render("html")
    assert openpyxl.load_workbook(io.BytesIO(report.render("xlsx"))).sheetnames[0] == "Summary"


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_the_workbook_and_the_memorandum_lead_with_it(name, check):
    report = check(["AA", "BB", "CC"], name=name)
    sheet = openpyxl.load_workbook(io.BytesIO(report.render("xlsx"))).active
    assert (sheet.title, sheet["A1"].value, sheet["A1"].data_type) == ("Jurisdictions", name, "s")
    cells = " ".join(each for row in sheet.values for each in row if each)
    first_page = pypdf.PdfReader(io.BytesIO(report.render("pdf"))).pages[0].extract_text()
    for text in (cells, " ".join(first_page.split())):
        assert name in text and " ".join(EXPECTED.split()) in text


def test_a_cell_of_the_page_leads_to_its_finding(check, browser, tmp_path):
    check("DD", ["AA", "BB", "CC"], name=HOSTILE_NAMES[0]).write(tmp_path / "report.html")
    with browser.new_page() as page:
        page.goto((tmp_path / "report.html").as_uri())
        expect(page.locator(".jurisdictions h2")).to_have_text(HOSTILE_NAMES[0])
        page.locator(".differing").get_by_text("FAIL").click()
        expect(page.locator(":target")).to_contain_text("BB Code §1")
        page.locator(".overall").get_by_text("input").click()
        expect(page.locator(":target .verdict")).to_contain_text("State CC")


def test_the_workbench_shows_it(rules):
    client = create_app(Library(rules)).test_client()
    html = client.post("/api/check", json=upload(spec(jurisdiction=["AA", "BB"]))).json["html"]
    assert 'href="#finding-2-oldest"' in html and 'id="finding-2-oldest"' in html
    assert b".jurisdictions" in client.get("/jurisdictions.css").data


def test_two_real_states():
    table = lifelex.check(PRODUCTS / "failing" / "twenty-pay-life.yaml").by_jurisdiction().set_index("rule")
    assert table.loc["reduced_paid_up", ["ME", "AR"]].tolist() == ["fail", "fail"]
