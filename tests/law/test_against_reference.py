"""The rules against the plain-loop calculation, to 1e-8 per 1,000."""

import random
from dataclasses import replace

import pytest
from pytest import approx

import lifelex
from reference.nonforfeiture import Policy, after_change, first_death, last_death, table_rates, whole_life
from specs import CLOSE, column, failing_years, finding, spec

# Table, class, age basis and issue date, to the SOA's male and female tables and their extended term tables.
TABLES = {
    ("1958 CSO", "composite", "nearest", "1982-03-01"): (5, 6, 9, 10),
    ("1958 CSO", "composite", "last", "1972-03-01"): (7, 8, 11, 12),
    ("1980 CSO", "composite", "nearest", "1995-07-01"): (42, 36, 30, 24),
    ("1980 CSO", "smoker", "last", "2001-07-01"): (45, 39, 33, 27),
    ("2001 CSO", "composite", "nearest", "2012-01-01"): (1136, 1139, None, None),
    ("2001 CSO", "nonsmoker", "last", "2012-01-01"): (1516, 1517, None, None),
    ("2017 CSO", "nonsmoker", "nearest", "2024-01-01"): (3291, 3292, None, None),
}


def schedule(rng, low, high):
    if rng.random() < 0.5:
        return [round(rng.uniform(low, high), 2)] * 121
    return [round(rng.uniform(low, high), 2) for _ in range(121)]


@pytest.mark.parametrize("seed", range(60))
def test_random_product(seed):
    rng = random.Random(seed)
    (table, risk_class, age_basis, issued), ids = rng.choice(list(TABLES.items()))
    ages = rng.sample(range(0 if risk_class == "composite" else 18, 86), 2)
    select = rng.random() < 0.4 and {"1980 CSO": "ten_year", "1958 CSO": None}.get(
        table, "select_and_ultimate"
    )
    multiple = rng.choice([1, 1, 1.5, 3])
    interest = rng.choice([0, 2.5, 3.75, 5.5, 8])
    deaths, timing = (
        rng.choice(["end_of_year", "immediate", "mid_year"]),
        rng.choice(["annual", "continuous"]),
    )
    coverage, paying = rng.choice([121, 121, 5, 12, 30]), rng.choice([121, 121, 1, 7, 20])
    endowment, fee = rng.choice([0, 0, 400, 1000]), rng.choice([0, 60])
    benefits, premiums = schedule(rng, 300, 2000), schedule(rng, 2, 60)
    basis = {"table": table, "interest": f"{interest}%", "deaths": deaths, "premium_timing": timing}
    product = spec(
        basis | {"select": select or "none", "multiple": f"{multiple * 100:g}%"},
        issue_date=issued,
        sex=["male", "female"],
        risk_class=risk_class,
        age_basis=age_basis,
        issue_age=ages,
        face_amount=25_000,
        policy_fee=fee,
        coverage_years=coverage,
        premium_years=paying,
        endowment=endowment,
        death_benefits=benefits,
        premiums=premiums,
    )
    names = [
        "adjusted_premium",
        "minimum_cash_value",
        "minimum_paid_up",
        "extended_term_years",
        "extended_term_days",
    ]
    frame = lifelex.values(product, *names)
    assert len(frame.groupby(["sex", "issue_age"])) == 4
    for (sex, age), rows in frame.groupby(["sex", "issue_age"]):
        female = sex == "female"
        factors = (47 if female else 48) if select == "ten_year" else None
        q = table_rates(ids[female], age, select == "select_and_ultimate", factors, multiple)
        n = min(coverage, len(q))
        policy = Policy(
            q,
            interest / 100,
            benefits[:n],
            premiums[: min(paying, n)],
            endowment,
            fee / 25,
            deaths,
            timing != "annual",
        )
        adjusted = policy.older_adjusted_premiums() if table == "1958 CSO" else policy.adjusted_premiums()
        minimums = policy.minimum_values(adjusted)
        assert rows.adjusted_premium.tolist() == approx(adjusted + [0] * (n - len(adjusted)), **CLOSE)
        assert rows.minimum_cash_value.tolist() == approx(minimums, **CLOSE)
        paid_up = [policy.paid_up(t, value) for t, value in enumerate(minimums, 1)]
        assert rows.minimum_paid_up.tolist() == approx(paid_up, **CLOSE)
        term_q = table_rates(ids[2 + female], age, multiple=multiple) if ids[2] else q
        if len(term_q) >= n:
            for t in rng.sample(range(1, n + 1), min(n, 4)):
                found = rows.iloc[t - 1]
                expected = policy.extended_term(t, minimums[t - 1], term_q)[:2] if minimums[t - 1] else (0, 0)
                assert (found.extended_term_years, found.extended_term_days) == expected


