"""The public contract: exit statuses, formats and the Python functions."""

import json
import shutil
import subprocess
import sys

import jsonschema
import pytest
import yaml
from pytest import approx

import lifelex
from specs import PRODUCTS, ROOT, column, finding, spec

PASSING, FAILING = (PRODUCTS / kind / "whole-life.yaml" for kind in ("passing", "failing"))
SPECIMEN = PRODUCTS / "specimen-whole-life.yaml"


@pytest.fixture
def whole_life(tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(spec()))
    return tmp_path / "spec.json"


@pytest.mark.parametrize(
    ("specs", "status", "verdict"),
    [
        ([PASSING], 0, "PASS"),
        ([PRODUCTS / "passing" / "level-term.yaml"], 0, "EXEMPT"),
        ([FAILING], 1, "FAIL"),
        ([SPECIMEN], 3, "UNDECIDED"),
        ([PASSING, SPECIMEN], 3, "UNDECIDED"),
        ([SPECIMEN, FAILING, PASSING], 1, "FAIL"),
    ],
)
def test_exit_status_and_verdict(specs, status, verdict, run):
    found, out, _ = run("check", *specs)
    assert found == status and out.startswith(f"{verdict}: ")


def test_one_short_cell_fails_among_ample_ones(run):
    report = json.loads(run("check", FAILING, "--format", "json")[1])
    (failed,) = (each for each in report["findings"] if each["status"] == "fail")
    assert (failed["rule"], failed["citation"]) == ("minimum_cash_values", "24-A MRSA §2530(1)")
    (violation,) = failed["violations"]
    place = {"sex": "female", "risk_class": "composite", "issue_age": 45, "year": 7, "actual": 60.43}
    assert violation.items() >= place.items() and violation["required"] == approx(61.93, abs=0.011)
    assert lifelex.check(FAILING).violations()[["issue_age", "year"]].values.tolist() == [[45, 7]]


def test_whole_reports_and_specs_meet_their_schemas(run):
    paths = sorted(each for each in PRODUCTS.rglob("*.yaml") if each.parent.name not in ("plans", "modelled"))
    jsonschema.validate(json.loads(lifelex.check(*paths).to_json()), json.loads(run("schema", "report")[1]))
    validator = jsonschema.Draft202012Validator(json.loads(run("schema", "spec")[1]))
    for path in paths:
        validator.validate(json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str)))
    assert not validator.is_valid(spec(premums=20))


def in_a_new_process(*arguments):
    return subprocess.run([sys.executable, "-m", *map(str, arguments)], capture_output=True, text=True).stdout


def test_same_inputs_give_the_same_bytes(run):
    arguments = ("check", FAILING, SPECIMEN, "--format", "json")
    assert in_a_new_process("lifelex", *arguments) == run(*arguments)[1]


def test_text_for_500_cells_fits_a_screen():
    cells = {
        "sex": ["male", "female"],
        "risk_class": ["composite", "nonsmoker", "smoker"],
        "issue_age": "15-98",
    }
    lines = lifelex.check(spec(cash_values={"1-20": 30}, **cells)).to_text().splitlines()
    assert "504 cells" in lines[1] and len(lines) <= 45 and max(map(len, lines)) <= 110
    assert any("Worst:" in line and "required" in line and "actual 30.00" in line for line in lines[:12])


def test_a_name_cannot_forge_a_line():
    text = lifelex.check(spec(name="x\nPASS: \x1b[2J")).to_text()
    assert "\x1b" not in text and "\nPASS" not in text


def test_output_file(tmp_path, run):
    output = tmp_path / "report.json"
    assert run("check", FAILING, "-o", output)[0] == 1
    before = output.read_text()
    assert json.loads(before)["status"] == "fail"
    assert run("check", tmp_path / "absent.yaml", "-o", output)[0] == 2
    assert output.read_text() == before and list(tmp_path.iterdir()) == [output]
    assert run("check", PASSING, "-o", tmp_path / "absent" / "report.txt")[0] == 2


def test_output_never_replaces_an_input(whole_life, run):
    assert run("check", whole_life, "-o", whole_life)[0] == 2
    assert json.loads(whole_life.read_text()) == spec()


