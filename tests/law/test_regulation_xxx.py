"""Arkansas Rule 47 against the plain-loop calculation, to 1e-8 per 1,000."""

import random
from dataclasses import replace

import pytest
from pytest import approx

import lifelex
from reference.nonforfeiture import table_rates
from reference.reserves import Valued, means, regulation, segments, with_appendix_factors
from specs import CLOSE, column, failing_years, finding, valued

Q = table_rates(44, 35)
TERM = [1.5] * 20 + [2000 * q for q in Q[20:60]]


def term(premiums, q=Q, benefits=None, **rest):
    return Valued(q, 0.045, benefits or [1000] * len(premiums), premiums, older=q[1:], **rest)


def agree(product, expected):
    frame = lifelex.values(product, *expected)
    for name, values in expected.items():
        assert frame[name].tolist() == approx(values, **CLOSE), name


def test_twenty_year_term_to_95():
    frame = lifelex.values(valued(premiums=TERM), "segment", "segmented_reserve", "deficiency_reserve")
    assert frame.segment.tolist() == [1] * 20 + [2] * 40
    assert frame.segmented_reserve[[4, 9]].tolist() == approx([5.9238, 11.1684], abs=5e-5)
    assert frame.deficiency_reserve[[4, 9]].tolist() == approx([18.4310, 13.6176], abs=5e-5)


@pytest.mark.parametrize("multiple", [0.7, 1, 1.1, 1.37, 3])
def test_a_multiple_of_the_table_is_one_segment(multiple):
    assert set(column(valued(premiums=[1000 * multiple * q for q in Q]), "segment")) == {1}


@pytest.mark.parametrize("ends", [55, 100])
def test_level_plans_have_one_reserve(ends):
    product = valued(coverage_to_age=ends, premiums=30)
    frame = lifelex.values(product, "segmented_reserve", "unitary_reserve", "crvm_reserve")
    assert frame.crvm_reserve[1:-1].min() > 0
    assert frame.segmented_reserve.tolist() == approx(frame.crvm_reserve.tolist(), **CLOSE)
    assert frame.unitary_reserve.tolist() == approx(frame.crvm_reserve.tolist(), **CLOSE)


@pytest.mark.parametrize(
    ("reserve", "premium"),
    [("segmented_reserve", "segmented_net_premium"), ("unitary_reserve", "crvm_net_premium")],
)
def test_reserves_roll_forward(reserve, premium):
    frame = lifelex.values(valued(premiums=TERM), reserve, premium)
    for t in range(1, 60):
        grown = (frame[reserve][t - 1] + frame[premium][t]) * 1.045
        assert grown == approx(1000 * Q[t] + (1 - Q[t]) * frame[reserve][t], **CLOSE)


def rates_of(table, select, age):
    """The select, ten-year and ultimate rates of a male nonsmoker."""
    ultimate = table_rates(table, age)
    if table != 44:
        return table_rates(table, age, select != "none"), ultimate, ultimate
    ten_year = table_rates(44, age, factors_id=48)
    if select == "none":
        return ultimate, ultimate, ultimate
    return (
        ten_year if select == "ten_year" else with_appendix_factors(ultimate, "male_nonsmoker", age),
        ten_year,
        ultimate,
    )


def spliced(rates, first):
    selected, ten_year, _ = rates
    return selected[:first] + ten_year[first:]


@pytest.mark.parametrize("seed", range(40))
def test_random_product_whose_cells_have_their_own_segments(seed, tmp_path):
    rng = random.Random(seed)
    table, name, forms = rng.choice(
        [
            (44, "1980 CSO", ["none", "ten_year", "appendix"]),
            (1137, "2001 CSO", ["none", "select_and_ultimate"]),
        ]
    )
    select, deficiency_select = rng.choice(forms), rng.choice(forms)
    x = rng.choice([1, 0.6]) if deficiency_select == forms[-1] else 1
    rate, ratio = rng.choice([3.5, 4.5]), rng.choice([1, 0.99, 1.01])
    adjustment, endowment = rng.choice(["none", "unitary_reserve"]), rng.choice([0, 0, 15])
    n, ages = rng.choice([25, 35]), rng.sample(range(25, 60), 3)
    benefits = [1000] * rng.randint(1, n) + [rng.randint(500, 1500)] * n
    rows, expected = ["issue_age,year,value"], {}
    for age in ages:
        # Two equal premiums at the start keep the rule on an excess first premium out of it.
        level = rng.uniform(1, 12)
        premiums = [round(level, 2)] * 2
        while len(premiums) < n:
            premiums += [round(level, 2) * (rng.random() > 0.1)] * rng.choice([1, 1, 5, 12])
            level *= rng.choice([0.9, 1.08, 1.1, 2])
        premiums = premiums[:n]
        rows += [f"{age},{year},{premium}" for year, premium in enumerate(premiums, 1)]
        basic, weak = rates_of(table, select, age), rates_of(table, deficiency_select, age)
        first = segments(premiums, weak[0], n, 0, ratio)[0]
        ends = [first] + (segments(premiums, spliced(weak, first), n, first, ratio) if first < n else [])
        policy = Valued(spliced(basic, first), rate / 100, benefits[:n], premiums, endowment)
        policy = replace(policy, older=rates_of(table, select, age + 1)[0])
        scaled = [q * (x if t < first else 1) for t, q in enumerate(spliced(weak, first))]
        minimum = replace(policy, q=scaled, i=0.045, older=rates_of(table, deficiency_select, age + 1)[0])
        found = regulation(policy, ends, minimum, adjustment == "unitary_reserve")
        found["segment"] = [1 + sum(end <= t for end in ends) for t in range(n)]
        for key, values in found.items():
            expected.setdefault(key, []).extend(values)
    (tmp_path / "premiums.csv").write_text("\n".join(rows))
    deficiency = {"select": deficiency_select} | ({"x_factors": f"{x:.0%}"} if x < 1 else {})
    basis = {"table": name, "select": select, "interest": f"{rate}%", "deficiency": deficiency}
    basis |= {"ratio_adjustment": f"{ratio:.0%}", "segment_adjustment": adjustment}
    keys = {"issue_age": ages, "coverage_to_age": None, "coverage_years": n, "death_benefits": benefits}
    agree(
        valued(basis, premiums={"file": str(tmp_path / "premiums.csv")}, endowment=endowment, **keys),
        expected,
    )


