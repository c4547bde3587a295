"""Names are private to their module. What was released before there were modules keeps working."""

import pytest

import lifelex
from specs import PRODUCTS, ROOT, spec

SINGLE = "net_single_premium: money = 12\n"


@pytest.fixture
def ours(tmp_path):
    def write(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.law").write_text(text)
        return tmp_path

    return write


def first(name, folder):
    return lifelex.values(spec(), name, extra_rules=folder)[name][0]


def test_a_module_may_take_a_name_that_another_has(ours):
    folder = ours(tax=f"module tax export limit {SINGLE} limit: money = 2 * net_single_premium")
    assert [first(each, folder) for each in ("limit", "tax.limit", "tax.net_single_premium")] == [24, 24, 12]
    shipped = lifelex.values(PRODUCTS / "academy-ulsg-45.yaml", "net_single_premium")
    assert lifelex.values(PRODUCTS / "academy-ulsg-45.yaml", "net_single_premium", extra_rules=folder).equals(
        shipped
    )


def test_an_export_is_reached_by_its_short_or_its_qualified_name(ours):
    folder = ours(
        a="module a export base base: money = 2",
        b="module b use a, conventions total: money = base + a.base + half_cent",
        c="our_total: money = base + a.base",
    )
    assert (first("total", folder), first("our_total", folder)) == (4.005, 4)


def test_a_parameter_hides_a_name_and_a_supposition_does_not(ours):
    text = """module a
      size: money = 5
      twice: money = 2 * size
      function more(size: money): money = size + 1 + (twice with (size = size))
      stepped: number = repeat for size from 1 to 3 starting with twice = 0 then twice + size
      grown: money at anniversaries = size then each year at_start(grown) + size
      answer: money = more(100)
    """
    folder = ours(a=text)
    assert [first(each, folder) for each in ("answer", "stepped", "grown")] == [301, 6, 10]


def test_a_private_name_may_be_that_of_a_fact(ours):
    folder = ours(
        a="module a premium: money = 1 own: money = premium", b="module b real: money = premium in year 1"
    )
    assert (first("own", folder), first("real", folder)) == (1, 20)


def test_a_file_in_no_module_keeps_the_released_names_and_may_take_a_later_one(ours):
    folder = ours(a="fee_due: money = 7 our_sum: money = fee_due + half_cent + leap_day_slack * unit_of_face")
    assert first("our_sum", folder) == pytest.approx(17.005)
    assert first("conventions.fee_due", folder) == 0


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a": "module a x: money = 1", "b": "module b use a y: money = x"}, "`x` is private to `a`"),
        ({"a": "module a x: money = 1", "b": "y: money = a.x"}, "`x` is private to `a`"),
        ({"b": "module b use account y: money = level_trial"}, "private to `account`"),
        ({"b": "module b y: money = half_cent"}, "add `use conventions`"),
        ({"b": "module b y: money = conventions.half_cent"}, "add `use conventions`"),
        ({"b": "module b use convention y: money = 1"}, "did you mean `conventions`"),
        ({"b": "y: money = convention.half_cent"}, "did you mean `conventions`"),
        ({"b": "y: money = conventions.half_a_cent"}, "did you mean `half_cent`"),
        ({"b": "module b export z y: money = 1"}, "no `z` to export"),
        ({"a": "module a use b x: money = 1", "b": "module b use a"}, "(a uses b uses a|b uses a uses b)"),
        ({"b": 'module valuation.more "Title"'}, "only a whole model has a title"),
        (
            {
                "a": "module a export half_cent half_cent: money = 1",
                "b": "module b use a, conventions y: money = half_cent",
            },
            "`conventions.half_cent` or `a.half_cent`",
        ),
    ],
)
def test_a_mistake_names_its_place_and_its_cure(ours, files, cause):
    with pytest.raises(lifelex.LifelexError, match=rf"(?s)[ab]\.law:1:.*{cause}"):
        lifelex.check(spec(), extra_rules=ours(**files))


@pytest.mark.parametrize("word", ["module", "use", "export", "released"])
def test_the_new_words_are_still_names(ours, word):
    assert first("our_value", ours(a=f"{word}: money = 3 our_value: money = {word}")) == 3


def test_a_state_replaces_what_a_model_has_replaced(ours):
    text = 'part of ME provision our_scope cite "Ours" note "No XXX." replace in_regulation = false'
    product = spec(issue_date="2005-01-01", valuation={"table": "1980 CSO"})
    assert lifelex.values(product, "in_regulation")["in_regulation"][0]
    folder = ours(a=text)
    assert not lifelex.values(product, "in_regulation", extra_rules=folder)["in_regulation"][0]


def test_explain_takes_a_qualified_name():
    assert "minimum_cash_value" in lifelex.explain(spec(), "nonforfeiture.minimum_cash_value").to_text()


def test_the_list_of_released_names_does_not_grow():
    lines = (ROOT / "tests/data/released_names.txt").read_text().splitlines()
    released = {line.replace("(", ":").partition(":")[0] for line in lines}
    listed = (ROOT / "rules/released_names.law").read_text().split("released from ")[1:]
    names = {name.strip() for each in listed for name in each.partition(":")[2].split(",")}
    assert len(names) > 1000 and names <= released
