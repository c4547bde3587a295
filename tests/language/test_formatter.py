import codecs
import random
import re
from textwrap import dedent

import pytest
import yaml

from lifelex_dsl.core.diagnostics import RuleError, Source, Span
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.parser import parse
from lifelex_dsl.tools.formatting import lines
from lifelex_dsl.tools.formatting.formatter import formatted
from specs import ROOT

SHIPPED = sorted((ROOT / "rules").rglob("*.law"))
TOKEN = re.compile(
    r'\'s|"""[\s\S]*?"""|"[^"\n]*"|#.*|sharing only|solve for|released from|'
    r"\d{4}-\d\d-\d\d|[\d.]+\b|\w+(?:\.\w+)*|[<>]=|->|\S"
)
MESSY, TIDY = 'x:money=1 # §😀\ncase c """\nk: 1\n"""', 'x: money = 1  # §😀\n\ncase c """\n  k: 1\n"""\n'


def some_files(count):
    return random.Random(count).sample(SHIPPED, count)


def tidy(text):
    return formatted(Source("test.law", text))


def comments(text):
    return [each.rstrip() for each in TOKEN.findall(text) if each[0] == "#"]


def meaning(node):
    """The syntax tree without its places, and with the facts as YAML reads them."""
    if isinstance(node, s.Case | s.Example) and node.facts:
        facts = yaml.load(node.facts.source.text[node.facts.start : node.facts.end], yaml.CSafeLoader)
        return [facts, *map(meaning, node)]
    if isinstance(node, Span | Source):
        return None
    if isinstance(node, list | tuple):
        return [type(node), *map(meaning, node)]
    if isinstance(node, s.Node | s.Declaration | s.Provision | s.File):
        return [type(node), *map(meaning, vars(node).values())]
    return node


def scrambled(text, dice):
    gaps = [" "] * 12 + ["\t", "   ", "\n", "\n\n\n  ", " # beside {}\n", "\n   # above {} \n", "\n\n#{}\n\n"]
    tokens = TOKEN.findall(text)
    return "".join(t + ("\n" if t[0] == "#" else dice.choice(gaps).format(n)) for n, t in enumerate(tokens))


@pytest.mark.parametrize("path", some_files(16), ids=lambda path: path.stem)
def test_any_layout_keeps_its_meaning_and_comments_and_settles_at_once(path):
    text = path.read_text()
    mess = scrambled(text, random.Random(path.name))
    result = tidy(mess)
    assert comments(result) == comments(mess)
    assert meaning(parse(Source("", result))) == meaning(parse(Source("", text)))
    assert tidy(result) == result
    assert not re.search(r"[ \t]\n|\n\n\n|\t", result)


@pytest.mark.parametrize("path", some_files(8), ids=lambda path: path.stem)
def test_spaces_and_indents_make_no_difference(path):
    text, dice = tidy(path.read_text()), random.Random(path.name)
    mess = TOKEN.sub(lambda t: t[0] if t[0][0] == "#" else dice.choice(["", " ", "\t  "]) + t[0], text)
    assert tidy(mess) == text


@pytest.mark.parametrize("path", some_files(6), ids=lambda path: path.stem)
def test_a_file_on_one_line_is_broken_to_fit(path):
    result = tidy(" ".join(each for each in TOKEN.findall(path.read_text()) if each[0] != "#"))
    assert [each for each in result.split("\n") if len(each) > 120 and '"' not in each] == []
    assert tidy(result) == result


