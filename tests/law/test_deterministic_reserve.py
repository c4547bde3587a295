"""One policy's modelled reserves and income statements, against the Academy's report."""

import pytest
import yaml
from pytest import approx

import lifelex
from specs import PRODUCTS

# Exhibit 4's best estimates at issue age 45.
PRINTED = {1: -20585, 2: -14778, 3: -8480, 4: -1642, 5: 5778, 10: 50560, 20: 175365, 30: 353302, 40: 564420}
PRINTED_LATE = {50: 756287, 60: 868320, 70: 917734}


@pytest.fixture
def academy(monkeypatch):
    monkeypatch.chdir(PRODUCTS)
    return yaml.safe_load((PRODUCTS / "academy-ulsg-45.yaml").read_text())


def with_margins(product, **margins):
    return product | {"modelled": product["modelled"] | {"margins": margins}}


def by_year(product, *names):
    return lifelex.values(product, *names).set_index("year")[list(names)]


def test_the_best_estimate(academy):
    found = by_year(academy, "deterministic_reserve").deterministic_reserve * 1000
    assert found[list(PRINTED)].tolist() == approx(list(PRINTED.values()), abs=9000)
    assert found[list(PRINTED_LATE)].tolist() == approx(list(PRINTED_LATE.values()), abs=20)


@pytest.mark.parametrize(
    ("level", "printed"),
    [
        (None, [0.2785, 4.3057, 47.1864, 300.7187]),
        (1, [0.6284, 6.3519, 53.5024, 326.5882]),
        (2, [0.5042, 5.5026, 49.0190, 305.3648]),
        (3, [0.3645, 5.2483, 48.3476, 302.4532]),
    ],
)
def test_the_mortality_of_exhibit_3(academy, level, printed):
    found = by_year(
        with_margins(academy, level=level) if level else academy, "modelled_deaths"
    ).modelled_deaths
    assert (found[[1, 21, 40, 61]] * 1000).tolist() == approx(printed, rel=2e-4)


def test_a_path_of_rates_starts_afresh_at_each_anniversary(academy):
    path = [float(each[:-1]) / 100 for each in academy["modelled"]["earned_rates"]] + [0.05] * 70
    names = ("modelled_deaths", "modelled_lapses", "premium", "account_cash_value", "deterministic_reserve")
    q, lapses, premiums, values, found = by_year(with_margins(academy, level=2), *names).to_numpy().T
    assert lapses[[0, 10, 50]] == approx([0.028, 0.0126, 0])
    for start in (1, 7, 33):
        total, alive = 0.0, 1.0
        for t, i in zip(range(start, 76), path, strict=False):
            total += alive * (premiums[t] * (0.02625 + (0.05 if t < 10 else 0.02) - 1) + 0.042)
            total += sum(alive * q[t] / 12 * 1000.105 / (1 + i) ** (month / 12) for month in range(1, 13))
            alive *= (1 - q[t]) / (1 + i)
            total += alive * lapses[t] * (values[t] + 0.021)
            alive *= 1 - lapses[t]
        assert found[start - 1] == approx(total, abs=1e-8)


def test_own_margins_can_make_a_level(academy):
    own = with_margins(academy, deaths_over_expectation=3.5, lapse_multiple="70%", expense_multiple="105%")
    found = by_year(own, "deterministic_reserve", "level_3_reserve", "expense_margin", "interest_margin")
    assert found.deterministic_reserve.tolist() == approx(found.level_3_reserve.tolist())
    # In the last year all die: 5% more on 40 and 100, and the claims at 5.74% in place of 6%.
    months = [sum((1 + i) ** (-month / 12) for month in range(1, 13)) / 12 for i in (0.06, 0.0574)]
    assert found.expense_margin[75] == approx(0.002 + 0.005 * months[0])
    assert found.interest_margin[75] == approx(1000.1 * (months[1] - months[0]))


def test_the_income_statement_of_exhibit_6(academy):
    first = by_year(academy, "principle_based_book_profit", "principle_based_surplus", "persistency").loc[1]
    assert first.principle_based_book_profit * 1000 == approx(-5064, abs=3)
    assert first.principle_based_surplus == approx(0.25 * 8.233 + 1.30)


def test_distributable_profits_earn_their_rate_of_return(academy):
    found = by_year(academy, "principle_based_distributable_profit", "statutory_distributable_profit",
        "principle_based_return", "principle_based_break_even_year")  # fmt: skip
    profits, rate = found.principle_based_distributable_profit, found.principle_based_return[1]
    assert sum(profits / (1 + rate) ** profits.index) == approx(0, abs=1e-8)
    worth = (profits / 1.06**profits.index).cumsum()
    assert found.principle_based_break_even_year[1] == worth.index[worth > 0][0]
    # At the rate earned, reserves and capital move profits in time, but do not change their worth.
    assert sum(found.statutory_distributable_profit / 1.06**profits.index) == approx(worth.iloc[-1])


def test_the_approximations(academy):
    academy["modelled"]["statement"] |= {"stochastic_add_on": True, "c3_capital": True}
    found = by_year(academy, "level_4_reserve", "principle_based_reserve", "principle_based_surplus").loc[10]
    reserve = 1.027 * found.level_4_reserve + 0.18 * 8.233
    assert found.principle_based_reserve == approx(reserve)
    capital = 0.25 * 8.233 + 0.03 * found.level_4_reserve
    assert found.principle_based_surplus == approx(
        capital + 0.06 * reserve + 0.25 * 8.233 + 1.3 * (1 - reserve / 1000)
    )


@pytest.mark.parametrize(
    ("modelled", "cause"),
    [
        ({"margins": {"level": 6}}, "from 1 to 5"),
        ({"margins": {"level": 1, "improvement": True}}, "not both"),
        ({"margins": {"expense_multiple": "5%"}}, "write a margin of 5% as 105%"),
        ({"margins": {}}, "give a level"),
        ({"margins": {"level": 1}, "economy": "absent.yaml"}, "cannot read absent.yaml"),
    ],
)
def test_bad_input(academy, modelled, cause):
    with pytest.raises(lifelex.LifelexError, match=cause):
        lifelex.values(academy | {"modelled": modelled}, "deterministic_reserve")


def test_profits_that_the_law_leaves_out_are_no_part_of_a_margin():
    product = yaml.safe_load((PRODUCTS / "reserves/vm20-term.yaml").read_text())
    found = by_year(with_margins(product, expense_multiple="105%"), "lapse_margin", "profits_left_out").loc[
        10
    ]
    assert found.lapse_margin == 0 and found.profits_left_out > 1
