"""Alaska, Idaho and Wyoming from end to end. Their dates and rates are pinned in their examples."""

import json

import pandas
import pytest

import lifelex
from specs import ROOT, finding, spec

STATES = ["AK", "ID", "WY"]
DECREASING_TERM = {
    "plan": "term",
    "issue_age": 50,
    "coverage_years": 30,
    "death_benefits": {"1-10": 1000, "11-20": 700, "21+": 300},
    "cash_values": "none",
}


@pytest.mark.parametrize(("state", "code"), [("AK", "AS §"), ("ID", "Idaho Code §"), ("WY", "Wyo. Stat. §")])
def test_findings_cite_the_state(state, code):
    valuation = {"table": "1980 CSO", "interest": "4%"}
    findings = lifelex.check(spec(jurisdiction=state, valuation=valuation, cash_values=[0, 0, 6])).findings
    assert len(findings) > 15
    assert [each.citation for each in findings if not each.citation.startswith(code)] == []


def test_one_product_has_the_same_minimums_in_every_state():
    def minimums(state):
        product = spec(jurisdiction=state, cash_values="none", valuation={"table": "1980 CSO"})
        return lifelex.values(product, "minimum_cash_value", "minimum_reserve")

    for state in STATES:
        pandas.testing.assert_frame_equal(minimums(state), minimums("ME"))


@pytest.mark.parametrize(
    ("keys", "rule", "usual", "state", "its_own"),
    [
        (DECREASING_TERM, "minimum_cash_values", "exempt", "AK", "fail"),
        ({"variable": True, "cash_values": "none"}, "minimum_cash_values", "fail", "ID", "exempt"),
        (
            {"valuation": {"table": "1980 CSO", "interest": "7%"}},
            "valuation_interest",
            "fail",
            "ID",
            "needs_review",
        ),
        ({"provisions": {"deferral_months": 3}}, "deferral", "fail", "WY", "pass"),
    ],
)
def test_a_departure_changes_the_verdict_in_its_state_alone(keys, rule, usual, state, its_own):
    findings = lifelex.check(spec(jurisdiction=["ME", *STATES], **keys)).findings
    found = {each.jurisdiction: each.status for each in findings if rule in each.rule}
    assert found == dict.fromkeys(["ME", *STATES], usual) | {state: its_own}


@pytest.mark.parametrize("state", STATES)
def test_rates(state):
    rates = lifelex.rates(1995, jurisdiction=state)
    assert rates[rates.kind == "life"].nonforfeiture.tolist()[-1] == 5.75


def test_explain_cites_the_departure(tmp_path, run):
    (tmp_path / "term.json").write_text(json.dumps(spec(jurisdiction="AK", **DECREASING_TERM)))
    status, output, _ = run("explain", tmp_path / "term.json", "compared_term")
    assert status == 0 and "§21.45.300(aa)(6)" in output and "15 years" in output


def test_an_unread_regulation_is_never_a_pass():
    valuation = {"table": "1980 CSO", "interest": "4%"}
    product = spec(jurisdiction="WY", issue_date="2003-01-01", valuation=valuation, reserves_held=[900])
    assert finding(product, "minimum_reserves").status == "needs_review"


@pytest.mark.parametrize(
    ("state", "statuses"),
    [
        ("AK", ["fail", "fail", "pass", "pass", "pass", "pass"]),
        ("ID", ["fail", "pass", "pass", "pass", "pass", "pass"]),
        ("WY", ["needs_review", "fail", "fail", "pass", "pass", "needs_review"]),
    ],
)
def test_an_audit_takes_each_policy_by_its_own_date(state, statuses, tmp_path):
    """Cash values at 5% are lawful from 1977 in Idaho, 1978 in Alaska and 1981 in Wyoming."""
    later = {"nonforfeiture": {"table": "1980 CSO"}, "valuation": {"table": "1980 CSO"}}
    plan = spec(
        {"table": "1958 CSO"},
        jurisdiction=state,
        premiums=40,
        cash_values={"1+": 950},
        valuation={"table": "1958 CSO", "interest": "3.5%"},
        by_issue_date={"1989-01-01": later},
    )
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    dates = ["1974-06-30", "1978-06-30", "1980-06-30", "1982-06-30", "1999-06-30", "2003-06-30"]
    rows = {"policy_id": range(6), "plan": "plan", "issue_date": dates, "issue_age": 25, "sex": "male"}
    rows |= {"risk_class": "composite", "face_amount": 1000, "cash_value": 950, "reserve_held": 990}
    pandas.DataFrame(rows).to_csv(tmp_path / "policies.csv", index=False)
    audit = lifelex.audit(tmp_path / "policies.csv", tmp_path, "2025-06-30")
    assert audit.policies().status.tolist() == statuses


