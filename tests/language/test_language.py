"""The language alone, on a vocabulary that knows nothing of insurance."""

import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.core.diagnostics import RuleError
from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.values import Value, as_array, undecided
from lifelex_dsl.core.vocabulary import Vocabulary
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Standing, judge
from lifelex_dsl.syntax.loader import load

FACTS = {
    "rent": (Type("money", Axis.YEAR), Value(np.array([[10.0, 1], [20, 2], [30, 3]]))),
    "deposit": (Type("money", Axis.ANNIVERSARY), Value(np.array([[0.0], [1], [2], [3]]))),
    "signed": (Type("date"), Value(730_120)),  # 2000-01-01
    "big": (Type("condition"), Value(np.array([True, False]))),
    "fee": (Type("money"), undecided("input", "fee")),
}
VOCABULARY = Vocabulary(
    {name: kind for name, (kind, _) in FACTS.items()}, {"colour": ["red", "blue"]}, {}, frozenset()
)
LESS = "function less(a: money, b: money): money = a - b"


@dataclass
class Leases:
    size: int = 2
    years: int = 3

    def fact(self, name):
        return FACTS[name][1]

    def related(self, relation):
        return []


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    def compiled(text, model=None):
        folder = tmp_path_factory.mktemp("rules")
        (folder / "state.law").write_text(f'jurisdiction ZZ "Nowhere"\n{text}')
        if model:
            (folder / "model.law").write_text(f'model leases "Model 1"\n{model}')
        return Scope(compile_law(load(folder), "ZZ", VOCABULARY), Leases())

    return compiled


def provision(name, body, heading=""):
    return f'provision {name} cite "§1" {heading} note "A note." {body}\n'


def standings(scope):
    return [[Standing(each).name for each in verdict.standing] for verdict in judge(scope, np.array([3, 3]))]


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ("money = 2 + 3 * 4 - -1", 15),
        ("money = sum(rent where year > 1 year)", [50, 5]),
        ("money = average(rent)", [20, 2]),
        ("money = largest(rent where year < 3 years)", [20, 2]),
        ("money = (rent - at_start(deposit)) in year 2", [19, 1]),
        ("money = (rent - at_end(deposit)) in year 2", [18, 0]),
        ("money = year_ahead(rent) at issue + year_ended(rent) at 3", [40, 4]),
        ("money = if big then 1 else 2", [1, 2]),
        ("money = fee otherwise 7", 7),
        ("condition = true or fee > 0", True),
        ("condition = fee > 0 and false", False),
        ("condition = fee is given", False),
        ("condition = all(rent > 1)", [True, False]),
        ("years = age 71 - age 35", 36),
        ("number = year_of(signed)", 2000),
        ("number = repeat for n from 1 to 4 starting with total = 0 then total + n", 10),
        ("money = y with (z = 5)\n y: money = z * 2\n z: money = 1", 10),
        ("money = twice(deposit at 2)\n function twice(a: amount): amount = 2 * a", 4),
        (f"money = less(b = 1, a = 5) {LESS}", 4),
        (f"money = less(5, b = 1) {LESS}", 4),
        ("money = latest(marked = year is 2 years, x = rent) in year 3", [20, 2]),
        ("rate = w(10 years)\n table w(t: years): rate | up to 10 years -> 50% | over 10 years -> 1%", 0.5),
    ],
)
def test_value(definition, expected, compiled):
    value = compiled(f"x: {definition}").value("x")
    assert not value.gaps and np.asarray(as_array(value.data)).tolist() == expected


