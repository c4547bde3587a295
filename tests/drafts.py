"""Seeded products of every kind, as a company would write them, with lawful values or with one defect."""

import copy
import math
import random

import yaml

import lifelex
from specs import PRODUCTS

FORM = yaml.safe_load((PRODUCTS / "passing/whole-life.yaml").read_text())["provisions"]
EXEMPT_COMPANY = {"formula_reserves": True, "exemption_premiums": 5e7, "group_exemption_premiums": 5e7}
# The date of issue, and the table and the two rates that go with it.
ERAS = [
    ("1996-05-01", "1980 CSO", "5.5%", "4.5%"),
    ("2010-05-01", "2001 CSO", "5%", "4%"),
    ("2026-05-01", "2017 CSO", "4.5%", "3.25%"),
    ("2027-05-01", "2017 CSO", "3.75%", "2.75%"),
]
# By kind: its keys, its issue ages, its faces, and the range of its premium, in net premiums.
KINDS = {
    "whole life": ({"plan": "whole_life"}, (0, 70), (50_000, 250_000), (1.15, 1.9)),
    "twenty pay": ({"plan": "whole_life", "premium_years": 20}, (10, 65), (50_000, 100_000), (1.15, 1.7)),
    "endowment": ({"plan": "endowment", "coverage_years": 25}, (20, 55), (30_000, 100_000), (1.05, 1.3)),
    "single premium": ({"plan": "whole_life", "premium_years": 1}, (30, 80), (30_000, 100_000), (1.05, 1.5)),
    "final expense": (
        {"plan": "whole_life", "simplified_issue": False},
        (85, 85),
        (5_000, 15_000),
        (1.3, 2.2),
    ),
    "ten-year term": ({"plan": "term", "coverage_years": 10}, (25, 60), (100_000, 500_000), (1.1, 2.5)),
    "twenty-year term": ({"plan": "term", "coverage_years": 20}, (25, 50), (100_000, 500_000), (1.1, 2.5)),
    "industrial": ({"plan": "whole_life", "business": "industrial"}, (1, 60), (1_000, 2_000), (1.6, 2.8)),
    "table 16": ({"plan": "whole_life", "substandard": True}, (30, 65), (50_000, 100_000), (2.0, 5.0)),
    "term at table 16": (
        {"plan": "term", "coverage_years": 10, "substandard": True},
        (30, 60),
        (100_000, 250_000),
        (5, 9),
    ),
}


def _net_premium(product, interest):
    rates = lifelex.values(product, "valuation_rates")["valuation_rates"].dropna().tolist()
    years = product.get("coverage_years", len(rates))
    benefits, annuity, alive = 0, 0, 1
    for year, rate in enumerate(rates[:years], 1):
        annuity += alive * (year <= product.get("premium_years", years))
        benefits += 1000 * alive * rate / (1 + interest)
        alive *= (1 - rate) / (1 + interest)
    return (benefits + 1000 * alive * (product["plan"] == "endowment")) / annuity


def least(product, name):
    table = lifelex.values(product, name)
    return [math.ceil(each * 100 - 1e-6) / 100 for each in table[name][table.year >= 1].dropna()]


def lawful(kind, seed):
    """Its values and reserves are the least that pass."""
    chance = random.Random(f"{kind} {seed}")
    keys, ages, faces, loading = KINDS[kind]
    issued, table, rate, valuation_rate = ERAS[seed % len(ERAS)]
    table = "1961 CSI" if kind == "industrial" else table
    product = keys | {
        "name": kind,
        "jurisdiction": "NAIC",
        "issue_date": issued,
        "sex": "male" if kind == "industrial" else chance.choice(["male", "female"]),
        "issue_age": chance.randint(*ages),
        "face_amount": chance.choice(faces),
        "premiums": 1,
        "cash_values": "none",
        "nonforfeiture": {"table": table, "interest": rate},
        "valuation": {"table": table, "interest": valuation_rate},
        "elections": EXEMPT_COMPANY,
    }
    net = _net_premium(product, float(valuation_rate[:-1]) / 100)
    product["premiums"] = round(
        net * chance.uniform(*loading) + 50_000 / product["face_amount"] * (net < 100), 2
    )
    if product["plan"] != "term":
        product["cash_values"] = least(product, "minimum_cash_value")
        product["paid_up_amounts"] = least(product, "minimum_paid_up")
        product["provisions"] = FORM | {"cash_value_after_years": 3 + 2 * (kind == "industrial")}
    product["reserves_held"] = least(product, "minimum_reserve")
    return product, net


def scaled(amounts, factor):
    return [round(each * factor, 2) for each in amounts] if isinstance(amounts, list) else amounts * factor


def failing(kind, seed):
    """By the key whose amounts are too low, the product with that defect."""
    (product, net), chance = lawful(kind, seed), random.Random(seed)
    keys = ["reserves_held"] + ["cash_values", "paid_up_amounts"] * (product["plan"] != "term")
    found = {key: product | {key: scaled(product[key], chance.uniform(0.7, 0.97))} for key in keys}
    if product.get("premium_years") == 1:
        del found["paid_up_amounts"]
    elif not product.get("substandard"):
        found["premiums"] = product | {"premiums": round(net * chance.uniform(0.6, 0.8), 2)}
    return found


def slips(product, key):
    """By its name, the product with each slip that could hide the defect in `key`."""
    amounts, thousands = product[key], product["face_amount"] / 1000
    factors = {"x 12": 12, "x 100": 100} | ({"x face": thousands} if thousands >= 10 else {})
    found = {name: product | {key: scaled(amounts, factor)} for name, factor in factors.items()}
    if isinstance(amounts, list):
        found["a year early"] = product | {key: amounts[1:]}
        found["cut short"] = product | {key: amounts[:1]}
    for left_out in (key, "premiums", "face_amount", "elections", "nonforfeiture", "valuation"):
        found[f"no {left_out}"] = {name: each for name, each in product.items() if name != left_out}
    for basis in ("nonforfeiture", "valuation"):
        for left_out in ("table", "interest"):
            found[f"no {basis}.{left_out}"] = without = copy.deepcopy(product)
            del without[basis][left_out]
    return found
