"""`fix`: a new spec with a lawful table of values, and the check of it."""

import copy
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lifelex_dsl.runtime.verdicts import Standing, judge

from ..errors import Place
from ..files.csv_text import csv_text
from ..files.document import KeyPath
from ..files.output import write_new
from ..files.spec_text import as_yaml
from ..files.text import Folder
from ..law.library import Library, scope_of
from ..product.product import Product, read_product
from ..report.quantities import printable
from ..report.report import Report
from .checking import check_products
from .draft import CASH, ENDOWMENT, HEADINGS, Draft


@dataclass(frozen=True)
class Fix:
    """The new spec and its table, by name, and the check of them."""

    files: dict[str, bytes]
    changes: dict[str, int]
    report: Report

    def summary(self) -> str:
        changed = ", ".join(f"{count} of {name}" for name, count in self.changes.items() if count)
        return f"Values changed or added: {changed or 'none'}."


def fix_product(product: Product, library: Library, output: Path, folder: Folder | None = None) -> Fix:
    """Nothing is written. `folder` is where the new spec's other files are found, if not on the disk."""
    laws, coverage = library.laws_of(product), product.covers[-1].coverage_years
    if product.spec.universal_life:
        hint = "`lifelex values SPEC largest_surrender_charge` gives the most that may be charged"
        raise product.document.place("universal_life").error("an account has no table of values to fix", hint)
    if coverage is None:
        raise product.document.place("nonforfeiture", "table").error("needed to calculate the values")
    scopes = [scope_of(law, product) for law in laws]
    tested = [
        verdict
        for scope in scopes
        for verdict in judge(scope, coverage)
        if (verdict.standing > Standing.EXEMPT).any()
        and any(each.requirement.test.span.text.startswith("cash_value ") for each in verdict.outcomes)
    ]
    if not tested:
        raise product.document.place().error(
            "no provision tests this product's cash values, so there is nothing to fix"
        )
    for gap in (gap for scope in scopes for gap in scope.value("minimum_cash_value").gaps):
        if not gap.reason.endswith("for the later years"):
            cause = f"needs {gap.reason}" if gap.kind == "input" else f"is undecided: {gap.reason}"
            raise product.document.place().error(f"the minimum cash value {cause}")
    draft = Draft(product, laws)
    draft.mend_cash_values()
    draft.fill_added_benefits()
    draft.mend_paid_up_benefits()
    paths = [
        each
        for each in draft.paths
        if each != ENDOWMENT or each not in draft.added or draft.amounts(each).any()
    ]
    tables = _tables(draft, paths, output.stem)
    original = product.document.data
    data = copy.deepcopy(original) if folder else _rebased(original, product.folder, output.parent)
    for path in paths:
        owner = data.setdefault(path[0], {}) if len(path) > 1 else data
        owner[path[-1]] = {
            "file": next(name for name, (_, held) in tables.items() if path in held),
            "column": HEADINGS[path],
        }
    heading = f"# {printable(Path(product.document.file).name)}, with values from `lifelex fix`.\n"
    files = {output.name: (heading + as_yaml(data)).encode()} | {
        name: text.encode() for name, (text, _) in tables.items()
    }
    beside = folder.with_files(files) if folder else Folder(output.parent, files)
    fixed = read_product(beside, output.name, library.spec_model)
    before = {path: 0 if path in draft.added else product.grids[path].amounts for path in paths}
    changes = {HEADINGS[path]: int((fixed.grids[path].amounts != before[path]).sum()) for path in paths}
    return Fix(files, changes, check_products([fixed], library))


def write_fix(product: Product, library: Library, output: Path) -> Fix:
    """The table takes the name of the new spec. Either may be the one that is named."""
    output = output.with_suffix(".yaml") if output.suffix.lower() == ".csv" else output
    if output.suffix.lower() not in (".yaml", ".yml"):
        raise Place(str(output)).error("the new spec's name must end in .yaml")
    fixed = fix_product(product, library, output)
    write_new({output.parent / name: content for name, content in fixed.files.items()})
    return fixed


def _tables(draft: Draft, paths: list[KeyPath], stem: str) -> dict[str, tuple[str, list[KeyPath]]]:
    """One table, unless the columns end in different years: a blank is never read as an amount."""
    grids, cells = draft.product.grids, draft.product.cells
    groups: dict[bytes, list[KeyPath]] = {}
    for path in paths:
        groups.setdefault(grids[path].last_year.tobytes(), []).append(path)
    tables = {}
    for number, group in enumerate(groups.values(), 1):
        cell, row = np.nonzero(np.arange(draft.product.years) < grids[group[0]].last_year[:, None])
        columns = [*(each[cell].tolist() for each in cells.columns.values()), (row + 1).tolist()]
        for path in group:
            decimals = 2 * (path == CASH)
            amounts = grids[path].amounts[row, cell].tolist()
            columns.append(
                [f"{each:.{decimals}f}" if each == round(each, decimals) else repr(each) for each in amounts]
            )
        headings = [*cells.columns, "year", *(HEADINGS[each] for each in group)]
        text = csv_text([headings, *zip(*columns, strict=True)])
        tables[f"{stem}{f'-{number}' * (number > 1)}.csv"] = text, group
    return tables


def _rebased(value: Any, source: Folder, target: Path) -> Any:
    """The spec's files, as seen from the folder of the new spec."""
    if isinstance(value, dict):
        return {
            key: each if key in ("name", "column", "columns", "sheet") else _rebased(each, source, target)
            for key, each in value.items()
        }
    if isinstance(value, list):
        return [_rebased(each, source, target) for each in value]
    if isinstance(value, str) and value in source.digests and not Path(value).is_absolute():
        return Path(os.path.relpath((source.path / value).resolve(), target.resolve())).as_posix()
    return value