def test_the_layout():
    expected = dedent('''\
        part of ZZ

        enact leases as "Code"
          for signed from 2000-01-01

          cite "§1"          as "§10"
          cite deposits.late as "§11" unread  # not found

        # Above its block.
        provision rents version late
          cite "§2"
          unless excepted
          note "One."
               "Two."

          table cap(term: years, use: text): rate
            | up to 1 year, "shop" -> 5%
            | over 1 year,  any    -> 10.5%

          function net(x: money): money = max(-x, x - 1) * (1 + 2%)
          require rent <= net(1)
            where big
            else "Too high"

          # The rest is left out.

        example "one"
          given flat """
            rooms:
              - 1
          """
          expect net(1) = -1
        ''')
    squeezed = (
        'part  of ZZ enact leases as"Code"for signed from 2000-01-01\n\n\n'
        'cite"§1"as"§10"cite deposits . late as"§11"unread# not found\n# Above its block.\n'
        'provision rents\nversion late cite"§2"\n\nunless excepted note"One." "Two."'
        'table cap (term:years,use:text):rate|up to 1 year,"shop"->5 %\n|over 1 year,any->10.5%\n\n'
        "function net(x\n:money):money=max (- x,x-1\n)*( 1+2% )"
        'require rent<=net(1)where big else"Too high"\n\n'
        ' # The rest is left out.\n\nexample"one"given flat"""\nrooms:\n  - 1\n"""expect net(1)=- 1'
    )
    assert tidy(squeezed) == expected


def test_a_long_line_breaks_at_its_loosest_joint():
    a, b = "a" * 40, "b" * 40
    result = tidy(f"x: money = if {a} then {b} else if {b} then {a} else 0")
    assert result == f"x: money =\n  if {a} then {b}\n  else if {b} then {a}\n  else 0\n"


def test_an_example_may_break_before_its_suppositions_and_figures():
    text = 'example "e"\n  given flat\n    with (x = 1)\n  expect finding caps\n    shows "cap" = -1%\n'
    assert tidy(text) == text


@pytest.mark.parametrize("text", ["", "# only\n", "# one\n\n# two\n", "target: money = 1\n"])
def test_what_is_tidy_stays(text):
    assert tidy(text) == text


@pytest.mark.parametrize(
    "facts", ["a: 1", "\n---\na: 1\n", "\na: |\n  x\n    ", " a: 1\n b: 2\n", "\na: 1\t\n"]
)
def test_facts_that_could_change_their_meaning_are_left_alone(facts):
    assert tidy(f'case   c """{facts}"""') == f'case c """{facts}"""\n'


@pytest.mark.parametrize("space", ["", " -", " # "])
def test_a_layout_that_says_something_else_is_refused(monkeypatch, space):
    monkeypatch.setattr(lines, "space_before", lambda word: space if word.text == "b" else " ")
    with pytest.raises(RuleError, match="would change what this file says"):
        tidy("x: condition = a or b")


@pytest.mark.parametrize(
    ("mark", "encoding", "ending"),
    [(b"", "utf-8", "\n"), (codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_BE, "utf-16-be", "\r\n")],
)
def test_a_file_keeps_its_encoding_and_line_endings(run, tmp_path, mark, encoding, ending):
    path = tmp_path / "a.law"
    path.write_bytes(mark + MESSY.replace("\n", ending).encode(encoding))
    assert run("rules", "fmt", path)[:2] == (0, f"formatted {path}\nfiles: 1 formatted, 0 unchanged\n")
    assert path.read_bytes() == mark + TIDY.replace("\n", ending).encode(encoding)
    assert run("rules", "fmt", "--check", "--rules", tmp_path)[0] == 0


def test_check_prints_a_diff_and_writes_nothing(run, tmp_path):
    (tmp_path / "a.law").write_text(MESSY)
    status, out, _ = run("rules", "fmt", "--check", tmp_path)
    assert status == 1
    assert "-x:money=1 # §😀\n" in out and "+x: money = 1  # §😀\n" in out
    assert (tmp_path / "a.law").read_text() == MESSY


def test_one_broken_file_stops_all_writing(run, tmp_path):
    (tmp_path / "a.law").write_text(MESSY)
    (tmp_path / "b.law").write_text("x: money = 1\ny: money = * 2")
    status, _, err = run("rules", "fmt", tmp_path)
    assert status == 2
    assert "b.law:2:12: error: unexpected `*`" in err
    assert (tmp_path / "a.law").read_text() == MESSY


def test_it_formats_only_what_is_named(run, tmp_path):
    (tmp_path / "notes.txt").write_text("x:money=1")
    for paths, cause in (
        ([], "name the files or folders"),
        ([tmp_path], "no rules found here"),
        ([tmp_path / "notes.txt"], "no rules found here"),
        ([tmp_path / "absent.law"], "No such file"),
    ):
        status, _, err = run("rules", "fmt", *paths)
        assert status == 2 and cause in err
