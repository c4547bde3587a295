"""The valuation law against the plain-loop calculation, to 1e-8 per 1,000."""

import random
from dataclasses import replace

import pytest
from pytest import approx

import lifelex
from reference.nonforfeiture import Policy, table_rates
from reference.reserves import Valued, carvm, means
from specs import CLOSE, column, failing_years, finding, valued


def life(benefits, premiums, age=35, i=0.045, table=42, **rest):
    return Valued(table_rates(table, age), i, benefits, premiums, older=table_rates(table, age + 1), **rest)


def crvm(policy):
    return [max(0, each) for each in policy.reserves(policy.crvm_premiums())[1:]]


@pytest.mark.parametrize("seed", range(25))
def test_random_product_before_the_regulation(seed):
    rng = random.Random(seed)
    age, n = rng.randint(0, 65), rng.choice([2, 10, 30])
    paying, rate = rng.choice([1, 2, n]), rng.choice([3, 4.5])
    benefits = [rng.choice([1000, rng.randint(500, 3000)])] * 3 + [rng.randint(500, 3000)] * n
    premiums = [rng.randint(1, 30)] * 2 + [rng.randint(1, 60) for _ in range(n)]
    deaths, timing = rng.choice(["end_of_year", "immediate"]), rng.choice(["annual", "continuous"])
    endowment = rng.choice([0, 1000])
    policy = life(benefits[:n], premiums[:paying], age, rate / 100, endowment=endowment, deaths=deaths)
    policy = replace(policy, continuous=timing == "continuous")
    product = valued(
        {"table": "1980 CSO", "interest": f"{rate}%", "deaths": deaths, "premium_timing": timing},
        issue_date="1996-01-01",
        risk_class="composite",
        issue_age=age,
        coverage_to_age=age + n,
        guarantee_years=30,
        premium_years=paying,
        premiums=premiums,
        death_benefits=benefits,
        endowment=endowment,
    )
    frame = lifelex.values(product, "net_level_reserve", "crvm_reserve", "minimum_reserve")
    assert frame.net_level_reserve.tolist() == approx(policy.reserves(policy.net_premiums())[1:], **CLOSE)
    assert frame.crvm_reserve.tolist() == approx(crvm(policy), **CLOSE)
    # §957 tests the premium at the ceiling of 4.5%, whatever rate the company uses.
    standard = replace(policy, i=0.045)
    deficient = standard.quantity_a(standard.crvm_premiums())
    expected = list(map(max, crvm(policy), deficient[1:])) if deficient else crvm(policy)
    assert frame.minimum_reserve.tolist() == approx(expected, **CLOSE)


OLD = {"issue_date": "1996-01-01", "risk_class": "composite", "basis": {"table": "1980 CSO"}}
LIFE = OLD | {"plan": "whole_life", "coverage_to_age": None, "premiums": 40}


def test_whole_life_is_full_preliminary_term_and_ten_pay_is_capped():
    a_year_on = life([1000] * 64, [1] * 64, age=36)
    expected = a_year_on.reserves(a_year_on.net_premiums())
    assert column(valued(**LIFE), "crvm_reserve") == approx(expected, **CLOSE)
    ten_pay = column(valued(**LIFE, premium_years=10), "crvm_reserve")
    assert ten_pay[0] > 10 and ten_pay == approx(crvm(life([1000] * 65, [40] * 10)), **CLOSE)


def test_a_negative_allowance_counts_as_zero():
    """Mortality falls after age 0, so the first year costs more than the later ones."""
    product = valued(**LIFE | {"plan": "term", "issue_age": 0, "coverage_years": 10})
    assert column(product, "crvm_terminal") == approx(column(product, "net_level_reserve"), **CLOSE)


DEPOSIT_VALUES = [0] * 4 + [10, 20, 30, 40, 50, 120] + [0] * 20


@pytest.mark.parametrize("gross", [8, 3])
def test_excess_first_year_premium(gross):
    policy = life([1000] * 30, [gross + 52] + [gross] * 29)
    ended = policy.cut(10, endowment=120)
    second = ended.reserves(ended.net_premiums(ended.allowance(reduction=0.15 * 52)))[1:] + [0] * 20
    expected = list(map(max, crvm(policy), second))
    product = valued(**OLD, coverage_to_age=65, premiums=policy.premiums, cash_values=DEPOSIT_VALUES)
    assert expected != crvm(policy) and column(product, "crvm_reserve") == approx(expected, **CLOSE)
    deficient = policy.quantity_a(policy.crvm_premiums())
    assert bool(deficient) == (gross == 3)
    least = list(map(max, expected, deficient[1:])) if deficient else expected
    assert column(product, "minimum_reserve") == approx(least, **CLOSE)


def test_mean_and_mid_terminal_reserves():
    policy = life([1000] * 65, [40] * 65)
    net = policy.crvm_premiums()
    terminal = policy.reserves(net)
    product = valued(**LIFE | {"basis": {"table": "1980 CSO", "months_paid_ahead": 2}})
    assert column(product, "minimum_mean_reserve") == approx(means(terminal, net), **CLOSE)
    first_premium = policy.insurance(0, [1000])
    expected = [terminal[1] / 2 + first_premium / 6]
    expected += [(terminal[t] + terminal[t + 1]) / 2 + net[t] / 6 for t in range(1, 65)]
    assert column(product, "minimum_mid_terminal_reserve") == approx(expected, **CLOSE)


def test_one_short_reserve_fails_in_its_year():
    held = [round(each, 2) for each in crvm(life([1000] * 65, [40] * 65))[:20]]
    assert finding(valued(**LIFE, reserves_held=held), "minimum_reserves").status == "pass"
    held[6] -= 0.02
    found = finding(valued(**LIFE, reserves_held=held), "minimum_reserves")
    assert (found.citation, failing_years(found)) == ("Ark. Code §23-84-106", [7])


