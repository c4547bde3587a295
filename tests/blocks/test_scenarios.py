"""The embedded generator, scenario files, and the statistics of a tail."""

import numpy as np
import pytest
import yaml
from pytest import approx

import lifelex
from lifelex.actuarial.tails import tail_average, tail_error
from lifelex.errors import Place
from lifelex.files.text import Folder
from lifelex.law.library import Library
from lifelex.scenarios.outlook import Outlook

LAW = Library().law("NAIC", Place("jurisdiction"))
PORTFOLIO = {"book_yield": "6%", "runs_off_in": 10, "bond_term": 20, "spread": "0.7%"}
# The Treasury yields of September 30, 1996, from which the Academy tested its generator.
START = {"one_year": "5.71%", "twenty_year": "7.05%"}
YIELDS = 0.03 + np.arange(16)[:, None] / 1000 + np.arange(361) / 100_000


def outlook(folder, **keys):
    (folder / "economy.yaml").write_text(yaml.safe_dump({"portfolio": PORTFOLIO} | keys))
    return Outlook(Folder(folder), "economy.yaml")


def test_the_generator_has_the_statistics_that_the_academy_published(tmp_path):
    """Appendix III, Section B, for 100 scenarios of 30 years, whose own sampling error sets the margins."""
    paths = outlook(tmp_path, generator=START | {"count": 3000}).stochastic
    long, slope = paths.bonds[1:31], (paths.short - paths.bonds)[1:31]
    for ours, published in ((long, 0.0676), (long < 0.06, 14_543 / 36_000), (slope > 0, 7_412 / 36_000)):
        assert ours.mean() == approx(published, abs=3 * ours.mean(axis=0).std() / 100**0.5)


def test_the_seed_decides_and_more_scenarios_keep_the_first(tmp_path):
    few, more, other = (
        outlook(tmp_path, generator=START | each).stochastic.bonds
        for each in ({"count": 5}, {"count": 9}, {"count": 5, "seed": 2})
    )
    assert (few == more[:, :5]).all() and (few[1:] != other[1:]).all()


def test_the_test_scenarios_go_their_ways(tmp_path):
    paths = outlook(tmp_path, generator=START).tests(LAW)
    above = np.sign((paths.bonds - paths.bonds[:, 8:9]).round(9))
    assert above[4].tolist() == [1, 1, -1, -1, 1, 1, -1, -1, 0, 1, 0, -1, 0, 0, 0, 0]
    assert above[15, 12:].tolist() == [1, 1, -1, -1]
    assert paths.short[2, 9] - paths.bonds[2, 9] > paths.short[2, 8] - paths.bonds[2, 8]


def in_rows(header="Scen,TIME,UST_1Y,UST_20Y,UST_20Y_Spot"):
    rows = (
        f"{s + 1},{m},{YIELDS[s, m]:.6f},{YIELDS[s, m] + 0.01:.6f},0.5" for m in range(361) for s in range(16)
    )
    return "\n".join([header, *rows]) + "\n"


@pytest.mark.parametrize("form", ["academy", "naic", "named", "european"])
def test_scenario_files(tmp_path, form):
    keys = {"test_scenarios": "set.csv"}
    if form == "academy":
        (tmp_path / "set").mkdir()
        for term, added in ((1, 0), (20, 0.01)):
            np.savetxt(tmp_path / f"set/UST_{term}y.csv", YIELDS + added, "%.6f", ",", "\r\n")
        keys["test_scenarios"] = "set"
    elif form == "named":
        (tmp_path / "set.csv").write_text(in_rows("scenario,month,Short,Long,Other"))
        keys["headings"] = {"one_year": "Short", "bonds": "Long"}
    else:
        text = in_rows().replace(",", ";").replace(".", ",") if form == "european" else in_rows()
        (tmp_path / "set.csv").write_text(text, "utf-16" if form == "european" else "utf-8")
    paths = outlook(tmp_path, **keys).tests(LAW)
    assert paths.short[:31] == approx(YIELDS[:, ::12].T) and paths.bonds[:31] == approx(
        YIELDS[:, ::12].T + 0.01
    )
    assert paths.years_given == 30 and (paths.short[90] == paths.short[30]).all()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("UST_20Y,", "UST_30Y,", "set.csv:1: error: no column could be the 20-year"),
        ("UST_20Y_Spot", "240m", "several columns"),
        ("1,0,0.030000", "1,0,3.0", "set.csv:2: error: `3.0` is not a yield in decimals"),
        ("1,0,0.030000", "1,0,", "a number is missing"),
        ("1,0,0.030000", "1,0,0,030000", "6 fields"),
        ("\n3,24,", "\n3,25,", "scenario 3 has no row for time 24"),
        ("\n3,24,", "\n4,24,", "given twice"),
        ("\n16,0,", "\n16,-12,", "negative"),
    ],
)
def test_bad_files(tmp_path, old, new, cause):
    (tmp_path / "set.csv").write_text(in_rows().replace(old, new, 1))
    with pytest.raises(lifelex.LifelexError, match=cause):
        _ = outlook(tmp_path, test_scenarios="set.csv").tests(LAW)


def test_a_tail_counts_its_last_scenario_in_part():
    amounts, level = np.array([5.0, 1, 9, 3, 7, 100]), np.array([0.7])
    assert tail_average(amounts, amounts < 50, level) == approx((9 + 0.5 * 7) / 1.5)


def test_the_standard_error_is_the_scatter_of_repeated_runs():
    runs, counted, level = np.random.default_rng(1).lognormal(0, 0.5, (1500, 400)), np.ones(400, bool), [0.7]
    errors = [tail_error(each, counted, level) for each in runs]
    assert np.mean(errors) == approx(np.std([tail_average(each, counted, level) for each in runs]), rel=0.06)