@pytest.mark.parametrize(("pays_on", "combine"), [("first_death", first_death), ("last_death", last_death)])
def test_joint_lives(pays_on, combine):
    product = spec(issue_age=[40, 70], joint={"sex": "female", "age_difference": -6, "pays_on": pays_on})
    expected = []
    for age in (40, 70):
        q = combine(table_rates(42, age), table_rates(36, age - 6))
        expected += Policy(q, 0.05, [1000] * len(q), [20] * len(q)).minimum_values()
    assert column(product, "minimum_cash_value") == approx(expected, **CLOSE)


def test_additions_and_debt():
    policy, additions, debt = whole_life(), [3.0 * t for t in range(1, 66)], [0] * 9 + [50] * 56
    adjusted = policy.adjusted_premiums()
    expected = [
        max(0, policy.value(t, adjusted) + additions[t - 1] * policy.insurance(t, [1] * 65) - debt[t - 1])
        for t in range(1, 66)
    ]
    assert column(spec(paid_up_additions=additions, indebtedness=debt), "minimum_cash_value") == approx(
        expected, **CLOSE
    )


RIDER = {"kind": "term", "coverage_years": 34, "death_benefits": 2000, "premiums": 9}


def test_rider_and_spouse_are_valued_as_separate_policies():
    spouse = {"kind": "spouse_term", "life": {"sex": "male", "issue_age": 30}, "separate_premium": False}
    product = spec(riders=[RIDER, RIDER | spouse | {"coverage_years": 40}, {"kind": "accidental_death"}])
    parts = [
        whole_life().minimum_values(),
        Policy(table_rates(42, 35), 0.05, [2000] * 34, [9] * 34).minimum_values() + [0] * 31,
        Policy(table_rates(42, 30), 0.05, [2000] * 40, [9] * 40).minimum_values() + [0] * 25,
    ]
    assert column(product, "minimum_cash_value") == approx(list(map(sum, zip(*parts, strict=True))), **CLOSE)


def test_term_rider_under_the_older_method():
    base = whole_life(5, i=0.04)
    rider = Policy(base.q, 0.04, [2000] * 34, [9] * 34)
    entire = replace(base, benefits=[3000] * 34 + [1000] * 31)
    extra = rider.older_adjusted_premiums(entire.uniform_amount() - 1000) + [0] * 31
    adjusted = [a + b for a, b in zip(base.older_adjusted_premiums(), extra, strict=True)]
    product = spec({"table": "1958 CSO", "interest": "4%"}, issue_date="1978-01-01", riders=[RIDER])
    assert column(product, "adjusted_premium") == approx(adjusted, **CLOSE)
    assert column(product, "minimum_cash_value") == approx(entire.minimum_values(adjusted), **CLOSE)


def test_juvenile_amount_and_setback_under_the_older_method():
    benefits = [250] * 2 + [1000] * 13 + [5000] * 83
    policy = Policy(table_rates(5, 2), 0.04, benefits, [20] * 98)
    counted = replace(policy, benefits=[1000] * 15 + benefits[15:])
    product = spec(
        {"table": "1958 CSO", "interest": "4%", "setback": 4},
        issue_date="1981-01-01",
        sex="female",
        issue_age=6,
        death_benefits=benefits,
        elections={"juvenile_amount": True},
    )
    expected = policy.older_adjusted_premiums(counted.uniform_amount())
    assert column(product, "adjusted_premium") == approx(expected, **CLOSE)


