"""An audit's verdicts and amounts: against a generated block, and against each policy checked alone."""

import datetime
import json

import numpy as np
import pandas
import pytest

import block
import lifelex
from specs import PRODUCTS, spec, valued

VALUED = "2025-06-30"
STATUSES = {"": "pass", "cash_value": "fail", "reserve": "fail", "row": "rejected"}
WORST_FIRST = ["fail", "needs_input", "needs_review", "pass", "exempt"]
OWN = ["issue_date", "issue_age", "sex", "risk_class", "face_amount"]
HELD = ["cash_value", "reserve_held", "mode", "paid_to_date"]


def test_the_faults_planted_in_a_block_are_found_and_no_others(tmp_path, run):
    block.write_plans(tmp_path / "plans")
    expected = block.policies(20_000)
    block.extract(expected).to_csv(tmp_path / "block.csv", index=False, float_format="%.2f")
    outputs = ["-o", tmp_path / "results.csv", "-o", tmp_path / "summary.json"]
    where = ["--plans", tmp_path / "plans", "--valuation-date", block.VALUED]
    assert run("audit", tmp_path / "block.csv", *where, *outputs, "--workers", 2)[0] == 2

    found = pandas.read_csv(tmp_path / "results.csv", dtype={"policy_id": str})
    assert set(expected.fault) == set(STATUSES)
    assert found.policy_id.tolist() == expected.policy_id.tolist()
    assert found.status.tolist() == expected.fault.map(STATUSES).tolist()
    for name in ("minimum_cash_value", "minimum_reserve"):
        assert (found[name] - expected[name])[expected.fault != "row"].abs().max(skipna=False) < 0.0051
    for fault in ("cash_value", "reserve"):
        assert (found[f"{fault}_shortfall"] > 0).tolist() == (expected.fault == fault).tolist()

    summary = json.loads((tmp_path / "summary.json").read_text())
    failed = expected[expected.fault.map(STATUSES) == "fail"]
    assert {row["plan"]: row["failed"] for row in summary["by_plan"]} == dict(failed.plan.value_counts())
    by_year = {str(row["issue_year"]): row["failed"] for row in summary["by_issue_year"] if row["failed"]}
    assert by_year == dict(failed.issue_date.str[:4].value_counts())
    counts = [summary["totals"][each] for each in ("passed", "failed", "exempt", "undecided", "rejected")]
    assert sum(counts) == summary["totals"]["rows"] == 20_000
    assert summary["totals"]["reserve_shortfall"] == pytest.approx(found.reserve_shortfall.sum())
    short = found.cash_value_shortfall.fillna(0) + found.reserve_shortfall.fillna(0)
    assert summary["worst"][0]["policy_id"] == found.policy_id[short.idxmax()]


LIFE = {"valuation": {"table": "1980 CSO"}, "risk_class": "composite"}
STEPPED = {"premiums": {"1-20": 5, "21+": 60}}
RIDER = {"kind": "term", "coverage_years": 30, "death_benefits": 500, "premiums": 4}
PLANS = {
    "dates of every law": spec(
        {"table": "1958 CSO", "interest": "3.5%"},
        valuation={"table": "1958 CSO"},
        by_issue_date={
            "1989-01-01": {"nonforfeiture": {"table": "1980 CSO", "interest": None}} | LIFE,
            "2009-01-01": {"nonforfeiture": {"table": "2001 CSO"}, "valuation": {"table": "2001 CSO"}},
        },
    ),
    "a fee in the deficiency": spec(**LIFE, premiums=6, policy_fee=80),
    "paid up": spec(**LIFE, premium_years=10, premiums=60),
    "a rider": spec(**LIFE, riders=[RIDER]),
    "mean reserves": spec(valuation={"table": "1980 CSO", "reserve_timing": "mean"}, riders=[RIDER]),
    "two states": spec(**LIFE, jurisdiction=["ME", "AR"]),
    "segments": valued({"table": "1980 CSO", "interest": "4%"}, **STEPPED),
    "a changed guarantee": valued({"interest": "4%"}, **STEPPED, guarantee_change={"at": 4, "premiums": 3}),
    "improving mortality": spec(
        plan="annuity",
        premium_years=1,
        premiums=1000,
        nonforfeiture=None,
        cash_values="none",
        annuity={"payments": 60},
        valuation={"table": "2012 IAR", "interest": "3%"},
    ),
}


