"""The docs name what exists, and their figures are the product's."""

import re

import pytest

import academy
from lifelex.law.library import Library
from lifelex.product.product import load_product
from lifelex.product.spec import basis, economy, experience, model, modelled, universal_life, with_profits
from specs import ROOT, spec

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_clause_table_and_the_provisions_of_maine_match():
    table = (ROOT / "docs/coverage.md").read_text().split("## Clause by clause")[1].split("\n## ")[0]
    named = {
        name for row in table.splitlines() if "|" in row for name in re.findall("`(.+?)`", row.split("|")[2])
    }
    (law,) = Library().laws_of(load_product(spec()))
    assert named - {"applies when", "deaths", "arkansas_regulation_date"} == {
        each.key
        for each in law.provisions
        if not each.listings
        and not re.search(
            "profit[/._]|/modelled/|/scale_", each.span.source.path.removeprefix(str(ROOT)) + each.name
        )
    }


def test_every_key_of_a_spec_is_documented():
    page = "".join(each.read_text() for each in PAGES)
    parts = [
        each
        for each in (
            vars(basis)
            | vars(model)
            | vars(experience)
            | vars(with_profits)
            | vars(universal_life)
            | vars(modelled)
            | vars(economy)
        ).values()
        if isinstance(each, type) and issubclass(each, model.Part)
    ]
    keys = {field.alias or name for part in parts for name, field in part.model_fields.items()}
    assert [key for key in keys if not re.search(f"`{key}[`:]", page)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [each for each in targets if not (page.parent / each).exists()] == []


def test_the_academys_exhibits_have_our_figures():
    sections = dict(re.findall(r"(?s)### (.+?)\n\n(.*?)(?:\n\n|\Z)", (ROOT / "docs/academy.md").read_text()))
    for title, rows in academy.ours().items():
        written = dict(re.findall(r"\| (.+?) \| ours \| (.+) \|", sections.pop(title)))
        for key, figures in rows.items():
            for text, figure in zip(written.pop(str(key)).split(" | "), figures, strict=True):
                margin = 0.51 * 10 ** -len(text.partition(".")[2])
                assert float(text.replace(",", "")) == pytest.approx(figure, abs=margin), (title, key)
        assert not written
    assert not sections
