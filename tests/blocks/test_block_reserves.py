"""`reserve`: against plain loops, against one policy's valuation, and however the work is shared."""

import json
import subprocess
import sys

import pandas
import pytest
import yaml
from pytest import approx

import lifelex
from law.test_net_premium_reserve import UNDER_VM20, random_term
from law.test_universal_life import extract, random_policy, row_of
from lifelex.errors import Place
from lifelex.files.text import Folder
from lifelex.law.library import Library
from lifelex.scenarios.outlook import Outlook
from reference import modelled as plain
from specs import HOSTILE_NAMES, PRODUCTS

EXAMPLE = PRODUCTS / "modelled"
BLOCK = (EXAMPLE / "policies.csv", EXAMPLE / "plans", "2025-12-31")
PORTFOLIO = {"book_yield": "5%", "runs_off_in": 8, "bond_term": 10, "spread": "0.7%"}
GENERATOR = {"one_year": "3%", "twenty_year": "4.5%", "count": 10}
EXPERIENCE = {
    "table": "2001 CSO",
    "multiple": "60%",
    "lapses": "4%",
    "interest": "5%",
    "expenses": {"of_premium": "10%"},
}
MODELLED = {"experience": EXPERIENCE, "modelled": {"margins": {"improvement": False}, "excess_lapses": 2}}


def reserved(folder, products, rows, valued="2025-03-01", **economy):
    (folder / "economy.yaml").write_text(
        yaml.safe_dump({"portfolio": PORTFOLIO, "generator": GENERATOR} | economy)
    )
    return lifelex.reserve(*extract(folder, products, rows), valued, folder / "economy.yaml", workers=1)


def flat_scenarios(folder, quoted):
    rows = (f"{s},{year},{quoted},{quoted}\n" for s in range(1, 17) for year in range(31))
    (folder / "flat.csv").write_text("scenario,year,1y,10y\n" + "".join(rows))
    return {"scenarios": "flat.csv", "test_scenarios": "flat.csv"}


def test_against_plain_loops(tmp_path):
    policies, products = zip(*map(random_policy, (1, 3, 6)), strict=True)
    products = [each | UNDER_VM20 | MODELLED for each in products]
    funds = [(150, 60), (400, 10), (20, 90)]
    rows = [
        row_of(n, f"U{n}", products[n], account_value=200 * value, shadow_fund=200 * fund)
        for n, (value, fund) in enumerate(funds)
    ]
    found = reserved(tmp_path, {f"U{n}": each for n, each in enumerate(products)}, rows)
    outlook, markets = Outlook(Folder(tmp_path), "economy.yaml"), []
    months = sum(1.05 ** (-month / 12) for month in range(1, 13)) / 12
    late = (1 - months) / (1 - 1 / 1.05)
    for paths in (outlook.tests(Library().law("NAIC", Place("jurisdiction"))), outlook.stochastic):
        for short, long in zip(*((1 + each.T / 2) ** 2 - 1 for each in paths[:2]), strict=True):
            market = (short + 0.007, long + 0.007, 0.05, 8, 10)
            untouched = plain.assets(1, [(0, 0)] * 30, *market)
            yields = [after / before - 1 for before, after in zip(untouched, untouched[1:], strict=False)]
            flows = [[0.0, 0.0] for _ in range(max(each.n for each in policies) - 6)]
            for policy, own in zip(policies, funds, strict=True):
                for year, (opening, claims, closing) in enumerate(
                    plain.account_outgo(policy, 7, *own, yields, market[1], 0.05)
                ):
                    flows[year][0] -= 200 * (opening + claims * (1 - late))
                    flows[year][1] -= 200 * claims * late
                    flows[year + 1][0] -= 200 * closing
            markets.append((flows, market, short))
    needed = [plain.assets_needed(flows, *market) for flows, market, _ in markets]
    assert found.scenarios().query("group == 'block'").gross_premium.tolist() == approx(needed, abs=0.05)

    def deficiency(starting, flows, market, short):
        discount, greatest = 1.0, -starting
        for year, each in enumerate(plain.assets(starting, [*flows, (0, 0)], *market)[1:]):
            discount /= 1 + 1.05 * short[year]
            greatest = max(greatest, -each * discount)
        return greatest

    (category,) = found.to_dict()["categories"]
    starting = max(category["deterministic_reserve"], category["stochastic_reserve"])
    expected = starting + plain.tail_average([deficiency(starting, *each) for each in markets[16:]], 0.7)
    assert category["stochastic_reserve"] == approx(expected, abs=0.05)
    assert category["deterministic_reserve"] == approx(needed[11], abs=0.05)
    assert category["minimum_reserve"] == max(starting, category["net_premium_reserve"])


