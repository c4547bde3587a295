"""The bases that a product was valued on, as a report records them."""

from fractions import Fraction

from ..product.mortality.rates import Mortality
from ..product.product import Product
from .results import Basis, MortalityTable


def _percent(rate: Fraction | None) -> float | None:
    return None if rate is None else float(rate * 100)


def tables_of(product: Product, name: str) -> list[MortalityTable]:
    insureds = [product.insured, *(rider.insured for rider in product.riders)]
    bases: list[Mortality] = [each.bases[name] for each in insureds if name in each.bases]
    tables = {(group.table.name, group.form.soa_id): None for basis in bases for group in basis.groups}
    return [{"name": title, "soa_id": soa_id or None} for title, soa_id in tables]


def bases_of(product: Product) -> dict[str, Basis]:
    bases: dict[str, Basis] = {}
    for name in ("nonforfeiture", "valuation"):
        if name in product.spec.model_fields_set:
            basis = product.stated(name)
            bases[name] = {
                "tables": tables_of(product, name),
                "select": basis.select,
                "setback": basis.setback,
                "multiple": _percent(basis.multiple),
                "interest": _percent(basis.interest),
                "interest_ceiling": _percent(basis.interest_ceiling),
                "deaths": basis.deaths,
                "premium_timing": basis.premium_timing,
            }
    if tables := tables_of(product, "extended_term"):
        bases["nonforfeiture"]["extended_term_tables"] = tables
    if (tables := tables_of(product, "deficiency")) != tables_of(product, "valuation"):
        bases["valuation"]["deficiency_tables"] = tables
    if select := product.stated("valuation", "deficiency", "select"):
        bases["valuation"]["deficiency_select"] = select
    return bases
