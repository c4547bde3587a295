"""The law is in the rules, and the language knows nothing of insurance."""

import re
import shutil

import pytest

import lifelex
from lifelex.errors import Place
from lifelex.files.text import Folder
from lifelex.law.library import Library
from lifelex.scenarios.outlook import Outlook
from specs import PRODUCTS, ROOT

_ENDINGS = (".py", ".lark", ".html", ".typ", ".js", ".css")
_LAW = "\n".join(each.read_text() for each in (ROOT / "rules").rglob("*.law") if "examples" not in each.parts)
_CITATION = r"§ ?[0-9]|\bModel (\w+ )?#?[0-9]{3}\b|\bVM-[0-9]|\b(Guideline|Rule|AG) [0-9]{2}|\bMRSA\b"
_INSURANCE = (
    r"(?i)\b(polic(y|ies)|premium|insur|mortalit|actuar|rider|surrender|annuit|nonforfeit|cash.value)"
)
ECONOMY = """
portfolio: {book_yield: 6%, runs_off_in: 10, bond_term: 20, spread: 0.7%}
generator: {one_year: 5%, twenty_year: 7%, count: 2}
"""
SCENARIOS = "naic/valuation_manual/vm20_test_scenarios.law"


def found(pattern, *folders):
    files = [path for each in folders for path in (ROOT / each).rglob("*") if path.suffix in _ENDINGS]
    # Its sample commands quote sections and dates, and decide nothing.
    files = [each for each in files if each != ROOT / "checker/lifelex/cli/help.py"]
    assert files
    return [
        f"{path.relative_to(ROOT)}:{number}: {line.strip()}"
        for path in files
        for number, line in enumerate(path.read_text().splitlines(), 1)
        if re.search(pattern, line)
    ]


def test_no_citations():
    assert re.search(_CITATION, _LAW)
    assert not found(_CITATION, "checker", "dsl")


def test_no_date_of_the_law():
    dates = set(re.findall(r"\b([0-9]{4})-([0-9]{2})-([0-9]{2})\b", _LAW))
    # It also serves wherever any date will do.
    dates.discard(("2000", "01", "01"))
    assert ("1989", "01", "01") in dates
    written = (f"{year}-{month}-{day}|{year}, {int(month)}, {int(day)}\\b" for year, month, day in dates)
    assert not found("|".join(written), "checker", "dsl")


def test_no_table_is_named_in_code():
    assert not found(r"""["'][0-9]{4} (CSO|CET|CSI|IA[MR]|GA[MR])["']""", "checker", "dsl")


def test_the_language_knows_nothing_of_insurance():
    assert not found(_INSURANCE, "dsl")


@pytest.fixture
def rules(tmp_path):
    return shutil.copytree(ROOT / "rules", tmp_path / "rules", ignore=shutil.ignore_patterns("examples"))


def change(rules, old, new):
    text = (rules / SCENARIOS).read_text()
    assert old in text
    (rules / SCENARIOS).write_text(text.replace(old, new))


def bond_yields(rules, folder):
    (folder / "economy.yaml").write_text(ECONOMY)
    law = Library(rules).law("NAIC", Place("jurisdiction"))
    return Outlook(Folder(folder), "economy.yaml").tests(law).bonds


def test_the_rules_shape_the_test_scenarios(rules, tmp_path):
    change(rules, "number = 1.282", "number = 0")
    change(rules, "number = 16", "number = 12")
    yields = bond_yields(rules, tmp_path)
    assert (yields == yields[:, 8:9]).all(axis=0).tolist() == [True] * 11 + [False]


@pytest.mark.parametrize(
    ("new", "cause"),
    [("number = 1.5", "a whole number"), ('number = missing("a count")', "undecided: a count")],
)
def test_a_number_of_scenarios_that_cannot_be(new, cause, rules, tmp_path):
    change(rules, "number = 16", new)
    with pytest.raises(lifelex.LifelexError, match=cause):
        bond_yields(rules, tmp_path)


def test_rules_without_the_test_scenarios_take_the_shipped_ones(rules, tmp_path):
    (rules / SCENARIOS).unlink()
    block = PRODUCTS / "modelled"
    (tmp_path / "one.csv").write_text("\n".join((block / "policies.csv").read_text().splitlines()[:2]))
    (tmp_path / "economy.yaml").write_text(ECONOMY)
    given = (tmp_path / "one.csv", block / "plans", "2025-12-31", tmp_path / "economy.yaml")
    without, shipped = (lifelex.reserve(*given, rules=each, workers=1).scenarios() for each in (rules, None))
    assert without.equals(shipped) and (without.set == "test").sum() == 16 * without.group.nunique()
