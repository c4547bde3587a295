"""`rules show`, `rules diff` and `rules book`."""

import json
import re
import shutil

import pytest

from specs import HOSTILE_NAMES, ROOT, spec


@pytest.fixture
def show(run):
    def show(*arguments):
        status, output, error = run("rules", "show", *arguments)
        assert status == 0, error
        return " ".join(output.split())

    return show


@pytest.fixture
def diff(run):
    def diff(*arguments):
        status, output, error = run("rules", "diff", *arguments, "--format", "json")
        assert status == 0, error
        found = json.loads(output)
        return {each["rule"]: each for each in found["provisions"]}, found["products"]

    return diff


@pytest.fixture
def saved(tmp_path):
    def saved(product):
        (tmp_path / "spec.json").write_text(json.dumps(product))
        return tmp_path / "spec.json"

    return saved


@pytest.mark.parametrize(
    ("date", "ceiling"), [("1975-12-30", "3.5%"), ("1975-12-31", "4%"), ("1980-01-01", "5.5%")]
)
def test_the_ceiling_of_maine_on_a_date(show, date, ceiling):
    shown = show("nonforfeiture_interest", "--jurisdiction", "ME", "--date", date)
    assert f"interest_ceiling: rate = {ceiling} " in shown
    assert "before operative_date (1989-01-01)" in shown
    assert (
        "Not in force on this date: 24-A MRSA §2532-A(8), (9) nonforfeiture_interest.calendar_year" in shown
    )


def test_nothing_is_in_force_before_the_state_enacted_it(show):
    shown = show("minimum_cash_values", "--jurisdiction", "ME", "--date", "1969-12-31")
    assert "Not in force" in shown and "require" not in shown


def test_a_states_definition_stands_in_the_models_place(show):
    assert "statutory_interest_floor: rate = 4%" in show("nonforfeiture_rate")
    shown = show("nonforfeiture_rate", "--jurisdiction", "ME")
    assert "statutory_interest_floor: rate = 0% # as replaced by 24-A MRSA §2532-A(9)" in shown


@pytest.mark.parametrize(
    "query", ["§2531", "2531", "24-A M.R.S.A. § 2531", "section 2531 (2)", "minimum_paid_up"]
)
def test_found_by_citation_or_value(show, query):
    assert "24-A MRSA §2531 " in show(query, "--jurisdiction", "ME")


@pytest.mark.parametrize(
    ("state", "query", "rule", "neighbour"),
    [
        ("ME", "§2532(6)", "female_setback.older", "mortality_table.older"),
        ("ME", "§2534(6)", "no_values_in_force", "group_exception"),
        ("ME", "§953(2)(D)", "annuity_table", "valuation_table"),
        ("WY", "§26-16-206", "equivalent_uniform_amount", "minimum_cash_values"),
    ],
)
def test_found_within_a_list_or_range(run, state, query, rule, neighbour):
    headings = re.findall(r"(?m)^\S.*  (\S+)$", run("rules", "show", query, "--jurisdiction", state)[1])
    assert rule in headings and neighbour not in headings


def test_a_section_is_not_taken_for_its_neighbour(show, run):
    assert " adjusted_premiums.net_level" not in show("§2532", "--jurisdiction", "ME")
    assert run("rules", "show", "§2530(9)", "--jurisdiction", "ME")[0] == 2
    assert "do not cite `§2531(9)` itself" in show("§2531(9)", "--jurisdiction", "ME")
    assert run("rules", "show", "§253", "--jurisdiction", "ME")[0] == 2
    status, _, error = run("rules", "show", "minimum_cash_valeus")
    assert (status, "did you mean `minimum_cash_values`" in error) == (2, True)


def test_two_dates(diff):
    found, _ = diff("--jurisdiction", "ME", "--date", "1979-12-31", "--to-date", "1980-01-01")
    assert found["nonforfeiture_interest"]["lines"] == [
        "- interest_ceiling: rate = 4%",
        "+ interest_ceiling: rate = 5.5%",
    ]
    found, _ = diff("--jurisdiction", "ME", "--date", "1988-12-31", "--to-date", "1989-01-01")
    assert found["adjusted_premiums"]["lines"][0] == "- version older"
    assert found["prior_year_interest"]["change"] == "added"
    assert "deferral_provision" not in found
    assert diff("--date", "1995-07-01", "--to-date", "1995-07-01")[0] == {}


