"""`rates`: a calendar year's highest valuation and nonforfeiture interest rates."""

import os
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from lifelex_dsl.core.values import Value
from lifelex_dsl.core.vocabulary import Known
from lifelex_dsl.runtime.scope import Scope

from ..errors import LifelexError, Place
from ..files.document import Json
from ..files.options import Options
from ..files.text import Folder
from ..files.yields import Yields
from ..law.library import Library
from ..report.rates import ANNUITY_KEYS


class _Market(Known):
    """The subject when there is no policy: only yields."""

    def __init__(self, yields: Yields | None) -> None:
        super().__init__(1, {"has_yields": Value(yields is not None)})
        self.yields = yields


def rate_rows(
    year: int, yields: str | os.PathLike[str] | None, library: Library, jurisdiction: str, options: Options
) -> list[Json]:
    """Life rates, then annuity rates if the year's reference rates are known."""
    series = None if yields is None else Yields(Folder(Path(yields).parent), Path(yields).name, options)
    scope = Scope(library.law(jurisdiction, Place("jurisdiction")), _Market(series))
    try:
        life = [
            _life_row(scope, year, each, series is not None) for each in scope.law.choices["life_guarantee"]
        ]
        rows = life + list(_annuity_rows(scope, year))
    except KeyError as name:
        cause = f"the rules for {scope.law.jurisdiction} set no interest ceilings: they do not define {name}"
        raise Place(str(library.folder)).error(cause) from None
    if all(row["valuation"] is None for row in rows):
        hint = "" if series else "\n  hint: compute them from monthly yields with --yields"
        raise LifelexError(f"error: no rates for {year}: {life[0]['source']}{hint}")
    return rows


def _percent(value: Value) -> float | None:
    return None if value.gaps else float(value.data * 100)


def _life_row(scope: Scope, year: int, guarantee: str, from_yields: bool) -> Json:
    def ask(name: str) -> Value:
        return scope.call(name, year, guarantee)

    if not from_yields and not ask("life_rate_status").gaps:
        published = ask("published_life_rate")
        rate = ask("estimated_life_rate") if published.gaps else published
        status, source = ask("life_rate_status").data, ask("life_rate_source").data
    elif (rate := ask("computed_life_rate")).gaps:
        status = "unknown"
        source = next(iter(rate.gaps)).reason if from_yields else "no published rate is in the rules"
    else:
        status, source = "computed", "the yields given" if from_yields else "the published averages"
    nonforfeiture = rate if rate.gaps else scope.call("nonforfeiture_rate_from", rate.data, year)
    return {
        "kind": "life",
        "guarantee": guarantee,
        "valuation": _percent(rate),
        "nonforfeiture": _percent(nonforfeiture),
        "status": status,
        "source": source,
    }


def _annuity_rows(scope: Scope, year: int) -> Iterator[Json]:
    def row(kind: str, rate: Value) -> Json:
        return {"kind": kind, "guarantee": None, "valuation": _percent(rate), "nonforfeiture": None}

    immediate = scope.call("immediate_annuity_rate", year)
    if immediate.gaps:
        return
    yield row("immediate_annuity", immediate) | {"status": "computed"}
    choices, either = scope.law.choices, (True, False)
    for key in product(
        choices["annuity_basis"], either, either, choices["annuity_guarantee"], choices["annuity_plan_type"]
    ):
        if scope.call("annuity_kind_exists", *key[:3], key[4]).data:
            rate = scope.call("annuity_rate", year, *key)
            status = "unknown" if rate.gaps else "computed"
            yield row("annuity", rate) | dict(zip(ANNUITY_KEYS, key, strict=True)) | {"status": status}
