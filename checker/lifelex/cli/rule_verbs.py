"""What each action of `lifelex rules` does. Each imports its own modules, to keep start-up quick."""

import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..errors import LifelexError, Place
from ..law.library import Library
from .common import FAILED, Arguments, emit, library_of


def _list(arguments: Arguments) -> int:
    from ..commands.rule_listing import names_as_text, provisions_as_text

    library = library_of(arguments)
    codes = [arguments.jurisdiction] if arguments.jurisdiction else library.rulebook.jurisdictions
    listing = names_as_text if arguments.names else provisions_as_text
    emit("\n".join(listing(library.law(code, Place("jurisdiction"))) for code in codes))
    return 0


def _lint(arguments: Arguments) -> int:
    from ..commands.rule_linting import lint

    text, is_clean = lint(library_of(arguments, examples=True))
    emit(text)
    return FAILED if arguments.strict and not is_clean else 0


def _format(arguments: Arguments) -> int:
    from ..commands.rule_formatting import format_files

    paths = [*arguments.paths, *filter(None, [arguments.rules]), *arguments.extra_rules]
    text, was_formatted = format_files(paths, write=not arguments.check)
    emit(text)
    return FAILED if arguments.check and not was_formatted else 0


def _serve_editor(arguments: Arguments) -> int:
    try:
        from ..language_server.server import serve
    except ModuleNotFoundError as problem:
        if (problem.name or "").partition(".")[0] not in ("pygls", "lsprotocol"):
            raise
        hint = "install it with `pip install 'lifelex[lsp]'`"
        raise LifelexError(f"error: the language server needs pygls\n  hint: {hint}") from None
    serve(arguments.rules, arguments.extra_rules)
    return 0


def _test(arguments: Arguments) -> int:
    from ..authoring.examples.trials import run_examples, trials_of

    text, all_hold = run_examples(trials_of(library_of(arguments, examples=True), arguments.paths))
    emit(text)
    return 0 if all_hold else FAILED


def _coverage(arguments: Arguments) -> int:
    from ..authoring.examples.coverage import measure
    from ..authoring.examples.trials import run_examples, trials_of
    from ..commands.rule_coverage import coverage_report

    library = library_of(arguments, examples=True)
    trials = trials_of(library, arguments.examples)
    if (coverage := measure(trials)).missed:
        emit(run_examples(trials)[0] + "Coverage is reported only when every example holds.\n")
        return FAILED
    mutates = arguments.mutate or arguments.fail_under is not None
    workers = (arguments.workers or os.cpu_count() or 1) if mutates else None
    report = coverage_report(library, coverage, arguments.paths, workers, sys.stderr.isatty())
    emit(json.dumps(report.to_dict(), indent=2) + "\n" if arguments.format == "json" else report.to_text())
    caught, mutants = report.count("mutants")
    lacks = any(each.lack for each in report.items if each.measure not in ("branches", "mutants"))
    return (
        FAILED if (arguments.strict and lacks) or 100 * caught < (arguments.fail_under or 0) * mutants else 0
    )


def _show(arguments: Arguments) -> int:
    from ..commands.rule_showing import show

    emit(show(library_of(arguments), " ".join(arguments.what), arguments.jurisdiction, arguments.date))
    return 0


def _diff(arguments: Arguments) -> int:
    from ..commands.rule_comparing import Side, compare

    keys = ("jurisdiction", "date", "rules", "extra_rules")
    old = {key: getattr(arguments, key) for key in keys}
    changes = {key: each for key in keys if (each := getattr(arguments, f"to_{key}"))}
    if not changes:
        raise LifelexError(
            "error: say what to compare with\n"
            "  hint: give --to-date, --to-jurisdiction, --to-rules or --to-extra-rules"
        )
    for key in (each for each in keys[:2] if each in changes and not old[each]):
        raise LifelexError(f"error: --to-{key} needs --{key}")

    def side(jurisdiction: str | None, date: Any, rules: str | None, extra_rules: list[str]) -> Side:
        folders = " with ".join([rules or "the shipped rules", *extra_rules])
        label = ", ".join(filter(None, [jurisdiction, date and f"issues of {date}", folders]))
        return Side(Library(rules, extra_rules), jurisdiction, date, label)

    found = compare(side(**old), side(**old | changes), arguments.specs)
    emit(
        json.dumps(found.content, indent=2) + "\n"
        if arguments.format == "json"
        else found.to_text(arguments.all)
    )
    return 0


def _book(arguments: Arguments) -> int:
    from ..authoring.lawbook.manual import manual_of
    from ..files.output import check_target, write_whole

    if arguments.output.suffix.lower() not in ("", ".html", ".htm"):
        raise Place(str(arguments.output)).error(
            "the manual is HTML", "end the name with .html; a browser can print it"
        )
    library = library_of(arguments, examples=True)
    inputs = [Path(each.source.path) for each in library.rulebook.files]
    check_target(arguments.output, inputs)
    write_whole(arguments.output, manual_of(library, arguments.jurisdiction).encode(errors="replace"), inputs)
    print(f"wrote {arguments.output}", file=sys.stderr)
    return 0


RULE_VERBS: dict[str, Callable[[Arguments], int]] = {
    "rules list": _list,
    "rules show": _show,
    "rules diff": _diff,
    "rules book": _book,
    "rules lint": _lint,
    "rules fmt": _format,
    "rules lsp": _serve_editor,
    "rules test": _test,
    "rules coverage": _coverage,
}
