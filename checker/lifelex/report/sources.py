"""Says where a fact came from: a line of the spec or of a file, a row of a table, or a default."""

from pathlib import Path
from typing import Any

from lifelex_dsl.core.types import Axis

from ..law.facts import FACTS
from ..law.facts.experience import EXPECTED, group_of
from ..law.policy import Policy


def source_of(policy: Policy | Any, name: str, cell: int, time: int) -> str:
    fact, product = policy.facts.get(name), policy.product
    if fact is None or not fact.key:
        return "from the spec"
    if product.row and fact.key.startswith(("in_force", "issue_", "sex", "risk_class", "face_amount")):
        return product.row
    path = tuple(fact.key.replace("deficiency.table", "valuation.table").replace(".form", ".as").split("."))
    if path[0] == EXPECTED and name in FACTS:
        path = (*group_of(policy, ".".join(path[1:])).split("."), *path[1:])
    if name in FACTS and path[-1] == "table" and fact.type.axis is Axis.YEAR:
        return _table_row(
            policy, fact.key.partition(".")[0] if len(path) < 3 else ".".join(path[:-1]), name, cell, time
        )
    # A rider or a change has its own keys, and so may a period that is written as an age.
    to_age = (path[0].replace("_years", "_to_age"), *path[1:])
    owners = [policy.cover.path] if policy.rider and hasattr(policy.rider, path[0]) else []
    cover = policy.cover
    while cover and not policy.rider:
        if fact.type.axis is Axis.NONE or time > getattr(cover.terms, "at", 0):
            owners.append(cover.path)
        cover = cover.earlier
    for keys in ((*owner, *each) for owner in owners or [()] for each in (path, to_age)):
        place = product.document.place(*keys)
        if place.key in product.schedules.sources and time:
            file, table, entries = product.schedules.sources[place.key]
            if (entry := entries[time - 1, cell]) >= 0:
                return f"{file}, {table.where(entry)}"
        if _is_written(product.document.data, keys):
            lines_of = product.document.lines
            line = lines_of.get((*keys, time - 1), place.line) if time else place.line
            return f"{Path(place.file).name}{f', line {line}' if line else ''}: {place.key}"
    return "not in the spec" if policy.fact(name).data is None else "by default"


def _is_written(data: Any, keys: tuple[str | int, ...]) -> bool:
    for key in keys:
        if not (isinstance(data, list) or (isinstance(data, dict) and key in data)):
            return False
        data = data[key]  # type: ignore[index]
    return True


def _table_row(policy: Policy, basis_name: str, fact: str, cell: int, year: int) -> str:
    basis = policy.cover.insured.bases.get(basis_name)
    if basis is None:
        return f"the spec has no {basis_name} table"
    select = "ten_year" if "ten_year" in fact else "none" if "ultimate" in fact else basis.select
    rows = []
    for group in (each for each in basis.groups if each.cells[cell]):
        age = int(group.ages[group.cells[:cell].sum()]) + ("older" in fact)
        row = f"age {age + year - 1}" if select == "none" else f"issue age {age}, year {year} ({select})"
        rows.append(f"{group.table.name}{f' (SOA {group.form.soa_id})' if group.form.soa_id else ''}, {row}")
    return "; ".join(rows) + f", times {basis.multiple:g}" * (basis.multiple != 1)