def test_rates_stay_exact_through_a_tie(compiled):
    scope = compiled(
        "a: rate = round_half_up(125% * 4.5%, 0.25%) b: rate = round_half_down(125% * 4.5%, 0.25%)"
    )
    assert (scope.value("a").data, scope.value("b").data) == (Fraction("0.0575"), Fraction("0.055"))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("rent >= 3", ["PASS", "FAIL"]),
        ("rent >= 3 within 2", ["PASS", "PASS"]),
        ("rent >= 3 where big", ["PASS", "NOT_APPLICABLE"]),
        ("rent >= fee", ["NEEDS_INPUT", "NEEDS_INPUT"]),
        ("rent >= (if big then fee else 0)", ["NEEDS_INPUT", "PASS"]),
        ("rent >= 3 where fee > 0", ["PASS", "NEEDS_INPUT"]),
        ('big or review("ask")', ["PASS", "NEEDS_REVIEW"]),
        ("rent / (rent - rent) <= 1", ["NEEDS_REVIEW", "NEEDS_REVIEW"]),
        ("rent in year 9 >= 0", ["NEEDS_REVIEW", "NEEDS_REVIEW"]),
    ],
)
def test_requirement(body, expected, compiled):
    assert standings(compiled(provision("p", f'require {body} else "No"'))) == [expected]


def test_exemption_lifts_the_provisions_of_each_of_its_groups(compiled):
    text = 'exemption large of spared, also cite "§9" note "Large." when big\n'
    text += provision("p", 'require false else "No"', "unless spared")
    text += provision("q", 'require true else "No"', "unless also")
    assert standings(compiled(text)) == [["EXEMPT", "FAIL"], ["EXEMPT", "PASS"]]


def test_the_date_picks_the_version_and_a_gap_is_undecided(compiled):
    def versions(ends, starts):
        old = provision("p version old", 'require false else "No"', f"for signed before {ends}")
        return compiled(
            old + provision("p version new", 'require true else "No"', f"for signed from {starts}")
        )

    assert standings(versions("2000-01-01", "2000-01-01"))[0][0] == "PASS"
    assert standings(versions("2000-01-02", "2000-01-02"))[0][0] == "FAIL"
    assert standings(versions("2000-01-01", "2000-01-02"))[0][0] == "NEEDS_REVIEW"


def test_two_exceptions_need_an_order(compiled):
    text = "x: money = 0\n" + provision("a", "exception to x when true then 1")
    ordered = compiled(text + provision("b", "exception to x over a when big then 2"))
    assert as_array(ordered.value("x").data).tolist() == [2, 1]
    with pytest.raises(RuleError, match=r"(?s)state.law:4.*both apply.*see also .*state.law:3"):
        compiled(text + provision("b", "exception to x when big then 2")).value("x")


def test_enactment_cites_replaces_and_omits(compiled):
    model = "limit: money = 1\n" + provision("p", 'require rent >= limit else "No"')
    model += provision("q", 'require false else "No"')
    state = 'enact leases as "Z. Code" cite p as "§70" omit q\n' + provision("own", "replace limit = 5")
    scope = compiled(state, model)
    assert standings(scope) == [["PASS", "FAIL"]]
    assert scope.law.citations[scope.law.versions_of("p")[0]].text == "Z. Code §70"


