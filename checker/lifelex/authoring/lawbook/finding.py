"""Finds provisions by their name, a name that they define, or their citation."""

import re

from lifelex_dsl.compile.law import Law
from lifelex_dsl.syntax import tree as s

_LEVEL = re.compile(r"\([^()]*\)")
_RANGE = re.compile(r"(.*)\((\w+)\)-\((\w+)\)")
_SECTIONS = re.compile(r"(\S+-)(\d+) to -(\d+)")


def _in_full(short: str, before: str) -> str:
    """After 1(2)(C), `(D)` is 1(2)(D) and `(3)` is 1(3). After 10-8, `-9` is 10-9."""
    if short.startswith("-"):
        return _LEVEL.sub("", before).rpartition("-")[0] + short
    if not short.startswith("("):
        return short

    def kind(level: str) -> tuple[bool, bool, bool]:
        return level[1:2].isdigit(), level[1:2].isupper(), level[1:2] in ("i", "v", "x")

    levels = list(_LEVEL.finditer(before))
    for depth in (3, 2):
        for level in reversed(levels):
            if kind(level[0])[:depth] == kind(short)[:depth]:
                return before[: level.start()] + short
    return before + short


def _members(word: str) -> list[str]:
    """Each of a range, as 1(5)-(7)."""
    if found := _RANGE.fullmatch(word):
        stem, first, last = found.groups()
        if first.isdecimal() and last.isdecimal() and len(last) < 4:
            return [f"{stem}({each})" for each in range(int(first), int(last) + 1)]
        if len(first) == len(last) == 1:
            return [f"{stem}({chr(each)})" for each in range(ord(first), ord(last) + 1)]
    return [word]


def _words(citation: str) -> list[str]:
    spelt = re.sub(r"(?i)\b(sections?|sec\.|s\.) ?(?=\d)|§", " ", citation)
    spelt = _SECTIONS.sub(
        lambda each: " ".join(f"{each[1]}{n}" for n in range(int(each[2]), int(each[3]) + 1)[:99]), spelt
    )
    words = [""]
    for word in re.sub(r"[,;]", " ", re.sub(r"(?<=[\w)]) +\(", "(", spelt)).split():
        words += _members(_in_full(word, words[-1]))
    return [re.sub(r"(?<=[a-z])\.", "", each.lower()) for each in words[1:]]


def _lies_in(cited: str, asked: str) -> bool:
    return cited == asked or cited.startswith((f"{asked}(", f"{asked}."))


def by_name(law: Law, name: str) -> list[s.Provision | s.Declaration]:
    if provisions := [each for each in law.provisions if name in (each.name, each.key)]:
        return [*provisions]
    return [
        *(each for each in law.loose if each.name == name),
        *(each for each in law.provisions if name in (*each.groups, *(d.name for d in each.declarations))),
    ]


def by_citation(law: Law, citation: str, with_parts: bool) -> list[s.Provision | s.Declaration]:
    """Those that cite the section, or `with_parts`, also a part of it."""
    asked, matches = _words(citation), _lies_in if with_parts else str.__eq__
    found = (
        law.entries.get(provision, provision)
        for provision, cited in law.citations.items()
        if asked and all(any(matches(each, word) for each in _words(cited.text)) for word in asked)
    )
    return list(dict.fromkeys(found))


def one_level_up(citation: str) -> str:
    return re.sub(r"\s*\([^()]*\)\s*$", "", citation)
