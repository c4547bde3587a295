"""A cell means what its user sees in it: errors, dates and formats. Text that is written stays text."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
import yaml
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import lifelex
from lifelex.files.csv_text import csv_text
from specs import PRODUCTS, column, spec, workbook

PLANS = PRODUCTS / "in-force/plans"
HEADER = "policy_id,plan,issue_date,issue_age,sex,risk_class,face_amount,cash_value,reserve_held"
POLICY = ["000101", "WL", "1990-03-15", 35, "M", "NS", 50_000, 24_750, 25_100]
# 1990-03-15 is 90 years, with 22 leap days, and 73 days after 1 January 1900, which a spreadsheet
# numbers 2. The 1904 system starts 1,462 days later.
SERIAL = 2 + 90 * 365 + 22 + 73
SERIAL_1904 = SERIAL - 1462


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="file"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return saved


@pytest.fixture
def audit(saved):
    return lambda content, **options: lifelex.audit(saved(content), PLANS, "2025-12-31", **options)


def book_with(address, value, number_format="General", rows=None, from_1904=False):
    book, content = openpyxl.Workbook(), io.BytesIO()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    for row in rows or [HEADER.split(","), POLICY]:
        book.active.append(row)
    book.active[address] = value
    book.active[address].number_format = number_format
    book.save(content)
    return content.getvalue()


def issue_years(report):
    return [each["issue_year"] for each in report.to_dict()["by_issue_year"]]


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#VALUE!"])
@pytest.mark.parametrize("address", ["A2", "C2", "H2", "I2"])
def test_an_error_cell_rejects_its_row(address, error, audit):
    found = audit(book_with(address, error)).policies()
    assert found.status.tolist() == ["rejected"] and error in found.reason[0]


def test_a_row_of_errors_is_no_footnote(audit):
    found = audit(workbook({"A": [HEADER.split(","), POLICY, ["#REF!"] * 9]}))
    assert found.policies().status.tolist() == ["pass", "rejected"]


def test_an_error_in_a_column_that_is_not_read_rejects_nothing(audit):
    rows = [[*HEADER.split(","), "Agent"], POLICY]
    assert audit(book_with("J2", "#N/A", rows=rows)).policies().status.tolist() == ["pass"]


@pytest.mark.parametrize(
    ("address", "rows"), [("B3", [["Year", "Rate"], [1, 5], [2]]), ("A3", [["Year", "Rate"], [1, 5]])]
)
def test_an_error_in_a_tables_last_row_does_not_cut_it_short(address, rows, saved):
    values = {"file": str(saved(book_with(address, "#REF!", rows=rows)))}
    with pytest.raises(lifelex.LifelexError, match=f"row 3, column {address[0]}.*#REF!"):
        lifelex.check(spec(cash_values=values))


def test_a_formula_that_ends_in_an_error(audit):
    plain, packed = zipfile.ZipFile(io.BytesIO(book_with("I2", "#REF!"))), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in plain.namelist():
            archive.writestr(name, plain.read(name).replace(b"<v>#REF!", b"<f>Z9*2</f><v>#REF!"))
    assert "`#REF!` is not a number" in audit(packed.getvalue()).policies().reason[0]


@pytest.mark.parametrize(
    ("value", "number_format", "from_1904"),
    [
        (SERIAL, "General", False),
        (SERIAL_1904, "General", True),
        (SERIAL_1904, "mm/dd/yyyy", True),
        (datetime.date(1990, 3, 15), "yyyy-mm-dd", True),
    ],
)
def test_days_count_from_the_workbooks_own_epoch(value, number_format, from_1904, audit):
    found = audit(book_with("C2", value, number_format, from_1904=from_1904))
    assert issue_years(found) == [1990] and found.policies().status.tolist() == ["pass"]


@pytest.mark.parametrize("code", ["#,##0.00_%", "0.00_%_);(0.00)_%", '0.00"%"', "0.00\\%", "0*%"])
def test_a_percent_sign_that_only_pads_or_decorates(code, audit, saved):
    assert audit(book_with("H2", 24_750, code)).policies().status.tolist() == ["pass"]
    values = {"file": str(saved(book_with("B2", 12.5, code, [["Year", "Rate"], [1]])))}
    assert column(spec(cash_values=values), "cash_value")[0] == 12.5


def test_a_true_percentage_is_no_amount(audit):
    assert "`50%` is a percentage" in audit(book_with("H2", 0.5, "0.0%_)")).policies().reason[0]


def dated(*dates):
    return HEADER + "".join(f"\n{n},WL,{each},35,M,NS,50000,," for n, each in enumerate(dates))


@pytest.mark.parametrize(
    ("dates", "options", "years"),
    [
        (("31590", "123192"), {}, [1990, 1992]),
        (("031590", "123192"), {}, [1990, 1992]),
        (("50390", "311292"), {}, [1990, 1992]),
        ((SERIAL, SERIAL + 365), {}, [1990, 1991]),
        (("80194", "91595"), {"date_order": "month_first"}, [1994, 1995]),
    ],
    ids=["a lost zero", "MMDDYY", "DDMMYY", "counts of days", "every zero lost"],
)
def test_dates_of_bare_digits(dates, options, years, audit):
    assert issue_years(audit(dated(*dates), **options)) == years


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (("80194", "91595"), "could be MMDDYY without its zero"),
        (("100203", "110405"), "could have its year first or last"),
        (("32947", "900315", "921231"), "neither MMDDYY nor DDMMYY"),
    ],
)
def test_dates_of_bare_digits_that_nothing_settles(dates, cause, audit):
    with pytest.raises(lifelex.LifelexError, match=cause):
        audit(dated(*dates))


def written(saved, text):
    return saved(yaml.safe_dump(spec(issue_age=None)) + text, "spec.yaml")


@pytest.mark.parametrize(
    "values", ["[0,00, 10,50, 22,45]", "[0,00,10,06]", "[0, 10,5, 22]", "[950, 1,000]", "\n- 10,50", "10,5"]
)
def test_a_decimal_comma_in_a_list_is_refused(values, saved, run):
    status, _, error = run("check", written(saved, f"issue_age: 35\ncash_values: {values}"))
    assert status == 2 and "cash_values" in error and "could be a decimal comma" in error


@pytest.mark.parametrize("values", ["[0,10,22]", "[0, 10, 22]", "[0.0,10.0, 22.0]", "[0,10,22,\n 30,40,50]"])
def test_commas_that_only_part_a_lists_items(values, saved):
    found = lifelex.values(written(saved, f"issue_age: [25,35, 45]\ncash_values: {values}"), "cash_value")
    assert found.cash_value[:3].tolist() == [0, 10, 22]
    assert sorted(set(found.issue_age)) == [25, 35, 45]


def test_text_that_starts_like_a_formula_gets_an_apostrophe():
    rows = [["=1+1", "+1", "-A", "@x", " =1", "\t1", "a=1", -1.5, "a\rb"]]
    assert csv_text(rows) == "'=1+1,'+1,'-A,'@x,' =1,'\t1,a=1,-1.5,\"a\rb\"\n"


BANDED = {"bands": {"=2+2": 1000, "-big": 50_000}, "cash_values": [0, 0, 1]}


def test_values_keep_a_bands_name_as_text(saved, run):
    path = saved(yaml.safe_dump(spec(**BANDED), sort_keys=False), "s.yaml")
    rows = csv.DictReader(run("values", path, "minimum_cash_value", "--format", "csv")[1].splitlines())
    assert {each["band"] for each in rows} == {"'=2+2", "'-big"}


def test_a_fixed_table_keeps_it_as_text_and_is_read_back(saved, run, tmp_path):
    run("fix", saved(yaml.safe_dump(spec(**BANDED), sort_keys=False), "s.yaml"))
    rows = csv.DictReader((tmp_path / "s-fixed.csv").read_text().splitlines())
    assert {each["band"] for each in rows} == {"'=2+2", "'-big"}
    assert set(lifelex.values(tmp_path / "s-fixed.yaml", "cash_value").band) == {"=2+2", "-big"}


def test_a_what_if_run_keeps_its_variants_as_text(run):
    arguments = ["--vary", "name==1+1,plain", "--format", "csv"]
    rows = csv.DictReader(run("profit", PRODUCTS / "profit-twenty-pay.yaml", *arguments)[1].splitlines())
    assert [each["name"] for each in rows] == ["'=1+1", "plain"]
