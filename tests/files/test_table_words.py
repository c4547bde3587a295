"""A table's own words count wherever they stand, and words about other things refuse nothing."""

import csv
import io
import re

import pytest
import yaml

import lifelex
from specs import column, spec, valued, workbook

TERM = {"plan": "term", "coverage_years": 1, "face_amount": 250_000, "modal_factors": {"monthly": 0.1}}
TABLE = [["Issue Age", "Premium"], [35, 300]]


def saved(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


PLACES = {
    "title": lambda words: saved([[words], *TABLE]),
    "unquoted title": lambda words: f"{words}\n{saved(TABLE)}",
    "footnote": lambda words: saved([*TABLE, [], [words]]),
    "unquoted footnote": lambda words: f"{saved(TABLE)}{words}\n",
    "column": lambda words: saved([[*TABLE[0], "Remarks"], [*TABLE[1], words]]),
    "end of the header": lambda words: saved([[*TABLE[0], "", words], TABLE[1]]),
    "sheet of notes": lambda words: workbook({"Read me": [[words]], "Rates": TABLE}),
}


@pytest.fixture
def path(tmp_path):
    def path(content):
        (tmp_path / "rates").write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(tmp_path / "rates")

    return path


@pytest.fixture
def premium(path):
    return lambda content, **options: column(
        spec(**TERM, premiums={"file": path(content), **options}), "premium"
    )[0]


def refusal(read, content, **options):
    with pytest.raises(lifelex.LifelexError) as raised:
        read(content, **options)
    return str(raised.value)


def hinted(message):
    """The first option that the hint spells out."""
    return yaml.safe_load(re.search(r"hint: .*?`(\w+: [^`]+)`", message)[1])


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("words", "per_1000"),
    [
        ("Annual premiums for a $250,000 policy", 1.2),
        ("Face amount: $250,000", 1.2),
        ("Based on $250K of coverage", 1.2),
        ("Sum assured 250000", 1.2),
        ("Premiums shown are for a face amount of $1 million", 0.3),
        ("Note: rates are per $10,000 of face amount", 30),
        ("Rates for each $10,000 of insurance", 30),
        ("Rates per ten thousand, excluding the policy fee", 30),
        ("Rates are per unit. One unit is $5,000", 60),
        ("Premiums per unit of $5,000", 60),
        ("Single premium term, per $100", 3000),
        ("Total premium by band, per $100", 3000),
        ("For a policy of $250,000", 1.2),
        ("Premium as % of face", 3000),
        ("Premiums are payable monthly", 3000),
    ],
)
def test_a_unit_is_asked_about_and_the_hint_gives_the_right_rate(words, per_1000, place, premium):
    content = PLACES[place](words)
    message = refusal(premium, content)
    assert words in message
    assert premium(content, **hinted(message)) == pytest.approx(per_1000)


@pytest.mark.parametrize(
    ("content", "per_1000"),
    [
        (workbook({"Per $10,000": TABLE}), 30),
        (workbook({"250K": TABLE}), 1.2),
        (workbook({"Monthly": TABLE}), 3000),
        (workbook({"A": [["Face amount", 250_000], *TABLE]}), 1.2),
        ("Term 20, male, $250,000\nIssue Age,Premium\n35,300\n", 1.2),
        ("Issue Age,Face Amount,Premium\n35,250000,300\n", 1.2),
        ("Issue Age,Face ($000),Premium\n35,250,300\n", 1.2),
        ("Issue Age,Per,Premium\n35,10000,300\n", 30),
        ("Issue Age,Premium per $10,000\n35,300\n", 30),
        ('Issue Age,"Premium ($250,000 policy)"\n35,300\n', 1.2),
        ("Issue Age (rates per $100),1\n35,300\n", 3000),
        ("Rates per $1,000\nIssue Age,Premium (per $100)\n35,300\n", 3000),
        (",per $1000,per $100\nIssue Age,Waiver,Premium\n35,1,300\n", 3000),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_unit_in_a_heading_a_column_or_a_sheets_name(content, per_1000, premium):
    assert premium(content, **hinted(refusal(premium, content))) == pytest.approx(per_1000)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "words",
    [
        "Current (non-guaranteed) premiums",
        "Current scale",
        "These rates are not guaranteed and may be higher",
        "Guaranteed Issue Term: illustrated premiums",
        "Rates are in cents",
        "Current premiums (see page 4 for the guaranteed)",
        "Weekly premiums",
        "Dollar premiums, not per $1,000",
        "Annual premium per policy",
    ],
)
def test_amounts_of_another_kind_are_refused(words, place, premium):
    assert words in refusal(premium, PLACES[place](words))


@pytest.mark.parametrize(
    "content",
    [
        workbook({"Current": TABLE}),
        "Issue Age,Basis,Premium\n35,Current,300\n",
        "Issue Age,Guaranteed?,Premium\n35,N,300\n",
        "Issue Age,Premium (current)\n35,300\n",
        "Issue Age,Premium (not guaranteed)\n35,300\n",
        ",Guaranteed,Current\nIssue Age,Fee,Premium\n35,50,300\n",
    ],
    ids=lambda each: each if isinstance(each, str) else "sheet",
)
def test_current_amounts_are_no_guaranteed_ones(content, premium):
    assert "`premiums` takes the guaranteed amounts" in refusal(premium, content)
    assert "`premiums` takes the guaranteed amounts" in refusal(premium, content, column="Premium")


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "words",
    [
        "Annual premiums per $1,000",
        "Face amount: $250,000. Rates are per $1,000",
        "Minimum face amount $25,000",
        "Face amounts $100,000 - $249,999",
        "For policies of $100,000 and over",
        "Band 2: $250,000",
        "Add a policy fee of $50 per policy",
        "Rates per $1,000. Waiver of premium rider: per $100 of benefit",
        "Premiums are guaranteed, dividends are not guaranteed",
        "Guaranteed premiums (current premiums are on the next sheet)",
        "Source: current rate manual, updated monthly",
        "Illustrative example",
        "Rates per $1,000; disability income per $100",
        "Filed per 2017 CSO and per 24-A MRSA",
        "Dividends are not guaranteed",
        "Current premiums may be lower",
        "Current and guaranteed premiums",
        "Current as of March 2024",
        "Cash values are not guaranteed",
        "For monthly premiums multiply by 0.0875",
        "Premiums may be paid monthly",
        "Rounded to dollars and cents",
        "Acme Life Insurance 2024",
    ],
)
def test_words_about_other_things_refuse_nothing(words, place, premium):
    assert premium(PLACES[place](words)) == 300