def test_two_changes():
    first = whole_life()
    second = replace(first, benefits=[1000] * 10 + [1500] * 55, premiums=[20] * 10 + [33] * 55)
    third = replace(
        second, benefits=second.benefits[:20] + [1200] * 45, premiums=second.premiums[:20] + [40] * 10
    )
    adjusted_second, net_premium = after_change(first, second, 10, 90)
    adjusted_third, _ = after_change(second, third, 20, 310, net_premium, 10)
    changes = [
        {"at": 10, "death_benefits": 1500, "premiums": 33},
        {"at": 20, "death_benefits": 1200, "premiums": 40, "premium_years": 30, "value_at_change": 310},
    ]
    product = spec(changes=changes, cash_values={"1-9": 0, "10": 90})
    expected = first.minimum_values()[:10] + second.minimum_values(adjusted_second)[10:20]
    expected += third.minimum_values(adjusted_third)[20:]
    assert column(product, "minimum_cash_value") == approx(expected, **CLOSE)
    assert column(product, "minimum_paid_up")[9] == approx(first.paid_up(10, 90), **CLOSE)


def test_extended_term_with_a_pure_endowment():
    policy = Policy(table_rates(42, 35), 0.05, [1000] * 20, [40] * 20, endowment=1000)
    values = [round(value, 2) for value in policy.minimum_values()]
    rows = [policy.extended_term(t, value, table_rates(30, 35)) for t, value in enumerate(values, 1)]
    years, days, endowments = map(list, zip(*rows, strict=True))
    assert endowments[9] > 0

    def product(pure_endowments):
        term = {"years": years, "days": days} | (
            {"pure_endowment": pure_endowments} if pure_endowments else {}
        )
        return spec(plan="endowment", coverage_years=20, cash_values=values, extended_term=term)

    assert column(product(endowments), "minimum_pure_endowment") == approx(endowments, **CLOSE)
    assert finding(product(endowments), "extended_term").status == "pass"
    assert finding(product(None), "extended_term").missing == ["extended_term.pure_endowment"]
    endowments[9] -= 0.02
    assert failing_years(finding(product(endowments), "extended_term")) == [10]


def test_extended_term_continues_the_amount_less_debt():
    less_debt = replace(whole_life(), benefits=[950] * 65)
    product = spec(cash_values={"1-20": 40}, indebtedness=50)
    found = (column(product, "extended_term_years")[9], column(product, "extended_term_days")[9])
    assert found == less_debt.extended_term(10, 40, table_rates(30, 35))[:2]


@pytest.mark.parametrize("form", ["reduced_paid_up", "extended_term"])
def test_cash_values_after_a_lapse(form):
    policy = whole_life()
    if form == "reduced_paid_up":
        values = [0.3 * policy.future_benefits(t) for t in range(11, 26)]
    else:
        term = replace(policy, q=table_rates(30, 35))
        values = [term.insurance(t, [1000] * 22 + [200]) for t in range(11, 26)]

    def found():
        continued = {"as": form, "at": 10, "cash_values": [round(value, 2) for value in values]}
        product = spec(paid_up_amounts=300, extended_term={"years": 12, "days": 73}, continued=continued)
        return finding(product, "paid_up_policy_values")

    assert (found().status, found().years) == ("pass", "11-25")
    values[4] -= 0.02
    assert failing_years(found()) == [15]


def test_graded_substandard_policy_is_valued_as_the_standard_one():
    graded = spec(
        {"multiple": "200%"},
        coverage_years=30,
        death_benefits=500,
        standard_equivalent_amount=1000,
        plan="endowment",
    )
    standard = Policy(table_rates(42, 35), 0.05, [1000] * 30, [20] * 30, endowment=1000)
    assert column(graded, "minimum_cash_value") == approx(standard.minimum_values(), **CLOSE)
    assert finding(graded, "graded_substandard").status == "pass"
    assert finding(graded | {"death_benefits": 600}, "graded_substandard").status == "fail"


def test_largest_ratio_of_a_term_plan():
    policy = Policy(table_rates(42, 35), 0.05, [1000] * 30, [5] * 30)
    largest = max(policy.minimum_values())
    found = finding(spec(plan="term", coverage_years=30, cash_values="none"), "minimum_cash_values")
    assert found.status == "fail"
    assert found.figures[0]["value"] == approx(largest / 10, abs=1e-6)
    assert found.figures[0]["at"]["year"] == policy.minimum_values().index(largest) + 2
