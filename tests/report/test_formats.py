"""The memorandum, JUnit, `init`, and users' text in every format."""

import io
import json
import os
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import openpyxl
import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifelex
from lifelex.commands.starting import KINDS
from lifelex.files.document import parse_document
from lifelex.files.spec_text import as_yaml
from specs import HOSTILE_NAMES, PRODUCTS, spec


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages).split())


def test_memorandum():
    report = lifelex.check(spec(issue_age="34-36", cash_values=[0, 0, 5]))
    content = report.render("pdf")
    text = text_of(content)
    parts = [
        "Product",
        "Bases",
        "Formulas",
        "Sample calculation: male composite age 35",
        "Results for all ages",
    ]
    for part in [
        *parts,
        "Open points",
        "Certification",
        "Draft, unsigned",
        "12.07",
        "231.63",
        "composite age 36",
    ]:
        assert part in text
    assert content == report.render("pdf")


def test_junit_stops_a_pipeline_on_what_is_undecided(run):
    specs = [
        PRODUCTS / name
        for name in ("failing/whole-life.yaml", "specimen-whole-life.yaml", "passing/level-term.yaml")
    ]
    status, out, _ = run("check", *specs, "--format", "junit")
    suites = ElementTree.fromstring(out)
    assert status == 1 and [(each.get("failures"), each.get("errors")) for each in suites] == [
        ("1", "0"),
        ("0", "8"),
        ("0", "0"),
    ]
    assert suites[2].get("skipped") == suites[2].get("tests")


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_a_name_stays_text(name):
    report = lifelex.check(spec(name=name, cash_values=[0, 0, 1]))
    assert name in report.to_text() and json.loads(report.to_json())["findings"][0]["product"] == name
    assert name in text_of(report.render("pdf"))
    assert ElementTree.fromstring(report.render("junit"))[0].get("name") == f"{name} (ME)"
    book = openpyxl.load_workbook(io.BytesIO(report.render("xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if name in str(cell.value)]
    assert len(cells) > 10 and {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize(
    "name", ["passing/level-term", "passing/twenty-pay-life", "reserves/deferred-annuity"]
)
def test_the_ending_picks_the_format(name, tmp_path, run):
    for ending, start in {"html": b"<!doctype", "pdf": b"%PDF", "xlsx": b"PK", "xml": b"<?xml"}.items():
        status = run("check", PRODUCTS / f"{name}.yaml", "-o", tmp_path / f"report.{ending}")[0]
        assert status == (3 if "annuity" in name else 0)
        assert (tmp_path / f"report.{ending}").read_bytes().startswith(start)
    assert run("check", PRODUCTS / f"{name}.yaml", "--format", "pdf")[0] == 2


@pytest.mark.parametrize("format", ["html", "pdf", "xlsx", "junit"])
def test_a_spec_with_almost_nothing_in_it(format):
    assert len(lifelex.check(spec(premiums=None, nonforfeiture=None)).render(format)) > 1000


@pytest.mark.parametrize("kind", KINDS)
def test_init_writes_a_spec_that_passes(kind, tmp_path, run):
    path = tmp_path / "mine.yaml"
    assert run("init", kind, "-o", path)[0] == 0
    open_points = {
        each.rule for each in lifelex.check(path).findings if each.status not in ("pass", "exempt")
    }
    assert open_points == ({"deferred_annuity_values"} if kind == "annuity" else set())
    first, *rest = path.read_text().splitlines()
    assert "properties" in json.loads((tmp_path / first.partition("$schema=")[2]).read_text())
    assert sum(line.startswith("#") for line in rest) >= 8
    assert run("init", kind, "-o", path)[0] == 2


def test_shell_completion(tmp_path, run):
    assert "lifelex" in run("completion", "bash")[1]
    asked = {
        "_ARGCOMPLETE": "1",
        "COMP_LINE": "lifelex ex",
        "COMP_POINT": "10",
        "_ARGCOMPLETE_STDOUT_FILENAME": str(tmp_path / "out"),
    }
    subprocess.run([sys.executable, "-m", "lifelex"], env=os.environ | asked, check=True)
    assert (tmp_path / "out").read_text().strip() == "explain"


LEAVES = (
    st.booleans()
    | st.integers(0, 999)
    | st.floats(0, 1e6)
    | st.text(max_size=6)
    | st.sampled_from(["no", "1", "5%"])
)
KEYS = st.sampled_from(["file", "name", "1-3", "21+", "7"])


@given(
    st.dictionaries(
        KEYS, st.recursive(LEAVES, lambda x: st.lists(x, max_size=2) | st.dictionaries(KEYS, x)), min_size=1
    )
)
def test_a_spec_that_is_written_reads_back_the_same(data):
    assert parse_document(as_yaml(data), "spec").data == data
