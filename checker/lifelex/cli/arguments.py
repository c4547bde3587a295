"""The command line's verbs, flags and help."""

import argparse
import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..blocks.inforce.columns import COLUMNS
from ..commands.starting import KINDS
from ..files.options import DATE_ORDERS, DECIMAL_MARKS
from ..files.words import CHOICES, SEXES, meaning_of, normal_word
from ..product.spec.table_file import YIELD_COLUMNS
from ..report.blocks.audit import AUDIT_FORMATS
from ..report.blocks.reserves import RESERVE_FORMATS
from ..report.explanation import SHORT
from ..report.report import FORMATS
from ..version import __version__
from .help import add_verb, count, help_of
from .rule_arguments import add_rule_verbs


def _cell(command: Any, about: str) -> None:
    group = command.add_argument_group(about)
    group.add_argument("--age", type=count, metavar="N", help="issue age; default: the nearest to 35")
    group.add_argument("--sex", type=lambda text: meaning_of("sex", text) or text, choices=SEXES)
    group.add_argument("--class", "--risk-class", dest="risk_class", metavar="CLASS")
    group.add_argument("--band", metavar="NAME")


def _level(text: str) -> float:
    try:
        return float(text.removesuffix("%"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"`{text}` is not a level, as 70") from None


def _year(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) == 4):
        raise argparse.ArgumentTypeError(f"`{text}` is not a year of four digits")
    return int(text)


def _pair(meanings: Sequence[str], side: int, text: str) -> tuple[str, str]:
    """`side` says which of the two must be one of the `meanings`."""
    pair = [each.strip() for each in (text.rsplit if side else text.split)("=", 1)]
    if len(pair) < 2 or normal_word(pair[side]) not in meanings:
        where = "after" if side else "before"
        raise argparse.ArgumentTypeError(f"`{text}` needs one of {', '.join(meanings)} {where} an `=`")
    pair[side] = normal_word(pair[side])
    return pair[0], pair[1]


def _reading(command: Any, about: str, columns: Sequence[str]) -> Any:
    group = command.add_argument_group(about)
    group.add_argument("--sheet", metavar="NAME", help="read only these sheets, as A/B; * matches anything")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        type=partial(_pair, columns, 0),
        metavar="MEANING=HEADING",
        help="which column is which; may be repeated",
    )
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark")
    group.add_argument(
        "--date-order", type=normal_word, choices=DATE_ORDERS, help="of a date such as 03/04/2005"
    )
    group.add_argument("--encoding", metavar="NAME", help="default: UTF-8, UTF-16 or Windows-1252, as found")
    return group


def _in_force(command: Any, required: bool) -> None:
    command.add_argument(
        "--plans", type=Path, required=required, metavar="DIR", help="the specs, each named for its plan"
    )
    command.add_argument("--valuation-date", required=required, metavar="DATE", help="as 2025-12-31")
    _reading(command, "where the in-force file does not tell", COLUMNS).add_argument(
        "--label",
        action="append",
        default=[],
        metavar="TEXT=MEANING",
        help="a sex, class or mode; may be repeated",
        type=partial(_pair, [each for options in CHOICES.values() for each in options], 1),
    )


def _outputs(command: Any, formats: dict[str, str], about: str) -> None:
    command.add_argument("--format", choices=formats, help="default: by the ending of -o FILE, or else text")
    command.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"{about}; may be repeated",
    )


def _scheduler(command: Any) -> None:
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")


def _reserve_verb(verbs: Any) -> None:
    reserve = add_verb(verbs, "reserve", "find the principle-based reserves of an in-force file")
    reserve.add_argument("inforce", type=Path, metavar="INFORCE", help="one row a policy, as for audit")
    _in_force(reserve, required=True)
    reserve.add_argument(
        "--economy", type=Path, required=True, metavar="FILE", help="the assets and scenarios"
    )
    reserve.add_argument(
        "--cte", action="append", default=[], type=_level, metavar="LEVEL", help="as 70; may be repeated"
    )
    _outputs(
        reserve, RESERVE_FORMATS, ".csv for each scenario's reserves; .txt, .json or .html for the summary"
    )
    reserve.add_argument("--jurisdiction", metavar="CODE", help="default: each plan's first")
    reserve.add_argument("--workers", type=count, metavar="N", help="processes; default: one a core")
    reserve.add_argument("--chunk", type=count, metavar="N", help="the most policies in one piece of work")
    _scheduler(reserve)