def test_a_later_segment_s_shortfall_is_reserved_from_issue():
    premiums = [5] * 10 + [6] * 20
    found = regulation(term(premiums), [10, 30])
    assert term(premiums).segmented_premiums([10, 30])[0] < 5 and found["deficiency_reserve"][0] > 9
    agree(valued(premiums=premiums, coverage_to_age=65), found)


@pytest.mark.parametrize("extension", [True, False])
def test_after_five_years_only_the_ten_year_factors_follow(extension):
    product = valued({"select": "appendix", "ten_year_extension": extension}, premiums={"1-5": 2, "6+": 30})
    selected, ten_year, ultimate = rates_of(44, "appendix", 35)
    expected = selected[:5] + (ten_year if extension else ultimate)[5:10] + ultimate[10:60]
    assert column(product, "reserve_mortality") == approx(expected, rel=1e-12)


def test_a_blended_table_blends_the_appendix_factors():
    product = valued({"table": "1980 CSO", "blend": "80%", "select": "appendix"}, premiums=30)
    ultimate = column(product, "valuation_ultimate_rates")
    male, female = (with_appendix_factors(ultimate, f"{sex}_nonsmoker", 35) for sex in ("male", "female"))
    expected = [0.8 * a + 0.2 * b for a, b in zip(male, female, strict=True)]
    assert column(product, "reserve_mortality") == approx(expected, rel=1e-12)


def test_cash_values_as_endowments():
    premiums, values = [4] * 10 + [12] * 20, [0] * 8 + [4, 8, 4] + [0] * 19
    product = valued(
        {"segment_adjustment": "cash_value"}, premiums=premiums, coverage_to_age=65, cash_values=values
    )
    agree(product, regulation(term(premiums), [10, 30], values={10: 8}))


def test_policy_fees():
    premiums, keys = (
        [1.5] * 20,
        {"coverage_to_age": 55, "guarantee_years": 60, "face_amount": 100_000, "premiums": 1.5},
    )
    plain = regulation(term(premiums), [20])
    agree(valued(policy_fee=100, **keys), plain)
    counted = term(premiums).quantity_a(term(premiums).crvm_premiums(), [2.5] * 20)[1:]
    expected = [a - basic for a, basic in zip(counted, plain["basic_reserve"], strict=True)]
    agree(
        valued({"deficiency": {"with_policy_fee": True}}, policy_fee=100, **keys),
        {"deficiency_reserve": expected},
    )
    stepped = regulation(term([2.0] * 10 + [2.5] * 10), [10, 20])
    agree(valued(policy_fee={"1-10": 50, "11+": 100}, **keys), stepped)


def test_mean_reserves_and_their_floor():
    policy = term(TERM)
    net, unitary = policy.segmented_premiums([20, 60]), policy.crvm_premiums()
    halves = [500 * q / 1.045 for q in Q[:60]]
    segmented = means(policy.reserves(net), net)
    basic = list(map(max, segmented, means(policy.reserves(unitary), unitary), halves))
    agree(valued({"reserve_timing": "mean"}, premiums=TERM), {"basic_due": basic})
    lesser = list(map(min, net, TERM))
    found = column(valued(premiums=TERM), "minimum_mean_reserve")
    assert found[:20] == approx(means(policy.reserves(lesser), lesser)[:20], **CLOSE)


