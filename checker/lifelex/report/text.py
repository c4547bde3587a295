"""The report as text: the verdict, then failures, then the rest. Its length does not grow with the cells."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from .extra_rules import extra_rules_in_words
from .figures import figure_in_words
from .findings import Finding, failure_in_words, years_tested_in_words
from .jurisdictions import JurisdictionTable, Row, leading_tables, untabled
from .profit_text import exhibit_lines
from .quantities import WIDTH, group_in_words, in_words, printable, ranges, sentence, wrapped
from .results import Basis, Exemption, MortalityTable
from .section import Section

_MOST_DECLARATIONS_LISTED = 8
_MOST_RULES_LISTED = 3
_MOST_TITLES_LISTED = 5
_COUNTED = {
    "fail": "failed",
    "needs_input": "need input",
    "needs_review": "need review",
    "pass": "passed",
    "exempt": "exempt",
}


def as_text(sections: list[Section], status: str) -> str:
    blocks = ["\n".join(_section(each)) for each in sections]
    if len(sections) > 1:
        tables = leading_tables(sections)
        lead = [
            f"{sections[0].verdicts_in_words[status]}: {len(sections)} checks",
            *map(_listed, untabled(sections, tables)),
            *(line for table in tables for line in _side_by_side(table)),
        ]
        blocks.insert(0, "\n".join(lead))
    return f"\n\n{'-' * WIDTH}\n".join(blocks) + "\n"


def _listed(section: Section) -> str:
    summary = section.summary
    return f"  {section.verdict:<10} {summary['jurisdiction']:<5} {printable(summary['name'])}"


def _side_by_side(table: JurisdictionTable) -> Iterator[str]:
    """Columns that do not fit across go on in a further panel."""

    def texts(row: Row, indent: str = "  ") -> list[str]:
        return [indent + row.rule, *(each.word for each in row.entries)]

    grid = [["", *table.codes], texts(table.overall, "")]
    for heading, rows in table.groups.items():
        grid += [[heading], *map(texts, rows)]
    first = max(len(row[0]) for row in grid)
    width = 2 + max(len(each) for row in grid for each in row[1:])
    yield from ("", wrapped("", table.name), table.headline)
    for columns in table.panels(max(1, (WIDTH - first) // width)):
        yield ""
        for label, *words in grid:
            yield (f"{label:<{first}}  " + "".join(f"{each:<{width}}" for each in words[columns])).rstrip()
    yield ""
    yield from (wrapped("", each) for each in table.notes())


def tally(section: Section) -> str:
    counts, size = Counter(finding.status for finding in section.findings), section.summary["cells"]
    wording = _COUNTED | ({"fail": "missed", "pass": "met"} if section.of_targets else {})
    counted = ", ".join(f"{counts[status]} {words}" for status, words in wording.items() if counts[status])
    extent = f"{size} cell{'s' * (size > 1)}, issued {section.summary['issue_date']}"
    return f"{'Targets' if section.of_targets else 'Provisions'}: {counted or 'none applies'}. {extent}."


def _section(section: Section) -> Iterator[str]:
    summary, findings = section.summary, section.findings
    size = summary["cells"]
    yield wrapped(f"{section.verdict}: ", f"{summary['name']}, {section.against}")
    yield tally(section)

    def having(*statuses: str) -> list[Finding]:
        return [finding for finding in findings if finding.status in statuses]

    for heading, lines in (
        (
            "Missed" if section.of_targets else "Failed",
            [line for finding in having("fail") for line in _failed(finding, size)],
        ),
        ("Undecided", _undecided(having("needs_input", "needs_review"))),
        ("Met" if section.of_targets else "Passed", _rows(having("pass"))),
        ("Exempt", _exempt(findings, size)),
    ):
        if lines:
            yield from ("", heading, *lines)
    yield from exhibit_lines(summary["profit"]) if section.of_targets else ()
    yield ""
    yield from (wrapped(f"{heading}: ", text, 2) for heading, text in premises(section))
    yield from (wrapped("", each) for each in caveats(section))


def cited(finding: Finding, citation: str | None = None) -> str:
    return (citation or finding.citation) + "*" * finding.model_text_only


def _open_points(finding: Finding) -> list[str]:
    missing = finding.missing
    if len(missing) > 1 and len({key.rpartition(".")[0] for key in missing}) == 1 and "." in missing[0]:
        missing = [missing[0], *(f".{key.rpartition('.')[2]}" for key in missing[1:])]
    return [f"needs {', '.join(missing)}"] * bool(missing) + [
        f"review: {reason}" for reason in finding.review
    ]


def _failing_cells(finding: Finding) -> str:
    ages: dict[str, set[int]] = {}
    for each in finding.violations:
        ages.setdefault(group_in_words(each), set()).add(each["issue_age"])
    return "Issue ages: " + "; ".join(f"{group} {ranges(sorted(found))}" for group, found in ages.items())


def _failed(finding: Finding, size: int) -> Iterator[str]:
    for failure in finding.failures:
        what, worst = failure_in_words(failure, size)
        yield f"  {cited(finding, failure['citation'])}  {finding.rule}"
        yield from (wrapped("    ", each) for each in (what, worst, failure["remedy"]) if each)
    if 1 < finding.cells["fail"] < size:
        yield "    " + textwrap.shorten(_failing_cells(finding), WIDTH - 4, placeholder=" ...")
    if details := [*map(figure_in_words, finding.figures), *_open_points(finding)]:
        yield wrapped("    ", sentence("; ".join(details)))


def _undecided(findings: list[Finding]) -> list[str]:
    """A draft often declares nothing about its form, and those keys would fill the screen."""
    undeclared = {key for each in findings for key in each.missing if key.startswith("provisions.")}
    if len(undeclared) <= _MOST_DECLARATIONS_LISTED:
        return _rows(findings)

    def abridged(finding: Finding) -> Finding:
        keys = ("provisions" if key in undeclared else key for key in finding.missing)
        return replace(finding, missing=list(dict.fromkeys(keys)))

    hint = "  `provisions` declares what the form says. The JSON report names each key that is missing."
    return [*_rows([abridged(each) for each in findings]), hint]


def _rows(findings: list[Finding]) -> list[str]:
    citations = max((len(cited(each)) for each in findings), default=0)
    rules = max((len(each.rule) for each in findings), default=0)
    lines = []
    for finding in findings:
        details = _open_points(finding)
        if finding.status == "pass":
            details = [years_tested_in_words(finding.years, finding.cut_short)] if finding.years else []
            details += map(figure_in_words, finding.figures)
        start = f"  {cited(finding):<{citations}}  {finding.rule:<{rules}}  "
        lines.append(wrapped(start, "; ".join(details), indent=None if len(start) < 64 else 6))
    return lines


def _exempt(findings: list[Finding], size: int) -> list[str]:
    """Each exemption once, however many provisions it lifts."""
    widest: dict[str, tuple[Finding, Exemption]] = {}
    for finding in findings:
        for each in finding.exemptions:
            if each["cells"] > widest.get(each["rule"], (finding, {"cells": 0}))[1]["cells"]:
                widest[each["rule"]] = finding, each
    lines = []
    for finding, each in widest.values():
        extent = f"{each['cells']} of {size} cells. " * (size > 1)
        lines.append(wrapped(f"  {cited(finding, each['citation'])}  ", extent + each["note"]))
    shown = [each for finding in findings if finding.status == "exempt" for each in finding.figures]
    return lines + [wrapped("  ", each) for each in dict.fromkeys(map(sentence, map(figure_in_words, shown)))]


def _tables(tables: Iterable[MortalityTable]) -> str:
    listed = list(tables)
    if len(listed) > 2 and all(each["soa_id"] for each in listed):
        return f"{listed[0]['name']} and others (SOA {', '.join(str(each['soa_id']) for each in listed)})"
    names = (each["name"] + (f" (SOA {each['soa_id']})" if each["soa_id"] else "") for each in listed)
    return "; ".join(names) or "no table"


def basis_in_words(basis: Basis) -> str:
    interest = basis["interest"]
    parts = [
        _tables(basis["tables"]),
        "ultimate rates" if basis["select"] == "none" else f"select: {basis['select']}",
        f"women set back {basis['setback']} years" if basis["setback"] else "",
        f"{in_words(basis['multiple'], 'percent')} of the table" if basis["multiple"] != 100 else "",
        "the highest lawful interest" if interest is None else in_words(interest, "percent"),
        f"ceiling given as {in_words(basis['interest_ceiling'], 'percent')}"
        if basis["interest_ceiling"]
        else "",
        f"deaths: {basis['deaths']}",
        f"premiums: {basis['premium_timing']}",
        f"extended term on {_tables(basis['extended_term_tables'])}"
        if "extended_term_tables" in basis
        else "",
        f"deficiency on {_tables(basis['deficiency_tables'])}" if "deficiency_tables" in basis else "",
        f"deficiency select: {basis['deficiency_select']}" if "deficiency_select" in basis else "",
    ]
    return "; ".join(filter(None, parts)) + "."


def premises(section: Section) -> Iterator[tuple[str, str]]:
    """The bases and the defaults that the findings rest on, each under its heading."""
    summary = section.summary
    yield from extra_rules_in_words(summary)
    for name, basis in summary["bases"].items():
        yield f"{name.capitalize()} basis", basis_in_words(basis)
    for key, tables in summary.get("profit", {}).get("mortality", {}).items():
        yield f"Table of {key}", f"{_tables(tables)}."
    # The line of the basis has already shown its own defaults.
    defaults = {
        key: value
        for key, value in summary["defaults"].items()
        if key.endswith(".interest")
        or key.rpartition(".")[2] not in summary["bases"].get(key.split(".")[0], ())
    }
    absent = [key for key, value in defaults.items() if value in ("none", "false")]
    assumed = [f"{key} {value}" for key, value in defaults.items() if key not in absent]
    if defaults:
        yield "Assumed", "; ".join(assumed + [f"no {', '.join(absent)}"] * bool(absent)) + "."
    for name, texts in summary["passed_over"].items():
        first = [f"`{each}`" for each in texts["first"][:_MOST_TITLES_LISTED]]
        more = [f"and {texts['count'] - len(first):,} more"] * (texts["count"] > len(first))
        yield "Titles and notes passed over", f"in {name}, {'; '.join(first + more)}."


def _unread(section: Section) -> Iterator[str]:
    turning: dict[str, list[str]] = {}
    for finding in section.findings:
        for each in finding.unread:
            turning.setdefault(each["parameter"], []).append(finding.rule)
    told = [
        f"{name} ({', '.join(rules) if len(rules) <= _MOST_RULES_LISTED else f'{len(rules)} findings'})"
        for name, rules in turning.items()
    ]
    if told:
        title = section.jurisdiction_title
        yield f"Findings turn on what has not been read of the law of {title}: {'; '.join(told)}."


def caveats(section: Section) -> Iterator[str]:
    if any(finding.model_text_only for finding in section.findings):
        yield "* Only the model's text has been read for this, not the state's own statute or rule."
    yield from _unread(section)
    tolerance = section.summary["tolerance"]
    margin = f" A shortfall of at most {tolerance:g} passes." if tolerance else ""
    results = ", but results and tables are for the face amount" * section.of_targets
    yield f"Amounts are per 1,000 of face{results}.{margin} This is no legal or actuarial opinion."
