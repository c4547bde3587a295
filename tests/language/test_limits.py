"""Past a limit comes a clear refusal, and no rule file, however damaged, gives a traceback."""

import io
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifelex
from language.test_language import VOCABULARY, Leases, provision, standings
from lifelex.law.library import rule_errors
from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax.loader import load
from specs import column, spec, workbook


def test_alias_bomb(tmp_path, run):
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    (tmp_path / "spec.yaml").write_text("\n".join(["a0: &a0 [1]", *levels]))
    status, _, error = run("check", tmp_path / "spec.yaml")
    assert status == 2 and "once its aliases are expanded" in error


def repacked(change):
    original, packed = zipfile.ZipFile(io.BytesIO(workbook({"A": [["year", "value"], [1, 2]]}))), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in original.namelist():
            archive.writestr(name, change(original.read(name)) if "sheet1" in name else original.read(name))
    return packed.getvalue()


def ranged(number):
    return b"%d-150,1-%d,1\n" % (number % 100, 150 + number // 100)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: repacked(lambda xml: xml + b" " * 2**25), "unpacks to 32 MB"),
        (lambda: repacked(lambda xml: xml.replace(b'"B2"', b'"XFD1048576"')), "too far"),
        (lambda: b"year,value\n1," + b"9" * 200_000, "more than 100,000 characters"),
        (
            lambda: b"issue_age,year,value\n" + b"".join(map(ranged, range(30_000))),
            "more than 3,000,000 rates",
        ),
        (lambda: repacked(lambda xml: xml.replace(b'"B2"', b'"Z1048576"')), "column Z and row 1048576"),
        (lambda: b"year,value" + b",x" * 5001 + b"\n1,2", "table:1: .*more than 1,000 columns"),
        (lambda: b"year,value" + b"\n" * 6_000_001, "more than 6,000,000 lines"),
        (lambda: b"year,value\n1,2\n" + b"".join(b"* %d\n" % n for n in range(10_002)), "10,000 titles"),
        (lambda: b"year,value\n" + b"1,2\n" * 9000 + b"1,2,3", "table:3: .*same cell and year as line 2"),
    ],
    ids=["zip bomb", "far cell", "long line", "ranges", "stray cell", "wide", "lines", "notes", "repeats"],
)
def test_table(content, cause, tmp_path):
    (tmp_path / "table").write_bytes(content())
    with pytest.raises(lifelex.LifelexError, match=cause):
        lifelex.check(spec(cash_values={"file": str(tmp_path / "table")}))


def test_a_long_table_whose_rows_only_look_alike_is_read(tmp_path):
    """Under each title the same years come again, and a pivot table leaves its labels blank."""
    years = "".join(f"{year},{year}\n" for year in range(1, 101))
    titled = "".join(f"Issue age {age}\nyear,value\n{years}" for age in range(90))
    pivot = "issue_age,year,value\n" + "".join(
        f"{age},{years}".replace("\n", "\n,")[:-1] for age in range(90)
    )
    for content in (titled, pivot):
        (tmp_path / "table").write_text(content)
        assert column(spec(cash_values={"file": str(tmp_path / "table")}), "cash_value")[:3] == [1, 2, 3]


def test_tall_merged_ranges_are_not_filled_in(tmp_path):
    merges = b"".join(b'<mergeCell ref="A%d:B1048576"/>' % row for row in range(3, 4003))
    content = repacked(
        lambda xml: xml.replace(b"</sheetData>", b"</sheetData><mergeCells>%b</mergeCells>" % merges)
    )
    (tmp_path / "table").write_bytes(content)
    assert column(spec(cash_values={"file": str(tmp_path / "table")}), "cash_value")[0] == 2


def test_a_long_list_in_a_spec(tmp_path, run):
    (tmp_path / "spec.yaml").write_text(f"cash_values: [{'1,' * 250_000}1]")
    status, _, error = run("check", tmp_path / "spec.yaml")
    assert status == 2 and "more than 100,000 values" in error


def test_a_long_xml_file(tmp_path):
    (tmp_path / "t.xml").write_text(f"<XTbML>{'<Y/>' * 200_000}</XTbML>")
    with pytest.raises(lifelex.LifelexError, match="t.xml.*more than 200,000 tags"):
        lifelex.check(spec({"table": {"file": str(tmp_path / "t.xml")}}))


