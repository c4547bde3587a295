"""Finds provisions by their name, a name that they define, or their citation."""

import re

from lifelex_dsl import syntax as s
from lifelex_dsl.law import Law


def _words(citation: str) -> list[str]:
    spelt = re.sub(r"\b(sections?|sec\.|s\.) ?(?=\d)|[§,;]", " ", citation.lower())
    return re.sub(r" +\(", "(", spelt).split()


def _lies_in(cited: str, asked: str) -> bool:
    return cited == asked or cited.startswith((f"{asked}(", f"{asked}."))


def by_name(law: Law, name: str) -> list[s.Provision | s.Declaration]:
    if provisions := [each for each in law.provisions if name in (each.name, each.key)]:
        return [*provisions]
    return [
        *(each for each in law.loose if each.name == name),
        *(each for each in law.provisions if name in (*each.groups, *(d.name for d in each.declarations))),
    ]


def by_citation(law: Law, citation: str) -> list[s.Provision | s.Declaration]:
    """Those at or under the section asked for. Failing any, those of the section that holds it."""
    while asked := _words(citation):
        found: list[s.Provision | s.Declaration] = [
            provision
            for provision, cited in law.citations.items()
            if all(any(_lies_in(each, word) for each in _words(cited.text)) for word in asked)
        ]
        wider = re.sub(r"\([^()]*\)\s*$", "", citation)
        if found or wider == citation:
            return found
        citation = wider
    return []
