"""A table gives the same rates however it is laid out and saved, or says what is wrong and where."""

import datetime
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifelex
from lifelex.product.product import load_product
from specs import column, spec, workbook

AGES, YEARS = (30, 35), range(1, 13)
GROUPS = {"Male NS": 0, "Male SM": 100, "Female NS": 200, "Female SM": 300}
CELLS = {"sex": ["male", "female"], "risk_class": ["nonsmoker", "smoker"], "issue_age": list(AGES)}
TERM = {"plan": "term", "coverage_years": len(YEARS), **CELLS}


def rate(group, age, year):
    return GROUPS[group] + age + year / 100


EXPECTED = [rate(group, age, year) for group in GROUPS for age in AGES for year in YEARS]


def text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def long(header=("sex", "risk_class", "issue_age", "year", "value"), shown=str):
    rows = [(*g.split(), a, y, shown(rate(g, a, y))) for g in GROUPS for a in AGES for y in YEARS]
    return [header, *rows]


def ages_down(group, corner="Issue Age"):
    return [[corner, *YEARS], *([age, *(rate(group, age, year) for year in YEARS)] for age in AGES)]


def ages_across(group, corner="Duration"):
    return [[corner, *AGES], *([year, *(rate(group, age, year) for age in AGES)] for year in YEARS)]


def ten_to_a_row(group):
    rows = [
        [age, start, *(rate(group, age, year) for year in YEARS[start - 1 : start + 9])]
        for age in AGES
        for start in (1, 11)
    ]
    return [["Issue Age", "Duration", *range(1, 11)], *rows]


def running_on(group):
    return [[row[0] if row[1] != 11 else "", *row[2:]] for row in ten_to_a_row(group)]


def by_group():
    return [[age, year, *(rate(group, age, year) for group in GROUPS)] for age in AGES for year in YEARS]


def sheets(layout):
    return workbook({"Notes": [["Rates as filed"]]} | {group: layout(group) for group in GROUPS})


FORMS = {
    "long": text(long()),
    "usual headings": text(long(("Gender", "Tobacco", "Issue Age", "Duration", "Premium per $1000"))),
    "usual labels": text(long()).replace("Male", "M").replace("NS", "Non-Tobacco").replace("SM", "Tobacco"),
    "title and footnote": "Rates, as filed\n\n" + text(long()) + "\n* Guaranteed for 12 years\n",
    "tabs in UTF-16": text(long(), "\t").replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": ("Tarif révisé\n" + text(long(), ";").replace(".", ",")).encode("cp1252"),
    "dollars": text(long(shown='"${:,.2f}"'.format)),
    "long in a workbook": workbook({"Sheet1": long()}),
    "ages down": sheets(ages_down),
    "ages across": sheets(ages_across),
    "both axes in the corner": sheets(lambda group: ages_across(group, "Year \\ Age")),
    "ten to a row": sheets(ten_to_a_row),
    "rows that run on": sheets(running_on),
    "a title for each group": "".join(f"{group}\n{text(ages_down(group))}\n" for group in GROUPS),
    "a column for each group": text([["Issue Age", "Year", *GROUPS], *by_group()]),
    "classes in the row below": "Issue Age,Year,Male,,Female,\n,,NS,SM,NS,SM\n" + text(by_group()),
    "split headings": "Issue,Policy,Male,Male,Female,Female\nAge,Year,NS,SM,NS,SM\n" + text(by_group()),
    "labels only where they change": text(
        [long()[0], *(row if row[3] == 1 else ("", "", "", *row[3:]) for row in long()[1:])]
    ),
    "a class and a tobacco column": text(
        [
            ("Class", "Sex", "Tobacco", "Issue Age", "Year", "Rate"),
            *(("Standard", *row) for row in long()[1:]),
        ]
    ),
    "a sheet for each age": workbook(
        {f"Age {age}": [["Year", *GROUPS], *(row[1:] for row in by_group() if row[0] == age)] for age in AGES}
    ),
    "sexes in the row above": ",,Male,,Female,\nIssue Age,Year,NS,SM,NS,SM\n" + text(by_group()),
}