def test_entity_bomb(tmp_path):
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
    (tmp_path / "t.xml").write_text(f'<!DOCTYPE XTbML [<!ENTITY e0 "laugh">{entities}]><XTbML>&e9;</XTbML>')
    with pytest.raises(lifelex.LifelexError, match="t.xml.*not valid XML"):
        lifelex.check(spec({"table": {"file": str(tmp_path / "t.xml")}}))


def judged(folder, text):
    (folder / "state.law").write_text(f'jurisdiction ZZ "Nowhere"\n{text}')
    with rule_errors():
        return standings(Scope(compile_law(load(folder), "ZZ", VOCABULARY), Leases()))


def loop(step, first="2", turns=9999):
    return f"(repeat for n from 1 to {turns} starting with x = {first} then {step})"


def requiring(amount):
    return provision("p", f'require {amount} > 0 else "No"')


DOUBLING = "".join(f"function f{n}(a: number): number = f{n + 1}(a) + f{n + 1}(a)\n" for n in range(60))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (requiring(loop("x", turns=999_999_999)), "repeats more than 10,000"),
        (requiring(loop("(repeat for m from 1 to 9999 starting with y = x then y)")), "100,000 calls"),
        (DOUBLING + "function f60(a: number): number = a\n" + requiring("f0(2)"), "100,000 calls"),
        (requiring(loop("x * x")), "too large"),
        (requiring(loop("x * x", "ln(900%)")), "too large"),
        (requiring(loop("x * x", "sum(rent) / sum(deposit)")), "too large"),
        (requiring("2 + " * 5000 + "2"), "nested too deeply"),
        ("# remark\n" * 300_000, "larger than 2 MB"),
    ],
    ids=["turns", "nested", "doubling", "exact", "float", "array", "deep", "long"],
)
def test_runaway_rule(text, cause, tmp_path):
    with pytest.raises(lifelex.LifelexError, match=rf"state\.law:.*{cause}"):
        judged(tmp_path, text)


def test_a_fraction_that_only_grows_long_is_still_computed(tmp_path):
    root = loop("(x + 2 / x) / 2", "200%", turns=200)
    assert judged(tmp_path, provision("p", f'require {root} is 141.421356% within 0.000001% else "No"')) == [
        ["PASS", "PASS"]
    ]


SOUND = """
choice size = "small", "large"
start: date = 1999-01-01
table share(t: years): rate | up to 1 year -> 50% | over 1 year to 9 years -> 2%
function half(a: money by year): money by year = a / 2
exemption tiny of spared cite "§9" note "Tiny." when not big
provision p version new cite "§1" act "Act 1" for signed from start applies when year_of(signed) > 1990
  unless spared audited note "A note."
  least: money by year = round_up(half(rent), 5) * share(2 years) + at_start(deposit) / 4 + (fee otherwise 0)
  total: number = repeat for n from 1 to 4 starting with t = 0 then t + n
  exception to total when start > signed then max(1, 2)
  require rent >= least within 0.01 where year is one of (1 year, 2 years) else "Low" remedy total as "Total"
  require (sum(delayed(rent, 1 year) where rent > 2) with (total = 3)) >= deposit at 2 else "No"
  show largest least as "Least"
case one \"\"\"a: 1\"\"\"
example "e" given one expect total = 10 expect finding p is pass in years 1, 2
"""
WORDS = re.findall(r'""".*?"""|"[^"]*"|[0-9][0-9.-]*|\w+|[-<>=]+|\S', SOUND)
ODD = ["0", "999999999999999", "0001-01-01", "9999-12-31", "-", '"', "\0", "é", ""]
EDITS = st.lists(
    st.tuples(st.integers(0, len(WORDS) - 1), st.sampled_from(WORDS + ODD)), min_size=1, max_size=3
)
NUMBERS = [at for at, word in enumerate(WORDS) if word[0].isdigit()]


def test_the_undamaged_file_is_judged(tmp_path):
    assert judged(tmp_path, " ".join(WORDS)) == [["PASS", "EXEMPT"]]


@settings(max_examples=500)
@given(edits=EDITS | st.lists(st.tuples(st.sampled_from(NUMBERS), st.sampled_from(ODD[:4])), max_size=2))
def test_any_damage_to_a_rule_file_gives_verdicts_or_a_placed_error(edits, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp() / "damaged-rules"
    folder.mkdir(exist_ok=True)
    try:
        found = judged(folder, " ".join(dict(edits).get(at, word) for at, word in enumerate(WORDS)))
    except lifelex.LifelexError as problem:
        assert re.search(r"state\.law:[0-9]+:[0-9]+: error: ", str(problem))
    else:
        assert all(len(each) == 2 for each in found)