def _product_verbs(verbs: Any) -> None:
    check = add_verb(verbs, "check", "judge products, provision by provision")
    check.add_argument("specs", nargs="+", metavar="SPEC", help="a product spec, in YAML or JSON")
    check.add_argument("--format", choices=FORMATS, help="default: by the ending of -o FILE, or else text")
    check.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the report to this file")
    _cell(check, "the cell that html, pdf and xlsx work through")

    explain = add_verb(verbs, "explain", "show the working behind a value or a finding")
    explain.add_argument("spec", metavar="SPEC", help="a product spec, or with --policy an in-force file")
    explain.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help="a value, or the rule that a finding names; for a policy, by default what decides its status",
    )
    explain.add_argument("--year", type=count, metavar="N", help="default: 10, or where a finding is worst")
    explain.add_argument("--depth", type=count, default=SHORT, metavar="N", help=f"default: {SHORT} levels")
    explain.add_argument(
        "--all", action="store_true", help="go down to the spec's lines and the table's rows"
    )
    explain.add_argument("--format", choices=("text", "json"), default="text")
    explain.add_argument("--jurisdiction", metavar="CODE", help="default: the spec's first")
    _cell(explain, "the cell; for a finding, by default its worst")
    explain.add_argument("--policy", metavar="ID", help="explain this policy of an in-force file")
    _in_force(explain, required=False)

    audit = add_verb(verbs, "audit", "judge every policy of an in-force file")
    audit.add_argument(
        "inforce", type=Path, metavar="INFORCE", help="one row a policy, in CSV, xlsx or Parquet"
    )
    _in_force(audit, required=True)
    _outputs(
        audit, AUDIT_FORMATS, ".csv for each policy's result; .txt, .json, .html or .xlsx for the summary"
    )
    audit.add_argument("--jurisdiction", metavar="CODE", help="default: all of each plan's own")
    audit.add_argument("--workers", type=count, metavar="N", help="processes; default: one a core, at most 4")
    _scheduler(audit)

    fix = add_verb(verbs, "fix", "write a new spec with a lawful table of values, and check it")
    fix.add_argument("spec", metavar="SPEC")
    fix.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: SPEC-fixed.yaml, with its .csv"
    )

    values = add_verb(verbs, "values", "print values that the rules define, for each cell and year")
    values.add_argument("spec", metavar="SPEC")
    values.add_argument(
        "names", nargs="+", metavar="NAME", help="such as adjusted_premium or minimum_cash_value"
    )
    values.add_argument("--format", choices=("text", "csv", "json"), default="text")
    values.add_argument("--jurisdiction", metavar="CODE", help="default: the spec's")

    init = add_verb(verbs, "init", "write a commented spec to start from", rules=False)
    init.add_argument(
        "kind", nargs="?", choices=KINDS, default="whole_life", metavar="KIND", help=", ".join(KINDS)
    )
    init.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: KIND.yaml")

    serve = add_verb(verbs, "serve", "open the workbench in a browser")
    serve.add_argument(
        "--port", type=count, default=8529, metavar="N", help="default: 8529; 0 takes any free one"
    )
    serve.add_argument("--no-browser", action="store_true", help="only print the address")


def _variation(text: str) -> tuple[str, str]:
    key, _, values = text.partition("=")
    if not (key.strip() and values.strip()):
        raise argparse.ArgumentTypeError(f"`{text}` needs a key, an `=` and its values, as in premiums=15,16")
    return key.strip().lower(), values


def _profit_verb(verbs: Any) -> None:
    profit = add_verb(verbs, "profit", "test whether products pay, against the company's targets")
    profit.add_argument("specs", nargs="+", metavar="SPEC", help="a product spec with `experience`")
    profit.add_argument(
        "--vary",
        action="append",
        default=[],
        type=_variation,
        metavar="KEY=VALUES",
        help='a what-if run over these values, as 4%%,5%% or "4%% to 6%% by 0.5%%"; may be repeated',
    )
    profit.add_argument(
        "--format",
        choices=[*FORMATS, "csv"],
        help="default: by the ending of -o FILE, or else text; csv is for --vary",
    )
    profit.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the report to this file")
    _cell(profit, "the cell that the tables are of; with --vary, the only cells")


def _other_verbs(verbs: Any) -> None:
    rates = add_verb(verbs, "rates", "print a year's highest valuation and nonforfeiture interest rates")
    rates.add_argument("--year", type=_year, required=True, metavar="YYYY")
    rates.add_argument("--yields", metavar="FILE", help="compute from this file of month,yield")
    rates.add_argument("--format", choices=("text", "json"), default="text")
    rates.add_argument("--jurisdiction", metavar="CODE", default="NAIC", help="default: NAIC")
    _reading(rates, "where the file of yields does not tell", YIELD_COLUMNS)

    add_rule_verbs(verbs)

    schema = add_verb(verbs, "schema", "print the JSON Schema of a spec or a report")
    schema.add_argument("of", choices=("spec", "report"))
    copy = add_verb(
        verbs, "copy", "copy the example products, the rules or the VS Code extension", rules=False
    )
    copy.add_argument("what", choices=("products", "rules", "editor"))
    copy.add_argument("folder", type=Path, metavar="DIR")
    completion = add_verb(
        verbs, "completion", "print the script that completes commands in a shell", rules=False
    )
    completion.add_argument("shell", choices=("bash", "zsh", "fish", "powershell"))


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="lifelex", **help_of("", "Checks life insurance products against the law.")
    )
    parser.add_argument("--version", action="version", version=f"lifelex {__version__}")
    verbs = parser.add_subparsers(required=True, metavar="COMMAND")
    _product_verbs(verbs)
    _profit_verb(verbs)
    _reserve_verb(verbs)
    _other_verbs(verbs)
    if "_ARGCOMPLETE" in os.environ:
        from argcomplete import autocomplete

        autocomplete(parser)
    return parser.parse_args(argv)
