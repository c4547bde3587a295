"""The verbs of the command line, as functions."""

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .blocks.inforce.columns import COLUMNS
from .commands.checking import check_product, check_products
from .commands.fixing import write_fix
from .commands.profit_testing import profit_report
from .commands.rating import rate_rows
from .commands.valuing import value_table
from .errors import LifelexError, Place
from .files.options import Options
from .law.library import ExtraRules, Library, RulesFolder, rule_errors
from .product.product import SpecSource, plain_data
from .product.spec.table_file import options_of
from .report import explanation
from .report.blocks.audit import Audit
from .report.blocks.reserves import Reserves
from .report.report import Report
from .report.section import CellChoice

if TYPE_CHECKING:
    import pandas

    from .commands.auditing import Extract


def check(*specs: SpecSource, rules: RulesFolder = None, extra_rules: ExtraRules = ()) -> Report:
    """Checks each spec, a path or a mapping of its keys, under each of its jurisdictions."""
    if not specs:
        raise LifelexError("error: give at least one spec to check")
    with rule_errors():
        library = Library(rules, extra_rules)
        return check_products([library.product(spec) for spec in specs], library)


def values(
    spec: SpecSource,
    *names: str,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
    jurisdiction: str | None = None,
) -> "pandas.DataFrame":
    """The named values, one row for each cell and year. `attrs["undecided"]` explains any that are blank."""
    if not all(isinstance(name, str) for name in names):
        raise LifelexError("error: give each name as an argument of its own")
    with rule_errors():
        library = Library(rules, extra_rules)
        return value_table(library.product(spec), names, library, jurisdiction).to_frame()


def rates(
    year: int,
    *,
    yields: str | os.PathLike[str] | None = None,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
    jurisdiction: str = "NAIC",
) -> "pandas.DataFrame":
    """The year's highest interest rates, in percent. Mind the `status` column: an estimate is not law."""
    import pandas

    if not isinstance(year, numbers.Integral):
        raise LifelexError(f"error: the year must be a whole number, not {year!r}")
    with rule_errors():
        return pandas.DataFrame(
            rate_rows(int(year), yields, Library(rules, extra_rules), jurisdiction, Options())
        )


def explain(
    spec: SpecSource,
    name: str,
    *,
    age: int | None = None,
    sex: str | None = None,
    risk_class: str | None = None,
    band: str | None = None,
    year: int | None = None,
    depth: int | None = explanation.SHORT,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
    jurisdiction: str | None = None,
) -> explanation.Explanation:
    """The working behind a value or a finding. A `depth` of None goes all the way down."""
    with rule_errors():
        library = Library(rules, extra_rules)
        product = library.product(spec)
        law = (
            library.law(jurisdiction, Place("jurisdiction")) if jurisdiction else library.laws_of(product)[0]
        )
        asides = depth is None or depth > explanation.SHORT
        return explanation.explain(
            check_product(product, law, law.is_target(name)),
            name,
            CellChoice(age, sex, risk_class, band),
            year,
            depth,
            asides,
        )


def profit(
    *specs: SpecSource,
    age: int | None = None,
    sex: str | None = None,
    risk_class: str | None = None,
    band: str | None = None,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
) -> Report:
    """Judges each spec by the targets in the rules. The report's tables are of the cell chosen."""
    if not specs:
        raise LifelexError("error: give at least one spec to test")
    with rule_errors():
        library = Library(rules, extra_rules)
        products = [library.product(spec) for spec in specs]
        return profit_report(products, library, CellChoice(age, sex, risk_class, band))


def what_if(
    spec: SpecSource,
    vary: Mapping[str, Iterable[Any]],
    *,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
) -> "pandas.DataFrame":
    """One row for each cell and each combination of the values that `vary` lists for some dotted keys."""
    from .commands.variation import Axis
    from .commands.what_if import what_if_run

    is_sound = isinstance(vary, Mapping) and all(
        isinstance(each, Iterable) and not isinstance(each, str | Mapping) for each in vary.values()
    )
    if not (vary and is_sound):
        raise LifelexError(
            'error: give each key with a list of values, as in {"experience.interest": ["4%", "5%"]}'
        )
    axes = [Axis(str(key), plain_data(list(each))) for key, each in vary.items()]
    with rule_errors():
        library = Library(rules, extra_rules)
        return what_if_run(library.product(spec), axes, library, CellChoice()).to_frame()


def fix(
    spec: SpecSource,
    output: str | os.PathLike[str],
    *,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
) -> Report:
    """Writes a new spec at `output`, with a lawful table of values beside it, and gives the check of them."""
    with rule_errors():
        library = Library(rules, extra_rules)
        return write_fix(library.product(spec), library, Path(output)).report


def audit(
    inforce: str | os.PathLike[str],
    plans: str | os.PathLike[str],
    valuation_date: str | datetime.date,
    *,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
    jurisdiction: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    labels: Mapping[str, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    scheduler: str | None = None,
) -> Audit:
    """Judges each policy of an in-force file. The options from `sheet` to `encoding` say how to read it."""
    reading = (sheet, columns, labels, decimal, date_order, encoding)
    with rule_errors():
        return _extract(
            inforce, plans, valuation_date, Library(rules, extra_rules), jurisdiction, reading
        ).audit(scheduler=scheduler)


def reserve(
    inforce: str | os.PathLike[str],
    plans: str | os.PathLike[str],
    valuation_date: str | datetime.date,
    economy: str | os.PathLike[str],
    *,
    cte: Sequence[float] = (),
    workers: int | None = None,
    scheduler: str | None = None,
    chunk: int | None = None,
    rules: RulesFolder = None,
    extra_rules: ExtraRules = (),
    jurisdiction: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    labels: Mapping[str, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> Reserves:
    """The modelled reserves of an in-force file, which is read as for `audit`. `cte` lists levels, as 70."""
    from .commands.reserving import reserve_block

    if not isinstance(economy, str | os.PathLike):
        raise LifelexError("error: the economy is given by the path of its file")
    if not all(each is None or (isinstance(each, int) and each > 0) for each in (workers, chunk)):
        raise LifelexError("error: workers and chunk are whole numbers from 1")
    reading, levels = (sheet, columns, labels, decimal, date_order, encoding), plain_data(cte)
    with rule_errors():
        extract = _extract(inforce, plans, valuation_date, Library(rules, extra_rules), jurisdiction, reading)
        levels = levels if isinstance(levels, list) else [levels]
        return reserve_block(extract, Path(economy), levels, workers, scheduler, chunk)


def _extract(
    inforce: str | os.PathLike[str],
    plans: str | os.PathLike[str],
    valuation_date: str | datetime.date,
    library: Library,
    jurisdiction: str | None,
    reading: Sequence[Any],
) -> "Extract":
    from .commands.auditing import Extract

    if not all(isinstance(each, str | os.PathLike) for each in (inforce, plans)):
        raise LifelexError("error: the in-force file and the folder of plans are given by their paths")
    given = zip(("sheet", "columns", "labels", "decimal", "date_order", "encoding"), reading, strict=True)
    options = options_of({key: each for key, each in given if each is not None}, COLUMNS)
    return Extract(Path(inforce), Path(plans), valuation_date, library, jurisdiction, options)