@pytest.mark.parametrize("kind", ["term", "whole life", "universal life"])
def test_at_level_rates_a_block_of_one_has_the_policys_own_reserve(tmp_path, kind):
    product = (random_policy(1) if kind == "universal life" else random_term(2))[1] | UNDER_VM20 | MODELLED
    if kind == "whole life":
        product |= {
            "plan": "whole_life",
            "premiums": 9,
            "cash_values": {"1-4": 0, "5+": 40},
            "coverage_years": 120,
        }
    funds = lifelex.values(product, "account_value", "shadow_fund").iloc[6][-2:] * 200
    row = row_of(1, "P", product, **(funds.to_dict() if kind == "universal life" else {}))
    economy = flat_scenarios(tmp_path, 2 * (1.043**0.5 - 1))
    block = reserved(tmp_path, {"P": product}, [row], **economy).to_dict()["block"]
    own = lifelex.values(product, "deterministic_reserve", "best_estimate_reserve").iloc[6][-2:] * 200
    assert [block["deterministic_reserve"], block["best_estimate"]] == approx(own.tolist(), abs=0.02)


def test_between_anniversaries(tmp_path):
    """Half a year of a level term plan is left, with deaths of 1.2% a year and no expenses."""
    (tmp_path / "q.csv").write_text("age,q\n" + "".join(f"{age},0.012\n" for age in range(121)))
    product = random_term(0)[1] | {
        "coverage_years": 6,
        "premiums": 20,
        "cash_values": "none",
        "policy_fee": 0,
    }
    experience = {"table": str(tmp_path / "q.csv"), "lapses": "0%", "interest": "5%", "expenses": {}}
    row = row_of(1, "T", product, mode="quarterly")
    found = reserved(tmp_path, {"T": product | {"experience": experience}}, [row], "2023-08-31")
    claims = sum(200_000 * 0.001 / 0.994 / 1.05 ** (month / 12) for month in range(1, 7))
    assert found.to_dict()["block"]["best_estimate"] == approx(claims - 4000 * (1 - 184 / 366), abs=0.01)


def test_without_volatility_every_scenario_gives_the_deterministic_reserve(tmp_path):
    economy = yaml.safe_load((EXAMPLE / "economy.yaml").read_text())
    economy["generator"] |= {"volatility": "0%", "count": 4}
    (tmp_path / "calm.yaml").write_text(yaml.safe_dump(economy))
    found = lifelex.reserve(*BLOCK, tmp_path / "calm.yaml")
    amounts = found.scenarios().query("group == 'block'")[["gross_premium", "accumulated_deficiency"]]
    assert amounts.to_numpy() == approx(found.to_dict()["block"]["deterministic_reserve"], abs=0.02)


@pytest.fixture(scope="module")
def example():
    return lifelex.reserve(*BLOCK, EXAMPLE / "economy.yaml", workers=1)


def test_the_order_of_exhibits_5_and_7(example):
    ten, twenty = (
        each.to_dict()["block"] for each in (example, lifelex.reserve(*BLOCK, EXAMPLE / "economy-20.yaml"))
    )
    tails = [[each["gross_premium"] for each in block["tails"]] for block in (ten, twenty)]
    assert ten["best_estimate"] < ten["deterministic_reserve"] < tails[0][3] < ten["formula_reserve"]
    assert twenty["deterministic_reserve"] < ten["deterministic_reserve"]
    assert all(longer < shorter for shorter, longer in zip(*tails, strict=True))
    assert ten["c3_capital"] == approx(tails[0][-1] - tails[0][3], abs=0.011)
    assert sum(each["scenarios"] for each in ten["histogram"]) == 200


def test_workers_chunks_and_the_order_of_rows_change_nothing(tmp_path):
    rows = pandas.read_csv(BLOCK[0]).iloc[[2, 7, 25] * 5]
    rows = rows.assign(policy_id=range(15), face_amount=rows.face_amount + list(range(0, 15_000, 1000)))
    rows.to_csv(tmp_path / "in.csv", index=False)
    rows[::-1].to_csv(tmp_path / "back.csv", index=False)
    first, *others = (
        lifelex.reserve(tmp_path / name, *BLOCK[1:], EXAMPLE / "economy.yaml", workers=workers, chunk=chunk)
        for name, workers, chunk in (("in.csv", 1, None), ("in.csv", 3, 2), ("back.csv", 2, 1))
    )
    assert first.to_json() == others[0].to_json()
    assert all(first.scenarios().equals(each.scenarios()) for each in others)


def whole_life(premium):
    keys = {"plan": "whole_life", "coverage_years": 120, "premiums": premium, "cash_values": "none"}
    return random_term(0)[1] | MODELLED | keys


