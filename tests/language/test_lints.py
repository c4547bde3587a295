"""Each lint on rules that should raise it, and on the nearest that should not."""

import pytest

from language.test_language import VOCABULARY, provision
from lifelex.commands.asked_for import NAMES_ASKED_FOR
from lifelex.errors import Place
from lifelex.law.library import Library
from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.syntax.loader import load
from lifelex_dsl.tools.lints import warnings

FORMULA = "max(fee, 2 * fee - 1) + 3"


@pytest.fixture
def lint(tmp_path):
    def lint(text, model="", asked_for=("x", "y")):
        (tmp_path / "state.law").write_text(f'jurisdiction ZZ "Nowhere"\n{text}')
        (tmp_path / "model.law").write_text(f'model leases "Model 1"\n{model}')
        rulebook = load(tmp_path)
        found = warnings(rulebook, [compile_law(rulebook, "ZZ", VOCABULARY)], asked_for)
        assert all(each.hint for each in found)
        return [(each.span.text, each.message) for each in found]

    return lint


def requiring(test, name="p", heading=""):
    return provision(name, f'require {test} else "No"', heading)


def exempting(name, group, when="big"):
    return f'exemption {name} of {group} cite "§2" note "A note." when {when}\n'


def excepting(name, when, over="", then=2):
    return provision(name, f"exception to x {over} when {when} then {then}")


X, RENT = "x: money = 1\n", 'require fee > 0 else "No"'
EXAMPLE = 'example "{}" given """a: {}""" expect x = 1\n'
# Rules with a fault, the span and the words of its warning, and the same rules mended.
PAIRS = [
    ("z: money = 1", "z", "needs the definition", 'z: money = 1 example "e" given expect z = 1'),
    ("z: money = 1", "z", "needs the definition", "z: money = 1 " + provision("p", 'show z as "z"')),
    (
        "function f(a: money): money = a",
        "f",
        "the function",
        "function f(a: money): money = a x: money = f(1)",
    ),
    (
        "table t(a: money): money | 1 -> 2",
        "t",
        "the table",
        "table t(a: money): money | 1 -> 2 x: money = t(1)",
    ),
    ('choice size = "s"', "size", "the choice", 'choice size = "s" x: size = "s"'),
    (
        "z: money = 1 function f(z: money): money = z x: money = f(1)",
        "z",
        "needs the definition",
        "z: money = 1 function f(a: money): money = a + z x: money = f(1)",
    ),
    (
        "function f(a: money): money = 1 x: money = f(1)",
        "a: money",
        "makes no difference",
        "function y(a: money): money = 1",
    ),
    (
        "table t(a: money, b: money): money | 1, any -> 2 x: money = t(1, 1)",
        "b: money",
        "makes no difference",
        "table t(a: money, b: money): money | 1, any -> 2 | 2, 1 -> 3 x: money = t(1, 1)",
    ),
    (
        exempting("e", "g"),
        "e",
        "exempts from nothing",
        exempting("e", "g") + requiring("big", "p", "unless g"),
    ),
    ('case c """a: 1"""', "c", "no example starts", X + 'case c """a: 1""" example "e" given c expect x = 1'),
    (
        requiring("fee > 0") + requiring("(fee>0)", "q"),
        'require (fee>0) else "No"',
        "requirement repeats",
        requiring("fee > 0") + requiring("fee > 0", "q", "applies when big"),
    ),
    (
        X + excepting("p", "big") + excepting("q", "(big)"),
        "exception to x when (big) then 2",
        "exception repeats",
        X + excepting("p", "big") + excepting("q", "not big"),
    ),
    (
        exempting("e", "x") + exempting("f", "x"),
        "f",
        "exemption repeats",
        exempting("e", "x") + exempting("f", "y"),
    ),
    (f"x: money = {FORMULA} y: money = {FORMULA}", "y", "formula repeats", "x: money = fee y: money = fee"),
    (
        f"function x(fee: money): money = {FORMULA} "
        f"function y(a: money): money = {FORMULA.replace('fee', 'a')}",
        "y",
        "formula repeats",
        f"x: money = {FORMULA} y: money = {FORMULA} " + excepting("p", "big"),
    ),
    (
        X + EXAMPLE.format("a", 1) + EXAMPLE.format("b", 1),
        '"b"',
        "example repeats",
        X + EXAMPLE.format("a", 1) + EXAMPLE.format("b", 2),
    ),
    (
        X + EXAMPLE.format("a", 1) + EXAMPLE.format("b", 1),
        '"b"',
        "example repeats",
        X + EXAMPLE.format("a", 1) + EXAMPLE.format("b", 1).replace("expect", "with (fee = 1) expect"),
    ),
    *(
        (f'provision p cite "{cite}" note "."', "p", "is no citation", 'provision p cite "XXX §3" note "."')
        for cite in ("", "§", "TODO: find", "§??", "n/a")
    ),
    ("x: date = 2001-01-01", "2001-01-01", "nothing cites it", provision("p", "x: date = 2001-01-01")),
    (
        "x: rate = 4%",
        "4%",
        "nothing cites it",
        "x: rate = 50% y: rate = 4% " + provision("p", "replace y = 5%"),
    ),
    (requiring("big where false"), "false", "never tested", requiring("false where big")),
    (requiring("big where true"), "true", "always true", X + excepting("p", "true")),
    (
        requiring("fee > 0 where not big", heading="applies when big"),
        "not big",
        "never tested",
        requiring("not big", heading="applies when big"),
    ),
    (requiring("fee >= fee"), "fee >= fee", "can never fail", requiring("fee >= 2 * fee")),
    (requiring("fee > 1 where fee > 2"), "fee > 1", "can never fail", requiring("fee > 2 where fee > 1")),
    (provision("p", RENT, "applies when 1 > 2"), "1 > 2", "never applies", provision("p", RENT)),
    (
        provision("p", 'show fee as "f" where false'),
        "false",
        "never shown",
        provision("p", 'show fee as "f"'),
    ),
    (
        X + excepting("p", "fee > 2 and fee <= 2"),
        "fee > 2 and fee <= 2",
        "never taken",
        X + excepting("p", "fee >= 2 and fee <= 2"),
    ),
    (
        X + excepting("p", "big and fee > 0") + excepting("q", "big", "over p", 3),
        "exception to x when big and fee > 0 then 2",
        "always overrides",
        X + excepting("p", "big") + excepting("q", "big and fee > 0", "over p", 3),
    ),
    (
        "x: money = if fee < 5 then 1 else if 3 > fee then 2 else 3",
        "2",
        "branch is never taken",
        "x: money = if fee < 3 then 1 else if 5 > fee then 2 else 3",
    ),
    (
        "x: money by year = if rent > 1 then (if rent > 1 then 7 else 8) else 0",
        "8",
        "branch is never taken",
        "x: money by year = if rent > 1 then sum(if rent > 1 then 7 else 8) else 0",
    ),
    ("x: condition = big or not big", "big or not big", "always true", "x: condition = true"),
    ("x: money = sum(rent where false)", "false", "nothing is counted", "x: money = sum(rent where big)"),
    (
        "table x(a: money): money | over 5 to 2 -> 1",
        "| over 5 to 2 -> 1",
        "no key lies",
        "table x(a: money): money | over 2 to 5 -> 1",
    ),
]


