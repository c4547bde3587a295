"""Universal life, against the Academy's report, plain loops, and what must hold by construction."""

import csv
import random
from dataclasses import replace

import pytest
import yaml
from pytest import approx

import lifelex
from law.test_profit import percent
from reference import nonforfeiture as reference
from reference.universal_life import Basis, Fund, Policy
from specs import PRODUCTS, failing_years, finding

ACADEMY = PRODUCTS / "academy-ulsg-45.yaml"
# With the published ceiling of each year, for guarantees of more than 20 years.
VERSIONS = {"A": (2004, 0.045), "B": (2006, 0.04), "C": (2010, 0.04), "E": (2014, 0.035)}


@pytest.fixture
def academy(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    return yaml.safe_load(ACADEMY.read_text())


def test_the_academys_shadow_fund():
    fund = lifelex.values(ACADEMY, "shadow_fund").set_index("year").shadow_fund * 1000
    assert fund[[1, 2, 3, 4, 5, 10]].tolist() == approx([312, 1840, 6670, 11595, 16595, 41842], abs=1)
    assert fund[20] == approx(85792, abs=100)


def test_four_dates_have_four_cited_versions(academy):
    reserves = set()
    for version, (year, _) in VERSIONS.items():
        product = academy | {"issue_date": f"{year}-03-01", "reserves_held": 0}
        product["valuation"] = {"table": "2001 CSO", "interest": "3.5%"}
        found = finding(product, "guideline_38")
        assert (found.status, found.citation) == ("fail", f"NAIC Actuarial Guideline 38 §8{version}")
        reserves.add(round(lifelex.values(product, "minimum_reserve").minimum_reserve[9], 2))
        working = lifelex.explain(product, "guideline_reserve", year=10, depth=4).to_text()
        assert f"§8{version}" in working
        assert all(f"step {step}]" in working for step in range(4, 10))
    assert len(reserves) == 4


def random_policy(seed):
    chance = random.Random(seed)

    def between(low, high):
        return round(chance.uniform(low, high), 4)

    version = "ABCE"[seed % 4]
    (year, ceiling), age, is_increasing = VERSIONS[version], chance.randrange(35, 66), seed % 3 == 0
    n, q, target = chance.randrange(22, 31), reference.table_rates(1137, age), between(8, 25)
    multiple, i, first_load = between(0.8, 1.3), between(0.02, 0.055), between(0.05, 0.6)
    loads, charges = [first_load] + [0.06] * (n - 1), [between(0, 1) ** 3 * 60] + [0.6] * (n - 1)
    guaranteed = Fund(loads, 0.03, target, charges, [each * multiple for each in q], i, i, is_increasing, age)
    current = replace(guaranteed, cost=[each * 0.5 for each in q], i=i + 0.015)
    period, shadow_i, is_on_face = chance.randrange(12, n + 1), between(0.03, 0.08), seed % 5 == 0
    cost = [round(each * between(400, 900), 4) for each in q[:period]]
    shadow = Fund(
        [0.15] * n, 0.3, target, [0.4 + is_on_face * each for each in cost],
        [(not is_on_face) * each / 1000 for each in cost], shadow_i, shadow_i, is_increasing,
    )  # fmt: skip
    policy = Policy(
        age, n, n - chance.randrange(0, 6), round(sum(cost) / period * between(0.7, 1.9) ** 3, 2),
        [max(0, 20 - 2 * t) for t in range(n)], guaranteed, current, shadow, period,
        Basis(q, ceiling - 0.005 * (seed // 4 % 2)), ceiling, Basis(q, 0.04), version,
    )  # fmt: skip
    guarantee = {
        "kind": "shadow_fund",
        "years": period,
        "load": "15%",
        "excess_load": "30%",
        "per_thousand": 0.4,
    }
    guarantee |= {"cost_of_insurance": cost, "interest": percent(shadow_i)}
    scale = {
        "load": list(map(percent, loads)),
        "excess_load": "3%",
        "per_thousand": charges,
        "table": "2001 CSO",
    }
    return policy, {
        "name": "Random", "plan": "universal_life", "jurisdiction": "NAIC", "issue_date": f"{year}-03-01",
        "sex": "male", "risk_class": "nonsmoker", "issue_age": age, "face_amount": 200_000,
        "coverage_years": n, "premium_years": policy.paying, "premiums": policy.premium,
        "surrender_charges": policy.charges,
        "nonforfeiture": {"table": "2001 CSO", "interest": "4%"},
        "valuation": {"table": "2001 CSO", "interest": percent(policy.basis.i)},
        "elections": {"cso_2001_permitted_from": "2004-01-01"},
        "universal_life": {
            "death_benefit": "increasing" if is_increasing else "level",
            "target_premium": target,
            "guaranteed": scale | {"multiple": percent(multiple), "interest": percent(i)},
            "current": {"table": "2001 CSO", "multiple": "50%", "interest": percent(current.i)},
            "secondary_guarantees": [guarantee | {"charged_on": "face" if is_on_face else "amount_at_risk"}],
        },
    }  # fmt: skip


def guarantee_of(product):
    return product["universal_life"]["secondary_guarantees"][0]


@pytest.mark.parametrize("seed", range(24))
def test_against_plain_loops(seed):
    policy, product = random_policy(seed)
    premiums = policy.level(policy.premium)
    funds = policy.shadow.run(premiums[: policy.period]) + [0] * (policy.n - policy.period)
    expected = {
        "account_value": policy.account[1:],
        "guaranteed_account_value": policy.guaranteed.run(premiums)[1:],
        "shadow_fund": funds[1:],
        "minimum_cash_value": policy.minimum_cash_values(policy.current),
        "guaranteed_minimum_cash_value": policy.minimum_cash_values(policy.guaranteed),
        "guaranteed_maturity_fund": policy.maturity_fund[1:],
        "implicit_period": [len(policy.implicit.premiums)] * policy.n,
    }
    found = lifelex.values(
        product, *expected, "crvm_reserve", "alternative_minimum_reserve", "guarantee_due", "minimum_reserve"
    )
    for name, amounts in expected.items():
        assert found[name].tolist() == approx(amounts, abs=1e-6), name
    for t in (1, 2, 6, 11, policy.n - 1):
        row, value, cash = found.iloc[t - 1], policy.account[t], policy.cash_value(t)
        assert (row.crvm_reserve, row.alternative_minimum_reserve) == approx(
            policy.model_585(t, value), abs=1e-6
        )
        assert row.guarantee_due == approx(policy.guideline_38(t, funds[t], max(0, value) - cash), abs=1e-6)
        assert row.minimum_reserve == approx(policy.minimum_reserve(t, value, funds[t], cash), abs=1e-6)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_minimum_premiums_leave_nothing(seed):
    policy, product = random_policy(seed)
    found = lifelex.values(product, "guarantee_premium", "minimum_premium")
    product["premium_years"] = policy.n
    for premium, fund in (
        ("guarantee_premium", "shadow_fund"),
        ("minimum_premium", "guaranteed_account_value"),
    ):
        left = lifelex.values(product | {"premiums": found[premium].tolist()}, fund)[fund]
        assert found[premium][0] > 1 and left.tolist() == approx([0] * policy.n, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_a_fully_funded_guarantee_reserves_the_net_single_premium(seed):
    policy, product = random_policy(seed)
    product["premiums"] = {1: 2 * policy.shadow.gross(0, policy.shadow.needed(0, policy.period)), "2+": 0}
    found = lifelex.values(product, "guideline_reserve", "surrender_charge_adjustment", "account_value")
    highest, life = replace(policy.basis, i=policy.ceiling), len(policy.basis.q)
    term, whole = (highest.cover(0, end) / highest.annuity(0, end) for end in (policy.period, life))
    charge = min(16, found.account_value[2]) * {"A": 1, "B": 0}.get(policy.version, term / whole)
    assert found.surrender_charge_adjustment[2] == approx(charge)
    assert found.guideline_reserve[2] == approx(policy.guarantee.basis.cover(3, policy.period) - charge)


@pytest.mark.parametrize("seed", [0, 1, 7])
def test_the_premiums_that_carry_a_guarantee_to_an_age(seed):
    policy, product = random_policy(seed)
    product["universal_life"]["carry_to_age"] = policy.age + 10
    found = lifelex.values(product, "guarantee_level_premium", "guarantee_single_premium").iloc[0]
    for premiums in ([found.guarantee_level_premium] * 10, [found.guarantee_single_premium] + [0] * 9):
        assert min(policy.shadow.run(premiums)[1:]) == approx(0, abs=1e-8)


def test_several_guarantees_take_the_greatest():
    _, product = random_policy(2)
    guarantees = [
        guarantee_of(product),
        {"kind": "specified_premium", "years": 8, "premiums": 0.5},
        {"kind": "cumulative_premium", "years": 22, "premiums": 4, "interest": "5%"},
    ]

    def reserves(some):
        terms = product["universal_life"] | {"secondary_guarantees": some}
        return lifelex.values(
            product | {"universal_life": terms}, "minimum_reserve", "basic_reserve", "deficiency_reserve"
        )

    alone, together = [reserves([each]) for each in guarantees], reserves(guarantees)
    ruling = [max(alone, key=lambda each: each.minimum_reserve[t]).iloc[t] for t in range(len(together))]
    assert together.minimum_reserve.tolist() == approx([each.minimum_reserve for each in ruling])
    assert together.deficiency_reserve[:5].tolist() == approx(
        [each.deficiency_reserve for each in ruling[:5]]
    )
    assert all((each.minimum_reserve < together.minimum_reserve - 1).any() for each in alone[:2])


def test_a_surrender_charge_a_cent_too_high_fails_in_its_year():
    _, product = random_policy(1)
    largest = lifelex.values(product, "largest_surrender_charge").largest_surrender_charge.tolist()
    assert finding(product | {"surrender_charges": largest}, "surrender_charge_limits").status == "pass"
    largest[6] += 0.01
    assert failing_years(finding(product | {"surrender_charges": largest}, "surrender_charge_limits")) == [7]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"plan": "whole_life"}, "goes with `plan: universal_life`"),
        ({"premiums": 6000}, "more than the face amount"),
        ({"policy_fee": 60}, "does not go with the key universal_life"),
        ({"kind": "specified_premium"}, "has no such key"),
        ({"to_age": 90}, "give this or years"),
        ({"load": "100%"}, "too high a percentage"),
        ({"cost_of_insurance": 2500}, "more than the face amount"),
        ({"relief": {"above": "65%", "charged": "50%"}}, "charged_on: face"),
    ],
)
def test_bad_input(change, cause):
    _, product = random_policy(1)
    (product if change.keys() & {"plan", "policy_fee", "premiums"} else guarantee_of(product)).update(change)
    with pytest.raises(lifelex.LifelexError, match=cause):
        lifelex.check(product)


