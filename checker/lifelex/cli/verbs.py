"""What each verb does, but for those of `rules`."""

import json
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..api import explain
from ..commands.checking import check_products
from ..commands.fixing import write_fix
from ..commands.profit_testing import profit_report
from ..commands.rating import rate_rows
from ..commands.starting import start
from ..commands.valuing import value_table
from ..errors import LifelexError
from ..files.options import Options
from ..files.output import check_target, copy_new, write_whole
from ..installation import shipped
from ..law.library import Library
from ..product.product import Product
from ..product.spec.json_schema import schema_text
from ..report.blocks.audit import AUDIT_FORMATS
from ..report.blocks.base import BlockReport, format_of
from ..report.blocks.reserves import RESERVE_FORMATS
from ..report.explanation import Explanation
from ..report.quantities import printable
from ..report.rates import rates_as_text
from ..report.report import FORMATS, SCHEMA_PATH, Report
from ..report.section import CellChoice
from .common import UNDECIDED, Arguments, emit, library_of

if TYPE_CHECKING:
    from ..commands.auditing import Extract


def _check(arguments: Arguments) -> int:
    return _reported(arguments, check_products)


def _profit(arguments: Arguments) -> int:
    if arguments.vary:
        return _what_if(arguments)
    if arguments.format == "csv" or (
        arguments.output and not arguments.format and arguments.output.suffix == ".csv"
    ):
        raise LifelexError(
            "error: the csv format is for --vary\n  hint: `lifelex values` gives any series as CSV"
        )
    return _reported(arguments, partial(profit_report, choice=CellChoice(**_cell(arguments))))


def _what_if(arguments: Arguments) -> int:
    from ..commands.variation import Axis, values_in
    from ..commands.what_if import what_if_run
    from ..report.what_if import WHAT_IF_FORMATS

    endings = {ending: name for name, ending in (FORMATS | WHAT_IF_FORMATS).items()}
    format = arguments.format or endings.get(
        arguments.output.suffix.lower() if arguments.output else "", "text"
    )
    if len(arguments.specs) > 1 or format not in WHAT_IF_FORMATS:
        raise LifelexError(f"error: --vary takes one spec, and gives {', '.join(WHAT_IF_FORMATS)}")
    axes = [Axis(key, values_in(key, text)) for key, text in arguments.vary]
    library = library_of(arguments)
    run = what_if_run(library.product(arguments.specs[0]), axes, library, CellChoice(**_cell(arguments)))
    if arguments.output:
        write_whole(arguments.output, run.render(format).encode(errors="replace"), run.inputs)
        print(f"{run.title()} Wrote {arguments.output}", file=sys.stderr)
    else:
        emit(run.render(format), format != "text")
    return run.exit_status


def _reported(arguments: Arguments, judged: Callable[[list[Product], Library], Report]) -> int:
    if arguments.format in ("pdf", "xlsx") and not arguments.output:
        raise LifelexError(f"error: the {arguments.format} format needs -o FILE")
    library = library_of(arguments)
    report = judged([library.product(spec) for spec in arguments.specs], library)
    cell = _cell(arguments)
    if arguments.output:
        report.write(arguments.output, arguments.format, **cell)
        print(f"{report.status}: wrote {arguments.output}", file=sys.stderr)
    else:
        emit(
            report.render(arguments.format or "text", **cell).decode(), arguments.format not in (None, "text")
        )
    return report.exit_status


def _cell(arguments: Arguments) -> dict[str, Any]:
    return {
        "age": arguments.age,
        "sex": arguments.sex,
        "risk_class": arguments.risk_class,
        "band": arguments.band,
    }


def _options(arguments: Arguments) -> Options:
    return Options(
        sheet=arguments.sheet,
        columns=tuple(arguments.column),
        labels=tuple(getattr(arguments, "label", ())),
        decimal=arguments.decimal,
        date_order=arguments.date_order,
        encoding=arguments.encoding,
        on_command_line=True,
    )


def _explain(arguments: Arguments) -> int:
    depth = None if arguments.all else arguments.depth
    of_policy = [arguments.policy, arguments.plans, arguments.valuation_date]
    if None not in of_policy:
        found = _explain_policy(arguments, depth)
    elif any(each is not None for each in of_policy) or arguments.name is None:
        raise LifelexError(
            "error: give a NAME for a spec, or --policy, --plans and --valuation-date for an in-force file"
        )
    else:
        settings = {"year": arguments.year, "jurisdiction": arguments.jurisdiction}
        settings |= {"rules": arguments.rules, "extra_rules": arguments.extra_rules}
        found = [explain(arguments.spec, arguments.name, depth=depth, **settings, **_cell(arguments))]
    if arguments.format == "json":
        content = found[0].to_dict() if arguments.name else [each.to_dict() for each in found]
        emit(json.dumps(content, indent=2) + "\n")
    else:
        emit("\n".join(each.to_text() for each in found))
    return 0


def _opened(arguments: Arguments, path: Path) -> "Extract":
    from ..commands.auditing import Extract

    library, options = library_of(arguments), _options(arguments)
    return Extract(path, arguments.plans, arguments.valuation_date, library, arguments.jurisdiction, options)


