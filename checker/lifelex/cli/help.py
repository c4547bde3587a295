"""What the verbs' parsers share: help with examples, and the flags that choose the rules."""

import argparse
from typing import Any

_EXAMPLES = {
    "": ["init whole_life", "check whole-life.yaml", "serve"],
    "check": [
        "check policy.yaml",
        "check *.yaml --format junit -o report.xml",
        "check policy.yaml -o demonstration.xlsx --age 45",
    ],
    "explain": [
        "explain policy.yaml minimum_cash_value --age 35 --year 10",
        "explain policy.yaml nonforfeiture_interest --all",
        "explain inforce.csv --policy 00123 --plans plans --valuation-date 2025-12-31",
    ],
    "audit": [
        "audit inforce.csv --plans plans --valuation-date 2025-12-31 -o results.csv -o summary.html",
    ],
    "reserve": [
        "reserve inforce.csv --plans plans --valuation-date 2025-12-31 --economy economy.yaml",
    ],
    "profit": [
        "profit policy.yaml -o profit.html",
        'profit policy.yaml --vary "premiums=15 to 20 by 1" --vary experience.interest=4%,5% -o what-if.html',
    ],
    "fix": ["fix policy.yaml -o policy-fixed.yaml"],
    "values": ["values policy.yaml adjusted_premium minimum_cash_value --format csv"],
    "rates": ["rates --year 2025", "rates --year 2027 --yields yields.csv"],
    "init": ["init term -o my-term.yaml"],
    "serve": ["serve --port 8080"],
    "rules list": ["rules list --jurisdiction ME --names"],
    "rules show": [
        "rules show minimum_cash_values --jurisdiction ME",
        'rules show "§2532(5)" --date 1978-01-01',
    ],
    "rules diff": [
        "rules diff --jurisdiction ME --date 1988-01-01 --to-date 1989-01-01",
        "rules diff --jurisdiction ME --to-jurisdiction AR",
        "rules diff policy.yaml --to-rules my-rules",
    ],
    "rules book": ["rules book -o law.html", "rules book --jurisdiction ME --extra-rules ours"],
    "rules lint": ["rules lint --rules my-rules", "rules lint --extra-rules company --strict"],
    "rules fmt": ["rules fmt my-rules", "rules fmt --check margin.law"],
    "rules lsp": ["rules lsp"],
    "rules test": ["rules test --rules my-rules"],
    "rules coverage": ["rules coverage --extra-rules ours --mutate", "rules coverage us/me --mutate"],
    "schema": ["schema spec > spec.schema.json"],
    "copy": ["copy rules my-rules", "copy editor lifelex-vscode"],
    "completion": ["completion bash >> ~/.bashrc"],
}
_EXIT = "\n\nExit status: 0 nothing fails or is undecided; 1 something fails; 2 bad input; 3 undecided."


def help_of(verb: str, about: str) -> dict[str, Any]:
    examples = "examples:" + "".join(f"\n  lifelex {each}" for each in _EXAMPLES[verb])
    epilog = examples + _EXIT * (verb in ("", "audit", "check", "fix", "profit", "reserve"))
    return {"description": about, "epilog": epilog, "formatter_class": argparse.RawDescriptionHelpFormatter}


def add_verb(parent: Any, verb: str, about: str, rules: bool = True) -> Any:
    command = parent.add_parser(verb.split()[-1], help=about, allow_abbrev=False, **help_of(verb, about))
    command.set_defaults(verb=verb)
    if rules:
        command.add_argument("--rules", metavar="DIR", help="use this folder instead of the shipped rules")
        command.add_argument(
            "--extra-rules",
            action="append",
            default=[],
            metavar="DIR",
            help="put this folder's rules on top of those; may be repeated",
        )
    return command


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 6):
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number")
    return int(text)
