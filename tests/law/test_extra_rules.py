"""A company's rules on top of the shipped ones."""

import io
import json
import re

import openpyxl
import pypdf
import pytest

import lifelex
from lifelex.errors import Place
from lifelex.law.library import Library
from specs import PRODUCTS, ROOT, spec

MARGIN = """
provision our_margin cite "Pricing manual §4" unless excepted audited note "A margin of 1%."
  require cash_value >= 101% * minimum_cash_value where anniversary is 10 years else "Too small a margin"
"""
# The minimum at anniversary 10 is 86.0210.
BARE = spec(cash_values={"1-10": 86.03})


@pytest.fixture
def folder(tmp_path):
    def folder(text, name="ours"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "ours.law").write_text(text, encoding="utf-8")
        return tmp_path / name

    return folder


def findings(product, extra):
    return {each.rule: each for each in lifelex.check(product, extra_rules=extra).findings}


def change(cite, line):
    return f'provision our_{cite} cite "Manual {cite}" note "A change." {line}\n'


def test_a_stricter_limit_fails_what_the_law_passes(folder):
    report = lifelex.check(BARE, extra_rules=folder(MARGIN))
    found = {each.rule: (each.status, each.kind, each.citation) for each in report.findings}
    assert found["our_margin"] == ("fail", "company", "Pricing manual §4")
    assert found["minimum_cash_values"] == ("pass", "law", "24-A MRSA §2530(1)")
    assert "Maine and the extra rules" in report.to_text()
    assert json.loads(report.to_json())["rules_digest"] != lifelex.check(BARE).to_dict()["rules_digest"]


def test_a_limit_for_one_state(folder):
    ours = folder(f"part of AR {MARGIN}")
    assert "our_margin" not in findings(BARE, ours)
    assert findings(BARE | {"jurisdiction": "AR"}, ours)["our_margin"].status == "fail"


@pytest.mark.parametrize(
    "line", ["replace expense_allowance = 100", "exception to expense_allowance when true then 100"]
)
def test_a_pass_by_a_loosened_rule_is_not_the_statutes(folder, line):
    short = spec(cash_values={"1-10": 80})
    assert findings(short, ())["minimum_cash_values"].status == "fail"
    found = findings(short, folder(change("A", line)))
    assert found["minimum_cash_values"].status == "pass"
    assert found["minimum_cash_values"].citation == "24-A MRSA §2530(1), as changed by Manual A"


def test_a_change_is_not_cited_where_it_cannot_matter(folder):
    found = findings(BARE, folder(change("A", "replace progression_date = 1990-01-01")))
    assert [rule for rule, each in found.items() if "changed" in each.citation] == ["cash_value_progression"]


def test_every_format_tells_of_a_failure_that_a_change_lifts(folder):
    jump = spec(cash_values=[0, 0, 5.78, 16.21, 36, 38.09])
    report = lifelex.check(jump, extra_rules=folder(change("A", "replace progression_date = 2030-01-01")))
    (product,) = json.loads(report.to_json())["products"]
    assert product["extra_rules"]["changes"] == [
        {"rule": "our_A", "citation": "Manual A", "names": ["progression_date"]}
    ]
    assert product["extra_rules"]["law_alone"]["status"] == "fail"
    assert [each["rule"] for each in product["extra_rules"]["law_alone"]["differences"]] == [
        "cash_value_progression"
    ]
    texts = [report.render(each).decode() for each in ("text", "html", "junit")]
    texts.append(
        " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(report.render("pdf"))).pages)
    )
    sheets = openpyxl.load_workbook(io.BytesIO(report.render("xlsx")))
    texts.append(" ".join(str(each) for sheet in sheets for row in sheet.values for each in row))
    for text in (" ".join(each.split()) for each in texts):
        assert "Under the law alone" in text and "cash_value_progression: fail" in text
        assert "Maine as changed by the extra rules" in text or "<testsuite" in text


@pytest.mark.parametrize("product", [spec(cash_values=[0, 0, 6]), PRODUCTS / "ji-he-whole-life.yaml"])
def test_a_limit_that_was_not_tested_is_named(folder, product):
    ours = folder(
        MARGIN.replace("unless excepted", "").replace("is 10 years", "is 10 years and cash_value_shown")
    )
    assert "Extra rules not tested: our_margin" in lifelex.check(product, extra_rules=ours).to_text()


def test_changed_values_say_so(folder, run):
    ours = folder(change("A", "replace expense_allowance = 100"))
    _, _, error = run(
        "values", PRODUCTS / "passing/whole-life.yaml", "adjusted_premium", "half_cent", "--extra-rules", ours
    )
    assert error == "adjusted_premium is as changed by Manual A, and not the law's own\n"


def test_rules_behind_a_link_are_read_once(folder):
    ours, elsewhere = folder(change("A", "our_x: money = 1")), folder(MARGIN, "elsewhere")
    for link, target in (("more", elsewhere), ("again", ours)):
        (ours / link).symlink_to(target)
    assert findings(BARE, ours)["our_margin"].status == "fail"


