"""Specs as people write them; bands; terms that change with the issue date."""

import json

import jsonschema
import pytest

import lifelex
from lifelex.report.report import SCHEMA_PATH
from specs import column, finding, spec

TYPED = """\
Name: Vie entière
PLAN: Whole Life
Jurisdiction: me
Issue Date: 7/15/1995
Sex: M
Issue-Age: 35
Face Amount: $100,000
Premiums: 20
Nonforfeiture: {Table: 1980 cso, Interest: 5 %}
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_case_encoding_and_us_dates(encoding, tmp_path):
    (tmp_path / "spec.yaml").write_bytes(TYPED.replace("\n", "\r\n").encode(encoding))
    assert column(tmp_path / "spec.yaml", "adjusted_premium")[0] == pytest.approx(12.069928, abs=1e-6)
    assert lifelex.check(tmp_path / "spec.yaml").findings[0].product == "Vie entière"


def test_a_date_that_nothing_settles():
    with pytest.raises(lifelex.LifelexError, match="(?s)March 4 or April 3.*date_order: month_first"):
        lifelex.check(spec(issue_date="03/04/2005"))
    for order, day in {"month_first": "2005-03-04", "day_first": "2005-04-03"}.items():
        assert str(column(spec(issue_date="03/04/2005", date_order=order), "issue_date")[0]) == day


@pytest.fixture
def banded(tmp_path):
    (tmp_path / "values.csv").write_text('Year,"$25,000-99,999","$100,000+"\n1,0,0\n2,0,0\n3,5.78,5.70\n')
    return spec(bands={"A": 25_000, "B": 100_000}, cash_values={"file": str(tmp_path / "values.csv")})


def test_each_band_is_judged_alone(banded):
    (violation,) = finding(banded, "minimum_cash_values").violations
    assert (violation["band"], violation["year"], violation["required"]) == ("B", 3, 5.78)
    jsonschema.validate(lifelex.check(banded).to_dict(), json.loads(SCHEMA_PATH.read_text()))
    assert lifelex.values(banded, "cash_value").query("year == 3").band.tolist() == ["A", "B"]
    assert "= 5.7 " in lifelex.explain(banded, "cash_value", band="B", year=3).to_text()


@pytest.mark.parametrize("format", ["text", "html", "junit"])
def test_reports_name_the_band(format, banded):
    assert b"band B" in lifelex.check(banded).render(format)


def test_fix_keeps_the_bands_apart(banded, tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(banded))
    assert lifelex.fix(tmp_path / "spec.json", tmp_path / "fixed.yaml").status == "needs_input"
    values = lifelex.values(tmp_path / "fixed.yaml", "cash_value").query("year == 3")
    assert dict(zip(values.band, values.cash_value, strict=True)) == {"A": 5.78, "B": 5.78}


def test_rates_by_band_need_the_bands(banded):
    del banded["bands"]
    with pytest.raises(lifelex.LifelexError, match="the spec has no bands"):
        lifelex.check(banded)


def test_the_issue_date_picks_the_terms():
    eras = {"1996-01-01": {"premiums": 30}, "1997-01-01": {"nonforfeiture": {"interest": "4%"}}}
    found = [
        lifelex.values(spec(issue_date=day, by_issue_date=eras), "premium", "interest").iloc[0, -2:].tolist()
        for day in ("1995-12-31", "1996-01-01", "1997-01-01")
    ]
    assert found == [[20, 0.05], [30, 0.05], [30, 0.04]]
    with pytest.raises(lifelex.LifelexError, match="negative"):
        lifelex.check(spec(by_issue_date={"2020-01-01": {"premiums": -1}}))
