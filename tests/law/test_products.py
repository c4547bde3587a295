"""The specimen policy, and the passing and failing examples."""

import csv
import math
import re
import shutil

import pytest

import lifelex
from specs import PRODUCTS, failing_years, finding

SPECIMEN = PRODUCTS / "specimen-whole-life.yaml"
PRINTED = list(csv.DictReader(SPECIMEN.with_suffix(".csv").read_text().splitlines()))
KINDS = sorted(path.name for path in (PRODUCTS / "passing").glob("*.yaml"))


def test_specimen_lacks_only_the_text_of_its_form():
    findings = lifelex.check(SPECIMEN).findings
    assert {each.status for each in findings} == {"pass", "needs_input"}
    assert all(key.startswith("provisions.") for each in findings for key in each.missing)
    passed = {each.rule for each in findings if each.status == "pass"}
    assert passed >= {"minimum_cash_values", "reduced_paid_up", "extended_term", "cash_value_progression"}


def test_specimen_paid_up_benefits_reproduce():
    frame = lifelex.values(SPECIMEN, "minimum_paid_up", "extended_term_years", "extended_term_days")
    assert len(PRINTED) == 20
    for printed, found in zip(PRINTED, frame.itertuples(), strict=False):
        assert math.ceil(found.minimum_paid_up) * 50 == int(printed["paid_up"])
        assert found.extended_term_years == int(printed["extended_term_years"])
        assert found.extended_term_days == int(printed["extended_term_days"])


@pytest.fixture
def specimen(tmp_path):
    shutil.copy(SPECIMEN.with_suffix(".csv"), tmp_path)
    return tmp_path / shutil.copy(SPECIMEN, tmp_path)


def test_a_lowered_cash_value_fails_in_just_its_year(specimen):
    table = specimen.with_suffix(".csv")
    table.write_text(table.read_text().replace(f"\n10,{PRINTED[9]['cash_value']},", "\n10,2000.00,"))
    found = finding(specimen, "minimum_cash_values")
    assert (found.status, found.citation, failing_years(found)) == ("fail", "24-A MRSA §2530(1)", [10])
    assert found.violations[0]["actual"] == 40


def test_year_end_claims_would_fail_the_specimen(specimen):
    specimen.write_text(specimen.read_text().replace("deaths: mid_year", "deaths: end_of_year"))
    assert finding(specimen, "reduced_paid_up").status == "fail"


@pytest.mark.parametrize("name", KINDS)
def test_passing_example(name):
    assert lifelex.check(PRODUCTS / "passing" / name).exit_status == 0


@pytest.mark.parametrize("name", KINDS)
def test_failing_example_fails_under_the_section_that_it_names(name):
    path = PRODUCTS / "failing" / name
    section = re.match(r"# Fails §+([\w()-]+)", path.read_text())[1]
    failed = [each.citation for each in lifelex.check(path).findings if each.status == "fail"]
    assert any(section in citation for citation in failed)


@pytest.mark.parametrize("path", sorted((PRODUCTS / "reserves").glob("*.yaml")), ids=lambda path: path.stem)
def test_reserve_example_holds_the_minimum_unless_it_says_that_it_fails(path):
    frame = lifelex.values(path, "reserve_held", "reserve_due").dropna()
    failed = [each.citation for each in lifelex.check(path).findings if each.status == "fail"]
    if path.read_text().startswith("# Fails"):
        assert failed == ["Ark. Rule 47 §§5B, 6B"]
    else:
        assert not failed and len(frame) >= 10
        assert (frame.reserve_held - frame.reserve_due).between(-1e-6, 0.01).all()