def random_rows(name, count=8):
    """Two policies at a time share a cell, so that one's work is reused for the other's date."""
    random = np.random.default_rng(len(name))
    first, last = {"dates of every law": (1972, 2019), "improving mortality": (2015, 2024)}.get(
        name, (1996, 2005)
    )
    for number in range(count):
        day = (6, 30) if number % 3 == 0 else (int(random.integers(1, 13)), int(random.integers(1, 29)))
        face = 1000 * int(random.integers(5, 300))
        yield {
            "policy_id": str(number),
            "plan": "plan",
            "issue_date": datetime.date(int(random.integers(first, last + 1)), *day).isoformat(),
            "issue_age": 25 + 3 * (number // 2),
            "sex": "male",
            "risk_class": PLANS[name].get("risk_class", "composite"),
            "face_amount": face,
            "cash_value": round(face * random.uniform(0, 0.7), 2),
            "reserve_held": round(face * random.uniform(0.1, 0.9), 2),
            "mode": ["annual", "monthly", "quarterly"][number % 4 % 3],
        }


@pytest.fixture
def audited(tmp_path):
    def audited(plan, rows, on=VALUED):
        (tmp_path / "plan.json").write_text(json.dumps(plan))
        pandas.DataFrame(rows).to_csv(tmp_path / "policies.csv", index=False)
        return lifelex.audit(tmp_path / "policies.csv", tmp_path, on)

    return audited


@pytest.mark.parametrize("name", PLANS)
def test_each_policy_equals_check_and_values_on_it_alone(name, audited):
    rows = list(random_rows(name))
    audit = audited(PLANS[name], rows)
    rules = {each["rule"] for each in audit.to_dict()["by_provision"]}
    assert audit.policies().minimum_reserve.notna().any()
    for row, found in zip(rows, audit.policies().itertuples(), strict=True):
        in_force = {"valuation_date": VALUED} | {key: row[key] for key in HELD if key in row}
        alone = PLANS[name] | {key: row[key] for key in OWN} | {"in_force": in_force}
        statuses = {each.status for each in lifelex.check(alone).findings if each.rule in rules}
        assert found.status == min(statuses, key=WORST_FIRST.index)

        on_anniversary, names = row["issue_date"][4:] == VALUED[4:], ["minimum_cash_value", "minimum_reserve"]
        year = 2025 - int(row["issue_date"][:4]) + (row["issue_date"][4:] < VALUED[4:])
        asked = ["minimum_value_to_date", "minimum_reserve_to_date"]
        if on_anniversary:
            # Without a table of cash values, only the row's own can set the floor under the reserve.
            asked = names if "cash_values" in alone else [names[0], asked[1]]
        states = np.atleast_1d(alone["jurisdiction"]).tolist()
        values = [lifelex.values(alone, *asked, jurisdiction=each)[asked].iloc[year - 1] for each in states]
        expected = np.max(np.array(values, dtype=float), axis=0) * row["face_amount"] / 1000
        assert [getattr(found, each) for each in names] == pytest.approx(expected, abs=0.0051, nan_ok=True)


def policy(number, **columns):
    own = {"issue_date": "1995-06-30", "issue_age": 35, "sex": "M", "risk_class": "composite"}
    return {"policy_id": number, "plan": "plan", **own, "face_amount": 100_000} | columns


def test_the_published_value_on_an_anniversary(audited):
    rows = [policy(n, cash_value=each) for n, each in enumerate([8602.10, 8601.65, 8601.55, None])]
    found = audited(spec(), rows, "2005-06-30").policies()
    assert found.minimum_cash_value.tolist() == [8602.10] * 4
    assert found.status.tolist() == ["pass", "pass", "fail", "needs_input"]
    assert (found.citation[2], found.cash_value_shortfall[2]) == ("24-A MRSA §2530(1)", 0.55)


@pytest.mark.parametrize(
    ("held", "status"),
    [([13_000, 13_000], "pass"), ([11_000, 11_000], "fail"), ([13_000, None], "needs_input")],
)
def test_the_total_can_fail_though_each_reserve_passes(held, status, audited):
    """At year 10, a plain loop gives a reserve of 106.44 at 4.5%, and 124.09 on the nonforfeiture basis."""
    plan = spec({"interest": "3.5%"}, valuation={"table": "1980 CSO", "interest": "4.5%"}, premiums=30)
    rows = [policy(n, cash_value=50_000, reserve_held=each) for n, each in enumerate(held)]
    audit = audited(plan, rows, "2005-06-30")
    (total,) = audit.to_dict()["aggregate"]
    assert (total["citation"], total["status"], audit.status) == ("24-A MRSA §955(1)", status, status)
    assert audit.policies().status[0] == "pass"


def test_an_unlawful_basis_fails_only_the_years_that_it_is_unlawful_in(audited):
    rows = [policy(year, issue_date=f"{year}-06-30", cash_value=90_000) for year in (1992, 1995)]
    found = audited(spec({"interest": "6.5%"}), rows).policies()
    assert found.status.tolist() == ["pass", "fail"] and "§2532-A(8)" in found.citation[1]


def test_explain_works_out_one_policy(run):
    folder = PRODUCTS / "in-force"
    extract = [folder / "policies.csv", "--plans", folder / "plans", "--valuation-date", "2025-12-31"]
    status, out, _ = run("explain", *extract, "--policy", "000104")
    assert status == 0 and "cash_value_in_force = fail  [24-A MRSA §2530(1)]" in out and "= 375 >= " in out
    assert out.startswith(
        "Policy 000104 (policies.csv, line 5): issued 1996-12-31 for 100,000.00, valued at 2025-12-31"
    )
    assert "no policy has the number `104`" in run("explain", *extract, "--policy", "104")[2]
