"""The cache of parsed rules: it gives back what was parsed, and nobody else can speak through it."""

import dataclasses
import enum
import json
import os
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import pytest

from lifelex.installation import shipped
from lifelex_dsl.syntax import cache, parser, prepared
from lifelex_dsl.syntax.loader import load, prepare
from lifelex_dsl.syntax.packing import packed, unpacked

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")


def assert_same(one, other, twins):
    """In class, in value and in what is shared."""
    assert type(one) is type(other)
    if dataclasses.is_dataclass(one):
        is_new = one not in twins
        assert twins.setdefault(one, other) is other
        if is_new:
            assert_same(sorted(vars(one).items()), sorted(vars(other).items()), twins)
    elif isinstance(one, list | tuple):
        for pair in zip(one, other, strict=True):
            assert_same(*pair, twins)
    else:
        assert one == other


def anew(folder, kept):
    """As the next process would."""
    cache._recent.clear()
    return load(folder, kept)


def test_the_shipped_rules_come_back_as_parsed(tmp_path, monkeypatch):
    parsed = anew(shipped("rules"), tmp_path)
    monkeypatch.delattr(parser, "parse")
    recalled, twins = anew(shipped("rules"), tmp_path), {}
    assert recalled is not parsed
    assert_same(parsed, recalled, twins)
    assert len(set(twins.values())) == len(twins) > 10_000


class Colour(enum.Enum):
    RED = "red"


class Pair(NamedTuple):
    left: object
    right: object = None


@dataclasses.dataclass(frozen=True, slots=True, kw_only=True)
class Unusual:
    parts: object
    count: int = dataclasses.field(init=False, default=0)


@dataclasses.dataclass
class Empty:
    pass


def test_any_record_is_followed():
    unusual = Unusual(parts={"a": (1, True, 1.0, "1", "\udc80"), Colour.RED: frozenset({Fraction(1, 3)})})
    object.__setattr__(unusual, "count", 10**30)
    tree = [Pair(unusual, unusual), Pair([], ()), Empty(), Empty()]
    back = unpacked(packed(tree), [Colour, Pair, Unusual, Empty])
    assert repr(back) == repr(tree) and back[0].left is back[0].right and back[2] is not back[3]
    with pytest.raises(ValueError, match="not a packed tree"):
        unpacked(packed(tree), [Colour, Pair, Empty])


@pytest.fixture
def entry(tmp_path):
    (tmp_path / "rules").mkdir()
    (tmp_path / "rules/state.law").write_text('jurisdiction ZZ "Nowhere" x: money = 777')
    anew(tmp_path / "rules", tmp_path / "cache")
    [entry] = (tmp_path / "cache").iterdir()
    return entry


def amount(entry):
    return anew(entry.parents[1] / "rules", entry.parent).files[0].declarations[0].body.value


def seal(entry, content):
    entry.write_bytes(cache._seal(entry, content) + content)


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: whole[:20],
        lambda whole: whole[:-1],
        lambda whole: whole.replace(b",777,", b",778,"),
    ],
)
def test_a_damaged_entry_is_rebuilt(entry, damage):
    whole = entry.read_bytes()
    entry.write_bytes(damage(whole))
    assert entry.read_bytes() != whole
    assert amount(entry) == 777 and entry.read_bytes() == whole


def test_an_entry_cannot_run_code(entry, tmp_path):
    class Touches:
        def __reduce__(self):
            return Path.touch, (tmp_path / "ran",)

    call = [[str(tmp_path / "ran")], [["os.mkdir", False, [[0]]]]]
    for content in (pickle.dumps(Touches()), json.dumps(call).encode(), b"[" * 100_000, b"[[1],[]]"):
        seal(entry, content)
        assert amount(entry) == 777 and not (tmp_path / "ran").exists()


def linked(entry, monkeypatch):
    entry.symlink_to(entry.rename(entry.with_name("elsewhere")))


def piped(entry, monkeypatch):
    entry.unlink()
    os.mkfifo(entry, 0o600)


def on_windows_outside_the_profile(entry, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: entry.parent / "profile")
    monkeypatch.setattr(sys, "platform", "win32")


@posix
@pytest.mark.parametrize(
    "exposed",
    [
        lambda entry, _: entry.chmod(0o620),
        lambda entry, _: entry.chmod(0o602),
        lambda entry, _: entry.chmod(0o644),
        lambda entry, patch: patch.setattr(os, "geteuid", lambda: entry.stat().st_uid + 1),
        linked,
        piped,
        on_windows_outside_the_profile,
    ],
)
def test_an_entry_that_another_could_have_written_is_ignored(entry, exposed, monkeypatch):
    seal(entry, entry.read_bytes()[32:].replace(b",777,", b",778,"))
    assert amount(entry) == 778
    exposed(entry, monkeypatch)
    assert amount(entry) == 777


@posix
def test_an_entry_is_private_whatever_the_umask(entry):
    entry.unlink()
    before = os.umask(0)
    try:
        amount(entry)
    finally:
        os.umask(before)
    assert entry.stat().st_mode & 0o777 == 0o600


def test_rules_prepared_with_the_parser_alone_serve_wherever_they_are_installed(tmp_path, monkeypatch):
    # A build has Lark, but not NumPy.
    script = (
        "import sys, pathlib; sys.modules['numpy'] = None; from lifelex_dsl.syntax.loader import prepare;"
        "prepare(*map(pathlib.Path, sys.argv[1:]))"
    )
    subprocess.run([sys.executable, "-c", script, shipped("rules"), tmp_path / "built"], check=True)
    moved = shutil.copytree(shipped("rules"), tmp_path / "moved")
    parsed = load(moved, examples=False)
    monkeypatch.delattr(parser, "parse")
    assert_same(parsed, load(moved, tmp_path / "cache", False, tmp_path / "built"), {})
    assert not (tmp_path / "cache").exists()


@pytest.fixture
def parsed_again(tmp_path, monkeypatch):
    """Loads rules that were prepared, and gives their amount and the files that the parser then saw."""
    (tmp_path / "rules").mkdir()
    (tmp_path / "rules/a.law").write_text("x: money = 777")
    (tmp_path / "rules/b.law").write_text('jurisdiction ZZ "Nowhere"')
    (tmp_path / "rules/c.law").write_text('example "It is" given expect x = 777')
    prepare(tmp_path / "rules", tmp_path / "built")
    seen, parse = [], parser.parse
    monkeypatch.setattr(parser, "parse", lambda each: seen.append(Path(each.path).stem) or parse(each))

    def parsed_again(examples=False):
        rulebook = load(tmp_path / "rules", tmp_path / "cache", examples, tmp_path / "built")
        return rulebook.files[0].declarations[0].body.value, seen

    return parsed_again


def test_only_what_was_edited_since_the_build_is_parsed(parsed_again, tmp_path):
    (tmp_path / "rules/a.law").write_text("x: money = 778")
    assert parsed_again() == (778, ["a"])


def test_the_examples_are_parsed_when_first_asked_for(parsed_again):
    assert parsed_again(examples=True) == (777, ["c"])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda built, _: built.unlink(),
        lambda built, _: built.write_bytes(b""),
        lambda built, _: built.write_bytes(built.read_bytes().replace(b",777,", b",778,")),
        lambda _, patch: patch.setattr(prepared, "language_digest", lambda: b"another version"),
    ],
)
def test_prepared_rules_that_are_lost_damaged_or_stale_are_parsed(parsed_again, spoil, tmp_path, monkeypatch):
    spoil(tmp_path / "built", monkeypatch)
    assert parsed_again() == (777, ["a", "b"])
