"""Parameters, clauses and federations, on a vocabulary that knows nothing of insurance."""

import datetime

import numpy as np
import pytest

from language.test_language import VOCABULARY, Leases, provision
from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.compile.layers import stacked
from lifelex_dsl.core.diagnostics import RuleError, Source
from lifelex_dsl.core.values import Value
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.unread import turns_on
from lifelex_dsl.runtime.verdicts import judge
from lifelex_dsl.syntax.loader import load
from lifelex_dsl.tools.formatting.formatter import formatted
from lifelex_dsl.tools.lints import warnings
from lifelex_dsl.tools.mutants import mutants_of

MODEL = """model leases "Model 1"

parameter cap: money
  note "The highest rent."
  default 25

clause rents "§1"
clause first_rents "§1" holds opening

provision capped
  cite "§1"
  note "A note."

  parameter start: date
    note "When the cap begins."
    default 1990-01-01

  require rent <= cap
    where signed >= start
    else "Too high"

provision opening
  cite "§1"
  note "A note."

  require rent in year 1 > 0 or cap > 0
    else "No rent"
"""
FEDERATION = 'federation UN "the Union"\nenact leases unread\n'
HEADING = 'jurisdiction ZZ "Nowhere" within UN\n'
ENACT = 'enact leases as "Code" cite rents as "§7"\n'
STATE = f'{HEADING}{ENACT}confirm start as "§7(b)"\n'
STEPS = 'set cap for signed | at first -> 10 | from 1995-01-01 -> 20 cite "Act 2" | from 2005-01-01 -> 30'


@pytest.fixture
def rules(tmp_path):
    def rules(state, model=MODEL, federation=FEDERATION, folder="rules"):
        for name, text in {"state": state, "model": model, "union/union": federation}.items():
            path = tmp_path / folder / f"{name}.law"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return load(tmp_path / folder)

    return rules


def law_of(rulebook):
    return compile_law(rulebook, "ZZ", VOCABULARY)


def on(law, day):
    ordinal = datetime.date.fromisoformat(day).toordinal()
    return Scope(law, Leases()).supposing({"signed": Value(ordinal)})


def unread_behind(scope):
    horizon = np.array([3, 3])
    return {each.name: turns_on(scope, each, horizon) for each in list(judge(scope, horizon))}


def test_a_state_that_leaves_parameters_out_is_told_which(rules):
    with pytest.raises(RuleError) as caught:
        law_of(rules(HEADING + ENACT))
    (problem,) = caught.value.diagnostics
    assert (problem.span.text, problem.message) == ("ZZ", "ZZ does not answer 2 parameters: `cap`, `start`")
    assert "cap (leases): The highest rent." in problem.hint


@pytest.mark.parametrize(
    ("day", "cap"), [("1994-12-31", 10), ("1995-01-01", 20), ("2004-12-31", 20), ("2005-01-01", 30)]
)
def test_an_entry_runs_until_the_next(rules, day, cap):
    assert on(law_of(rules(STATE + provision("own", STEPS))), day).value("cap").data == cap


def test_an_entry_has_its_own_citation_or_its_provisions(rules):
    law = law_of(rules(STATE + provision("own", STEPS)))
    assert [law.citations[each.provision].text for each in law.definitions["cap"]] == ["§1", "Act 2", "§1"]
    assert law.confirmed == {"start": "Code §7(b)"}


def test_a_date_before_the_first_entry_is_for_review(rules):
    law = law_of(rules(STATE + provision("own", "set cap for signed | from 1995-01-01 -> 20")))
    assert [each.kind for each in on(law, "1994-12-31").value("cap").gaps] == ["review"]


def test_each_date_and_value_of_an_entry_is_mutated_once(rules):
    rulebook = rules(STATE + provision("own", STEPS))
    file = next(each for each in rulebook.files if each.body.name == "ZZ")
    changed = [each.span.text for each in mutants_of(file, law_of(rulebook).types)]
    assert changed == ["10", "1995-01-01", "20", "2005-01-01", "30"]


def test_only_a_verdict_that_turns_on_an_unread_parameter_names_it(rules):
    law = law_of(rules(STATE + "leave cap unread"))
    assert unread_behind(Scope(law, Leases())) == {"capped": ["cap"], "opening": []}
    assert unread_behind(on(law, "1989-12-31")) == {"capped": [], "opening": []}


def test_an_unread_entry_counts_only_in_its_dates(rules):
    entries = "set cap for signed | at first -> 10 unread | from 1995-01-01 -> 20"
    law = law_of(rules(STATE + provision("own", entries)))
    assert [unread_behind(on(law, day))["capped"] for day in ("1994-12-31", "1995-01-01")] == [["cap"], []]


def test_a_doubt_that_otherwise_hides_is_still_named(rules):
    model = MODEL.replace("rent <= cap", "rent <= (cap otherwise 99)")
    assert unread_behind(Scope(law_of(rules(STATE + "leave cap unread", model)), Leases()))["capped"] == [
        "cap"
    ]


def test_a_model_that_a_state_says_nothing_of_comes_from_its_federation(rules):
    law = law_of(rules(HEADING))
    assert [tuple(each) for each in law.citations.values()] == [("Model 1 §1", None, True)] * 2
    assert list(law.unread) == ["cap", "start"]
    assert law_of(rules(HEADING.replace("UN", "UN without leases"))).provisions == []


def test_a_state_may_set_what_its_federation_leaves_unread(rules):
    federation = 'federation UN "the Union"\nenact leases leave cap, start unread'
    law = law_of(rules(HEADING + provision("own", "set cap = 5"), federation=federation))
    assert (list(law.unread), Scope(law, Leases()).value("cap").data) == (["start"], 5)