@pytest.fixture
def premiums(tmp_path):
    def read(content, keys=TERM, **options):
        (tmp_path / "rates").write_bytes(content if isinstance(content, bytes) else content.encode())
        return column(spec(**keys, premiums={"file": str(tmp_path / "rates"), **options}), "premium")

    return read


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rates(form, premiums):
    assert premiums(FORMS[form]) == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("content", "hint", "options"),
    [
        (sheets(lambda group: ages_across(group, "")), "across: issue_age", {"across": "issue_age"}),
        (text(long()).replace("issue_age", "x"), "columns", {"columns": {"issue_age": "x"}}),
        (text(long()).replace("NS", "Std"), "labels: {Std:", {"labels": {"Std": "nonsmoker"}}),
        (text(long(shown="{:.3f}".format), "\t").replace(".", ","), "decimal: comma", {"decimal": "comma"}),
        (text([long()[0], *((*r[:3], r[3] - 1, r[4]) for r in long()[1:])]), "first_year", {"first_year": 0}),
        (workbook({"Filed": long(), "Draft": long()}), "sheet: NAME", {"sheet": "filed"}),
    ],
    ids=["across", "columns", "labels", "decimal", "first_year", "sheet"],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(content, hint, options, premiums):
    with pytest.raises(lifelex.LifelexError, match=hint):
        premiums(content)
    assert premiums(content, **options) == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("D3", None, r"sheet `Male SM`, row 3, column D .*year 3, male smoker age 35 is missing"),
        ("M3", None, r"sheet `Male SM`, row 3, column M .*missing"),
        ("D3", "-", r"sheet `Male SM`, row 3, column D .*missing"),
        ("D3", "tbd", r"sheet `Male SM`, row 3, column D .*`tbd` is not a number"),
        ("D3", "#DIV/0!", r"sheet `Male SM`, row 3, column D "),
        ("D3", "=B3*2", r"sheet `Male SM`, row 3, column D .*missing"),
        ("D3", datetime.date(2024, 3, 5), r"sheet `Male SM`, row 3, column D .*not a number"),
        ("A3", 30, r"sheet `Male SM`, row 3.*same cell and year as sheet `Male SM`, row 2"),
    ],
)
def test_a_bad_rate_is_named_by_sheet_row_and_column(cell, value, message, premiums):
    book, saved = openpyxl.load_workbook(io.BytesIO(FORMS["ages down"])), io.BytesIO()
    book["Male SM"][cell] = value
    book.save(saved)
    with pytest.raises(lifelex.LifelexError, match=message):
        premiums(saved.getvalue())


def test_whole_numbers_that_run_on_are_no_header(premiums):
    content = "Issue Age,1,2,3,4,5\n35,1,2,3,4,5\n,6,7,8,9,10\n,11,12\n"
    assert premiums(content, {"plan": "term", "coverage_years": 12}) == list(YEARS)


ONE_YEAR = {"plan": "term", "coverage_years": 1, "modal_factors": {"monthly": 0.1}}


@pytest.mark.parametrize(
    ("content", "hint", "options", "expected"),
    [
        ("Year,Rate (per $100)\n1,2\n", "per: 100`", {"per": 100}, 20),
        ("Rates per $10000\nYear,Rate\n1,200\n", "per: 10000", {"per": 10_000}, 20),
        ("Year,Premium (monthly)\n1,2\n", "mode: monthly", {"mode": "monthly"}, 20),
        ("Monthly premiums\nYear,Rate\n1,2\n", "mode: monthly", {"mode": "monthly"}, 20),
        ("Year,Mode,Rate\n1,M,2\n", "mode: monthly", {"mode": "monthly"}, 20),
        ("Year,Premium (net)\n1,20\n", "column: Premium", {"column": "Premium (net)"}, 20),
        ("Year\tRate\n1\t1.250\n2\t950\n", "decimal: comma", {"decimal": "comma"}, 1250),
        (workbook({"A": [["Year", "Rate"], [1, 20]], "B": [[2, 30]]}), "no header", {"sheet": "A"}, 20),
    ],
    ids=[
        "per",
        "per in a title",
        "mode",
        "mode in a title",
        "mode column",
        "remark",
        "point",
        "run-on sheet",
    ],
)
def test_what_a_file_says_of_its_amounts_is_not_ignored(content, hint, options, expected, premiums):
    with pytest.raises(lifelex.LifelexError, match=hint):
        premiums(content, ONE_YEAR)
    assert premiums(content, ONE_YEAR, **options) == pytest.approx([expected])


@pytest.mark.parametrize(
    ("content", "meant", "other"),
    [
        ("Whole life - Male rates\nDuration,Rate\n1,20\n", {"sex": "male"}, {"sex": "female"}),
        ("Non-Smoker\nyear,value\n1,20\n", {"risk_class": "composite"}, {"risk_class": "smoker"}),
        ("Year,Age,Rate\n1,36,20\n2,37,20\n", {"issue_age": 35}, {"issue_age": 45}),
        (workbook({"Standard": [["Year", "Rate"], [1, 20]]}), {}, {"risk_class": "smoker"}),
    ],
    ids=["sex", "class", "age", "standard"],
)
def test_a_table_does_not_serve_lives_that_it_is_not_for(content, meant, other, premiums):
    assert premiums(content, ONE_YEAR | meant) == [20]
    with pytest.raises(lifelex.LifelexError, match="is not for"):
        premiums(content, ONE_YEAR | other)