def _explain_policy(arguments: Arguments, depth: int | None) -> list[Explanation]:
    return _opened(arguments, Path(arguments.spec)).explain(
        arguments.policy, arguments.name, arguments.year, depth
    )


def _outputs(arguments: Arguments, formats: dict[str, str]) -> dict[Path, str]:
    outputs = {path: arguments.format or format_of(path, formats) for path in arguments.output}
    if arguments.format and len(arguments.output) > 1:
        raise LifelexError("error: --format is for one file; with several, their endings decide")
    if arguments.format == "xlsx" and not outputs:
        raise LifelexError("error: the xlsx format needs -o FILE")
    for path in outputs:
        check_target(path, [arguments.inforce])
    return outputs


def _audit(arguments: Arguments) -> int:
    outputs, workers = _outputs(arguments, AUDIT_FORMATS), arguments.workers or min(os.cpu_count() or 1, 4)
    audit = _opened(arguments, arguments.inforce).audit(sys.stderr.isatty(), workers, arguments.scheduler)
    return _delivered(arguments, audit, outputs)


def _reserve(arguments: Arguments) -> int:
    from ..commands.reserving import reserve_block

    outputs, extract = _outputs(arguments, RESERVE_FORMATS), _opened(arguments, arguments.inforce)
    sharing = (arguments.workers, arguments.scheduler, arguments.chunk)
    found = reserve_block(extract, arguments.economy, arguments.cte, *sharing, sys.stderr.isatty())
    return _delivered(arguments, found, outputs)


def _delivered(arguments: Arguments, found: BlockReport, outputs: dict[Path, str]) -> int:
    for path, format in outputs.items():
        found.write(path, format)
        print(f"wrote {path}", file=sys.stderr)
    shown = arguments.format if arguments.format and not outputs else "text"
    for part in found._parts(shown):
        emit(part.decode(), as_utf8=shown != "text")
    if rejected := found.to_dict()["totals"]["rejected"]:
        first = found.to_dict()["rejected"][0]
        count = f"{rejected:,} rows were rejected, the first on" if rejected > 1 else "a row was rejected, on"
        print(
            printable(f"{arguments.inforce}: error: {count} {first['place']}: {first['cause']}"),
            file=sys.stderr,
        )
    return found.exit_status


def _fix(arguments: Arguments) -> int:
    spec = Path(arguments.spec)
    output = arguments.output or spec.with_name(f"{spec.stem}-fixed.yaml")
    library = library_of(arguments)
    fixed = write_fix(library.product(spec), library, output)
    written = " and ".join(printable(str(output.parent / name)) for name in fixed.files)
    emit(f"Wrote {written}. {fixed.summary()}\n\n{fixed.report.to_text()}")
    return fixed.report.exit_status


def _init(arguments: Arguments) -> int:
    output = arguments.output or Path(f"{arguments.kind.replace('_', '-')}.yaml")
    written = start(arguments.kind, output, Library().spec_model)
    print(f"wrote {', '.join(map(str, written))}\nnext: lifelex check {written[0]}")
    return 0


def _serve(arguments: Arguments) -> int:
    import webbrowser

    from ..workbench.app import server

    running = server(library_of(arguments), arguments.port)
    address = f"http://127.0.0.1:{running.port}/"
    print(f"The workbench is at {address} (Ctrl+C stops it)", flush=True)
    if sys.stdout.isatty() and not arguments.no_browser:
        webbrowser.open(address)
    running.serve_forever()
    return 0


def _completion(arguments: Arguments) -> int:
    from argcomplete import shellcode

    emit(shellcode(["lifelex"], shell=arguments.shell))
    return 0


def _values(arguments: Arguments) -> int:
    library = library_of(arguments)
    table = value_table(library.product(arguments.spec), arguments.names, library, arguments.jurisdiction)
    emit({"text": table.to_text, "csv": table.to_csv, "json": table.to_json}[arguments.format]())
    for line in (*table.notes, *(explanations := table.explanations())):
        print(printable(line), file=sys.stderr)
    return UNDECIDED if explanations else 0


def _rates(arguments: Arguments) -> int:
    rows = rate_rows(
        arguments.year,
        arguments.yields,
        library_of(arguments),
        arguments.jurisdiction,
        _options(arguments),
    )
    emit(
        json.dumps(rows, indent=2) + "\n"
        if arguments.format == "json"
        else rates_as_text(arguments.year, rows)
    )
    return 0


def _schema(arguments: Arguments) -> int:
    is_spec = arguments.of == "spec"
    text = (
        schema_text(library_of(arguments).spec_model) if is_spec else SCHEMA_PATH.read_text(encoding="utf-8")
    )
    emit(text, as_utf8=True)
    return 0


def _copy(arguments: Arguments) -> int:
    original = shipped("editors/vscode" if arguments.what == "editor" else arguments.what)
    copy_new(original, arguments.folder)
    print(f"copied the {arguments.what} to {arguments.folder}")
    return 0


VERBS: dict[str, Callable[[Arguments], int]] = {
    "check": _check,
    "profit": _profit,
    "explain": _explain,
    "audit": _audit,
    "reserve": _reserve,
    "fix": _fix,
    "values": _values,
    "rates": _rates,
    "init": _init,
    "serve": _serve,
    "schema": _schema,
    "copy": _copy,
    "completion": _completion,
}
