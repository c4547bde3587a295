"""No ordinary slip lets a failing product pass, and a lawful product is never doubted."""

import json

import pandas
import pytest
import yaml

import drafts
import lifelex
from specs import PRODUCTS, finding, spec, valued

SEEDED = [(kind, seed) for seed, kind in enumerate(drafts.KINDS)]
ACCEPTED = ("pass", "exempt")


def status(product):
    try:
        return lifelex.check(product).status
    except lifelex.LifelexError:
        return "refused"


def example(name):
    return yaml.safe_load((PRODUCTS / f"{name}.yaml").read_text())


@pytest.mark.parametrize(("kind", "seed"), SEEDED)
def test_no_slip_lets_a_failing_product_pass(kind, seed):
    for key, product in drafts.failing(kind, seed).items():
        assert status(product) not in ACCEPTED, key
        assert [
            name for name, each in drafts.slips(product, key).items() if status(each) in ACCEPTED
        ] == [], key


@pytest.mark.parametrize("kind", drafts.KINDS)
def test_a_lawful_product_is_not_doubted(kind):
    for seed in range(len(drafts.ERAS)):
        found = lifelex.check(drafts.lawful(kind, seed)[0]).findings
        # These two are for a person, whatever the amounts.
        referred = {"aggregate_reserves", "valuation_table"}
        assert {each.rule for each in found if each.status not in ACCEPTED} <= referred, seed


@pytest.mark.parametrize("name", ["deposit-term", "return-of-premium-term", "deferred-annuity", "juvenile"])
def test_the_rarer_plans_are_doubted_only_after_a_slip(name):
    product = example(f"reserves/{name}")
    assert finding(product, "plausible_amounts") is None
    for factor in (12, 100):
        slipped = product | {"reserves_held": drafts.scaled(product["reserves_held"], 0.8 * factor)}
        assert status(slipped) == "refused" or finding(slipped, "plausible_amounts").status == "needs_review"


def test_no_example_product_is_doubted():
    paths = [
        path for folder in ("passing", "failing", "reserves") for path in (PRODUCTS / folder).glob("*.yaml")
    ]
    assert [each.product for each in lifelex.check(*paths).findings if each.rule == "plausible_amounts"] == []


TERM = valued(coverage_to_age=None, coverage_years=20, face_amount=250_000, reserves_held=20)


@pytest.mark.parametrize(
    ("premium", "unit"), [(750, "dollars for the whole policy"), (40_000, "cents"), (36, "12 times")]
)
def test_a_doubt_names_the_likely_unit_and_the_key_that_settles_it(premium, unit):
    product = TERM | {"premiums": premium}
    message = finding(product, "plausible_amounts").message
    assert unit in message and "confirmed_amounts: premiums" in message
    assert finding(product | {"confirmed_amounts": "premiums"}, "plausible_amounts") is None


def test_a_profit_test_doubts_its_premiums(monkeypatch):
    product = example("profit-twenty-pay")
    monkeypatch.chdir(PRODUCTS)
    assert "plausible_profit_amounts" not in [each.rule for each in lifelex.profit(product).findings]
    report = lifelex.profit(product | {"premiums": 2500})
    assert report.exit_status != 0
    assert (
        next(each for each in report.findings if each.rule == "plausible_profit_amounts").status
        == "needs_review"
    )


def block_of(tmp_path, plan, reserve):
    (tmp_path / "plans").mkdir()
    (tmp_path / "plans/WL.yaml").write_text(json.dumps(plan))
    row = {
        "policy_id": "A1",
        "plan": "WL",
        "issue_date": "2005-12-31",
        "issue_age": 35,
        "sex": "M",
        "risk_class": "composite",
    }
    row |= {"face_amount": 50_000, "cash_value": 14_000, "reserve_held": reserve}
    pandas.DataFrame([row]).to_csv(tmp_path / "block.csv", index=False)
    return tmp_path / "block.csv", {"plans": tmp_path / "plans", "valuation_date": "2025-12-31"}


# After 20 years the reserve is near 256 for each 1,000, or 12,800.
IN_FORCE = spec(issue_date="2005-12-31", valuation={"table": "1980 CSO", "interest": "4.5%"})