def test_the_topmost_replacement_prevails_over_the_states(folder):
    first = folder(change("A", "replace statutory_interest_floor = 2%"), "a")
    second = folder(change("B", "replace statutory_interest_floor = 3%"), "b")
    for extra, floor in (((), 0), (first, 0.02), ([first, second], 0.03), ([second, first], 0.02)):
        table = lifelex.values(spec(), "statutory_interest_floor", extra_rules=extra)
        assert table["statutory_interest_floor"][0] == floor


def state(code):
    enactments = (
        'enact nonforfeiture as "Code" cite "§3" as "§33" enact valuation enact valuation_manual enact xxx\n'
    )
    return f'jurisdiction {code} "Ours" {enactments}' + change("A", "replace expense_allowance = 0")


@pytest.mark.parametrize("code", ["ZZ", "ME"])
def test_a_state_of_ones_own_is_law_and_outlasts_a_shipped_one(folder, code):
    found = findings(BARE | {"jurisdiction": code}, folder(state(code)))["minimum_cash_values"]
    assert (found.status, found.kind, found.citation) == ("fail", "law", "Code §33")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'jurisdiction ME "Maine" {MARGIN}', "part of ME"),
        ("half_cent: money = 0", "conventions.law"),
        ("replace half_cent = 0", "inside a provision"),
        ("provision a cite “1”", "straight quotes"),
        ('jurisdiction ME "Maine" enact nonforfeiture', "add `enact valuation"),
        (change("A", "replace expense_alowance = 1"), "did you mean `expense_allowance`"),
    ],
)
def test_mistakes_name_their_place(folder, text, cause):
    with pytest.raises(lifelex.LifelexError, match=rf"(?s)(?=.*ours\.law:1:)(?=.*{cause})"):
        findings(BARE, folder(text))


@pytest.mark.parametrize("code", ["ME", "ZZ"])
def test_a_fact_cannot_be_displaced_from_under_the_law(folder, code):
    """This would erase each shortfall of an audit, and no report would tell of a change."""
    heading, _, enactments = state("ZZ").partition("enact")
    fact = "in_force_cash_value: money = 1000\n"
    ours = folder(fact if code == "ME" else f"{heading}{fact} enact{enactments}")
    with pytest.raises(lifelex.LifelexError, match=r"ours\.law:1:.*`in_force_cash_value` is built in"):
        findings(BARE | {"jurisdiction": code}, ours)


def test_a_folder_without_rules_is_refused(tmp_path, folder):
    with pytest.raises(lifelex.LifelexError, match="nowhere: error: no rules found"):
        findings(BARE, tmp_path / "nowhere")
    with pytest.raises(lifelex.LifelexError, match="hold nothing"):
        findings(BARE, folder("# To do", "empty"))
    with pytest.raises(lifelex.LifelexError, match="use --extra-rules"):
        lifelex.check(BARE, rules=folder(MARGIN))


def test_an_audit_and_a_reserve_say_which_were_tested(folder):
    limit = 'cite "Manual 9" {} note "No one." require issue_age > age 200 else "Young"'
    ours = folder(f"provision our_ages {limit.format('audited')} provision our_other {limit.format('')}")
    block = PRODUCTS / "in-force"
    audit = lifelex.audit(block / "policies.csv", block / "plans", "2025-12-31", extra_rules=ours)
    assert set(audit.policies()["status"]) == {"fail"}
    assert audit.policies()["citation"].str.contains("Manual 9").all()
    text = " ".join(audit.to_text().split())
    assert (
        "and the extra rules" in text
        and "tested: our_ages (Manual 9). Extra rules not tested: our_other" in text
    )

    block = PRODUCTS / "modelled"
    inputs = (block / "policies.csv", block / "plans", "2025-12-31", block / "economy.yaml")
    changed = folder(change("A", "replace tail_level = 50%"), "changed")
    assert "change the law: tail_level (Manual A)" in lifelex.reserve(*inputs, extra_rules=changed).to_text()


def offered_names():
    library = Library(examples=True)
    law = library.law("NAIC", Place("test"))
    names = {f"{name}: {kind}" for name, kind in law.value_types.items()}
    names |= {
        f"{name}({', '.join(str(each.type) for each in f.parameters)}): {f.type}"
        for name, f in law.callables.items()
    }
    files = library.rulebook.files
    names |= {f"provision {each.name}" for file in files for each in file.provisions}
    return names | {f"case {each.name.name}" for file in files for each in file.cases}


def test_the_names_that_extra_rules_rest_on_are_kept():
    released = (ROOT / "tests/data/released_names.txt").read_text().splitlines()
    assert len(released) > 1000 and set(released) <= offered_names()
    assert not re.search(r"\bour_", "".join(each.read_text() for each in (ROOT / "rules").rglob("*.law")))