@pytest.fixture
def wyoming_copied(tmp_path):
    def copied(old, new):
        text = (ROOT / "rules/us/wy/wyoming.law").read_text().replace("WY", "ZZ")
        assert old in text
        (tmp_path / "zz.law").write_text(text.replace(old, new))
        return tmp_path

    return copied


def test_a_state_that_forgets_a_parameter_does_not_compile(wyoming_copied):
    folder = wyoming_copied("set progression_date", "# set progression_date")
    with pytest.raises(lifelex.LifelexError, match="ZZ does not answer 1 parameter: `progression_date`"):
        lifelex.check(spec(jurisdiction="ZZ"), extra_rules=folder)


def test_a_finding_says_which_unread_parameter_it_turns_on(tmp_path, run):
    """These values zigzag. Arkansas's own first date for that test has not been read."""
    values = [0, 0, 10, 60, 30, 90, 60, 120]
    report = lifelex.check(spec(jurisdiction=["ME", "AR"], cash_values=values))
    maine, arkansas = (each for each in report.findings if each.rule == "cash_value_progression")
    assert (maine.status, maine.unread, arkansas.status) == ("fail", [], "fail")
    assert "progression_date" in [each["parameter"] for each in arkansas.unread]
    (path := tmp_path / "life.json").write_text(json.dumps(spec(jurisdiction="AR", cash_values=values)))
    assert "progression_date (cash_value_progression)" in " ".join(run("check", path)[1].split())
    assert "Turns on <code>progression_date</code>" in run("check", path, "--format", "html")[1]
    assert "a stand-in, as the" in run("explain", path, "progression_date")[1]


def test_a_large_filing_names_what_its_cells_turn_on():
    def unread(ages):
        product = spec(jurisdiction="AR", issue_age=ages, cash_values=[0, 0, 10, 60, 30, 90, 60, 120])
        return [each["parameter"] for each in finding(product, "cash_value_progression").unread]

    assert "progression_date" in unread("20-60") and set(unread(35)) <= set(unread("20-60"))


def test_explain_gives_the_entry_that_holds(tmp_path, run):
    def explained(name, state, issued):
        product = spec({"table": "1958 CSO"}, jurisdiction=state, issue_date=issued)
        (tmp_path / "life.json").write_text(json.dumps(product))
        return " ".join(run("explain", tmp_path / "life.json", name)[1].split())

    told = explained("older_interest_ceiling", "WY", "1980-01-01")
    assert "= 4% [Wyo. Stat. §26-16-208]" in told and "from 1975-07-01, before 1981-05-20" in told
    assert "a stand-in" in explained("valuation_law_date", "WY", "1975-06-30")
    assert "a stand-in" not in explained("valuation_law_date", "WY", "1975-07-01")
    assert "[24-A MRSA §2532-A(11)]" in explained("latest_operative_date", "ME", "1980-01-01")


def test_a_new_model_reaches_every_state_with_no_edit_to_any(tmp_path):
    (tmp_path / "model.law").write_text(
        'model ages "Model 1" provision age_limit cite "§1" note "A limit."'
        ' parameter top_age: age note "The highest age." default age 30'
        ' require issue_age <= top_age else "Too old"'
    )
    (tmp_path / "federal.law").write_text("part of US enact ages unread")
    (tmp_path / "maine.law").write_text(
        'part of ME enact ages as "Code" same numbering provision our_age cite "Code §2" note "Ours."'
        " set top_age for issue_date | at first -> age 30 | from 1995-07-01 -> age 35"
    )
    findings = lifelex.check(spec(jurisdiction=["ME", *STATES]), extra_rules=tmp_path).findings
    found = {each.jurisdiction: (each.status, each.unread) for each in findings if each.rule == "age_limit"}
    unread = [{"parameter": "top_age", "note": "The highest age."}]
    assert found == {"ME": ("pass", []), **dict.fromkeys(STATES, ("fail", unread))}


def test_the_rules_show_each_states_answer(run):
    def shown(name, state, *more):
        return " ".join(run("rules", "show", name, "--jurisdiction", state, *more)[1].split())

    assert "= 4% for issue_date from 1975-12-31 before 1980-01-01" in shown("older_interest_ceiling", "ME")
    assert "# as replaced by Wyo. Stat. §26-16-210(c)" in shown("progression_date", "WY")
    assert "as 24-A MRSA §2532-A(11) confirms" in shown("latest_operative_date", "ME")
    assert "# unread: the model's value stands in" in shown("latest_operative_date", "AR")