def test_monthly_charges_by_attained_age(tmp_path):
    policy, product = random_policy(1)
    rows = (f"{policy.age + t},{each * 1000 / 12}\n" for t, each in enumerate(policy.guaranteed.cost))
    (tmp_path / "coi.csv").write_text(
        "Monthly Cost of Insurance per $1000\nAttained Age,Rate\n" + "".join(rows)
    )
    scale = product["universal_life"]["guaranteed"]
    del scale["table"], scale["multiple"]
    scale["cost_of_insurance"] = {"file": str(tmp_path / "coi.csv")}
    with pytest.raises(lifelex.LifelexError, match="mode: monthly"):
        lifelex.check(product)
    scale["cost_of_insurance"]["mode"] = "monthly"
    found = lifelex.values(product, "guaranteed_account_value").guaranteed_account_value
    assert found.tolist() == approx(policy.guaranteed.run(policy.level(policy.premium))[1:], abs=1e-6)


def test_a_rated_scale_reaches_the_last_age(academy):
    academy["universal_life"]["guaranteed"]["multiple"] = "300%"
    assert lifelex.values(academy, "guaranteed_insurance_rate").guaranteed_insurance_rate[75] == 1


@pytest.mark.parametrize("format", ["text", "json", "html", "pdf", "xlsx", "junit"])
def test_every_format(format):
    assert len(lifelex.check(ACADEMY).render(format)) > 1000