@pytest.mark.parametrize(("premium", "passes"), [(40, True), (1, False)])
def test_the_exclusion_tests_and_the_minimum(tmp_path, premium, passes):
    product = whole_life(premium)
    economy = flat_scenarios(tmp_path, 0.02) | {
        "other": {"interest_maintenance_reserve": -100, "additional_amount": 9e5}
    }

    def category(held):
        return reserved(tmp_path, {"W": product}, [row_of(1, "W", product, reserve_held=held)], **economy)

    (found,) = category(0).to_dict()["categories"]
    assert (found["exclusion_ratio"], found["passes_stochastic_test"]) == (0, True)
    assert found["passes_deterministic_test"] is passes
    assert found["minimum_reserve"] == found["net_premium_reserve" if passes else "deterministic_reserve"]
    assert found["stochastic_reserve"] > found["minimum_reserve"]
    statuses = [category(found["minimum_reserve"] + each).status for each in (-2, 0.01)]
    assert statuses == ["fail", "needs_review"]


def test_the_basis_is_tested_too(tmp_path):
    def findings(**keys):
        product = whole_life(40) | keys
        (category,) = reserved(tmp_path, {"W": product}, [row_of(1, "W", product)]).to_dict()["categories"]
        return {each["rule"]: each["status"] for each in category["findings"]}, category

    assert findings(valuation={"table": "2001 CSO", "multiple": "50%"})[0]["valuation_table"] == "fail"
    heavy, category = findings(premiums=20, issue_age=45, experience=EXPERIENCE | {"multiple": "400%"})
    assert heavy["npr_mortality"] == "needs_review" and not category["passes_deterministic_test"]


@pytest.mark.parametrize("valued", ["2028-03-01", "2030-03-01", "2030-09-01"])
def test_profits_after_the_level_period_do_not_count(tmp_path, valued):
    product = whole_life({"1-10": 2, "11+": 90}) | {"plan": "term", "coverage_years": 20}
    block = reserved(tmp_path, {"T": product}, [row_of(1, "T", product)], valued).to_dict()["block"]
    assert block["deterministic_reserve"] == 0 and block["best_estimate"] < -50_000


def test_a_total_that_lacks_policies_is_undecided(tmp_path):
    product = whole_life(4)
    plans = {
        "W": product,
        "X": {key: each for key, each in product.items() if key != "experience" and key != "modelled"},
    }
    rows = [
        row_of(0, "W", product, reserve_held=0),
        row_of(1, "X", product, reserve_held=0) | {"policy_id": HOSTILE_NAMES[0]},
    ]
    found = reserved(tmp_path, plans, rows)
    summary = found.to_dict()
    assert (found.status, summary["totals"]["left_out"]) == ("needs_input", 1)
    assert "experience" in summary["left_out"][0]["reason"]
    found.write(tmp_path / "page.html")
    assert HOSTILE_NAMES[0] not in (tmp_path / "page.html").read_text()
    assert reserved(tmp_path, plans, [rows[0], rows[0] | {"policy_id": 2, "sex": "?"}]).exit_status == 2


def test_the_command(tmp_path, example):
    """As a process, which does without pandas."""
    words = [sys.executable, "-m", "lifelex", "reserve", BLOCK[0], "--plans", BLOCK[1], "--cte", "65"]
    words += ["--cte", "97.5%", "--valuation-date", BLOCK[2], "--economy", EXAMPLE / "economy.yaml"]
    words += [each for name in ("r.json", "r.csv", "r.html") for each in ("-o", tmp_path / name)]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 3 and "not the prescribed one" in done.stdout and "CTE 97.5" in done.stdout
    tails = json.loads((tmp_path / "r.json").read_text())["block"]["tails"]
    assert tails[0] == example.to_dict()["block"]["tails"][3]
    reserves = (
        pandas.read_csv(tmp_path / "r.csv").query("group == 'block' and set == 'stochastic'").gross_premium
    )
    assert tails[1]["gross_premium"] == approx(reserves.nlargest(5).mean(), abs=0.02)
    assert "<svg" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("economy", "cause"),
    [
        (
            {"portfolio": PORTFOLIO | {"spred": "1%"}},
            r"economy.yaml:\d+: error: portfolio.spred: unknown key",
        ),
        ({"generator": GENERATOR | {"twenty_year": "0%"}}, "more than zero"),
        ({"scenarios": "absent"}, "cannot read .*UST_1y.csv"),
    ],
)
def test_bad_economies(tmp_path, economy, cause):
    with pytest.raises(lifelex.LifelexError, match=cause):
        reserved(tmp_path, {"W": whole_life(9)}, [row_of(1, "W", whole_life(9))], **economy)