def test_falling_mortality_leaves_the_tabular_cost():
    q = table_rates(42, 21)
    keys = {"issue_age": 21, "risk_class": "composite", "coverage_to_age": 28, "premiums": 5}
    product = valued({"table": "1980 CSO", "months_paid_ahead": 1}, **keys)
    assert column(product, "minimum_mid_terminal_reserve")[3] == approx(1000 * q[3] / 1.045 / 12, **CLOSE)


def test_unusual_cash_values():
    premiums, values = [9] * 30, [0] * 9 + [60] + [0] * 9 + [180] + [0] * 10
    policy = term(premiums)
    first = policy.cut(10, 60)
    floor = first.reserves(first.net_premiums(first.allowance()))[1:]
    for start, end in ((10, 20), (20, 30)):
        part = policy.cut(end, values[end - 1])
        ratio = (part.future_benefits(start) - values[start - 1]) / part.annuity(start, part.premiums)
        floor += [part.value(t, [ratio * p for p in part.premiums]) for t in range(start + 1, end + 1)]
    found = regulation(policy, [30])
    total = [a + b for a, b in zip(found["basic_reserve"], found["deficiency_reserve"], strict=True)]
    product = valued(premiums=9, coverage_to_age=65, cash_values=values, nonforfeiture={"interest": "5%"})
    assert [t for t, odd in enumerate(column(product, "unusual_cash_value"), 1) if odd] == [10, 20]
    agree(product, {"unusual_value_due": floor, "minimum_reserve": list(map(max, floor, total, values))})
    short = failing_years(finding(product | {"reserves_held": total}, "unusual_cash_values"))
    assert short == [t + 1 for t in range(30) if floor[t] > total[t] + 0.005]


def test_an_unusual_value_at_the_end_of_a_segment_is_funded_in_it():
    premiums, values = [9] * 20 + [40] * 10, [0] * 19 + [180] + [0] * 10
    product = valued(
        premiums=premiums, coverage_to_age=65, cash_values=values, nonforfeiture={"interest": "5%"}
    )
    found = regulation(term(premiums), [20, 30], values={20: 180})
    assert found["segmented_reserve"][19] == approx(180)
    agree(product, found)


@pytest.mark.parametrize("start", [0, 10])
def test_yearly_renewable_term(start):
    premiums = [4] * start + [900 * q for q in Q[start:60]]
    policy = term(premiums)
    shortfalls = [0] * start + [1000 * q / 1.045 - 900 * q for q in Q[start:60]]
    first = regulation(policy.cut(start), [start])["basic_reserve"] if start else []
    basis = {"yrt": "attained_age"} | ({"yrt_from_age": 45} if start else {})
    expected = {"basic_reserve": first + [0] * (60 - start)}
    expected["deficiency_reserve"] = [policy.annuity(t, shortfalls) for t in range(1, 61)]
    agree(valued(basis, premiums=premiums, attained_age_rates=True), expected)


def test_cells_refute_a_claim_of_attained_age_rates(tmp_path):
    rows = [f"{age},{year},{age + year}" for age in (35, 36) for year in range(1, 61)]
    path = tmp_path / "premiums.csv"
    product = valued(
        {"yrt": "attained_age"}, issue_age="35-36", premiums={"file": str(path)}, attained_age_rates=True
    )
    for change, status in (("36,5,41", "pass"), ("36,5,40", "fail")):
        path.write_text("\n".join(["issue_age,year,value", *rows]).replace("36,5,41", change))
        assert finding(product, "attained_age_yrt").status == status


def test_a_changed_guarantee_takes_the_greatest_of_three():
    def totals(premiums, ends, q=Q):
        found = regulation(term(premiums, q), ends)
        return [a + b for a, b in zip(found["basic_reserve"], found["deficiency_reserve"], strict=True)]

    issued, extended = [8] * 10 + [30] * 20, [8] * 20 + [30] * 10
    three = [
        totals(issued, [10, 30]),
        totals(extended, [20, 30]),
        [0] * 3 + totals(extended[3:], [17, 27], Q[3:]),
    ]
    expected = three[0][:3] + list(map(max, *three))[3:]
    product = valued(
        premiums=issued, coverage_to_age=65, guarantee_change={"at": 3, "premiums": extended[3:]}
    )
    assert expected != three[0]
    agree(product, {"minimum_reserve": expected})
    # A reissue in 2007 has that year's ceiling, 4%.
    late = product | {"guarantee_change": {"at": 5, "premiums": {"6-20": 4, "21+": 30}}}
    reissued = regulation(replace(term([4] * 15 + [30] * 10, Q[5:]), i=0.04), [15, 25])
    third = reissued["basic_reserve"][0] + reissued["deficiency_reserve"][0]
    assert column(late, "reissued_due")[5] == approx(third, **CLOSE)
    brief = product | {"guarantee_change": {"at": 3, "premiums": [1] + issued[4:]}}
    agree(brief, {"minimum_reserve": three[0]})
