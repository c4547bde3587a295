"""An audit's summary as headlines, tables and notes, which each format lays out in its own way."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...files.document import Json
from ...files.words import normal_word
from ..extra_rules import extra_rules_in_words, laws_in_words
from ..section import VERDICTS

_COUNTS = ("rows", "passed", "failed", "exempt", "undecided", "rejected")
_SHORT = {"cash_value_shortfall": "cash value short", "reserve_shortfall": "reserve short"}
_CEILINGS = ("nonforfeiture.interest", "valuation.interest")


class Table(NamedTuple):
    """Counts are int, and amounts float."""

    title: str
    headings: Sequence[str]
    rows: list[list[Any]]
    note: str = ""


def shown(value: Any) -> str:
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
    return value or ""


def cited(row: Json) -> str:
    return str(row["citation"]) + "*" * bool(row["model_text_only"])


def verdict(summary: Json) -> str:
    laws = list(summary["jurisdictions"].values())
    under = f", {laws_in_words(laws, summary.get('extra_rules'))}" * bool(laws)
    return f"{VERDICTS[summary['status']]}: {summary['file']} at {summary['valuation_date']}{under}"


def headlines(summary: Json) -> Iterator[str]:
    totals = summary["totals"]
    rows = f"{totals['rows']:,} row{'s' * (totals['rows'] != 1)}"
    yield f"{rows} = " + " + ".join(f"{totals[each]:,} {each}" for each in _COUNTS[1:]) + "."
    if any(totals[each] for each in _SHORT):
        yield "Cash values are short by {:,.2f}, and reserves by {:,.2f}.".format(*map(totals.get, _SHORT))
    yield from (f"{heading}: {text}" for heading, text in extra_rules_in_words(summary))
    if summary.get("extra_rules", {}).get("tested"):
        yield "The counts and shortfalls include those under the extra rules."
    for each in summary["aggregate"]:
        figures = f"{each['held']:,.2f} held against {each['required']:,.2f} required"
        why = each["reason"]
        over = f"{each['policies']:,} {'policy' if each['policies'] == 1 else 'policies'}"
        yield f"In total, {cited(each)}: {VERDICTS[each['status']]}. {figures}, over {over}. {why}".strip()
    if not summary["aggregate"]:
        yield "Total reserves were not tested: no policy that counts has a known reserve."


def _grouped(title: str, key: str, rows: list[Json]) -> Table:
    body = [[str(row[key] or "not known"), *(row[each] for each in (*_COUNTS, *_SHORT))] for row in rows]
    return Table(title, [key.replace("_", " "), *_COUNTS, *_SHORT.values()], body)


def tables(summary: Json) -> dict[str, Table]:
    provisions, rejected = summary["by_provision"], summary["totals"]["rejected"]
    reasons = [
        [cited(row), each["policies"], each["reason"]]
        for row in provisions
        if row["failed"] or row["undecided"]
        for each in row["reasons"]
    ]
    found = {
        "reasons": Table("What fails or is undecided", ["section", "policies", "reason"], reasons),
        "worst": Table(
            "The worst policies",
            ["policy", "plan", "issued", "face", *_SHORT.values(), "section"],
            [
                [
                    row[each]
                    for each in ("policy_id", "plan", "issue_date", "face_amount", *_SHORT, "citation")
                ]
                for row in summary["worst"]
            ],
        ),
        "rejected": Table(
            "Rejected rows",
            ["place", "policy", "cause"],
            [[row["place"], row["policy_id"], row["cause"]] for row in summary["rejected"]],
            f"The results in CSV have all {rejected:,}." * (rejected > len(summary["rejected"])),
        ),
        "provisions": Table(
            "By provision",
            ["section", "rule", *_COUNTS[1:5], "short"],
            [
                [cited(row), row["rule"], *(row[each] for each in (*_COUNTS[1:5], "shortfall"))]
                for row in provisions
            ],
            "A policy may fall short under several provisions at once."
            * any(row["shortfall"] for row in provisions),
        ),
        "plans": _grouped("By plan", "plan", summary["by_plan"]),
        "years": _grouped("By issue year", "issue_year", summary["by_issue_year"]),
    }
    return {name: each for name, each in found.items() if each.rows}


def passed_over_in_words(summary: Json) -> Iterator[str]:
    if count := summary["passed_over"]["count"]:
        first = summary["passed_over"]["first"][:5]
        listed = "; ".join(first + ["..."] * (count > len(first)))
        yield f"Passed over as titles, totals or notes ({count:,}): {listed}"


def notes(summary: Json) -> Iterator[str]:
    read, ignored = summary["columns"]["read"], summary["columns"]["ignored"]
    if renamed := [
        f"`{heading}` as {name}" for name, heading in read.items() if normal_word(heading) != name
    ]:
        yield f"Columns read: {', '.join(renamed)}."
    if ignored:
        yield f"Columns not read: {', '.join(ignored[:30] + ['...'] * (len(ignored) > 30))}."
    yield from passed_over_in_words(summary)
    for key in _CEILINGS:
        if plans := [row["plan"] for row in summary["by_plan"] if key in row["defaults"]]:
            yield f"With no {key}, these plans take the highest rate that the law allows: {', '.join(plans)}."
    if any(row["model_text_only"] for row in (*summary["by_provision"], *summary["aggregate"])):
        yield "* Only the model's text has been read for this, not the state's own statute or rule."
    yield (
        "Amounts are in currency. A shortfall within the rules' margin for rounding passes. The text of"
        " the forms, and their paid-up benefits, are for `lifelex check`."
        " This is no legal or actuarial opinion."
    )
