"""Specs and shorthands that the tests share."""

import base64
import io
import json
from pathlib import Path

import openpyxl

import lifelex

ROOT = Path(__file__).parents[1]
PRODUCTS = ROOT / "products"
HOSTILE_NAMES = ["<script>alert(1)</script>", "=1+1", '#read("x")']
CLOSE = {"abs": 1e-8, "rel": 0}

WHOLE_LIFE = {
    "name": "Whole life",
    "plan": "whole_life",
    "jurisdiction": "ME",
    "issue_date": "1995-07-01",
    "sex": "male",
    "issue_age": 35,
    "premiums": 20,
    "nonforfeiture": {"table": "1980 CSO", "interest": "5%"},
}


def spec(basis=None, **keys):
    """Whole life, male 35, 1980 CSO at 5%, with some keys changed. None removes a key."""
    merged = WHOLE_LIFE | {"nonforfeiture": WHOLE_LIFE["nonforfeiture"] | (basis or {})} | keys
    return {key: value for key, value in merged.items() if value is not None}


def valued(basis=None, **keys):
    """Term to 95, male nonsmoker 35, in Arkansas in 2002, valued on the 1980 CSO at 4.5%."""
    term = {"plan": "term", "jurisdiction": "AR", "issue_date": "2002-01-01", "risk_class": "nonsmoker"}
    term |= {"coverage_to_age": 95, "cash_values": "none", "nonforfeiture": None}
    valuation = {"table": "soa:44", "interest": "4.5%"} | (basis or {})
    return spec(**term | {"valuation": valuation} | keys)


def workbook(sheets):
    """The bytes of an xlsx file, from the rows of each sheet."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def upload(product):
    """The body of a request to the workbench."""
    return {"spec": "a.json", "files": {"a.json": base64.b64encode(json.dumps(product).encode()).decode()}}


def finding(product, rule):
    return next((each for each in lifelex.check(product).findings if each.rule == rule), None)


def column(product, name):
    return lifelex.values(product, name)[name].tolist()


def failing_years(found):
    return sorted({violation["year"] for violation in found.violations})
