"""A block's reserves as headlines, tables and notes, in the form that an audit's formats lay out."""

from collections.abc import Iterator
from typing import Any

from ...files.document import Json
from ..chart import bar_chart
from ..extra_rules import extra_rules_in_words, laws_in_words
from ..section import VERDICTS
from .audit_tables import Table, passed_over_in_words
from .audit_tables import shown as shown

_BLOCK = {
    "account_value": "account value",
    "cash_value": "cash value",
    "reserve_held": "reserves held",
    "formula_reserve": "formula reserves",
    "best_estimate": "best estimate",
    "deterministic_reserve": "deterministic, with margins",
    "c3_capital": "capital for interest risk",
}
_CATEGORY = {
    "net_premium_reserve": "net premium reserves",
    "deferred_premiums": "deferred premiums",
    "deterministic_reserve": "deterministic reserve",
    "stochastic_reserve": "stochastic reserve",
    "standard_error": "its standard error",
    "exclusion_ratio": "exclusion ratio, %",
    "passes_stochastic_test": "stochastic exclusion test",
    "passes_deterministic_test": "deterministic exclusion test",
    "minimum_reserve": "minimum reserve",
    "reserve_held": "reserves held",
    "shortfall": "short by",
}
_TAILS = ("gross_premium", "gross_premium_error", "accumulated_deficiency", "accumulated_deficiency_error")
_LONGEST_BAR = 40


class _Words(float):
    """Stands in a column of numbers."""

    words: str

    def __format__(self, spec: str) -> str:
        return self.words


def _figure(value: Any) -> Any:
    if isinstance(value, float):
        return value
    found = _Words(value is not None)
    found.words = {None: "not known", True: "passed: not needed", False: "not passed"}[value]
    return found


def tested_groups(results: Json) -> list[Json]:
    return [*results["categories"], *([results["outside"]] if results.get("outside") else [])]


def _name(category: Json) -> str:
    return str(category["name"]).replace("_", " ")


def verdict(summary: Json) -> str:
    laws = laws_in_words(list(summary["jurisdictions"].values()), summary.get("extra_rules"))
    word = VERDICTS.get(summary["status"], "VALUED")
    return f"{word}: {summary['file']} at {summary['valuation_date']}, {laws}"


def headlines(summary: Json) -> Iterator[str]:
    totals, scenarios = summary["totals"], summary["scenarios"]
    parts = " + ".join(
        f"{totals[each]:,} {each.replace('_', ' ')}" for each in ("valued", "left_out", "rejected")
    )
    rows = f"{totals['rows']:,} row{'s' * (totals['rows'] != 1)}"
    yield f"{rows} = {parts}, in {scenarios['stochastic']['count']:,} scenarios."
    yield from (f"{heading}: {text}" for heading, text in extra_rules_in_words(summary))
    if 0 < totals["valued"] < totals["rows"]:
        yield "Every figure below is for the policies valued, and not for the whole file."
    if embedded := [name for name in ("stochastic", "tests") if not scenarios[name]["file"]]:
        which = " and ".join(each.removesuffix("s") for each in embedded)
        yield f"The {which} scenarios come from the embedded generator, which is not the prescribed one."
    if outside := summary.get("outside"):
        yield (
            f"{outside['policies']:,} of the policies need no principle-based reserve. They are listed as"
            " `outside`, and each is held to its own minimum, as in an audit."
        )


def _of_block(block: Json) -> dict[str, Table]:
    def share(amount: float | None) -> Any:
        return _figure(
            100 * amount / block["formula_reserve"]
            if amount is not None and block["formula_reserve"]
            else None
        )

    most = max((each["scenarios"] for each in block["histogram"]), default=1)
    return {
        "block": Table(
            "The whole block",
            ["basis", "amount", "% of formula"],
            [[label, _figure(block[name]), share(block[name])] for name, label in _BLOCK.items()],
        ),
        "tails": Table(
            "Conditional tail expectations",
            [
                "level",
                "gross premium",
                "standard error",
                "% of formula",
                "accumulated deficiency",
                "standard error",
            ],
            [
                [f"CTE {each['level']:g}", *(figures := [_figure(each[name]) for name in _TAILS])[:2]]
                + [share(each["gross_premium"]), *figures[2:]]
                for each in block["tails"]
            ],
        ),
        "histogram": Table(
            "Scenarios by their gross premium reserve",
            ["from", "to", "scenarios", ""],
            [
                [
                    each["from"],
                    each["to"],
                    each["scenarios"],
                    "#" * -(-each["scenarios"] * _LONGEST_BAR // most),
                ]
                for each in block["histogram"]
            ],
        ),
    }


def tables(summary: Json) -> dict[str, Table]:
    categories = summary["categories"]
    found = {
        "findings": Table(
            "Findings",
            ["category", "section", "status", "reason"],
            [
                [
                    _name(category),
                    each["citation"],
                    each["status"].replace("_", " "),
                    each["message"],
                ]
                for category in tested_groups(summary)
                for each in category["findings"]
            ],
        ),
        "left_out": Table(
            "Policies left out",
            ["policies", "such as", "reason"],
            [[each["policies"], each["example"], each["reason"]] for each in summary["left_out"]],
        ),
        "rejected": Table(
            "Rejected rows",
            ["place", "policy", "cause"],
            [[each["place"], each["policy_id"], each["cause"]] for each in summary["rejected"]],
        ),
        "categories": Table(
            "Principle-based reserves",
            ["", *map(_name, categories)],
            [
                ["policies", *(each["policies"] for each in categories)],
                *(
                    [label, *(_figure(each[name]) for each in categories)]
                    for name, label in _CATEGORY.items()
                ),
            ]
            * bool(categories),
        ),
    } | (_of_block(summary["block"]) if summary["block"] else {})
    return {name: each for name, each in found.items() if each.rows}


def charts(summary: Json) -> dict[str, str]:
    """Each takes the place of the table of its name, where a format can draw."""
    if not (bars := summary["block"]["histogram"] if summary["block"] else []):
        return {}
    edges = [bars[0]["from"], *(each["to"] for each in bars)]
    return {"histogram": bar_chart("Scenarios", edges, [each["scenarios"] for each in bars], "reserve")}


def notes(summary: Json) -> Iterator[str]:
    block = summary["block"] or {"undecided": {}, "tails": []}
    labelled = [(_BLOCK[name], reason) for name, reason in block["undecided"].items()]
    labelled += [
        (f"CTE {each['level']:g}", reason) for each in block["tails"] for reason in each["undecided"].values()
    ]
    for category in summary["categories"]:
        labelled += [
            (f"{_CATEGORY[name]} of {_name(category)}", why) for name, why in category["undecided"].items()
        ]
    for reason in dict.fromkeys(reason for _, reason in labelled):
        labels = dict.fromkeys(label for label, each in labelled if each == reason)
        yield f"Not known: {', '.join(labels)}; {reason}."
    yield from passed_over_in_words(summary)
    for each in summary["scenarios"].values():
        if each["file"]:
            yield f"{each['file']} gives {each['years']} years, and its last yields are carried on."
    yield (
        "Amounts are in currency. Formula reserves are those that would be held without principle-based"
        " ones. The JSON lists the defaults assumed. This is no legal or actuarial opinion."
    )