@pytest.mark.parametrize(("faulty", "span", "words", "mended"), PAIRS, ids=[each[2] for each in PAIRS])
def test_a_lint_tells_the_faulty_from_the_mended(lint, faulty, span, words, mended):
    ((found_span, message),) = lint(faulty)
    assert found_span == span and words in message
    assert lint(mended) == []


def test_what_only_the_unused_needs_is_unused(lint):
    assert [span for span, _ in lint("a: money = 1 b: money = a")] == ["a", "b"]


def test_a_long_sum_that_compiles_can_be_linted(lint):
    assert lint("x: money = " + " + ".join(["fee"] * 200)) == []


def test_a_model_that_nobody_enacts(lint):
    assert lint("", requiring("big")) == [("p", "no jurisdiction uses `p`, so it is unchecked")]


def test_a_version_from_before_the_enactment(lint):
    model = requiring("big", heading="for signed before 1990-01-01")
    ((span, message),) = lint("enact leases for signed from 1990-01-01", model)
    assert span == "for signed before 1990-01-01" and "for any of its dates" in message
    assert lint("enact leases for signed from 1989-12-31", model) == []


def test_a_state_that_cites_part_of_a_section(lint):
    model, enact = requiring("big") + requiring("fee > 0", "q"), 'enact leases as "Code" '
    assert "`q` has no citation in Code" in lint(enact + 'cite p as "§9"', model)[0][1]
    assert 'will cite "Code"' in lint(enact, model)[0][1]
    for rest in ('cite "§1" as "§9"', 'unread cite p as "§9"', "same numbering"):
        assert lint(enact + rest, model) == []


def test_the_shipped_rules_define_all_that_the_commands_ask_for():
    law = Library().law("NAIC", Place("test"))
    assert NAMES_ASKED_FOR.difference(law.value_types, law.callables) == set()


def test_warnings_fail_only_a_strict_run_and_concern_the_overlay(run, tmp_path, tmp_path_factory):
    (tmp_path / "a.law").write_text('jurisdiction ZZ "Nowhere"\nspare: money = 1\n')
    ours = tmp_path_factory.mktemp("ours")
    (ours / "b.law").write_text("mine: money = 1\n")
    status, out, _ = run("rules", "lint", "--rules", tmp_path)
    assert status == 0 and "a.law:2:1: warning: " in out and out.endswith("1 warning.\n")
    status, out, _ = run("rules", "lint", "--rules", tmp_path, "--extra-rules", ours, "--strict")
    assert status == 1 and "`mine`" in out and "`spare`" not in out
