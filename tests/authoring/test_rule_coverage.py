"""`rules coverage`, on rules small enough to count by hand."""

import json
import shutil

import pytest

from lifelex.authoring.examples.coverage import measure
from lifelex.authoring.examples.mutation import caught_of
from lifelex.authoring.examples.trials import trials_of
from lifelex.errors import Place
from lifelex.law.library import Library
from lifelex_dsl.tools.mutants import mutants_of
from specs import ROOT

RULES = """jurisdiction ZZ "Nowhere"
provision ages version old cite "§1" for issue_date before 1990-01-01 note "Any age."
  oldest: age = age 99
provision ages version new cite "§1" for issue_date from 1990-01-01 note "A limit."
  oldest: age = if sex is "male" then age 60 else age 65
  require issue_age <= oldest else "Too old"
  show oldest + 1 year as "first age refused" where true
case base \"""{plan: whole_life, jurisdiction: ZZ, issue_date: 1995-07-01, sex: male, issue_age: 35}\"""
example "young" given base expect finding ages is pass
"""
MORE = """
example "limit" given base \"""{issue_age: 60, issue_date: 1990-01-01}\""" expect finding ages is pass
example "over it" given base with (issue_age = age 61) expect finding ages is fail
example "a woman" given base \"""sex: female\"""
  expect finding ages shows "first age refused" = age 66
example "earlier" given base \"""issue_date: 1989-12-31\""" expect oldest = age 99
"""


@pytest.fixture
def coverage(run, tmp_path):
    def coverage(text, *options):
        (tmp_path / "zz.law").write_text(text, encoding="utf-8")
        status, output, error = run("rules", "coverage", "--rules", tmp_path, "--format", "json", *options)
        found = json.loads(output)
        totals = {key: (each["tested"], each["all"]) for key, each in found["totals"].items()}
        return status, totals, [(each["line"], each["lack"]) for each in found["items"] if each["lack"]]

    return coverage


def test_what_one_example_leaves_untested(coverage):
    status, totals, gaps = coverage(RULES, "--strict")
    assert (status, totals) == (1, {"versions": (1, 2), "branches": (1, 2), "requirements": (0, 1)})
    assert gaps == [
        (2, "no example reaches `ages.old`"),
        (5, '`sex is "male"` is never false'),
        (6, 'never seen to fail: "Too old"'),
    ]
    status, totals, gaps = coverage(RULES, "--fail-under", 1)
    assert (status, totals["mutants"]) == (1, (0, 11))
    assert {
        (4, "no example notices `1990-01-01` to `1990-01-02`"),
        (6, "no example notices `<=` to `<`"),
    } < set(gaps)


@pytest.mark.parametrize("workers", [1, 2])
def test_examples_at_the_bounds_catch_every_mutant(coverage, workers):
    status, totals, gaps = coverage(RULES + MORE, "--strict", "--fail-under", 100, "--workers", workers)
    assert (status, totals["mutants"], gaps) == (0, (11, 11), [])


def test_a_failure_counts_only_where_an_example_states_the_finding(coverage):
    unstated = 'example "old" given base """issue_age: 70""" expect oldest = age 60'
    assert coverage(RULES + unstated)[1]["requirements"] == (0, 1)


def test_a_referral_is_counted_apart(coverage):
    rule = 'provision odd cite "§2" note "Ask." require issue_age < age 40 or review("old") else "Odd"\n'
    young = 'example "young" given base expect finding odd is pass\n'
    old = 'example "old" given base """issue_age: 40""" expect finding odd is needs_review'
    assert (10, 'never seen to refer: "Odd"') in coverage(RULES + rule + young)[2]
    assert coverage(RULES + rule + young + old)[1]["referrals"] == (1, 1)


def test_examples_that_do_not_hold_measure_nothing(run, tmp_path):
    (tmp_path / "zz.law").write_text(RULES.replace("is pass", "is fail"), encoding="utf-8")
    status, output, _ = run("rules", "coverage", "--rules", tmp_path, "--mutate")
    assert status == 1 and "found pass" in output and "mutants" not in output


@pytest.mark.parametrize(
    ("expectation", "status", "said"),
    [
        ('shows "first age refused" = age 61', 0, "0 failed"),
        ('shows "first age refused" = age 60', 1, "found 61"),
        ('shows no "first age refused"', 1, "it is shown"),
        ('shows "first age refused" in year 2 = age 61', 2, "the year does not fit"),
        ('shows "first age" = age 61', 2, "did you mean `first age refused`"),
    ],
)
def test_an_expected_figure(run, tmp_path, expectation, status, said):
    (tmp_path / "zz.law").write_text(f"{RULES} expect finding ages {expectation}", encoding="utf-8")
    found, output, error = run("rules", "test", "--rules", tmp_path)
    assert found == status and said in output + error


def test_mutants_are_caught_as_edits_of_the_file_would_be(run, tmp_path):
    """The run shares work between mutants. Here each is written to disk and tested from nothing."""
    rules = shutil.copytree(
        ROOT / "rules", tmp_path / "rules", ignore=shutil.ignore_patterns("examples", "ar")
    )
    (rules / "cases.law").write_text((ROOT / "rules/shared/examples/cases.law").read_text())
    text = (ROOT / "rules/naic/nonforfeiture/examples/03_cash_values.law").read_text()
    # The examples from this comment on need no case but those.
    text = text[text.index("# §§2530 and 2532-A") :].replace("[ME, AR, NAIC]", "ME")
    (rules / "03_cash_values.law").write_text(text)
    library, path = Library(rules, examples=True), rules / "naic/nonforfeiture/05c_adjusted_premiums.law"
    (file,), text = library.files_in([path]), path.read_text()
    plain = [
        each
        for each in mutants_of(file, library.law("ME", Place("")).types)
        if each.change.startswith(f"`{each.span.text}` to")
    ]
    mutants = plain[::6]
    caught = list(caught_of(mutants, measure(trials_of(library)).runs, 1))
    edited = []
    for each in mutants:
        path.write_text(text[: each.span.start] + each.change.split("`")[3] + text[each.span.end :])
        edited.append(run("rules", "test", "--rules", rules)[0] != 0)
    assert caught == edited and set(caught) == {True, False}
