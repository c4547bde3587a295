"""`explain`: the working behind a value or a finding."""

import json

import pytest
from pytest import approx

import lifelex
from specs import PRODUCTS, spec, valued


def steps(node):
    yield node
    for child in node.get("steps", []):
        yield from steps(child)


def all_steps(product, name, **where):
    return {
        each["title"]: each
        for each in reversed(
            list(steps(lifelex.explain(product, name, depth=None, **where).to_dict()["step"]))
        )
        if "repeated" not in each
    }


def test_a_value_is_worked_down_to_the_spec_and_the_table():
    found = all_steps(PRODUCTS / "passing" / "endowment.yaml", "minimum_cash_value", year=10)
    allowance = found["expense_allowance"]
    assert allowance["formula"] == "1% * average_amount + 125% * min(net_level_premium, 4% * average_amount)"
    assert (
        allowance["numbers"].startswith("1% * 1000 + 125% * min(30.85")
        and "§2532-A(1)" in allowance["citation"]
    )
    assert found["stated_interest"]["source"] == "endowment.yaml, line 10: nonforfeiture.interest"
    rate = found["stated_mortality in year 11"]
    assert (rate["value"], rate["source"]) == ("0.455%", "1980 CSO - Male, ANB (SOA 42), age 45")


@pytest.mark.parametrize(
    ("product", "name"), [(spec(), "minimum_cash_value"), (valued(premiums=1.5), "minimum_reserve")]
)
def test_the_numbers_shown_give_the_value_shown(product, name):
    def number(text):
        return eval(
            text.replace("%", "e-2").replace(" is ", " == "), {"__builtins__": {}, "min": min, "max": max}
        )

    checked = 0
    for step in all_steps(product, name).values():
        try:
            worked, shown = number(step["numbers"]), number(step["value"])
        except (KeyError, SyntaxError, NameError):
            continue
        assert worked == approx(shown, rel=1e-4, abs=1e-5), step
        checked += 1
    assert checked >= 12


def test_a_failure_is_explained_where_it_is_worst(run):
    status, out, _ = run("explain", PRODUCTS / "failing" / "whole-life.yaml", "minimum_cash_values")
    assert status == 0 and "female composite age 45" in out and len(out.splitlines()) < 30
    assert "requirement at anniversary 7 = not met" in out and "60.43  <- whole-life.csv, line 128" in out
    assert (PRODUCTS / "failing" / "whole-life.csv").read_text().splitlines()[127].startswith("female,45,7,")
    out = run(
        "explain", PRODUCTS / "failing" / "whole-life.yaml", "minimum_cash_values", "--age", 25, "--year", 8
    )[1]
    assert "requirement at anniversary 8 = met" in out


def test_why_is_this_exempt():
    text = lifelex.explain(PRODUCTS / "passing" / "level-term.yaml", "minimum_cash_values").to_text()
    assert "level_term_exception = yes  [24-A MRSA §2534(5)]" in text and "20 years <= 20 years" in text
    assert "group_exception" not in text


def test_why_this_interest_rate():
    found = all_steps(spec({"interest": "6.25%"}), "interest_ceiling")
    ceiling = found["interest_ceiling"]
    assert (ceiling["value"], ceiling["citation"]) == ("6.25%", "24-A MRSA §2532-A(8)(A)")
    assert "exception in prior_year_interest" in ceiling["reason"]
    assert any(each.get("source", "").startswith("life_rates.csv, line") for each in found.values())


def test_the_version_and_what_is_missing():
    found = all_steps(
        spec({"table": "1958 CSO"}, issue_date="1982-01-01", premiums=None), "own_adjusted_premium"
    )
    step = found["own_adjusted_premium in year 10"]
    assert step["reason"] == "version adjusted_premiums.older: issue_date is 1982-01-01, before 1989-01-01"
    assert step["value"] == "unknown (needs premiums)"


@pytest.mark.parametrize(
    "name", ["failing/family-policy", "reserves/deposit-term", "reserves/deferred-annuity"]
)
def test_every_finding_can_be_explained(name):
    for finding in lifelex.check(PRODUCTS / f"{name}.yaml").findings:
        step = lifelex.explain(PRODUCTS / f"{name}.yaml", finding.rule, depth=4).to_dict()["step"]
        assert step["value"] == finding.status.replace("_", " ") and step["steps"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["minimum_cash"], "did you mean"),
        (["interest", "--age", 36], "25, 35, 45, 55"),
        (["interest", "--year", 99], "86 years"),
    ],
)
def test_bad_requests(arguments, cause, run):
    status, _, error = run("explain", PRODUCTS / "passing" / "whole-life.yaml", *arguments)
    assert status == 2 and cause in error


def test_json(run):
    out = run("explain", PRODUCTS / "passing" / "whole-life.yaml", "interest", "--format", "json")[1]
    assert json.loads(out)["step"]["value"] == "4%"
