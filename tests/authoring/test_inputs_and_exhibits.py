import io
import re
import textwrap

import openpyxl
import pytest
import yaml

import lifelex
from lifelex.report.notation import runs_of
from lifelex_dsl.core.diagnostics import Source
from lifelex_dsl.syntax.parser import parse
from lifelex_dsl.tools.formatting.formatter import formatted
from specs import ROOT

from .test_new_law import LAW
from .test_new_law import SPEC as WITH_CEILING

SPEC = {key: each for key, each in WITH_CEILING.items() if key != "ceiling"}
EXHIBIT = 'exhibit our_table "Table" cite "§1" note "A table."\n'


@pytest.fixture
def rules(tmp_path):
    def write(text):
        (tmp_path / "ours").mkdir(exist_ok=True)
        (tmp_path / "ours/ours.law").write_text(text, encoding="utf-8")
        return tmp_path / "ours"

    return write


@pytest.mark.parametrize(
    ("kind", "stated", "value"),
    [
        ("money", 12.5, 12.5),
        ("number", -2, -2),
        ("rate", "5.5%", 0.055),
        ("years", 10, 10),
        ("days", 60, 60),
        ("age", 71, 71),
        ("date", "2020-02-03", "2020-02-03"),
        ("condition", True, True),
        ("text", "Form 12", "Form 12"),
        ("business", "Industrial", "industrial"),
        ("our_kind", "b", "b"),
        ("rate by year", {"1": "1%", "2+": "3%"}, 0.03),
        ("money at anniversaries", [1, 2, 3], 2),
        ("number by year", 7, 7),
    ],
)
def test_each_type_reaches_the_rules(rules, kind, stated, value):
    ours = rules(f'choice our_kind = "a", "b"\ninput our_fact: {kind} label "Fact"')
    found = lifelex.values(SPEC | {"our_fact": stated}, "our_fact", extra_rules=ours)
    assert found["our_fact"].tolist()[:2][-1] == value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('input our_x: mony label "X"', "did you mean `money`"),
        ('input our_x: date by year label "X"', "cannot be date by year"),
        ('input our_x: rate default 4 label "X"', "rate"),
        ('input our_x: one of "a", "b" default "c" label "X"', '"c"|`c`'),
        ('input our_x: money from "Our X" label "X"', "cannot be a key"),
        ('input our_x: money from "faceamount" label "X"', "`faceamount` is taken"),
        ('input our_x: money from "valuation.class" label "X"', "`class` is taken"),
        ('input our_x: money from "plan.x" label "X"', "`plan` is taken"),
        ('input our_x: money from "riders.x" label "X"', "`riders` holds a list"),
        ('input our_x: money label "X" input our_y: rate from "our_x" label "Y"', "different types"),
        ('input our_x: money label "X" input our_y: rate from "our_x.y" label "Y"', "holds a value"),
        ('input our_x: money label "X" our_x: money = 1', "defined twice"),
        ('input premium: money from "ours" label "X"', "built in"),
        ("input our_x: money", "`label`"),
        (f"{EXHIBIT} shows cash_valu", "did you mean `cash_value`"),
        (f"{EXHIBIT} shows premium where year > 1 years", "by year"),
        (f'{EXHIBIT} shows premium label premium "A" label premium "B"', "two labels"),
    ],
)
def test_a_faulty_declaration_is_told_with_its_place(rules, text, words):
    with pytest.raises(lifelex.LifelexError, match=words) as problem:
        lifelex.check(SPEC, extra_rules=rules(text))
    assert "ours.law:" in str(problem.value)


def test_an_input_joins_a_group_and_changes_with_the_issue_date(rules):
    ours = rules('input our_days: days from "nonforfeiture.our_days" label "Days"')
    spec = SPEC | {"by_issue_date": {"2020-01-01": {"nonforfeiture": {"Our days": 9}}}}
    found = lifelex.values(spec, "our_days", "adjusted_premium", extra_rules=ours)
    assert found["our_days"][0] == 9 and found["adjusted_premium"].notna().all()


def test_two_states_share_a_key_and_keep_their_defaults(rules):
    ours = rules('part of ME input our_days: days default 30 days label "Days"')
    (ours / "id.law").write_text('part of ID input our_days: days default 60 days label "Days"')
    found = [lifelex.values(SPEC, "our_days", extra_rules=ours, jurisdiction=each) for each in ("ME", "ID")]
    assert [each["our_days"][0] for each in found] == [30, 60]


@pytest.mark.parametrize("stated", [{"our_start": "2021-06-01"}, {}])
def test_an_audit_reads_inputs_from_its_plans(rules, tmp_path, stated):
    ours = rules(f"""
        provision our_cap cite "Manual §1" applies when in_force_policy and issue_date >= our_start audited
          note "A cap."
          input our_start: date default {"1990-01-01" if stated else "2021-06-01"} label "First issue"
          input our_most: money label "Cap"
          require in_force_cash_value <= our_most else "Too high"
    """)
    (tmp_path / "plans").mkdir()
    plan = SPEC | {"our_most": 500} | stated
    (tmp_path / "plans/life.yaml").write_text(yaml.safe_dump(plan))
    rows = ["A,2021-05-31,600", "B,2021-06-01,600", "C,2021-06-01,400"]
    (extract := tmp_path / "extract.csv").write_text(
        "policy_id,issue_date,cash_value,plan,sex,risk_class,issue_age,face_amount\n"
        + "".join(f"{each},life,male,composite,35,1000\n" for each in rows)
    )
    lifelex.audit(extract, tmp_path / "plans", "2024-12-31", extra_rules=ours).write(
        out := tmp_path / "out.csv"
    )
    assert [line[0] for line in out.read_text().splitlines()[1:] if "Manual §1" in line] == ["B"]


