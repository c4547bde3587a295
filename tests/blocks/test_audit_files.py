"""The files that an audit reads and writes."""

import csv
import datetime
import errno
import io
import os
import subprocess
import sys

import openpyxl
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifelex
from lifelex.blocks.inforce import source
from lifelex.report.blocks import audit_csv
from specs import HOSTILE_NAMES, PRODUCTS, workbook

PLANS = PRODUCTS / "in-force/plans"
CLEAN = (PRODUCTS / "in-force/policies.csv").read_text()
HEADER, *ROWS = csv.reader(CLEAN.splitlines())
STATUSES = ["pass"] * 3 + ["fail", "pass", "needs_input"] + ["pass"] * 3 + ["fail"]
WHERE = ["--plans", PLANS, "--valuation-date", "2025-12-31"]


def saved(rows, header=HEADER, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([header, *rows])
    return text.getvalue()


def changed(change, *columns):
    return [[change(each) if at in columns and each else each for at, each in enumerate(row)] for row in ROWS]


def dated(pattern):
    return changed(lambda text: datetime.date.fromisoformat(text).strftime(pattern), 2)


def typed():
    kinds = [str, str, datetime.date.fromisoformat, int, str, str, float, float, float]
    return [[kind(each) if each else None for kind, each in zip(kinds, row, strict=True)] for row in ROWS]


def european(text):
    return f"{float(text):,.2f}".translate(str.maketrans(",.", ".,"))


USUAL = [
    "Policy Number",
    "Plan Code",
    "Issue Date",
    "Issue Age",
    "Gender",
    "Smoker",
    "Face",
    "Cash Value",
    "Stat Reserve",
]
FORMS = {
    "usual headings": saved(ROWS, USUAL),
    "title and total": "In force at year end\n\n" + CLEAN + "\nTotal,,,,,,2240000,,\n",
    "US dates": saved(dated("%m/%d/%Y")),
    "short dates": saved(dated("%d-%b-%y")),
    "dollars": saved(changed(lambda text: f"${float(text):,.2f}", 6, 7, 8)),
    "European": saved(changed(european, 6, 7, 8), delimiter=";").encode("cp1252"),
    "UTF-16": saved(ROWS, delimiter="\t").encode("utf-16"),
    "SAS dates": saved(dated("%d%b%Y:00:00:00")),
    "thousands": saved(
        changed(lambda text: float(text) / 1000, 6), [*HEADER[:6], "Face ($000)", *HEADER[7:]]
    ),
    "class and smoker": saved(
        [[*row[:5], "Standard", *row[6:], row[5]] for row in ROWS], [*HEADER, "Tobacco"]
    ),
    "a rule and a trailer": saved([["---"] * 9, *ROWS, ["", "WL Total"], ["TRL", 10]], delimiter="|"),
    "joined files": CLEAN.replace("000104", ",".join(USUAL) + "\n000104"),
    "all quoted": saved(ROWS, quoting=csv.QUOTE_ALL),
    "workbook": workbook({"Notes": [["Extract"]], "A": [HEADER, *typed()[:4]], "B": [USUAL, *typed()[4:]]}),
    "Parquet": pandas.DataFrame(typed(), columns=HEADER).to_parquet(),
}


@pytest.fixture
def extract(tmp_path):
    def extract(content):
        (tmp_path / "extract").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "extract"

    return extract


def audit(path, **options):
    return lifelex.audit(path, PLANS, "2025-12-31", **options)


@pytest.fixture(scope="module")
def clean():
    found = audit(PRODUCTS / "in-force/policies.csv").policies()
    assert found.status.tolist() == STATUSES and found.policy_id[0] == "000101"
    return found


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_results(form, extract, clean):
    pandas.testing.assert_frame_equal(audit(extract(FORMS[form])).policies(), clean)


def test_batches_change_nothing(extract, clean, monkeypatch):
    monkeypatch.setattr(source, "_BATCH_CHARACTERS", 120)
    found = audit(extract(saved([*dated("%d/%m/%Y"), dated("%d/%m/%Y")[0]]))).policies()
    pandas.testing.assert_frame_equal(found[:-1], clean)
    assert found.reason[10] == "line 12: this policy is also on line 2"


def test_a_date_that_nothing_settles(extract, run, clean):
    path = extract(saved(dated("%d/%m/%Y")[2:3]))
    status, out, error = run("audit", path, *WHERE)
    assert (status, out) == (2, "") and "extract:2:" in error and "--date-order day_first" in error
    assert audit(path, date_order="day_first").policies().minimum_reserve[0] == clean.minimum_reserve[2]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("000102", "", "policy number is missing"),
        ("000102", "000101", "also on line 2"),
        ("WL", "UL", "no spec for the plan `UL`"),
        ("1992-12-31", "1992-02-30", "not a date"),
        ("1992-12-31", "2026-01-01", "after the valuation date"),
        (",28,", ",28.5,", "not a whole number"),
        (",28,", ",70,", "age 70"),
        (",F,", ",X,", "`X` is not one of male, female"),
        ("100000", "0", "face amount"),
        ("100000", "100,000", "more fields"),
        ("28400.00", "-1", "negative"),
        ("28400.00", "inf", "not a number"),
        ("28400.00", '"28400.00', "not a number"),
        ("28400.00", "2840000", "far more than the policy's benefits"),
        ("WL", "T20", "coverage ended"),
    ],
)
def test_a_bad_row_is_named_and_the_rest_go_on(old, new, cause, extract, run):
    lines = CLEAN.splitlines(keepends=True)
    lines[2] = lines[2].replace(old, new)
    status, out, error = run("audit", extract("".join(lines)), *WHERE, "--format", "csv")
    results = list(csv.DictReader(out.splitlines()))
    assert [each["status"] for each in results] == [STATUSES[0], "rejected", *STATUSES[2:]]
    assert results[1]["reason"].startswith("line 3: ") and cause in results[1]["reason"]
    assert status == 2 and "line 3" in error


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (saved([*ROWS, [*HEADER[:7], HEADER[8], HEADER[7]]]), "extract:12: .*other columns than the first"),
        (workbook({"A": [HEADER, *typed()[:4]], "B": typed()[4:]}), "sheet `B`, row 1: .*no header"),
        (saved(ROWS, [*HEADER[:8], "Reserve (GAAP)"]), "columns: {reserve_held: Reserve"),
        (saved([[*ROWS[1][:6], "100.000", 28400, 29300]], delimiter="\t"), "could be 100 or 100000"),
        (saved(ROWS, [*HEADER, *range(5000)]), "extract:1: .*more than 1,000 columns"),
    ],
    ids=["columns swapped", "sheet without a header", "another reserve", "point", "wide"],
)
def test_an_extract_that_could_be_misread_is_refused(content, cause, extract):
    with pytest.raises(lifelex.LifelexError, match=cause):
        audit(extract(content))