def test_what_a_spec_may_overrule(premium):
    assert premium(PLACES["title"]("Specimen: $250,000 policy"), per=1000) == 300
    assert premium(PLACES["title"]("Specimen: $250,000 policy"), per="face") == pytest.approx(1.2)
    assert premium(PLACES["title"]("Term, per $100"), per=1000) == 300
    assert "per: 10000" in refusal(premium, PLACES["footnote"]("Rates are per $10,000"), per=1000)
    assert "per: 100000" in refusal(premium, PLACES["title"]("For a $100,000 policy"), per="face")
    assert premium("Current rate sheet\nIssue Age,Guaranteed Premium\n35,300\n") == 300


def test_cents_are_not_settled_by_the_unit_of_face(premium):
    content = "Issue Age,Premium (cents per $100)\n35,12\n"
    assert "in dollars" in refusal(premium, content, per=100)
    assert premium(content, per=10_000) == pytest.approx(1.2)


def test_each_key_heeds_the_words_on_its_own_kind(path):
    file = {"file": path("Current premiums\nIssue Age,Premium\n35,12\n")}
    assert column(spec(**TERM, current_premiums=file), "current_premium") == [12]
    file = {"file": path("GAAP reserves\nYear,Reserve\n1,12\n")}
    assert "statutory reserves" in refusal(lifelex.check, valued(reserves_held=file))
    file = {"file": path("Rates per $100\nIssue Age,Premium,Fee\n35,1,50\n"), "column": "Fee"}
    assert column(spec(**TERM, policy_fee=file), "policy_fee") == pytest.approx([50 / 250])


@pytest.mark.parametrize(
    "header", ["Premium,Guaranteed Premium", "Premium,Gtd. Premium", "value,Premium (max)"]
)
def test_two_columns_that_could_each_be_meant(header, premium):
    content = f"Issue Age,{header}\n35,1,2\n"
    assert premium(content, **hinted(refusal(premium, content))) == 2
    assert premium(content, column=header.split(",")[0]) == 1


@pytest.mark.parametrize("header", ["Current Premium,Premium", "Premium (net),Premium", "Amount,Premium"])
def test_a_column_that_is_plainly_something_else_is_no_rival(header, premium):
    assert premium(f"Issue Age,{header}\n35,1,2\n") == 2


def test_the_hint_for_an_unknown_heading_is_an_option_that_works(premium):
    content = "year,prem_pp\n1,140\n"
    assert hinted(refusal(premium, content)) == {"column": "HEADING"}
    assert hinted(refusal(premium, content, column="premium")) == {"column": "HEADING"}
    assert premium(content, column="prem_pp") == premium(content, columns={"value": "prem_pp"}) == 140
    content = 'year,"Premium (net, annual)"\n1,140\n'
    assert premium(content, **hinted(refusal(premium, content))) == 140


def test_mortality_by_the_thousand_in_a_title(path):
    product = spec({"table": {"file": path("Deaths per 1,000\nAge,q\n35,0.5\n36,1000\n")}}, **TERM)
    assert column(product, "net_level_premium") == pytest.approx([0.5 / 1.05])
    path("Deaths per 1,000\nAge,q\n35,0.5\n36,0.6\n")
    assert "no rate is over 1" in refusal(lifelex.check, product)


def test_titles_passed_over_are_listed(path, tmp_path, run):
    file = path("Form T-1, filed 2011\nIssue Age,Premium\n35,3\n* See the policy\n")
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(spec(**TERM, premiums={"file": "rates"})))
    listed = lifelex.check(spec(**TERM, premiums={"file": file})).to_dict()["products"][0]["passed_over"]
    assert listed == {file: {"count": 2, "first": ["Form T-1, filed 2011", "* See the policy"]}}
    assert "in rates, `Form T-1, filed 2011`; `* See the policy`." in run("check", tmp_path / "s.yaml")[1]


def test_current_charges_are_no_guaranteed_ones(path):
    file = path("Current monthly cost of insurance per $1,000\nAttained Age,Rate\n0-120,0.1\n")
    charges, table = {"cost_of_insurance": {"file": file, "mode": "monthly"}}, {"table": "1980 CSO"}

    def product(**scales):
        scales["guaranteed"] |= {"interest": "4%"}
        return spec(plan="universal_life", universal_life=scales | {"secondary_guarantees": []})

    assert "takes the guaranteed amounts" in refusal(lifelex.check, product(guaranteed=dict(charges)))
    listed = lifelex.check(product(guaranteed=table, current=charges)).to_dict()["products"][0]["passed_over"]
    assert listed[file]["first"] == ["Current monthly cost of insurance per $1,000"]
