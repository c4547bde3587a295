"""A law that is added in rule files alone, from its inputs to its section in each report."""

import json
import subprocess

import jsonschema
import openpyxl
import pytest
import yaml

import lifelex
from lifelex.law.library import Library
from lifelex.workbench.app import create_app
from specs import ROOT

LAW = ROOT / "tests/data/new_law"
SPEC = {
    "name": "Whole life",
    "plan": "whole_life",
    "jurisdiction": "ME",
    "issue_date": "2025-03-01",
    "sex": "male",
    "issue_age": 35,
    "premiums": 25,
    "nonforfeiture": {"table": "2017 CSO", "interest": "4%"},
    "cash_values": [0, 160, 50],
    "ceiling": {"method": "single", "loads": {"1-3": 104, "4+": 0}},
}
# The loads of the years to come, at 4%, and 50.
LIMITS = [50 + 104 + 100 + 100 / 1.04, 50 + 104 + 100, 50 + 104, 50]


def finding(spec):
    return next(each for each in lifelex.check(spec, extra_rules=LAW).findings if each.rule == "our_ceiling")


@pytest.fixture(scope="module")
def report():
    return lifelex.check(SPEC, extra_rules=LAW)


def test_the_law_judges_by_its_inputs(report):
    assert [(each["year"], each["required"]) for each in finding(SPEC).violations] == [(2, 154)]
    assert report.to_dict()["products"][0]["defaults"]["ceiling.interest"] == "4%"
    lacking = finding(SPEC | {"ceiling": {"method": "single"}})
    assert lacking.status == "needs_input" and "ceiling.loads" in lacking.message


def test_a_state_sets_its_parameter_by_date():
    earlier = finding(SPEC | {"issue_date": "2024-12-31"})
    assert [each["required"] for each in earlier.violations] == [104 + 40, 40]


def test_its_private_name_is_not_the_shipped_one():
    table = lifelex.values(SPEC, "ceiling.net_single_premium", extra_rules=LAW)
    assert table["ceiling.net_single_premium"][:3].tolist() == pytest.approx([204, 104, 0])


def test_its_keys_are_in_the_schema(run):
    schema = json.loads(run("schema", "spec", "--extra-rules", LAW)[1])
    keys = schema["$defs"][schema["properties"]["ceiling"]["$ref"].rpartition("/")[2]]["properties"]
    assert keys["method"] == {
        "enum": ["single", "level"],
        "title": "Method of the ceiling",
        "description": "The one that the contract names.",
    }
    assert keys["interest"]["default"] == "4%" and keys["filed"]["format"] == "date"
    jsonschema.validate(SPEC, schema)
    with pytest.raises(jsonschema.ValidationError, match="ceiling"):
        jsonschema.validate(SPEC, json.loads(run("schema", "spec")[1]))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("methd: single", ["ceiling.methd", "unknown key", "did you mean `method`"]),
        ("method: singel", ["is not one of single, level", "did you mean `single`"]),
        ("interest: 4", ["is not a percentage"]),
        ("filed: soon", ["is not a date"]),
        ("loads: {2-3: 1}", ["no amount for year 1"]),
    ],
)
def test_a_fault_is_told_with_its_line(run, tmp_path, line, words):
    text = yaml.safe_dump({key: each for key, each in SPEC.items() if key != "ceiling"})
    (path := tmp_path / "spec.yaml").write_text(f"ceiling:\n  {line}\n{text}")
    status, _, said = run("check", path, "--extra-rules", LAW)
    assert status == 2 and "spec.yaml:2" in said and all(each in said for each in words), said


def test_the_form_has_its_labels_help_and_choices():
    start = create_app(Library(extra=LAW)).test_client().get("/api/start").get_json()
    assert ["ceiling.method", ["single", "level"]] in start["keys"]
    assert start["inputs"]["ceiling.method"]["help"] == "The one that the contract names."
    assert start["inputs"]["ceiling.interest"]["default"] == "4%"


def test_explain_works_through_the_exhibit():
    step = lifelex.explain(SPEC, "our_demonstration", year=1, extra_rules=LAW).to_dict()["step"]
    assert (step["value"], step["citation"]) == ("Test of the ceiling", "Ceiling Act §3")
    assert [(each["label"], each["value"]) for each in step["steps"]] == [
        ("Method of the ceiling", "single"),
        ("Interest for the ceiling, i", "4%"),
        ("Loads allowed, E_t", "104"),
        ("Highest cash value, _tCV^{max}", "254"),
    ]


def test_the_page_shows_it(report, browser):
    page = browser.new_page()
    page.set_content(report.render("html").decode())
    exhibit = page.locator("[data-exhibit=our_demonstration]")
    exhibit.locator("summary").click()
    assert exhibit.locator("tr").nth(2).inner_text().split() == ["1", "104.00", "254.00"]
    assert exhibit.locator("th").last.inner_html().endswith("<sub>t</sub>CV<sup>max</sup></var>")


def test_the_memorandum_shows_it(report, tmp_path):
    import pypdf

    report.write(path := tmp_path / "memorandum.pdf")
    text = " ".join(" ".join(each.extract_text() for each in pypdf.PdfReader(path).pages).split())
    exhibit = text.partition("Test of the ceiling")[2]
    assert "Ceiling Act §3" in exhibit and "Highest cash value" in exhibit and "1 104.00 254.00" in exhibit


def test_the_workbook_follows_its_inputs(report, tmp_path, libreoffice):
    def limits(book):
        sheet = next(each for each in book if each["A1"].value == "Test of the ceiling")
        return [row[2] for row in sheet.iter_rows(values_only=True) if row[0] in range(4)]

    report.write(path := tmp_path / "book.xlsx")
    assert limits(openpyxl.load_workbook(path, data_only=True)) == pytest.approx(LIMITS)
    book = openpyxl.load_workbook(path)
    next(row for row in book["Inputs"] if row[0].value == "ceiling.our_interest")[1].value = 0
    book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", path]
    subprocess.run(command, check=True, capture_output=True)
    assert limits(openpyxl.load_workbook(tmp_path / "out/book.xlsx", data_only=True)) == [362, 258, 154, 50]


def test_without_its_keys_no_report_has_it():
    plain = lifelex.check({key: each for key, each in SPEC.items() if key != "ceiling"}, extra_rules=LAW)
    assert b"Test of the ceiling" not in plain.render("html")
