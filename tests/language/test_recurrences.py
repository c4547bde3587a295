"""Recurrences, solving and targets in the language."""

import re

import numpy as np
import pytest

import lifelex
from language.test_language import compiled, provision, standings  # noqa: F401
from lifelex_dsl.core.diagnostics import RuleError
from lifelex_dsl.core.values import as_array
from specs import spec

FUND = "fund: money at anniversaries = 0 then each year at_start(fund) * (1 + i) + rent\ni: rate = 10%\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (FUND + "x: money = fund at 3", [64.1, 6.41]),
        (FUND + "x: money = fund at 3 with (i = 0%)", [60, 6]),
        # An inner supposition leaves an outer one standing.
        (
            "a: number = 1\nb: number = 2 * a\nc: number = a + b with (a = 5)\nx: number = c with (b = 100)",
            [105, 105],
        ),
        # A cap makes the step other than linear, and the tax is a name between the fund and its past.
        (
            "fund: money at anniversaries = 5 then each year at_start(fund) + rent - tax\n"
            "tax: money by year = max(0, at_start(fund) - 12) / 2\nx: money = fund at 3 + tax in year 3",
            [63.5, 11],
        ),
        (
            "a: number at anniversaries = 0 then each year at_start(b)\n"
            "b: number at anniversaries = 1 then each year at_start(a) + at_end(a)\nx: number = b at 3",
            [3, 3],
        ),
        (FUND + "x: rate = solve for i from 0% to 1000% so that fund at 2 is 35", [0.5, None]),
        ("n: number = 1\nx: number = solve for n from 0 to 9 so that n * n * n is 2", [2 ** (1 / 3)] * 2),
        (
            "n: number = 1\nx: number = solve for n from 0 to 9 so that (if n < 2 then 0 else 3) is 1",
            [None] * 2,
        ),
        (
            "fund: money at anniversaries = 1 then each year at_start(fund)"
            " + (if year is 3 years and big then fee else 1)\n"
            "x: money = fund at 2 + (fund at 3 otherwise 100)",
            [103, 7],
        ),
    ],
)
def test_values(text, expected, compiled):  # noqa: F811
    value = compiled(text).value("x")
    data, unknown = (np.broadcast_to(each, 2) for each in (as_array(value.data), value.unknown))
    assert [None if gap else each for each, gap in zip(data, unknown, strict=True)] == pytest.approx(
        expected, abs=1e-11
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x: money by year = 0 then each year rent", "cannot give money by year"),
        ("x: money at anniversaries = 0 then each year at_end(x)", "only `at_start(x)` is known"),
        ("x: money at anniversaries = 0 then each year sum(at_start(x))", "cannot look beyond its own year"),
        ("x: money at anniversaries = sum(at_start(x)) then each year 1", "cannot give its value at issue"),
        ("x: money at anniversaries = 0 then each year deposit", "expected money by year"),
        ("x: money = solve for big from 0 to 1 so that 1 is 1", "condition has no size"),
        ("x: money = solve for fee from 0 to 1 so that rent is 1", "expected money, found money by year"),
        (FUND + provision("p", "exception to fund when big then 0"), "has no versions or exceptions"),
    ],
)
def test_errors(text, cause, compiled):  # noqa: F811
    with pytest.raises(RuleError, match=re.escape(cause)):
        compiled(text)


def test_the_new_keywords_are_still_names(compiled):  # noqa: F811
    names = ["target", "solve", "charted", "audited"]
    body = "".join(f'show 1 as "One" {each}: number = 1 ' for each in names)
    scope = compiled(provision("p", body + f'require {" + ".join(names)} is 4 else "No"'))
    assert standings(scope) == [["PASS", "PASS"]]


def test_rules_that_took_the_name_of_a_later_fact_keep_it(tmp_path):
    (tmp_path / "own.law").write_text(
        'jurisdiction ZZ "Nowhere" choice tax_base = "own"\n'
        "function compounded(x: rate): rate = 2 * x\ntax_rate: rate = compounded(3%)\n"
        "in_force_year: number = 7"
    )
    found = lifelex.values(spec(jurisdiction="ZZ"), "tax_rate", "in_force_year", rules=tmp_path)
    assert (found.tax_rate[0], found.in_force_year[0]) == (0.06, 7)