@pytest.mark.parametrize(
    ("text", "marked", "message", "hint"),
    [
        ("x: money = sum(rnet)", "rnet", "unknown name", "did you mean `rent`?"),
        ("x: mony = 1", "x", "unknown type", "did you mean `money`?"),
        ("x: money = lagest(rent)", "lagest", "unknown function", "did you mean `largest`?"),
        (f"x: money = less(a = 1, bb = 2) {LESS}", "bb", "no parameter `bb`", "`b`"),
        (f"x: money = less(1, a = 2) {LESS}", "a", "given twice", "it takes a, b"),
        (f"x: money = less(b = 2) {LESS}", "less(b = 2)", "lacks `a`", "it takes a, b"),
        (f"x: money = less(b = 5%, a = 1) {LESS}", "5%", "expected money", "do not mix"),
        ("x: money = less(a = 1, 2)", "2", "without a name follows", "name it too"),
        ("x: money = max(a = 1, b = 2)", "a", "no parameter `a`", "have no names"),
        ("x: money = fee + 5%", "fee + 5%", "cannot compute money + rate", "do not mix"),
        ("x: rate = 5.5", "5.5", "expected rate", "percent sign"),
        ("x: age = age 3 + age 4", "age 3 + age 4", "cannot compute", "an age plus years"),
        ("x: money by year = rent + deposit", "deposit", "does not line up", "at_start"),
        ("x: money = rent", "rent", "found money by year", "pick one point"),
        ("x: money = rent at 3", "rent", "expected a series at anniversaries", "`in year`"),
        ('x: colour = "read"', '"read"', "not a colour", "did you mean `red`?"),
        ("x: money = x + 1", "x", "depends on itself", "solve the equation"),
        ("x: condition = fee = 1", "=", "unexpected `=`", "write `is`"),
        ("x: condition = fee => 1", "=", "unexpected `=`", "write `>=`"),
        ("x: date = 2001-02-30", "2001-02-30", "date", ""),
        ("rent: money = 1", "rent", "built in", "another name"),
        ("x: money = 1 x: money = 2", "x", "overlap", "rename one"),
        (
            "table w(t: years): rate | up to 9 years -> 1% | 9 years -> 2%",
            "| 9 years -> 2%",
            "overlap",
            "distinct",
        ),
        ("enact lease", "lease", "no model is named", "declare it"),
        (provision("p", "", "unless spared"), "spared", "no exemption", "write one"),
        (
            provision("p version a", "", "for signed before 2001-01-02").strip()
            + provision(" p version b", "", "for signed from 2001-01-01"),
            "for signed from 2001-01-01",
            "versions of `p` overlap",
            "end one version",
        ),
    ],
)
def test_error_gives_file_line_span_and_hint(text, marked, message, hint, compiled):
    with pytest.raises(RuleError) as raised:
        compiled(text)
    found = raised.value.diagnostics[0]
    assert found.span.text == marked and message in found.message and hint in found.hint
    assert re.match(rf"(?s)\S*state.law:2:\d+: error: .* \^{{{len(marked)}}}\n.*hint: \S", str(raised.value))


def test_a_cycle_is_spelled_out(compiled):
    with pytest.raises(RuleError, match="(a -> b -> c -> a|b -> c -> a -> b|c -> a -> b -> c)"):
        compiled("a: money = b\nb: money = c\nc: money = a")


def test_the_cache_follows_edits_and_survives_damage(tmp_path):
    folder, cache = tmp_path / "rules", tmp_path / "cache"
    folder.mkdir()
    for amount in (1, 2, 2):
        (folder / "state.law").write_text(f'jurisdiction ZZ "Nowhere" x: money = {amount}')
        law = compile_law(load(folder, cache), "ZZ", VOCABULARY)
        assert Scope(law, Leases()).value("x").data == amount
        for entry in cache.iterdir() if amount == 2 else ():
            entry.write_bytes(entry.read_bytes()[:-9])


EXPRESSIONS = st.recursive(
    st.sampled_from([*FACTS, "0", "2", "5%", "1 year", "year", "true", '"red"', 'review("ask")']),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                "({} + {})",
                "({} / {})",
                "({} * {})",
                "({} > {})",
                "({} is {})",
                "({} or {})",
                "({} otherwise {})",
                "({} at {})",
                "({} in year {})",
                "max({}, {})",
                "sum({} where {})",
                "(if big then {} else {})",
                "largest({})",
                "ln({})",
                "at_start({})",
                "year_ahead({})",
                "round_up({}, 1)",
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=5,
)


@settings(max_examples=400)
@given(expression=EXPRESSIONS)
def test_what_compiles_can_be_judged(expression, compiled):
    try:
        scope = compiled(provision("p", f'require {expression} is {expression} else "No"'))
    except RuleError as problem:
        assert "state.law:2:" in str(problem)
    else:
        assert "FAIL" not in standings(scope)[0]
