"""An audit's summary as plain data. docs/audit.md describes each field."""

from collections import Counter
from typing import Any

from lifelex_dsl.runtime.verdicts import Standing

from ...files.document import Json
from .judging import SHORTFALLS, Totals
from .marks import Mark
from .plans import Plans
from .tally import COUNTED, COUNTS, Tally, finding_of


def _figures(sums: Any) -> Json:
    counts = dict(zip(COUNTS, map(int, sums), strict=False))
    shortfalls = {
        name: round(float(each), 2) for name, each in zip(SHORTFALLS, sums[len(COUNTS) :], strict=True)
    }
    return {"rows": sum(counts.values())} | counts | shortfalls


def aggregate_of(marks: list[Mark], totals: Totals) -> Json:
    found = finding_of(marks)
    return {
        "jurisdiction": marks[0].jurisdiction,
        "rule": marks[0].rule,
        "citation": marks[0].citation,
        "model_text_only": marks[0].model_text_only,
        "status": found.status,
        "reason": found.reason,
        "policies": int(totals.policies),
        "held": round(totals.held, 2),
        "required": round(totals.required, 2),
    }


def _by_provision(tally: Tally) -> list[Json]:
    """A policy counts once under each provision, with its worst standing there."""
    rows: dict[tuple[str, str, str], Json] = {}
    for pattern, count in ((each, count) for each, count in tally.patterns.items() if count):
        worst: dict[tuple[str, str, str], Standing] = {}
        for mark in pattern:
            worst[mark[1:4]] = max(worst.get(mark[1:4], mark.standing), mark.standing)
            if mark[1:4] not in rows:
                names = {
                    name: getattr(mark, name)
                    for name in ("jurisdiction", "rule", "citation", "model_text_only")
                }
                rows[mark[1:4]] = (
                    names | dict.fromkeys(COUNTS[:-1], 0) | {"shortfall": 0.0, "reasons": Counter()}
                )
            if mark.reason:
                rows[mark[1:4]]["reasons"][mark.reason] += count
        for key, standing in worst.items():
            rows[key][COUNTED[standing]] += count
    for mark, amount in tally.shortfalls.items():
        rows[mark[1:4]]["shortfall"] = round(amount, 2)
    for row in rows.values():
        row["reasons"] = [
            {"reason": text, "policies": count}
            for text, count in sorted(row["reasons"].items(), key=lambda each: (-each[1], each[0]))
        ]
    return sorted(
        rows.values(), key=lambda row: (-row["failed"], -row["undecided"], row["citation"], row["rule"])
    )


def summary_of(
    tally: Tally, plans: Plans, defaults: dict[int, dict[str, str]], aggregates: list[Json]
) -> Json:
    by_plan = [
        {"plan": plans.read[number].name if number >= 0 else None}
        | _figures(sums)
        | {"defaults": dict(sorted(defaults.get(number, {}).items()))}
        for number, sums in tally.groups["plan"].items()
    ]
    by_year = sorted(tally.groups["issue_year"].items(), key=lambda each: (each[0] < 0, each[0]))
    totals = _figures(sum(tally.groups["plan"].values()))
    found = {each["status"] for each in aggregates}
    found |= {finding_of(list(pattern)).status for pattern, count in tally.patterns.items() if count}
    return {
        "status": next(
            (each for each in ("fail", "needs_input", "needs_review", "pass", "exempt") if each in found),
            "needs_input",
        )
        if not tally.rejected.count or "fail" in found
        else "needs_input",
        "totals": totals,
        "aggregate": aggregates,
        "by_provision": _by_provision(tally),
        "by_plan": sorted(by_plan, key=lambda row: (row["plan"] is None, row["plan"])),
        "by_issue_year": [
            {"issue_year": year if year >= 0 else None} | _figures(sums) for year, sums in by_year
        ],
        "worst": tally.worst,
        "rejected": tally.rejected.listed,
    }