def extract(tmp_path, products, rows):
    (tmp_path / "plans").mkdir(exist_ok=True)
    for name, product in products.items():
        (tmp_path / "plans" / f"{name}.yaml").write_text(yaml.safe_dump(product))
    with (tmp_path / "in.csv").open("w") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return tmp_path / "in.csv", tmp_path / "plans"


def audited(tmp_path, products, rows, valued):
    return lifelex.audit(*extract(tmp_path, products, rows), valued).policies()


def row_of(number, plan, product, **amounts):
    keys = ("issue_date", "issue_age", "sex", "risk_class", "face_amount")
    return {"policy_id": f"P{number}", "plan": plan} | {key: product[key] for key in keys} | amounts


def test_an_audit_reserves_each_policy_on_its_own_funds(tmp_path):
    chance, rows, expected, products = random.Random(1), [], [], {}
    for seed in range(4):
        policy, products[f"U{seed}"] = random_policy(seed)
        t = 2015 - VERSIONS[policy.version][0]
        for _ in range(5):
            value, fund = chance.randrange(-10, 600), chance.randrange(-5, 250)
            cash = max(0, value - policy.charges[t - 1])
            expected.append(200 * policy.minimum_reserve(t, value, fund, cash))
            held = round(expected[-1] + (0.01 if len(rows) % 2 else -0.5 * 200), 2)
            amounts = {"account_value": 200 * value, "shadow_fund": 200 * fund, "reserve_held": max(0, held)}
            rows.append(row_of(len(rows), f"U{seed}", products[f"U{seed}"], cash_value=200 * cash, **amounts))
    found = audited(tmp_path, products, rows, "2015-03-01")
    assert found.minimum_reserve.tolist() == approx(expected, abs=0.006)
    assert (found.reserve_shortfall > 0).tolist() == [
        number % 2 == 0 and each > 0 for number, each in enumerate(expected)
    ]


