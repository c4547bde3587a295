"""With-profits business: against White's paper, and against plain loops."""

import random

import numpy as np
import pytest
import yaml

import lifelex
from law.test_profit import percent
from reference import nonforfeiture as reference
from reference.profit import WithProfits, root
from specs import PRODUCTS, failing_years

WHITE = PRODUCTS / "white-endowment.yaml"
FACE = 2.431
# The appendix, for the office's years 0 to 24.
IN_FORCE = [9798, 9401, 9019, 8652, 8342, 8085, 7876, 7710, 7548, 7388, 7230, 7075, 6922]
IN_FORCE += [6770, 6620, 6471, 6324, 6178, 6033, 5888, 5774, 5687, 5598, 5506, 5412]
DEATHS = [2, 5, 6, 6, 7, 7, 7, 8, 8, 9, 10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 29, 32, 36, 39]
LAPSES = [200, 392, 376, 361, 304, 250, 203, 157, 154, 151, 148, 144, 141]
LAPSES += [138, 135, 132, 129, 126, 123, 120, 88, 57, 57, 56, 55]
VALUATION = [
    112.18,
    228.16,
    348.06,
    471.98,
    601.86,
    736.57,
    876.25,
    1028.02,
    1186.71,
    1352.65,
    1537.69,
    1731.99,
]
VALUATION += [1936.1, 2177.95, 2434.28, 2706.79, 2995.2, 3301.36, 3626.57, 3992.85, 4384.09, 4802.37, 5301.22]
VALUATION += [5840.1, 6422.81]
ASSETS, EXPENSES = "with_profits.assets.", "experience.expenses."
SOURCES = ["loading", "interest", "gains", "mortality", "surrender", "solvency"]


def by_office_year(amounts, before=0.0):
    """Half of the paper's policies begin at the start of a year, and half at its end."""
    return ((np.append(before, amounts[:-1]) + amounts) / 2).tolist()


def test_the_maturity_value_and_the_legible_tables():
    found = lifelex.values(WHITE, "maturity_value", "survivors", "dying", "surrendering", "office_reserve")
    assert round(found.maturity_value[0] * FACE, 1) == 12091.2
    assert round(found.survivors[24], 4) == 0.5365
    for name, printed, before in (
        ("survivors", IN_FORCE, 1e4),
        ("dying", DEATHS, 0),
        ("surrendering", LAPSES, 0),
    ):
        assert by_office_year(found[name].to_numpy() * 1e4, before) == pytest.approx(printed, abs=0.51)
    assert (found.office_reserve * FACE).tolist() == pytest.approx(VALUATION, abs=1.3)
    assert (found.office_reserve * FACE)[15:].tolist() == pytest.approx(VALUATION[15:], abs=0.015)


def supported(changes):
    return lifelex.what_if(WHITE, {key: [each] for key, each in changes.items()}).supported_maturity_value[0]