@pytest.mark.parametrize(
    ("reserve", "plan", "expected"),
    [
        (14_000, {}, "pass"),
        (9_000, {}, "fail"),
        (108_000, {}, "needs_review"),
        (108_000, {"confirmed_amounts": ["reserves_held"]}, "pass"),
        (14_000, {"premiums": 500}, "needs_review"),
    ],
)
def test_an_audit_doubts_a_policys_reserve_and_its_plans_premiums(tmp_path, reserve, plan, expected):
    path, where = block_of(tmp_path, IN_FORCE | plan, reserve)
    assert lifelex.audit(path, **where).status == expected


@pytest.mark.parametrize(
    ("reserve", "expected", "exit_status"),
    [(14_000, "valued", 0), (9_000, "fail", 1), (108_000, "needs_review", 3), (None, "needs_input", 3)],
)
def test_a_valued_block_exits_0_only_if_nothing_fails_or_is_unknown(tmp_path, reserve, expected, exit_status):
    experience = {"table": "1980 CSO", "lapses": "5%", "interest": "5%", "expenses": {"per_policy": 40}}
    plan = IN_FORCE | {"experience": experience, "modelled": {"margins": {"level": 2}}}
    plan |= {"cash_values": drafts.least(IN_FORCE, "minimum_cash_value")}
    path, where = block_of(tmp_path, plan, reserve)
    economy = yaml.safe_load((PRODUCTS / "modelled/economy-20.yaml").read_text())
    (tmp_path / "economy.yaml").write_text(json.dumps(economy))
    found = lifelex.reserve(path, economy=tmp_path / "economy.yaml", workers=1, **where)
    assert (found.status, found.exit_status) == (expected, exit_status)


# The net premium is 4.01. A fee of 100 makes up the premium of 3 at 50,000, and not at 249,999.
BANDED = spec(
    plan="term",
    coverage_years=20,
    premiums=3,
    policy_fee=100,
    bands={"A": 50_000},
    cash_values="none",
    nonforfeiture=None,
    valuation={"table": "1980 CSO"},
)


@pytest.mark.parametrize(("largest", "expected"), [(60_000, "pass"), (249_999, "fail"), (None, "fail")])
def test_a_band_is_tested_at_its_least_favourable_face(largest, expected):
    held = drafts.least(BANDED, "basic_reserve")
    product = BANDED | {"reserves_held": held} | ({"largest_face_amount": largest} if largest else {})
    report = lifelex.check(product)
    assert report.status == expected
    assert ("least favourable" in report.to_text().replace("\n  ", " ")) == (expected == "fail")


def test_a_band_ends_where_the_next_begins():
    product = BANDED | {
        "bands": {"A": 50_000, "B": 250_000},
        "reserves_held": drafts.least(BANDED, "basic_reserve"),
    }
    defaults = lifelex.check(product).to_dict()["products"][0]["defaults"]
    assert "249,999 in band A" in defaults["face_amount"]


@pytest.mark.parametrize("keys", [{"bands": None}, {"bands": [50_000, 500_000]}])
def test_a_largest_face_must_end_the_last_band(keys):
    product = {key: each for key, each in (BANDED | keys).items() if each is not None}
    with pytest.raises(lifelex.LifelexError, match="largest_face_amount"):
        lifelex.check(product | {"largest_face_amount": 100_000})


def test_a_referral_tells_no_fact_that_is_not_known():
    policy = spec(face_amount=50_000, in_force={"valuation_date": "2025-12-31"})
    found = finding(policy, "cash_value_in_force")
    assert (found.missing, found.review) == (["in_force.cash_value"], [])


def test_the_range_of_a_rate_holds_every_rate_that_was_published():
    """Each year's bound is found from the year before's alone, as that of a year to come is."""
    rows = pandas.read_csv(PRODUCTS.parent / "rules/naic/valuation/life_rates.csv")
    published = rows.dropna(subset="valuation").set_index(["calendar_year", "guarantee"]).valuation
    weights = {"10 or less": 0.5, "over 10 to 20": 0.45, "over 20": 0.35}
    for (year, guarantee), rate in published.loc[1989:].items():
        last, before = published[year - 1, "over 20"], published[year - 2, "over 20"]
        room = 0.375 if last == before else 0.125
        low, high = (move * (3 + (last + side * room - 3) / 0.35) for side, move in ((-1, 0.8), (1, 1.25)))
        lowest, highest = (3 + weights[guarantee] * (each - 3) for each in (low, high))
        assert lowest - 0.375 <= rate <= highest + 0.375, (year, guarantee)
