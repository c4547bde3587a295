"""VM-20's net premium reserve, against plain loops."""

import io
import math
import random

import openpyxl
import pytest
from pytest import approx

import lifelex
from law.test_universal_life import audited, random_policy, row_of
from reference import nonforfeiture as reference
from reference.npr import Guaranteed, Term
from reference.universal_life import Basis
from specs import column, failing_years, finding, spec

# 2018's published rate is 3.5%. Its 125% is a tie, which goes up.
RATE, ENHANCED = 0.035, 0.045
UNDER_VM20 = {"jurisdiction": "NAIC", "issue_date": "2018-03-01", "valuation": {"table": "2001 CSO"}}
PATTERNS = [
    [20],
    [10] + [1] * 15,
    [20] + [1] * 20,
    [3, 3, 3, 8],
    [5, 5, 5],
    [10, 10, 10],
    [15, 4, 1, 1],
    [12, 6, 2],
]


def random_term(seed):
    chance = random.Random(seed)
    runs, age = PATTERNS[seed % len(PATTERNS)], chance.randrange(30, 56)
    premium, premiums = chance.uniform(1, 6), []
    for length in runs:
        premiums += [round(premium, 2)] * length
        premium *= chance.choice([1.3, 2.5, 7]) if length > 1 else 1.1
    n, returned = len(premiums), 15 * premiums[0] * (seed % 16 == 8)
    values = [round(returned * (t / n) ** 3, 2) for t in range(1, n + 1)]
    if seed % 16 == 0:
        premiums[12:] = [0] * (n - 12)
    terms = {"plan": "term", "coverage_years": n, "guarantee_years": 40, "nonforfeiture": None}
    terms |= {"premiums": premiums, "policy_fee": 60, "cash_values": values, "endowment": values[-1]}
    product = spec(**UNDER_VM20, **terms, risk_class="nonsmoker", issue_age=age, face_amount=200_000)
    gross = [each + 0.3 * (each > 0) for each in premiums]
    return Term(reference.table_rates(1137, age), ENHANCED, gross, values, values[-1]), product


@pytest.mark.parametrize("seed", range(32))
def test_term(seed):
    term, product = random_term(seed)
    years = range(1, len(term.premiums) + 1)
    found = lifelex.values(
        product, "term_lapse_rate", "term_net_premium", "minimum_reserve", "minimum_mean_reserve"
    )
    assert found.term_lapse_rate.tolist() == approx(term.lapses)
    assert found.term_net_premium.tolist() == approx(term.net_premiums, abs=1e-8)
    assert found.minimum_reserve.tolist() == approx([term.between(t, 1, 1) for t in years], abs=1e-8)
    assert found.minimum_mean_reserve.tolist() == approx([term.between(t, 0.5, 1) for t in years], abs=1e-8)


def test_the_seeds_reach_the_135_percent_limit_and_miss_it():
    assert {column(random_term(seed)[1], "shock_is_limited")[0] for seed in range(1, 8)} == {True, False}


def test_a_cent_too_little_fails_in_its_year():
    term, product = random_term(2)
    held = [term.between(t, 1, 1) for t in range(1, 21)]
    assert finding(product | {"reserves_held": held}, "net_premium_reserves").status == "pass"
    held[14] -= 0.01
    assert failing_years(finding(product | {"reserves_held": held}, "net_premium_reserves")) == [15]


def test_an_audit_chooses_the_method_by_issue_date(tmp_path):
    term, product = random_term(2)
    cases = [("2018-03-01", "annual"), ("2018-03-01", "quarterly"), ("2016-03-01", "annual")]
    rows = [
        row_of(n, "T", product | {"issue_date": day}, mode=mode, reserve_held=0)
        for n, (day, mode) in enumerate(cases)
    ]
    found = audited(tmp_path, {"T": product}, rows, "2030-07-13")
    expected = [200 * term.between(13, 134 / 365, paid) for paid in (1, 184 / 365)]
    assert found.minimum_reserve[:2].tolist() == approx(expected, abs=0.006)
    assert ["VM-20 §3" in each for each in found.citation] == [True, True, False]


def test_whole_life_holds_the_commissioners_reserve_with_claims_paid_at_once():
    product = spec(**UNDER_VM20, risk_class="nonsmoker", premiums=5, cash_values="none", nonforfeiture=None)
    basis = Basis(reference.table_rates(1137, 35), RATE)
    n, at_once = len(basis.q), RATE / math.log(1 + RATE)
    renewal = basis.cover(1, n) / basis.annuity(1, n)
    expected = [at_once * (basis.cover(t, n) - renewal * basis.annuity(t, n)) for t in range(1, 41)]
    assert column(product, "net_premium_reserve")[:40] == approx(expected, abs=1e-8)


def guaranteed(seed):
    policy, product = random_policy(seed)
    return policy, Guaranteed(policy, RATE, ENHANCED), product | UNDER_VM20


@pytest.mark.parametrize("seed", range(16))
def test_secondary_guarantees(seed):
    policy, plain, product = guaranteed(seed)
    funds = policy.shadow.run(policy.level(policy.premium)[: policy.period]) + [0] * policy.n
    found = lifelex.values(product, "net_premium_reserve", "npr_with_guarantee", "funded_share")
    for t in (1, 2, 5, 6, 11, policy.n - 1):
        expected = plain.reserve(t, policy.account[t], funds[t], policy.cash_value(t))
        assert found.net_premium_reserve[t - 1] == approx(expected, abs=1e-6)
        if t < policy.period:
            in_effect = plain.in_effect(t, policy.account[t], max(0, funds[t]), found.funded_share[t - 1])
            assert found.npr_with_guarantee[t - 1] == approx(in_effect, abs=1e-6)


def test_an_audit_of_secondary_guarantees(tmp_path):
    chance, (_, plain, product) = random.Random(1), guaranteed(1)
    funds = [(chance.randrange(-10, 300), chance.randrange(0, 200)) for _ in range(12)]
    rows = [
        row_of(
            n, "U", product, account_value=200 * value, shadow_fund=200 * fund, cash_value=0, reserve_held=0
        )
        for n, (value, fund) in enumerate(funds)
    ]
    found = audited(tmp_path, {"U": product}, rows, "2025-03-01")
    assert found.minimum_reserve.tolist() == approx(
        [200 * plain.reserve(7, *each, 0) for each in funds], abs=0.006
    )


def test_the_workbook_shows_the_reserve_that_was_tested():
    term, product = random_term(2)
    book = openpyxl.load_workbook(io.BytesIO(lifelex.check(product).render("xlsx")), data_only=True)
    cells = [each for sheet in book for row in sheet.values for each in row if each is not None]
    assert any(each == approx(term.between(12, 1, 1)) for each in cells)
    assert not any("deficiency_reserve" in str(each).replace(" ", "_") for each in cells)
