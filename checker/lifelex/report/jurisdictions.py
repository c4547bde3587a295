"""A product's statuses as one table: a row for each provision, and a column for each jurisdiction."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from .findings import Finding
from .section import Section

OVERALL = "overall"
NOT_APPLICABLE, NOT_IN_RULES = "not_applicable", "not_in_rules"
# Short, so that many columns fit across a screen or a page. Each that is not plain has its meaning.
_WORDS = {
    "fail": ("FAIL", ""),
    "needs_input": ("input", "the spec lacks a fact"),
    "needs_review": ("review", "for a person to decide"),
    "pass": ("pass", ""),
    "exempt": ("exempt", ""),
    NOT_APPLICABLE: ("n/a", "does not apply to the product there"),
    NOT_IN_RULES: ("none", "the rules for that jurisdiction have no such provision"),
}


class Entry(NamedTuple):
    status: str
    model_text_only: bool = False
    finding: Finding | None = None

    @property
    def word(self) -> str:
        return _WORDS[self.status][0] + "*" * self.model_text_only


class Row(NamedTuple):
    rule: str
    entries: list[Entry]

    @property
    def differs(self) -> bool:
        """A provision that does not apply asks as little of a product as one that is not there."""
        return len({each.status.replace(NOT_IN_RULES, NOT_APPLICABLE) for each in self.entries}) > 1


@dataclass(frozen=True)
class JurisdictionTable:
    """The columns are the `sections`, of which the first has the `number` given, from 1, in the report."""

    number: int
    sections: list[Section]
    overall: Row
    rows: list[Row]

    @property
    def name(self) -> str:
        return self.sections[0].product.spec.name

    @property
    def codes(self) -> list[str]:
        return [each.summary["jurisdiction"] for each in self.sections]

    @property
    def groups(self) -> dict[str, list[Row]]:
        """The rows under their headings, with the differences first."""
        groups = {
            "Where they differ": [each for each in self.rows if each.differs],
            "The same in all": [each for each in self.rows if not each.differs],
        }
        return {heading: rows for heading, rows in groups.items() if rows}

    @property
    def headline(self) -> str:
        differing, size = sum(each.differs for each in self.rows), len(self.rows)
        verb = "differs" if differing < 2 else "differ"
        counted = f"{differing or 'None'} of {size} provision{'s' * (size != 1)} {verb} in status"
        return f"{counted} among {len(self.sections)} jurisdictions."

    def panels(self, most: int) -> list[slice]:
        """The columns in as few runs as hold at most so many each, and of even length."""
        size = len(self.sections)
        across = ceil(size / ceil(size / most))
        return [slice(start, start + across) for start in range(0, size, across)]

    def notes(self) -> Iterator[str]:
        entries = [entry for row in (self.overall, *self.rows) for entry in row.entries]
        used = {each.status for each in entries}
        if key := [
            f"{word}: {sense}" for status, (word, sense) in _WORDS.items() if sense and status in used
        ]:
            yield "; ".join(key) + "."
        if any(each.model_text_only for each in entries):
            yield "* Only the model's text has been read for this, or part of it. The state's may differ."
        yield "Provisions that apply in none of these jurisdictions are left out."


def _entry(section: Section, rule: str) -> Entry:
    if finding := next((each for each in section.findings if each.rule == rule), None):
        return Entry(finding.status, finding.model_text_only, finding)
    return Entry(NOT_APPLICABLE if rule in section.verdicts else NOT_IN_RULES)


def _table(number: int, sections: list[Section]) -> JurisdictionTable:
    concerned = {finding.rule for section in sections for finding in section.findings}
    rules = dict.fromkeys(rule for section in sections for rule in section.verdicts if rule in concerned)
    overall = [
        Entry(each.summary["status"], any(finding.model_text_only for finding in each.findings))
        for each in sections
    ]
    rows = [Row(rule, [_entry(each, rule) for each in sections]) for rule in rules]
    return JurisdictionTable(number, sections, Row(OVERALL, overall), rows)


def all_tables(sections: list[Section]) -> list[JurisdictionTable]:
    """One for each product. Two products may have one name, so that cannot tell them apart."""
    products: dict[int, tuple[int, list[Section]]] = {}
    for number, section in enumerate(sections, 1):
        products.setdefault(id(section.product), (number, []))[1].append(section)
    return [_table(*each) for each in products.values()]


def leading_tables(sections: list[Section]) -> list[JurisdictionTable]:
    """Those that a report starts with. A company's targets are no law to compare."""
    return [each for each in all_tables(sections) if len(each.sections) > 1 and not sections[0].of_targets]


def untabled(sections: list[Section], tables: list[JurisdictionTable]) -> list[Section]:
    return [each for each in sections if not any(each in table.sections for table in tables)]