def test_the_new_words_are_still_names():
    words = ("input", "default", "label", "notation", "help", "exhibit", "shows")
    lines = "".join(
        f"  {each}: number = {other} + 1\n" for each, other in zip(words, words[::-1], strict=True)
    )
    text = f'provision exhibit\n  cite "§1"\n  note "Old."\n\n{lines}'
    assert tuple(each.name for each in parse(Source("old.law", text)).all_declarations()) == words
    assert formatted(Source("old.law", text)) == text


def test_the_formatter_lays_them_out():
    text = textwrap.dedent("""\
        input our_rate: rate from "ours.rate" default 4%
          label "Rate" notation "i"
          help "As filed."

        exhibit our_table "Table"
          cite "§1"
          applies when our_rate > 0
          note "A table."

          shows our_rate, premium where plan is "term"
          label premium "Premium" notation "G"
    """)
    assert formatted(Source("ours.law", " ".join(text.split()))) == text


def test_the_lints_count_an_exhibit_as_a_use_but_not_a_label(run, rules):
    ours = rules(
        f'input our_a: money label "A" input our_b: money label "B" {EXHIBIT} shows our_a label our_b "C"'
    )
    said = "".join(run("rules", "lint", "--extra-rules", ours)[1:])
    assert "needs the input `our_b`" in said and "`our_a`" not in said


def test_the_manual_and_show_have_them(run, tmp_path):
    shown = run("rules", "show", "our_ceiling", "--extra-rules", LAW)[1]
    assert 'our_interest: rate from "ceiling.interest" default 4%' in shown
    assert (
        "our_filing_date\n    where our_method"
        in run("rules", "show", "our_demonstration", "--extra-rules", LAW)[1]
    )
    run(
        "rules",
        "book",
        "--jurisdiction",
        "ME",
        "--extra-rules",
        LAW,
        "-o",
        path := tmp_path / "manual.html",
    )
    manual = path.read_text(encoding="utf-8")
    assert "<code>ceiling.method</code>" in manual and "<sub>t</sub>CV<sup>max</sup>" in manual


def test_a_users_words_stay_text_and_what_is_unknown_is_named(rules):
    ours = rules("""
        input our_words: text label "=1+1" notation "<b>_{<i>}"
        input our_other: money label "Other"
        exhibit our_table "<img src=x> #panic()" cite "§1" note "A table." shows our_words, our_other
    """)
    report = lifelex.check(SPEC | {"our_words": "=2+2<script>"}, extra_rules=ours)
    page = report.render("html").decode()
    assert "<img src=x>" not in page and "2<script>" not in page and "&lt;b&gt;<sub>&lt;i&gt;</sub>" in page
    assert "Not known: Other (needs our_other)." in page
    assert report.render("pdf").startswith(b"%PDF")
    cells = [
        cell
        for sheet in openpyxl.load_workbook(io.BytesIO(report.render("xlsx")))
        for row in sheet
        for cell in row
    ]
    assert [each.data_type for each in cells if each.value in ("=1+1", "=2+2<script>")] == ["s", "s"]


def test_notation():
    assert runs_of("_tV_{x:n}^a b") == [
        ("t", "sub"),
        ("V", "base"),
        ("x:n", "sub"),
        ("a", "sup"),
        (" b", "base"),
    ]
    assert "".join(each.text for each in runs_of("a_{ ^")) == "a_{ ^"


@pytest.mark.parametrize(
    ("product", "shown"),
    [
        ("passing/whole-life", ["nonforfeiture_values"]),
        ("passing/universal-life", ["account_values"]),
        ("reserves/term-to-95", ["nonforfeiture_values", "formula_reserves"]),
        ("reserves/vm20-term", ["net_premium_reserve_steps"]),
    ],
)
def test_the_shipped_exhibits_follow_the_plan_and_its_reserve_law(product, shown):
    page = lifelex.check(ROOT / f"products/{product}.yaml").render("html").decode()
    assert re.findall(r'data-exhibit="(\w+)"', page) == shown


def test_a_state_need_not_cite_an_exhibit():
    assert lifelex.explain(SPEC, "nonforfeiture_values").to_dict()["step"]["citation"] == "24-A MRSA §2530(1)"


def test_a_folder_without_exhibits_still_has_a_sample_calculation(tmp_path):
    (tmp_path / "old.law").write_text("""
        jurisdiction ME "Maine"
        provision minimums cite "§1" note "A tenth."
          minimum_cash_value: money at anniversaries = 10% * cash_value
    """)
    book = openpyxl.load_workbook(
        io.BytesIO(lifelex.check(SPEC, rules=tmp_path).render("xlsx")), data_only=True
    )
    columns = {each[2]: each[5:9] for each in book["Calculation"].iter_cols(values_only=True)}
    assert columns["minimum_cash_value"] == (0, 0, 16, 5)
