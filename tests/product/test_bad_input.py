"""Bad input exits with 2, and names the file, the line and the cause."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifelex
from lifelex.product.spec.model import Spec
from specs import column, spec

GOOD = """\
name: Whole life
plan: whole_life
jurisdiction: ME
issue_date: 1995-07-01
sex: male
issue_age: 35
premiums: 20
cash_values: [0, 0, 6]
nonforfeiture:
  table: 1980 CSO
  interest: 5%
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("sex: male", "sex: male: female", 5, "YAML"),
        ("premiums:", "premums:", 7, "did you mean `premiums`"),
        ("sex: male", "sex: male\nsex: female", 6, "twice"),
        ("1980 CSO", "1980 CS0", 10, "1980 CSO"),
        ("1980 CSO", "soa:99999999", 10, "99999999"),
        ("interest: 5%", "interest: 5.5", 11, "5.5%"),
        ("premiums: 20", "premiums: -20", 7, "negative"),
        ("premiums: 20", "premiums:", 7, "missing"),
        ("premiums: 20", "premiums: .nan", 7, "number"),
        ("premiums: 20", "premiums: {1-10: 20}", 7, "no amount for year 11"),
        ("[0, 0, 6]", "{1: 0, 3: 6}", 8, "no amount for year 2"),
        ("[0, 0, 6]", "{1-3: 0, 3: 6}", 8, "3"),
        ("[0, 0, 6]", "[0, null, 6]", 8, "missing"),
        ("[0, 0, 6]", "{file: absent.csv}", 8, "absent.csv"),
        ("[0, 0, 6]", "[0, 0, 6000]", 8, "per: face"),
        ("premiums: 20", "premiums: 0", 7, "every premium is zero"),
        ("premiums: 20", "premiums: 20\nextended_term: {years: 1, days: 2330}", 8, "too many days"),
        ("issue_age: 35", "issue_age: 100", 6, "covers ages 0 to 99"),
        ("issue_age: 35", "issue_age: 0-999999999", 6, "issue_age"),
        ("1995-07-01", "1995-02-30", 4, "date"),
        ("ME", "TX", 3, "the rules cover AK, AR, CN, ID, ME, NAIC"),
        ("premiums: 20", "premiums: 20\npremium_to_age: 30", 8, "not past issue age 35"),
        (
            "premiums: 20",
            "premiums: 20\ncontinued: {as: extended_term, at: 8, cash_values: 1}\nchanges: [{at: 10}]",
            8,
            "lapsed",
        ),
    ],
)
def test_spec(old, new, line, cause, tmp_path, run):
    path = tmp_path / "spec.yaml"
    path.write_text(GOOD.replace(old, new))
    status, out, error = run("check", path)
    assert (status, out) == (2, "")
    assert error.startswith(f"{path}:{line}: error:") and cause in error


@pytest.mark.parametrize(
    ("rows", "place", "cause"),
    [
        ("year,value\n1,0\n2,\n", "values.csv:3", "missing"),
        ("year,value\n1,0\n2,-4\n", "values.csv:3", "negative"),
        ("year,value\n1,0\n2,n/a\n", "values.csv:3", "n/a"),
        ("year,value\n1,0\n1,5\n", "values.csv:3", "line 2"),
        ("year,value\n1,0\n2,1,234.50\n", "values.csv:3", "more fields"),
        ("sx,year,value\nmale,1,0\n", "values.csv:1", "sex"),
        ("issue_age,year,value\n36,1,0\n", "spec.yaml:8", "age 35"),
    ],
)
def test_schedule_file(rows, place, cause, tmp_path, run):
    (tmp_path / "values.csv").write_text(rows)
    (tmp_path / "spec.yaml").write_text(GOOD.replace("[0, 0, 6]", "{file: values.csv}"))
    status, _, error = run("check", tmp_path / "spec.yaml")
    assert status == 2 and f"{place}: error" in error and cause in error.partition("error")[2]


@pytest.mark.parametrize(
    "content",
    [
        b"\xef\xbb\xbfyear,value\r\n1,0\r\n2,1.5\r\n",
        "year\tvalue\n1\t0\n2\t1.5\n".encode("utf-16"),
        "Valeurs de rachat, été\n\nYear;Value\n1;0\n\n2;1,5\n".encode("cp1252"),
    ],
)
def test_files_as_spreadsheets_save_them(content, tmp_path):
    (tmp_path / "values.csv").write_bytes(content)
    assert column(spec(cash_values={"file": str(tmp_path / "values.csv")}), "cash_value")[:2] == [0, 1.5]


def test_python_arguments():
    product = spec(issue_age=np.int64(35), cash_values=np.array([0, 0, 6]))
    assert column(product, "cash_value")[2] == 6
    for call in (
        lambda: lifelex.check([product]),
        lambda: lifelex.values(product, ["year"]),
        lambda: lifelex.rates("1995"),
    ):
        with pytest.raises(lifelex.LifelexError):
            call()


def test_json_escapes(tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(spec(name="Été 🌞")))
    assert lifelex.check(tmp_path / "spec.json").findings[0].product == "Été 🌞"


@pytest.mark.parametrize("content", [b"", b"- a list", b"\x00\x01\xff", b"[" * 5000])
def test_no_spec_at_all(content, tmp_path, run):
    (tmp_path / "spec.yaml").write_bytes(content)
    status, _, error = run("check", tmp_path / "spec.yaml")
    assert status == 2 and error.startswith(str(tmp_path / "spec.yaml"))


ANYTHING = st.recursive(
    st.booleans() | st.integers(-2, 200) | st.floats() | st.sampled_from(["none", "5%", "1-3", "term", ""]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["file", "at", "kind", "table", "years", "1+", 1]), inner, max_size=3
        )
    ),
    max_leaves=4,
)


@settings(max_examples=300)
@given(st.sampled_from(list(Spec.model_fields)), ANYTHING)
def test_any_value_gives_a_report_or_a_clear_error(key, value):
    try:
        assert lifelex.check(spec(**{key: value})).findings
    except lifelex.LifelexError as problem:
        assert "error: " in str(problem)