def test_an_audit_between_anniversaries_equals_a_check_of_each_policy(tmp_path):
    _, product = random_policy(2)
    product["universal_life"]["guaranteed"]["per_policy"] = 100
    amounts = [(30_000, 9_000), (90_000, 40_000), (500, -300), (30_000, "")]
    policies = [
        product
        | {"issue_age": 50 + n, "face_amount": 150_000 + 7000 * n, "issue_date": f"{2006 + 2 * n}-08-09"}
        for n in range(4)
    ]
    rows = [
        row_of(n, "U", each, account_value=value, shadow_fund=fund, cash_value=value, reserve_held=1)
        for n, (each, (value, fund)) in enumerate(zip(policies, amounts, strict=True))
    ]
    found = audited(tmp_path, {"U": product}, rows, "2019-12-31")
    for each, row, result in zip(policies[:3], rows, found.itertuples(), strict=False):
        record = {key: row[key] for key in ("account_value", "shadow_fund", "cash_value")} | {
            "valuation_date": "2019-12-31"
        }
        alone = lifelex.values(
            each | {"in_force": record}, "minimum_reserve_to_date", "minimum_value_to_date"
        )
        due = alone.iloc[2019 - int(each["issue_date"][:4])][-2:] * each["face_amount"] / 1000
        assert [result.minimum_reserve, result.minimum_cash_value] == approx(due.tolist(), abs=0.006)
    assert found.minimum_reserve.isna().tolist() == [False, False, False, True]
