"""A law that takes over another's checks is the law that it would be alone, and has the same faults."""

from itertools import pairwise

import pytest

from language.test_language import VOCABULARY, Leases, provision
from lifelex.law import vocabulary
from lifelex.law.library import Library
from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.core.diagnostics import RuleError
from lifelex_dsl.runtime.evaluator import share_code
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax.loader import load


def test_the_shipped_laws_are_as_they_are_alone():
    rulebook = Library().rulebook
    alone = [compile_law(rulebook, code, vocabulary.VOCABULARY) for code in rulebook.jurisdictions]
    shared = 0
    for precedent, law in pairwise([*alone, alone[0]]):
        after = compile_law(rulebook, law.jurisdiction, vocabulary.VOCABULARY, precedent)
        # A pass may make nodes of its own for each law, so they are told by where they stand.
        assert {(each.span, kind) for each, kind in after.types.items()} == {
            (each.span, kind) for each, kind in law.types.items()
        }
        assert after.rests_on == law.rests_on and after.loops == law.loops
        shared += sum(each is precedent.typed.get(rule) for rule, each in after.typed.items())
    assert shared > 1000


@pytest.fixture
def second(tmp_path):
    """Compiles two states that enact one model, and gives the second, which has the first to go by."""

    def second(model, first, other):
        (tmp_path / "model.law").write_text(f'model leases "Model 1"\n{model}')
        for code, text in (("AA", first), ("BB", other)):
            (tmp_path / f"{code}.law").write_text(f'jurisdiction {code} "{code}" enact leases\n{text}')
        rulebook = load(tmp_path)
        return compile_law(rulebook, "BB", VOCABULARY, compile_law(rulebook, "AA", VOCABULARY))

    return second


FUND = """
fund: money at anniversaries = 0 then each year at_start(fund) + step
step: money by year = rent
"""
FED_BACK = provision("p", "replace step = at_start(fund) * 2")
MODEL = "a: money = b  b: money = 1"
PARTED = "a: money = b + 1\n" + provision("p", "b: money = 1") + provision("q", "c: rate = 1%")


@pytest.mark.parametrize(
    ("model", "first", "other", "fault"),
    [
        (PARTED, "", "omit p", "unknown name `b`"),
        (PARTED, "", "omit p\n" + provision("own", "b: date = 2000-01-01"), "cannot compute date"),
        (MODEL, "", provision("p", "replace b = a"), "depends on itself"),
        (MODEL, "", provision("p", "exception to b when big then a"), "depends on itself"),
        (FUND, "", provision("p", "exception to fund when big then deposit"), "no versions or exceptions"),
        (FUND, "", provision("p", "replace step = sum(at_start(fund))"), "beyond its own year"),
        (FUND, FED_BACK, provision("p", "replace step = at_end(fund)"), "depends on itself"),
    ],
)
def test_a_fault_that_only_the_second_state_has_is_found(second, model, first, other, fault):
    with pytest.raises(RuleError, match=fault):
        second(model, first, other)


@pytest.mark.parametrize(
    ("first", "other", "members"), [("", FED_BACK, {"fund", "step"}), (FED_BACK, "", {"fund"})]
)
def test_a_state_may_widen_or_narrow_a_loop(second, first, other, members):
    assert second(FUND, first, other).loops["fund"].members == members


def test_shared_code_reads_each_state_s_own_names_and_functions(second):
    function = "function f(x: money): money = x * {}"
    model = "a: money = f(1)  c: money = b + 1\n" + provision("p", f"b: money = 1  {function.format(2)}")
    law = second(model, "", "omit p\n" + provision("own", f"b: money = 5  {function.format(3)}"))
    assert [Scope(law.precedent, Leases()).value(each).data for each in "ac"] == [2, 2]
    share_code(law)
    assert law.definitions["c"][0].definition.body in law.compiled
    assert [Scope(law, Leases()).value(each).data for each in "ac"] == [3, 6]