@pytest.mark.parametrize("title", ["Rates from the male table", "1980 CSO Male"])
def test_a_remark_over_a_plain_file_limits_nothing(title, premiums):
    assert premiums(f"{title}\nyear,value\n1,20\n", ONE_YEAR | {"sex": "female"}) == [20]


@pytest.mark.parametrize("header", [",Band,,\nIssue Age,1,2", "Issue Age,Under 100000,100000 and over"])
def test_a_column_for_each_band(header, premiums):
    assert premiums(f"{header}\n35,3,2\n", ONE_YEAR | {"bands": [25_000, 100_000]}) == [3, 2]


@pytest.mark.parametrize(("heading", "lives"), [("1000 qx", 1000), ("q (per 1,000)", 1000), ("q (%)", 100)])
def test_mortality_by_the_thousand(heading, lives, tmp_path):
    (tmp_path / "q.csv").write_text(f'Age,"{heading}"\n35,{0.0005 * lives}\n36,{lives}\n')
    product = spec({"table": {"file": str(tmp_path / "q.csv")}}, plan="term", coverage_years=1)
    assert column(product, "net_level_premium") == pytest.approx([0.5 / 1.05])


def test_rates_by_age_alone(premiums):
    term = {"plan": "term", "coverage_years": 2, "issue_age": [30, 31]}
    assert premiums("Issue Age,Rate\n20-30,4\n31+,5\n", term) == [4, 4, 5, 5]
    assert premiums("Attained Age,Rate\n30,4\n31,5\n32,6\n", term) == [4, 5, 5, 6]
    with pytest.raises(lifelex.LifelexError, match="issue age or the attained age"):
        premiums("Age,Rate\n30,4\n31,5\n32,6\n", term)


def test_a_printed_table_for_the_face_amount(tmp_path):
    (tmp_path / "table.csv").write_text(
        "Table of values\nEnd of Policy Year,Age,Cash Value,Paid-Up\n1,36,$0.00,$0\n"
        '2,37,"$1,234.50","$5,000"\nAge 65,65,"$20,000.00","$40,000"\n'
    )
    values = {"file": str(tmp_path / "table.csv"), "column": "Cash Value", "per": "face"}
    assert column(spec(face_amount=50_000, cash_values=values), "cash_value")[:2] == pytest.approx([0, 24.69])


def test_modal_premiums_become_annual(premiums, tmp_path):
    (tmp_path / "modes.csv").write_text("Mode,Factor\nSemi-Annual,52%\nMonthly,8.75%\n")
    for factors in ({"monthly": 0.0875}, {"file": str(tmp_path / "modes.csv")}):
        keys = {"plan": "term", "coverage_years": 1, "modal_factors": factors}
        assert premiums("year,value\n1,1.75\n", keys, mode="monthly") == pytest.approx([20])
    with pytest.raises(lifelex.LifelexError, match="no quarterly factor"):
        premiums("year,value\n1,1.75\n", keys, mode="quarterly")


PIECES = st.sampled_from(
    [*',,,;\t\n\n\n"', "1", "2", "35", "0", "1.5", "1,500", "-", "21+", "1-150", "$", "%", "e9", "nan", "\0"]
    + ["year", "value", "issue_age", "Age", "sex", "band", "Male NS", "M", "Total", "attained_age", "\ufeff"]
)


def edited(original, edits):
    for position, length, piece in edits:
        position %= len(original) + 1
        original = original[:position] + piece + original[position + length :]
    return original


@settings(max_examples=400)
@given(
    form=st.sampled_from([b"", *FORMS.values()]),
    edits=st.lists(
        st.tuples(
            st.integers(0, 80) | st.integers(0, 9000),
            st.integers(0, 12),
            st.lists(PIECES, max_size=8).map("".join).map(str.encode) | st.binary(max_size=4),
        ),
        min_size=1,
        max_size=4,
    ),
)
def test_any_damage_gives_rates_or_a_clear_error(form, edits, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(edited(form if isinstance(form, bytes) else form.encode(), edits))
    try:
        product = load_product(spec(**TERM, premiums={"file": str(path)}))
    except lifelex.LifelexError as problem:
        assert "error: " in str(problem) and ("damaged" in str(problem) or "premiums" in str(problem))
    else:
        assert (product.covers[0].premiums >= 0).all()