def test_two_states(diff, saved):
    # Arkansas allowed 5.5% from 1977, and Maine only from 1980.
    product = saved(spec({"table": "1958 CSO", "interest": "5%"}, issue_date="1978-01-01"))
    found, (effects,) = diff(product, "--jurisdiction", "ME", "--to-jurisdiction", "AR")
    assert found["nonforfeiture_rate"]["lines"] == [
        f"{sign} statutory_interest_floor: rate = {rate}" for sign, rate in (("-", "0%"), ("+", "4%"))
    ]
    assert "minimum_cash_values" not in found
    assert [(each["rule"], each["from"]["status"], each["to"]["status"]) for each in effects["verdicts"]] == [
        ("nonforfeiture_interest", "fail", "pass")
    ]
    (ceiling,) = (each["largest"] for each in effects["values"] if each["name"] == "interest_ceiling")
    assert (ceiling["from"], ceiling["to"], ceiling["by"]) == (4, 5.5, 1.5)


def test_a_date_takes_the_place_of_the_specs(diff, saved):
    _, (effects,) = diff(saved(spec()), "--date", "2008-12-31", "--to-date", "2009-01-01")
    assert {each["rule"]: each["to"]["status"] for each in effects["verdicts"]}["mortality_table"] == "fail"


def test_two_folders(diff, run, saved, tmp_path):
    draft = shutil.copytree(ROOT / "rules", tmp_path / "draft")
    file = draft / "naic/nonforfeiture/05c_adjusted_premiums.law"
    file.write_text(file.read_text().replace("+ 125% * min(", "# A comment.\n    +   150% * min("))
    product = saved(spec(cash_values={"1-10": 85}))
    found, (effects,) = diff(product, "--to-rules", draft)
    assert list(found) == ["adjusted_premiums.net_level"]
    assert [
        each["to"]["status"] for each in effects["verdicts"] if each["rule"] == "minimum_cash_values"
    ] == ["pass"]
    changes = {each["name"]: each["largest"]["by"] for each in effects["values"]}
    # A quarter of the net level premium, spread as 125% of it and 10 were: 12.069928 - 10.706130.
    assert changes["expense_allowance"] == pytest.approx(0.25 * 10.706130, abs=1e-5)
    assert changes["adjusted_premium"] == pytest.approx(1.363798 * 2.6765325 / 23.3826625, abs=1e-5)
    text = run("rules", "diff", product, "--to-rules", draft)[1]
    assert (
        "minimum_cash_values: fail -> pass" in text
        and "adjusted_premium: 12.0699 -> 12.2260 (+0.1561)" in text
    )

    shutil.rmtree(draft / "us/ar")
    found, _ = diff("--to-rules", draft)
    assert {key: each["change"] for key, each in found.items()} == {
        "adjusted_premiums.net_level": "changed",
        "AR": "removed",
    }
    assert {"ME", "NAIC"} <= {
        each["jurisdiction"] for each in found["adjusted_premiums.net_level"]["citations"]
    }


@pytest.mark.parametrize(
    ("arguments", "cause"), [([], "say what to compare"), (["--to-date", "2000-01-01"], "needs --date")]
)
def test_a_diff_needs_two_sides(run, arguments, cause):
    status, _, error = run("rules", "diff", *arguments)
    assert status == 2 and cause in error


def test_the_manual(run, browser, tmp_path):
    (tmp_path / "ours").mkdir()
    (tmp_path / "ours/a.law").write_text(
        f'provision our_rule cite "{HOSTILE_NAMES[0]}" note "{HOSTILE_NAMES[0]}"\n'
        "  our_share: money = (half_cent - (1 - 2)) * (3 + 4) / (5 - 1)\n"
        f'example "{HOSTILE_NAMES[0]}" given whole_life expect our_share = 2'
    )
    book = tmp_path / "law.html"
    assert run("rules", "book", "-o", book, "--extra-rules", tmp_path / "ours")[0] == 0
    html = book.read_text()
    anchors = re.findall(r' id="([^"]*)"', html)
    assert len(anchors) == len(set(anchors)) and set(re.findall(r'href="#?([^"]*)"', html)) <= set(anchors)
    assert HOSTILE_NAMES[0] not in html and html.count("does not hold: found") == 1
    assert "<b>ME</b> confirmed by 24-A MRSA §2532-A(11)" in html and "<b>AR</b> <mark>unread</mark>" in html

    page = browser.new_page()
    page.goto(book.as_uri())
    assert page.locator("#name-our_share .over > span").all_inner_texts() == [
        "(half cent − (1 − 2)) × (3 + 4)",
        "5 − 1",
    ]
    page.fill("#search", "§2530(1) minimum_cash_value")
    assert page.is_visible("#minimum_cash_values") and not page.is_visible("#our_rule")
    page.click("#minimum_cash_values .examples > summary")
    assert "max(0, max(0, 78.935888) + 0 - 0)" in page.inner_text("#minimum_cash_values")
    page.click("#name-own_value .math >> text=future benefits")
    assert page.is_visible("#name-future_benefits") and page.url.endswith("#name-future_benefits")
    page.select_option("#jurisdiction", "AR")
    assert page.is_visible("#arkansas_older_basis") and not page.is_visible("#maine_older_basis")
    page.close()
