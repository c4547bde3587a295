"""The actions and flags of `lifelex rules`."""

from pathlib import Path
from typing import Any

from .help import add_verb, count


def _coverage_verb(rules: Any) -> None:
    coverage = add_verb(rules, "rules coverage", "show what the examples test, and what they do not")
    coverage.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="only these rule files or folders"
    )
    coverage.add_argument(
        "--mutate", action="store_true", help="list the small changes that no example notices"
    )
    coverage.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 if a provision is unreached, or a requirement not seen both ways",
    )
    coverage.add_argument(
        "--fail-under", type=count, metavar="PERCENT", help="mutate, and exit with 1 if fewer are caught"
    )
    coverage.add_argument(
        "--examples",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help="run only the examples here; may be repeated",
    )
    coverage.add_argument("--workers", type=count, metavar="N", help="processes; default: one a core")
    coverage.add_argument("--format", choices=("text", "json"), default="text")


def add_rule_verbs(verbs: Any) -> None:
    rules = verbs.add_parser("rules", help="read, compare, edit and test the rules").add_subparsers(
        required=True, metavar="ACTION"
    )
    listing = add_verb(rules, "rules list", "list the provisions with their citations")
    listing.add_argument("--jurisdiction", metavar="CODE", help="default: all")
    listing.add_argument("--names", action="store_true", help="list the named values instead")
    add_verb(rules, "rules lint", "find errors in the rules without running them")
    add_verb(rules, "rules test", "run the examples in the rules").add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="only those in these files or folders"
    )
    _coverage_verb(rules)
