"""What differs between two editions of the law, provision by provision."""

from difflib import SequenceMatcher
from itertools import chain, pairwise
from typing import NamedTuple

from lifelex_dsl.syntax import tree as s
from lifelex_dsl.tools.editions import Edition
from lifelex_dsl.tools.entries import Entry, entry_of, loose_entry

_CONTEXT = 4


class Difference(NamedTuple):
    rule: str
    # On each side; None where it is not in force, and empty for what no provision makes.
    citations: tuple[str | None, str | None]
    # Each with its sign.
    lines: tuple[str, ...]

    @property
    def change(self) -> str:
        return "added" if self.citations[0] is None else "removed" if self.citations[1] is None else "changed"


class _Reading(NamedTuple):
    citation: str
    lines: list[str]


def _only_replaces(provision: s.Provision) -> bool:
    """What such a provision does shows in the one that it changes."""
    others = (provision.declarations, provision.requirements, provision.figures, provision.exceptions)
    return bool(provision.replacements) and not any(others)


def _only_restates_the_day(edition: Edition, declared: s.Declaration) -> bool:
    is_call = (
        edition.day
        and isinstance(declared, s.Definition)
        and declared.body.span.text == f"year_of({edition.day.fact})"
    )
    return bool(is_call) and len(edition.law.definitions[declared.name]) == 1


def _reading(edition: Edition, entry: Entry, same_jurisdiction: bool) -> _Reading:
    law, provision = edition.law, entry.provision
    lines = [each.text.replace("\n", " ") for each in entry.lines]
    replaced = [law.citations[each.replaced_by].text for each in entry.lines if each.replaced_by]
    if provision is None:
        return _Reading("; ".join(replaced), lines)
    citation = law.citations[provision]
    heading = [f"version {provision.version}"] * bool(provision.version and edition.day)
    if not edition.day or edition.has(provision) is None:
        heading += [edition.dates(provision.dates)] if provision.dates else []
    if same_jurisdiction:
        heading.append(f'cite "{citation.text}"' + " unread" * citation.model_text_only)
        heading += [f'act "{citation.act}"'] * bool(citation.act)
    cited = "; ".join(dict.fromkeys([citation.text + "*" * citation.model_text_only, *replaced]))
    return _Reading(cited, [*heading, f'note "{provision.note}"', *lines])


def _readings(edition: Edition, same_jurisdiction: bool) -> dict[tuple[str, str], _Reading]:
    """On a date, the version in force stands for the provision, and so meets the other side's."""
    law, found = edition.law, {}
    for provision in law.provisions:
        if (in_force := edition.has(provision)) is not False and not _only_replaces(provision):
            key = provision.name if edition.day and in_force else provision.key
            found["provision", key] = _reading(edition, entry_of(edition, provision), same_jurisdiction)
    for declared in (each for each in law.loose if not _only_restates_the_day(edition, each)):
        found["name", declared.name] = _reading(edition, loose_entry(edition, declared), same_jurisdiction)
    for provision, dates in law.enacted_for.items() if not edition.day else ():
        found.setdefault(
            ("model", law.models[provision]),
            _Reading(law.jurisdiction, [f"enacted {edition.dates(dates)}" if dates else "enacted"]),
        )
    return found


def _changed_lines(old: list[str], new: list[str]) -> tuple[str, ...]:
    lines: list[str] = []
    for tag, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if tag != "equal":
            gone, come = (
                [f"- {each}" for each in old[start:end]],
                [f"+ {each}" for each in new[new_start:new_end]],
            )
            lines += chain(*zip(gone, come, strict=True)) if len(gone) == len(come) else gone + come
    return tuple(lines)


def abridged(lines: list[str]) -> list[str]:
    """In a line and the one that replaces it, long runs of shared words are left out."""
    words = [line.split(" ") for line in lines]
    for old, new in pairwise(words):
        if (old[0], new[0]) == ("-", "+") and old[1] == new[1]:
            for start, new_start, size in reversed(
                SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
            ):
                if size > 3 * _CONTEXT:
                    old[start + _CONTEXT : start + size - _CONTEXT] = ["..."]
                    new[new_start + _CONTEXT : new_start + size - _CONTEXT] = ["..."]
    return [" ".join(each) for each in words]


def differences(old: Edition, new: Edition) -> list[Difference]:
    """Layout and comments are no difference, nor are two jurisdictions' numbers for one provision."""
    same_jurisdiction = old.law.jurisdiction == new.law.jurisdiction
    before, after = _readings(old, same_jurisdiction), _readings(new, same_jurisdiction)
    found = []
    for key in before | after:
        sides = before.get(key), after.get(key)
        if lines := _changed_lines(*(each.lines if each else [] for each in sides)):
            first, second = (each.citation if each else None for each in sides)
            found.append(Difference(key[1], (first, second), lines))
    return found