def test_the_net_yields_of_section_3_2(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    product = yaml.safe_load(WHITE.read_text())
    product["experience"]["tax"]["rate"] = "30%"
    assets = {"gilt_yield": "11%", "equity_growth": "8.5%", "dividend_yield": "4.5%", "equity_backing": "75%"}
    product["with_profits"]["assets"] = assets
    found = lifelex.values(product, "net_gilt_yield", "net_equity_yield")
    assert (found.net_gilt_yield[0], found.net_equity_yield[0]) == pytest.approx((0.077, 0.1165))


def test_each_sensitivity_goes_the_papers_way_and_is_in_the_docs():
    standard = supported({"with_profits.shareholders": "10%"})
    dearer = {"per_policy": {1: 17.5, "2+": 1.875}, "per_thousand": {1: 0.625, "2+": 0}}
    dearer |= {"per_death": 7.5, "per_surrender": 2.5, "per_maturity": 2.5}
    page = (PRODUCTS.parent / "docs/with-profits.md").read_text()
    for printed, changes in (
        (13648, {ASSETS + "matching": "none"}),
        (10414, {ASSETS + "equity_backing": "80%"}),
        (4545, {ASSETS + "equity_backing": "0%"}),
        (9856, {ASSETS + "matching": "none", ASSETS + "equity_backing": "75%"}),
        (13129, {"experience.lapses": {"1-4": "6%", "5-6": "5%", "7-20": "4%", "21+": "3%"}}),
        (14925, {"with_profits.shareholders": "0%"}),
        (11951, {EXPENSES + key: each for key, each in dearer.items()}),
        (12091 - 918, {"experience.tax.relief": "denied"}),
        (12091 - 30, {"experience.tax.relief": "deferred"}),
        (13807, {"experience.tax.rate": "25.5%"}),
    ):
        ours = supported(changes)
        assert (ours > standard) == (printed > 12091), changes
        assert f"| {printed:,} | {printed - 12091:+,} | {ours:,.0f} |".replace("-", "−") in page


def random_policy(seed):
    chance = random.Random(seed)

    def rate(least, most):
        return round(chance.uniform(least, most), 4)

    age, n = chance.randrange(25, 50), chance.randrange(10, 26)
    index = np.cumprod([1 + rate(-0.3, 0.5) for _ in range(n)]).round(4).tolist()
    policy = WithProfits(
        q=reference.table_rates(258, age, select=True), valuation_q=reference.table_rates(42, age), n=n,
        premium=round(1100 / n, 2), lapse=rate(0, 0.08), expenses=[chance.randrange(20, 130)] + [2] * (n - 1),
        bonus=(rate(0, 0.04), rate(0, 0.06)), final=rate(0, 0.5), shareholders=rate(0, 0.11),
        yields=[rate(0.04, 0.12) for _ in range(n)], dividend=rate(0.02, 0.05),
        index=index, backing=rate(0.3, 1),
        matching=["none", "sum_assured", "sum_assured_and_bonuses"][seed % 3], is_dated=bool(seed % 2),
        dealing=(rate(0, 0.02), rate(0, 0.03)), tax=rate(0.2, 0.4),
        relief=["given", "deferred", "denied"][seed // 3 % 3],
        valuation=(rate(0.02, 0.04), rate(0, 0.09)), surrender=(rate(0.04, 0.06), rate(0, 0.04)),
    )  # fmt: skip

    def rates(keys, values):
        return dict(zip(keys.split(), map(percent, values), strict=True))

    assets = rates(
        "dividend_yield equity_backing gilt_dealing equity_dealing",
        [policy.dividend, policy.backing, *policy.dealing],
    )
    assets |= {
        "gilt_yield": list(map(percent, policy.yields)),
        "market_values": index,
        "matching": policy.matching,
    }
    margins = {"margin_of_reserve": "4%", "margin_of_sum_at_risk": "0.3%"}
    return policy, {
        "name": "Random", "plan": "endowment", "jurisdiction": "NONE", "issue_date": "1980-01-01",
        "sex": "male", "issue_age": age, "coverage_years": n, "premiums": policy.premium,
        "experience": {
            "table": "soa:258", "select": "select_and_ultimate", "lapses": percent(policy.lapse),
            "expenses": {"per_thousand": policy.expenses},
            "tax": {"rate": percent(policy.tax), "base": "interest_less_expenses", "relief": policy.relief},
        },
        "with_profits": {
            "shareholders": percent(policy.shareholders),
            "bonus": rates("on_sum_assured on_bonus", policy.bonus),
            "final_bonus": {"on_bonus": percent(policy.final)},
            "assets": assets | {"gilt_term": "to_maturity" if policy.is_dated else "short"},
            "valuation": {"table": "soa:42"} | rates("interest zillmer", policy.valuation) | margins,
            "surrender": rates("interest zillmer", policy.surrender),
        },
    }  # fmt: skip


@pytest.mark.parametrize("seed", range(9))
def test_against_plain_loops(seed):
    policy, product = random_policy(seed)
    names = "natural_fund finance total_surplus cost_of_bonus shareholders_transfer"
    names += " sustainable_bonus_rate gross_yield_needed"
    found = lifelex.values(product, *names.split(), *(f"{each}_surplus" for each in SOURCES))
    assert found.natural_fund.tolist() == pytest.approx(policy.funds(), abs=1e-8)
    sources = found[[f"{each}_surplus" for each in SOURCES]]
    assert (sources.abs().max() > 0.01).all()
    added = sources.sum(axis=1) - found.cost_of_bonus - found.shareholders_transfer
    assert added.tolist() == pytest.approx(-found.finance, abs=1e-8)
    assert found.total_surplus.tolist() == pytest.approx(added, abs=1e-8)

    def left(rate):
        return policy.left_with(backing=0, yields=[rate] * policy.n)

    needed = root(left, 0, next(each / 100 for each in range(1, 61) if left(each / 100) > 0))
    assert found.gross_yield_needed[0] == pytest.approx(needed, abs=1e-9)
    sustained = root(lambda rate: policy.left_with(bonus=(rate, rate)), 0, 0.3)
    expected = sustained if policy.left_with(bonus=(0, 0)) > 0 else np.nan
    assert found.sustainable_bonus_rate[0] == pytest.approx(expected, abs=1e-9, nan_ok=True)


def test_the_final_bonus_found_exhausts_the_fund(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    product = yaml.safe_load(WHITE.read_text())
    before = lifelex.values(product, "exhausting_final_bonus", "fund_left", "supported_maturity_value")
    product["with_profits"]["final_bonus"]["on_bonus"][25] = percent(before.exhausting_final_bonus[0])
    after = lifelex.values(product, "fund_left", "maturity_value")
    assert abs(before.fund_left[0]) > 100 and after.fund_left[0] == pytest.approx(0, abs=1e-7)
    assert after.maturity_value[0] == pytest.approx(before.supported_maturity_value[0])


def test_the_warnings_name_the_years_that_run_ahead():
    found = lifelex.values(WHITE, "asset_share", "office_reserve", "office_surrender_value")
    warned = {each.rule: failing_years(each) for each in lifelex.profit(WHITE).findings if each.years}
    ahead = {name: found.year[found[name] > found.asset_share].tolist() for name in found.columns[-2:]}
    assert warned["bonuses_are_earned"] == ahead["office_reserve"] and 14 in ahead["office_reserve"]
    assert warned["surrender_values_are_earned"] == [
        each for each in ahead["office_surrender_value"] if each < 25
    ]


def test_what_the_fund_lacks_comes_out_of_the_margin():
    found = lifelex.values(WHITE, "profit_signature", "shareholders_transfer", "fund_left")
    assert (found.profit_signature - found.shareholders_transfer).sum() == pytest.approx(found.fund_left[0])


def test_no_law_is_no_pass():
    assert lifelex.check(WHITE).exit_status == 3
