"""Every form of expression has a working, and in a spreadsheet either a formula or a refusal."""

from typing import get_args

import numpy as np
import pytest

from lifelex.authoring.lawbook.typesetting import Typesetter
from lifelex.law.vocabulary import VOCABULARY
from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.core.builtins import BUILTINS
from lifelex_dsl.core.diagnostics import RuleError, Source
from lifelex_dsl.core.registry import Primitive
from lifelex_dsl.core.types import Axis, Type
from lifelex_dsl.core.values import Value, as_array
from lifelex_dsl.core.vocabulary import Known, Vocabulary
from lifelex_dsl.runtime.members import MemberScope
from lifelex_dsl.runtime.revision import RevisedScope
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.loader import Rulebook
from lifelex_dsl.syntax.parser import parse
from lifelex_dsl.trace.columns import Unsupported
from lifelex_dsl.trace.explanation import Explainer
from lifelex_dsl.trace.frames import Context
from lifelex_dsl.trace.spreadsheet import Compiler

FACTS = {"rent": Type("money", Axis.YEAR), "rise": Type("rate")}
LEASE = Known(1, {"rent": Value(np.array([[10.0], [20], [30]])), "rise": Value(0.5)}, years=3)
RECORDS = {"room": {"years": Primitive({"n": Type("number")}, Type("years"), lambda n: 10 * n, scalar=True)}}
GROWN = "x: money = repeat for n from 1 to 2 starting with due = rent in year 1 then due * (1 + n * rise)"


def context(text):
    rulebook = Rulebook([parse(Source("lease.law", f'jurisdiction ZZ "Nowhere"\n{text}'))], "")
    return Context(
        Scope(compile_law(rulebook, "ZZ", Vocabulary(FACTS, {}, {}, frozenset(), records=RECORDS)), LEASE), 0
    )


def working(text, time=0):
    root = Explainer(context(text), lambda *_: "given").name("x", time)
    steps = [each for each in root.unfold(root) if not each.aside]
    return steps, [each.unfold(each) for each in steps]


def formula(text, time=0):
    """Of `x`, with each reference written out down to the inputs."""

    def address(column, time):
        cell = column.cells[time]
        return f"[{cell.formula.text(address)}]" if cell.formula else f"{column.title}{time or ''}"

    term = Compiler(context(text)).add_name("x").cells[time].formula
    return term and term.text(address)


def body(text):
    return parse(Source("", f"x: money = {text}")).declarations[0].body


def test_the_union_holds_every_form():
    assert set(get_args(s.Expr)) == set(s.Node.__subclasses__())


def test_every_parameter_of_a_primitive_can_be_named():
    for name, each in {**BUILTINS, **VOCABULARY.primitives}.items():
        if isinstance(each, Primitive):
            call = body(f"{name}({', '.join(f'{label} = 1' for label in each.parameters)})")
            assert [label.text for label in call.labels] == list(each.parameters)


def test_a_repeat_is_explained_turn_by_turn():
    steps, behind = working(GROWN)
    assert [(each.title, each.numbers, each.value) for each in steps] == [
        ("due at first", "", "10"),
        ("due after n = 1", "10 * (1 + 1 * 50%)", "15"),
        ("due after n = 2", "15 * (1 + 2 * 50%)", "30"),
    ]
    assert [[each.title for each in found] for found in behind] == [["rent in year 1"], ["rise"], ["rise"]]


def test_a_field_is_that_of_the_record_whose_number_is_supposed():
    steps, _ = working("room: number = 1 x: years = room's years + (room's years with (room = 2))")
    assert [(each.title, each.value) for each in steps] == [
        ("room 1's years", "10 years"),
        ("room 2's years with room = 2", "20 years"),
    ]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("room: number = 1 x: years = room's yaers", "a room has no `yaers`.*did you mean `years`"),
        ("x: years = rent's years", "`rent` is not a record.*the records are room"),
        ("room: rate = 1% x: years = room's years", "expected number, found rate"),
        ("x: money = y + (y with (x = 1)) y: money = x", "depends on itself"),
        ("x: money = y with (x = y) y: money = x", "depends on itself"),
    ],
)
def test_error(text, told):
    with pytest.raises(RuleError, match=f"(?s){told}"):
        context(text)


def test_a_definition_may_try_values_of_its_own_name():
    text = "x: money = if (y with (x = 3)) > (y with (x = 4)) then 3 else 4 y: money = 10 - x"
    assert context(text).scope.value("y").data == 7


def test_members_and_revisions_may_try_values_too():
    text = "x: money = if (y with (x = 3)) > (y with (x = 4)) then 3 else 4 y: money = (x - 5) * rise"
    cells = RevisedScope(context(text).law, LEASE, "rise")
    cells.revise(Value(-1))
    members = MemberScope(cells, np.array([0, 0]), Known(2, {}, 3), {"rise": Value(np.array([-1.0, 1]))})
    assert (cells.value("x").data, as_array(members.value("x").data).tolist()) == (3, [3, 4])


def test_a_turn_that_reads_another_year_shows_that_year():
    text = "x: money by year = repeat for n from 1 to 1 starting with due = rent then due + due in year 3"
    _, behind = working(text, 1)
    assert [(each.title, each.value) for each in behind[1]] == [("due at first in year 3", "30")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GROWN, "[[[rent1]*(1+rise)]*(1+2*rise)]"),
        (GROWN.replace("1 to 2", "1 to 0"), "[rent1]"),
        ("x: number = repeat for n from 1 to 500 starting with total = 0 then total + n", None),
        ("x: money = delayed(years = 1 year, x = rent) in year 3", "rent2"),
        ("x: rate = f(b = 1%, a = rise) function f(a: rate, b: rate): rate = a - b", "rise-0.01"),
    ],
)
def test_formula(text, expected):
    assert formula(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        GROWN.replace("1 to 2", "1 to 121"),
        GROWN.replace("1 to 2", "1 to (if rise > 1% then 2 else 3)"),
        "x: years = room's years room: number = if rise > 1% then 1 else 2",
        "x: years = run_length(if year is 1 year then 20 else rent, true) in year 1",
    ],
)
def test_what_rests_on_an_input_and_has_no_formula_is_refused(text):
    with pytest.raises(Unsupported):
        formula(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("room's last_year", "<var>room</var>’s <var>last year</var>"),
        ("abs(1)", "|1|"),
        ("square_root(2)", "√(2)"),
        ("compounded(1 + 2, 3 - 1)", "(1 + 2)<sup>3 − 1</sup>"),
        ("f(1, last_year = 2)", "<b>f</b>(1, <i>last year</i> = 2)"),
    ],
)
def test_notation(text, expected):
    assert Typesetter(lambda _: None)(body(text)) == expected