@pytest.mark.parametrize(
    ("heading", "names"),
    [("within UN without leases", ["tax"]), ("", ["tax"]), ('sharing only "union"', ["tax"])],
)
def test_federal_law_is_shared(rules, heading, names):
    rulebook = rules(f'jurisdiction ZZ "Nowhere" {heading}', federation=FEDERATION + provision("tax", ""))
    assert [each.name for each in law_of(rulebook).provisions] == names
    assert rulebook.jurisdictions == ["ZZ"]


def test_the_old_heading_keeps_the_models_values_and_is_warned(rules):
    rulebook = rules(f'jurisdiction ZZ "Nowhere"\n{ENACT}' + provision("own", "replace start = 1980-01-01"))
    law = law_of(rulebook)
    assert (Scope(law, Leases()).value("cap").data, law.unread) == (25, {})
    (warning,) = warnings(rulebook, [law], ())
    assert warning.message == "ZZ does not answer 1 parameter: `cap`; the model's values apply"
    assert "`within UN`" in warning.hint


@pytest.mark.parametrize("answer", ["leave cap unread", 'confirm cap as "§7(a)"', provision("own", STEPS)])
def test_a_layer_replaces_any_answer(rules, answer):
    layer = rules("part of ZZ " + provision("ours", "replace cap = 1"), "", "", "layer")
    law = law_of(stacked(rules(STATE + answer), layer))
    assert (Scope(law, Leases()).value("cap").data, law.unread) == (1, {})


@pytest.mark.parametrize(
    ("lines", "cited"),
    [
        ("", ["Code §7", "Code §7"]),
        ('cite first_rents as "§8"', ["Code §7", "Code §8"]),
        ('cite first_rents as "§8" cite opening as "§9"', ["Code §7", "Code §9"]),
    ],
)
def test_a_clause_outlasts_the_models_numbers(rules, lines, cited):
    law = law_of(rules(f"{STATE}leave cap unread {lines}", MODEL.replace("§1", "§1A")))
    assert [each.text for each in law.citations.values()] == cited


def own(line, heading=""):
    return STATE + provision("own", line, heading)


@pytest.mark.parametrize(
    ("state", "model", "span", "words"),
    [
        (STATE + "leave cop unread", "", "cop", "did you mean `cap`"),
        (STATE + "leave cap, start unread", "", "start", "answered twice"),
        (own("set cap = 1 set start = 1980-01-01"), "", "start", "answered twice"),
        (own("set cap = 1 x: money = 1 set x = 2"), "", "x", "is not a parameter"),
        (own("set cap = 5%"), "", "5%", "money"),
        (own("set cap for big | from 1995-01-01 -> 1"), "", "big", "date"),
        (
            own("set cap for signed | from 1995-01-01 -> 1 | from 1995-01-01 -> 2"),
            "",
            "1995-01-01",
            "no later",
        ),
        (own("set cap for signed | from 1995-01-01 -> 1 | at first -> 2"), "", "2", "only the first entry"),
        (own(STEPS, "for signed from 1990-01-01"), "", "cap", "dates of its own"),
        (own('set cap = 1 parameter x: money note "A note." default 1'), "", "x", "only a model has"),
        (HEADING + 'clause c "§1"', "", "c", "only a model has clauses"),
        (HEADING, 'clause c "§2"', "c", 'no provision of the model cites "§2"'),
        (HEADING, 'clause c "§1"', "c", "two clauses hold `§1`"),
        (HEADING, 'clause c "§1" holds opening', "c", "two clauses hold `opening`"),
        (HEADING, 'clause c "§1" holds caped', "caped", "did you mean `capped`"),
        (HEADING, 'clause rents "§1" holds capped', "rents", "two clauses are named"),
        (HEADING, 'clause capped "§1" holds capped', "capped", "is also a provision"),
        (HEADING.replace("UN", "UM"), "", "UM", "no federation is named"),
        (HEADING.replace("UN", "UN without lease"), "", "lease", "did you mean `leases`"),
        (STATE.replace("UN", "UN without leases"), "", "leases", "enacts `leases` itself"),
    ],
)
def test_errors(rules, state, model, span, words):
    with pytest.raises(RuleError) as caught:
        law_of(rules(state, MODEL + model))
    problem = caught.value.diagnostics[0]
    assert problem.span.text == span and words in f"{problem.message} {problem.hint}"


@pytest.mark.parametrize(
    "word", ["parameter", "default", "set", "confirm", "leave", "clause", "holds", "first", "cite", "unread"]
)
def test_a_keyword_may_be_a_name(rules, word):
    text = provision("p", f"a: money = 1 {word}: money = 2 b: money = {word} + a")
    assert Scope(law_of(rules(f'jurisdiction ZZ "Nowhere"\n{text}')), Leases()).value("b").data == 3


@pytest.mark.parametrize("word", ["within", "without", "federation"])
def test_a_word_of_the_heading_may_be_the_first_name(rules, word):
    for state, federation in (
        (f'jurisdiction ZZ "Nowhere" {word}: money = 2', ""),
        ('jurisdiction ZZ "Nowhere"', f"{word}: money = 2"),
    ):
        assert Scope(law_of(rules(state, federation=federation)), Leases()).value(word).data == 2


def test_formatting():
    expected = """jurisdiction ZZ "Nowhere" within UN

enact leases as "Code"
  cite rents    as "§7"
  confirm start as "§7(b)"

provision own
  cite "§1"
  note "A note."

  set cap for signed
    | at first        -> 10
    | from 1995-01-01 -> 20 cite "Act 2"
    | from 2005-01-01 -> 30
"""
    assert formatted(Source("a.law", own(STEPS))) == expected
    assert (
        formatted(Source("a.law", MODEL.replace("\n  note", " note").replace("\n  default", " default")))
        == MODEL
    )
