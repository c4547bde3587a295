"""§2533-A. The search for factors is checked against linear programming over every lawful pattern."""

import random

import pytest
from scipy.optimize import linprog

from reference.nonforfeiture import whole_life
from specs import failing_years, finding, spec

BAND = 2.005


def patterns(start, end):
    """Every way to cut the years after `start` into runs of five or more."""
    if start == end:
        yield []
    for stop in range(start + 5, end + 1):
        yield from ([stop, *rest] for rest in patterns(stop, end))


def lawful_factors_exist(policy, cash_values):
    adjusted, paying = policy.adjusted_premiums(), len(policy.premiums)
    level_until = min(
        paying, max(5, next((t for t, v in enumerate(cash_values, 1) if v >= 2), len(cash_values) + 1))
    )
    firsts = [[0, 1, 2, stop] for stop in range(level_until, paying + 1) if stop == level_until or stop >= 7]
    firsts += [[0, 1, 6]] if level_until == 5 and paying >= 6 else []
    for cuts in (first + rest for first in firsts for rest in patterns(first[-1], paying)):
        runs = list(zip(cuts, cuts[1:], strict=False))
        rows, limits = [], []
        for t in range(1, paying):
            worth = [policy.annuity(t, [p * (a <= k < b) for k, p in enumerate(adjusted)]) for a, b in runs]
            rows.append(worth)
            limits.append(policy.annuity(t, adjusted))
            if t <= len(cash_values) and (t >= 3 or cash_values[t - 1] > 0):
                factors = policy.future_benefits(t) - cash_values[t - 1]
                rows.append([-each for each in worth])
                limits.append(BAND - factors)
                if cash_values[t - 1] > BAND:
                    rows.append(worth)
                    limits.append(factors + BAND)
        if linprog([0] * len(runs), A_ub=rows, b_ub=limits).status == 0:
            return True
    return False


def values_from(policy, shares):
    factors = [share * premium for share, premium in zip(shares, policy.adjusted_premiums(), strict=True)]
    return [round(value, 2) for value in policy.minimum_values(factors)]


def random_case(seed):
    rng = random.Random(seed)
    age, paying = rng.choice([0, 25, 60]), rng.choice([4, 6, 7, 11, 14, 17])
    policy, shares = whole_life(age=age, premium_years=paying), []
    while len(shares) < paying:
        shares += [rng.uniform(0.4, 1.05)] * rng.randint(2, 7)
    noise = rng.choice([0, 1.5, 2.5])
    values = values_from(policy, shares[:paying])[: rng.choice([paying - 1, paying - 1, paying - 3])]
    values = [round(max(0, value + rng.uniform(-noise, noise)), 2) for value in values]
    return policy, values, spec(issue_age=age, premium_years=paying, cash_values=values)


def test_search_agrees_with_linear_programming():
    verdicts = []
    for seed in range(120):
        policy, values, product = random_case(seed)
        verdicts.append(finding(product, "cash_value_progression").status)
        assert verdicts[-1] == ("pass" if lawful_factors_exist(policy, values) else "fail"), seed
    assert min(verdicts.count("pass"), verdicts.count("fail")) >= 30


def test_correcting_the_named_years_is_enough():
    corrected = 0
    for seed in range(30):
        _, values, product = random_case(seed)
        if violations := finding(product, "cash_value_progression").violations:
            for violation in violations:
                values[violation["year"] - 1] = violation["required"]
            assert finding(product | {"cash_values": values}, "cash_value_progression").status == "pass", seed
            corrected += 1
    assert corrected >= 5


STEPPED = [0.9] * 9 + [0.6] * 6 + [1.0] * 7 + [0.8] * 43


def test_factors_shown_pass_when_stated():
    values = values_from(whole_life(), STEPPED)[:-1]
    found = finding(spec(cash_values=values), "cash_value_progression")
    assert (found.status, found.years) == ("pass", "1-64")
    factors = {run["years"]: f"{run['value']:.10f}%" for run in found.figures[0]["values"]}
    assert len(factors) > 1
    assert finding(spec({"factors": factors}, cash_values=values), "cash_value_progression").status == "pass"


@pytest.mark.parametrize("shown", [20, 64])
@pytest.mark.parametrize("years", [[4], [10], [19], [7, 16]])
def test_a_jump_is_named(years, shown):
    values = values_from(whole_life(), [0.95] * 65)[:shown]
    for year in years:
        values[year - 1] += 12
    assert failing_years(finding(spec(cash_values=values), "cash_value_progression")) == years


def test_cells_of_one_product_are_searched_apart(tmp_path):
    rows = ["issue_age,year,value"]
    for age in range(30, 36):
        shares = [1.0] * 70 if age % 2 else STEPPED + [0.8] * 5
        values = values_from(whole_life(age=age), shares[: 100 - age])
        values[11] += 15 * (age == 32)
        rows += [f"{age},{year},{value}" for year, value in enumerate(values, 1)]
    (tmp_path / "values.csv").write_text("\n".join(rows))
    product = spec(issue_age="30-35", cash_values={"file": str(tmp_path / "values.csv")})
    found = finding(product, "cash_value_progression")
    assert found.cells == {"fail": 1, "pass": 5}
    assert [(each["issue_age"], each["year"]) for each in found.violations] == [(32, 12)]


@pytest.mark.parametrize(
    ("shares", "citation", "years"),
    [
        ([0.9] * 4 + [0.8] * 61, "§2533-A(3)", [5]),
        ([0.9] * 10 + [0.8] * 4 + [0.9] * 51, "§2533-A(3)", [11, 12, 13, 14]),
        ([0.9] * 62 + [0.8] * 3, "§2533-A(3)", [63, 64, 65]),
        ([0.9] * 60 + [1.001] * 5, "§2533-A(4)", [60, 61, 62, 63, 64]),
    ],
)
def test_unlawful_stated_factors(shares, citation, years):
    product = spec(
        {"factors": [f"{share * 100:g}%" for share in shares]}, cash_values=values_from(whole_life(), shares)
    )
    found = finding(product, "cash_value_progression")
    assert (found.status, found.citation, failing_years(found)) == ("fail", f"24-A MRSA {citation}", years)


def test_stated_factors_must_fit_although_others_would():
    values = values_from(whole_life(), [0.9] * 65)
    assert finding(spec({"factors": "90%"}, cash_values=values), "cash_value_progression").status == "pass"
    assert finding(spec({"factors": "100%"}, cash_values=values), "cash_value_progression").status == "fail"


def test_a_short_run_that_lands_on_the_minimum_is_for_review():
    policy, shares = whole_life(), [1.0] * 10 + [None, 0.9] + [1.0] * 53
    shares[10] = 1 + 0.1 * policy.survival(10, 11)
    product = spec(
        {"factors": [f"{share * 100:.8f}%" for share in shares]}, cash_values=values_from(policy, shares)
    )
    assert finding(product, "cash_value_progression").status == "needs_review"
