"""Our side of the tables in docs/academy.md: by table and row, the figures in dollars or percent."""

import numpy as np

import lifelex
from lifelex.law.library import Library, scope_of
from lifelex.product.product import load_product
from lifelex_dsl.core.values import Value
from specs import PRODUCTS

YEARS = {45: [0, 1, 2, 3, 4, 5, 10, 20, 30, 40, 50, 60, 70], 75: [0, 1, 2, 3, 4, 5, 10, 20, 30, 40]}
LEVELS = [f"level_{each}_reserve" for each in range(1, 6)]


def reader(age, **supposed):
    library, product = Library(), load_product(PRODUCTS / f"academy-ulsg-{age}.yaml")
    scope = scope_of(library.laws_of(product)[0], product)
    scope = scope.supposing({name: Value(each) for name, each in supposed.items()}) if supposed else scope
    return lambda name: np.ravel(scope.value(name).data)


def exhibit_4(age):
    value = reader(age)
    reserves = 1000 * np.array([value(each) for each in ("minimum_reserve", *LEVELS)])
    best, fund, capital = (
        1000 * value(each) for each in ("best_estimate_reserve", "shadow_fund", "capital_worth")
    )
    margins = np.maximum(reserves, 0) - best
    return {
        f"Reserves at age {age}": {t: [fund[t], *reserves[:, t], best[t]] for t in YEARS[age]},
        f"Margins at age {age}": {t: margins[:, t] for t in YEARS[age]},
        f"Z at age {age}": {t: [*(100 * margins[:, t] / capital[t]), capital[t]] for t in (0, 10)},
    }


def exhibit_6():
    value = reader(45)
    alive, first = 1000 * value("survivors"), np.arange(76) == 0
    premiums, acquisition = value("premium_income"), first * value("acquisition_expenses")
    outgo = {
        "surrender benefits": value("surrender_claims"),
        "death claims": value("death_claims"),
        "commissions": value("commission_share") * premiums + value("selling_expenses") - acquisition,
        "acquisition expenses": acquisition,
        "maintenance expenses": value("running_expenses") + value("closing_expenses"),
        "premium tax": value("premium_tax") * premiums,
    }
    outgo = {name: alive[:-1] * each for name, each in outgo.items()}
    tables = {}
    for title, reserve, book, kind in (
        (
            "On the deterministic reserve",
            "principle_based_reserve",
            "principle_based_book_profit",
            "principle_based",
        ),
        ("On Guideline 38", "profit_reserve", "profit_before_tax", "statutory"),
    ):
        increase, surplus = np.diff(alive * value(reserve)), alive * value(f"{kind}_surplus")
        costs, profit = sum(outgo.values()) + increase, 1000 * value(book)
        rows = {"premiums": alive[:-1] * premiums}
        rows |= {
            "investment income": profit + costs - rows["premiums"],
            "total revenues": profit + costs,
            **outgo,
        }
        rows |= {"increase in reserves": increase, "total outgo": costs, "book profit": profit}
        rows |= {"increase in surplus": np.diff(surplus), "interest on surplus": 0.06 * surplus[:-1]}
        rows["distributable profit"] = 1000 * value(f"{kind}_distributable_profit")
        tables[title] = {name: each[:10] for name, each in rows.items()}
    return tables


def exhibit_1():
    rows = {}
    for age in YEARS:
        value = reader(age, statement_level=5, adds_stochastic=True)
        found = [
            value(f"principle_based_{each}")[0] for each in ("return", "profit_margin", "break_even_year")
        ]
        rows[age] = [100 * found[0], 100 * found[1], found[2]]
    return {"Pricing": rows}


def exhibits_5_and_7():
    folder, rows = PRODUCTS / "modelled", {}
    for term, name in ((10, "economy.yaml"), (20, "economy-20.yaml")):
        block = lifelex.reserve(
            folder / "policies.csv", folder / "plans", "2025-12-31", folder / name
        ).to_dict()["block"]
        amounts = [
            block[each] for each in ("account_value", "cash_value", "best_estimate", "deterministic_reserve")
        ]
        amounts += [each["gross_premium"] for each in block["tails"][:7]]
        rows[f"{term} years"] = [100 * each / block["formula_reserve"] for each in amounts]
    return {"Shares of the formula reserve": rows}


def ours():
    return exhibit_4(45) | exhibit_4(75) | exhibit_6() | exhibit_1() | exhibits_5_and_7()