def test_riders_and_additions_add_to_the_reserve():
    base, accidents = life([1000] * 65, [40] * 65), table_rates(703, 35)
    # An accidental death benefit costs what insurance of a varying amount would, at the same survival.
    accident = life([2000 * accidents[t] / base.q[t] for t in range(30)], [3] * 30)
    accident_reserves = accident.reserves(accident.net_premiums(accident.allowance(amount=2000)))[1:]
    terms = {"coverage_years": 30, "death_benefits": 2000}
    riders = [
        terms | {"kind": "term", "premiums": 20},
        terms | {"kind": "accidental_death", "premiums": 3, "claim_table": "1959 ADB"},
    ]
    parts = [
        crvm(base),
        crvm(life([2000] * 30, [20] * 30)) + [0] * 35,
        [max(0, each) for each in accident_reserves] + [0] * 35,
        [base.insurance(t, [50] * 65) for t in range(1, 66)],
    ]
    found = column(valued(**LIFE, riders=riders, paid_up_additions=50), "minimum_reserve")
    assert found == approx(list(map(sum, zip(*parts, strict=True))), **CLOSE)


def test_disability_is_reserved_from_the_spec_s_own_table(tmp_path):
    (tmp_path / "claims.csv").write_text("age,q\n" + "".join(f"{age},{age / 1e4}\n" for age in range(20, 60)))
    base = life([1000] * 65, [40] * 65)
    rider = {"kind": "disability", "coverage_to_age": 60, "premiums": 2, "claim_values": 300}
    rider["claim_table"] = {"file": str(tmp_path / "claims.csv")}
    waiver = life([300 * (35 + t) / 1e4 / base.q[t] for t in range(25)], [2] * 25)
    extra = waiver.reserves(waiver.net_premiums(waiver.allowance(amount=300)))
    product = valued(**LIFE, riders=[rider])
    assert column(product, "minimum_reserve")[9] == approx(crvm(base)[9] + extra[10], **CLOSE)
    assert finding(product, "supplementary_tables").status == "needs_review"
    rider["coverage_to_age"] = 61
    assert (
        "claim_table for the later years" in lifelex.values(product, "minimum_reserve").attrs["undecided"][0]
    )


def annuity(terms, basis=None, **keys):
    usual = {
        "plan": "annuity",
        "issue_age": 60,
        "coverage_to_age": None,
        "premium_years": 1,
        "premiums": 1000,
    }
    usual |= {"issue_date": "1995-07-01", "risk_class": "composite", "annuity": terms}
    return valued({"table": "1983 Table a", "interest": "5.5%"} | (basis or {}), **usual | keys)


@pytest.mark.parametrize("seed", range(10))
def test_random_deferred_annuity(seed):
    rng = random.Random(seed)
    paying, share, on_death = rng.choice([1, 5, 20]), rng.choice([90, 100]), rng.random() < 0.5
    credited = [rng.choice([3, 5, 8]) for _ in range(20)]
    charges = sorted((rng.randint(0, 12) for _ in range(20)), reverse=True)
    considerations, fund, funds = [share] * paying, 0, []
    for t in range(20):
        fund = (fund + share * (t < paying)) * (1 + credited[t] / 100)
        funds.append(fund)
    cash_values = [each * (1 - charge / 100) for each, charge in zip(funds, charges, strict=True)]
    policy = Policy(table_rates(830, 60), 0.055, funds if on_death else [0] * 20, [])
    terms = {"consideration_share": f"{share}%", "pays_fund_on_death": on_death}
    terms |= {
        "credited_interest": [f"{x}%" for x in credited],
        "surrender_charges": [f"{x}%" for x in charges],
    }
    product = annuity(terms, coverage_years=20, premium_years=paying, premiums=100, cash_values=None)
    expected = [carvm(policy, t, cash_values, (), considerations) for t in range(1, 21)]
    assert column(product, "minimum_reserve") == approx(expected, **CLOSE)


def test_immediate_annuity_with_a_certain_period():
    policy = Policy(table_rates(830, 60), 0.055, [0] * 56, [])
    expected = [
        sum(80 * (1.055 ** (t - k) if k <= 10 else policy.survival(t, k)) for k in range(t + 1, 57))
        for t in range(1, 57)
    ]
    assert column(annuity({"payments": 80, "certain_years": 10}), "minimum_reserve") == approx(
        expected, **CLOSE
    )


def test_employer_group_annuity_is_reserved_on_net_premiums():
    policy, payments = Policy(table_rates(826, 60), 0.055, [0] * 51, []), [0] * 5 + [80] * 46
    income = [sum(p * policy.survival(t, k) for k, p in enumerate(payments, 1) if k > t) for t in range(52)]
    net = [income[0] / policy.annuity(0, [1] * 5)] * 5
    keys = {"group": True, "employer_plan": True, "premium_years": 5, "premiums": 500}
    product = annuity({"payments": payments}, {"table": "1983 GAM"}, **keys)
    expected = [income[t] - policy.annuity(t, net) for t in range(1, 52)]
    assert column(product, "minimum_reserve") == approx(expected, **CLOSE)


def test_the_2012_iar_improves_by_calendar_year():
    """The Valuation Manual's own example, in VM-M: a man of 30."""
    for year, per_thousand in ((2012, 0.741), (2013, 0.734), (2014, 0.726)):
        product = annuity(
            {"payments": 80}, {"table": "2012 IAR"}, issue_age=28, issue_date=f"{year - 2}-01-01"
        )
        assert column(product, "reserve_mortality")[2] * 1000 == approx(per_thousand)
