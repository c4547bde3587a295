"""The actions and flags of `lifelex rules`."""

import argparse
import datetime
from pathlib import Path
from typing import Any

from .help import add_verb, count


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"`{text}` is not a date, as 1995-07-01") from None


def _reading_verbs(rules: Any) -> None:
    show = add_verb(rules, "rules show", "print a provision as it is in force in a jurisdiction, on a date")
    show.add_argument(
        "what", nargs="+", metavar="WHAT", help="a provision, a name that one defines, or a citation"
    )
    diff = add_verb(
        rules, "rules diff", "say what differs between two dates, jurisdictions or folders of rules"
    )
    diff.add_argument(
        "specs", nargs="*", metavar="SPEC", help="also say which of its verdicts and values change"
    )
    for command in (show, diff):
        command.add_argument("--jurisdiction", metavar="CODE")
        command.add_argument("--date", type=_date, metavar="DATE", help="of issue; default: every version")
    other = diff.add_argument_group("the other side, where it differs")
    other.add_argument("--to-jurisdiction", metavar="CODE")
    other.add_argument("--to-date", type=_date, metavar="DATE")
    other.add_argument("--to-rules", metavar="DIR")
    other.add_argument("--to-extra-rules", action="append", metavar="DIR", help="may be repeated")
    diff.add_argument("--all", action="store_true", help="give every changed line in full, and every value")
    diff.add_argument("--format", choices=("text", "json"), default="text")

    book = add_verb(rules, "rules book", "write the law as a linked, searchable HTML manual")
    book.add_argument(
        "-o", "--output", type=Path, default=Path("rules.html"), metavar="FILE", help="default: rules.html"
    )
    book.add_argument(
        "--jurisdiction", action="append", default=[], metavar="CODE", help="default: all; may be repeated"
    )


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
    lint = add_verb(rules, "rules lint", "find errors and likely mistakes in the rules without running them")
    lint.add_argument("--strict", action="store_true", help="exit with 1 if there are warnings")
    layout = add_verb(rules, "rules fmt", "lay rule files out in the standard way")
    layout.add_argument("paths", nargs="*", metavar="PATH", help="a .law file, or a folder of them")
    layout.add_argument(
        "--check", action="store_true", help="write nothing: print a diff, and exit with 1 if any"
    )
    server = add_verb(rules, "rules lsp", "serve an editor by the Language Server Protocol")
    server.add_argument("--stdio", action="store_true", help="use standard input and output, as by default")
    add_verb(rules, "rules test", "run the examples in the rules").add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="only those in these files or folders"
    )
    _coverage_verb(rules)
    _reading_verbs(rules)