def test_other_columns_reject_a_row_that_they_contradict(extract):
    rows = [
        [n, *ROWS[1][1:], *each]
        for n, each in enumerate([("N", "", ""), ("Y", "", ""), ("N", "2024-12-31", "")])
    ]
    report = audit(extract(saved(rows, [*HEADER, "Smoker", "As Of", "Agent"])))
    assert report.policies().status.tolist() == ["pass", "rejected", "rejected"]
    assert report.to_dict()["columns"]["ignored"] == ["Agent"]


def test_one_label_for_a_sex_and_a_class(extract, clean):
    path = extract(saved([[*ROWS[1][:4], 2, 2, *ROWS[1][6:]]]))
    assert (
        audit(path, labels={"2": ["female", "nonsmoker"]}).policies().minimum_reserve[0]
        == clean.minimum_reserve[1]
    )


def test_text_stays_text(extract, tmp_path, browser):
    names = [*HOSTILE_NAMES, "-007", "00012"]
    report = audit(extract(saved([[name, *ROWS[3][1:]] for name in names])))
    for ending in ("csv", "xlsx", "html"):
        report.write(tmp_path / f"out.{ending}")
    written = [row["policy_id"] for row in csv.DictReader((tmp_path / "out.csv").read_text().splitlines())]
    assert written == [names[0], "'=1+1", names[2], "'-007", "00012"]
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    for sheet in ("Policies", "Worst"):
        assert [(each.value, each.data_type) for each in book[sheet]["A"][1:]] == [(x, "s") for x in names]
    page = browser.new_page()
    page.goto((tmp_path / "out.html").as_uri())
    assert page.locator("#worst td:first-child").all_inner_texts() == names


@pytest.mark.parametrize(
    ("mishap", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space left"), 2)]
)
def test_a_broken_run_leaves_the_older_result(mishap, status, extract, tmp_path, run, monkeypatch):
    def fail(batch):
        raise mishap

    monkeypatch.setattr(audit_csv, "_lines", fail)
    (tmp_path / "results.csv").write_text("older")
    assert run("audit", extract(CLEAN), *WHERE, "-o", tmp_path / "results.csv")[0] == status
    assert (tmp_path / "results.csv").read_text() == "older"
    assert sorted(each.name for each in tmp_path.iterdir()) == ["extract", "results.csv"]


def test_the_extract_is_never_written_over(tmp_path, run):
    (tmp_path / "policies.csv").write_text(CLEAN)
    assert run("audit", tmp_path / "policies.csv", *WHERE, "-o", tmp_path / "policies.csv")[0] == 2
    assert (tmp_path / "policies.csv").read_text() == CLEAN


def test_progress_shows_on_a_terminal_alone(extract, run):
    termios = pytest.importorskip("termios")
    command = [sys.executable, "-m", "lifelex", "audit", extract(CLEAN), *WHERE]
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    assert subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal).returncode == 1
    assert "Reading the file" in os.read(screen, 10_000).decode(errors="replace")
    assert run(*command[3:])[2] == ""


@settings(max_examples=25)
@given(
    edits=st.lists(
        st.tuples(
            st.integers(0, 9),
            st.integers(1, 8),
            st.sampled_from(
                ["", '"', "0", "1e400", "1,5", "0001-01-01", "9999-12-31", "150", "WL", "M", "x y"]
            ),
        ),
        max_size=6,
    )
)
def test_every_row_is_accounted_for(edits, tmp_path_factory):
    rows = [list(row) for row in ROWS]
    for row, column, text in edits:
        rows[row][column] = text
    path = tmp_path_factory.getbasetemp() / "edited.csv"
    path.write_text("\n".join(map(",".join, [HEADER, *rows])))
    report = audit(path)
    assert report.policies().policy_id.tolist() == [row[0] for row in ROWS]
    assert report.to_dict()["totals"]["rows"] == len(ROWS)