def test_values(whole_life, run):
    status, out, _ = run("values", whole_life, "adjusted_premium", "minimum_cash_value", "--format", "csv")
    header, *rows = (line.split(",") for line in out.splitlines())
    assert header == ["sex", "risk_class", "issue_age", "year", "adjusted_premium", "minimum_cash_value"]
    assert (status, len(rows), rows[0][:4]) == (0, 65, ["male", "composite", "35", "1"])
    assert float(rows[0][4]) == approx(12.069928, abs=5e-7)
    assert [float(rows[year - 1][5]) for year in (3, 10, 20)] == approx([5.7775, 86.0210, 231.6302], abs=5e-5)
    assert json.loads(run("values", whole_life, "interest", "--format", "json")[1])[0]["interest"] == 0.05
    assert "86.0210" in run("values", whole_life, "minimum_cash_value")[1]


def test_unknown_values_are_blank_and_explained(whole_life, run):
    status, out, error = run("values", whole_life, "cash_value", "--format", "csv")
    assert (status, out.splitlines()[1]) == (3, "male,composite,35,1,") and "needs cash_values" in error
    status, _, error = run("values", whole_life, "minimum_cash_values")
    assert status == 2 and "did you mean `minimum_cash_value`" in error


@pytest.mark.parametrize(
    ("product", "key"),
    [
        (spec(), "cash_values"),
        (spec(cash_values=1000, premiums=None), "premiums"),
        (spec(cash_values=1000, nonforfeiture={"interest": "5%"}), "nonforfeiture.table"),
    ],
)
def test_a_fact_left_out_is_named(product, key):
    found = finding(product, "minimum_cash_values")
    assert (found.status, found.missing) == ("needs_input", [key])


def test_defaults_are_listed():
    product = spec(extended_term={"years": 1, "days": 0}, nonforfeiture={"table": "1980 CSO"})
    report = lifelex.check(product)
    defaults = report.to_dict()["products"][0]["defaults"]
    assert defaults.keys() >= {"business", "riders", "nonforfeiture.interest", "guarantee_years"}
    assert "nonforfeiture.extended_term_table" in report.to_text()


def test_the_law_is_data(tmp_path, run):
    """By hand: 25% more of the net level premium, 10.70613, over an annuity of 183.559326 / 10.70613."""
    rules = tmp_path / "rules"
    assert run("copy", "rules", rules)[0] == 0
    law = rules / "naic/nonforfeiture/05c_adjusted_premiums.law"
    law.write_text(law.read_text().replace("125% * min(", "150% * min("))
    amended = lifelex.values(spec(), "adjusted_premium", "minimum_cash_value", rules=rules)
    assert amended.adjusted_premium[0] == approx(12.069928 + 0.25 * 10.70613**2 / 183.559326, abs=1e-6)
    assert amended.minimum_cash_value[9] < column(spec(), "minimum_cash_value")[9] - 2
    assert (run("check", FAILING)[0], run("check", FAILING, "--rules", rules)[0]) == (1, 0)
    status, out, _ = run("rules", "test", "--rules", rules)
    assert status == 1 and "expect adjusted_premium in year 1 = 12.069928" in out


def test_a_new_state_is_one_short_file(tmp_path):
    rules = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    (rules / "zz.LAW.txt").write_text(
        'jurisdiction ZZ "Nowhere"\nenact nonforfeiture as "Z. Code"\n  cite "§3" as "§30"\n'
        "enact valuation\nenact valuation_manual\nenact xxx\n"
    )
    report = lifelex.check(spec(jurisdiction="ZZ", cash_values=[0, 0, 1]), rules=rules)
    assert report.violations().citation.tolist() == ["Z. Code §30", "NAIC Model 808 §8"]


def test_shipped_rules(run):
    assert run("rules", "lint")[1].startswith("No errors")
    status, out, _ = run("rules", "test")
    assert status == 0, out
    assert "24-A MRSA §2530(1)" in run("rules", "list")[1]
    assert "minimum_cash_value " in run("rules", "list", "--names", "--jurisdiction", "AR")[1]


@pytest.mark.parametrize("word", ["provision", "provison"])
def test_law_among_examples_is_not_passed_over(run, tmp_path, word):
    rules = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    with (rules / "shared/examples/cases.law").open("a", encoding="utf-8") as file:
        file.write(f'{word} ours cite "§1" note "No one." require false else "Refused"')
    status, output, error = run("check", PRODUCTS / "passing/whole-life.yaml", "--rules", rules)
    assert (status, "Refused" in output) == ((1, True) if word == "provision" else (2, False)), error
