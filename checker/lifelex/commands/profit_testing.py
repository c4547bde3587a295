"""`profit`: judges products by the company's targets, and gives the figures behind them."""

from collections.abc import Sequence

from lifelex_dsl.compile.law import Law

from ..errors import LifelexError
from ..law.library import Library
from ..product.product import Product
from ..report.exhibits import PROJECTED, exhibits_of
from ..report.report import Report
from ..report.section import CellChoice, Section
from .checking import check_product


def require_profit_test(product: Product, law: Law) -> None:
    if PROJECTED not in law.definitions:
        hint = "take the folder `profit`, and naic/valuation/profit.law, from `lifelex copy rules`"
        raise LifelexError(f"error: these rules hold no profit test\n  hint: {hint}")
    if product.spec.experience is None:
        hint = "give its mortality, lapses, interest and expenses, as in docs/profit.md"
        raise product.document.place("experience").error("a profit test needs this key", hint)


def profit_section(product: Product, law: Law, choice: CellChoice) -> Section:
    require_profit_test(product, law)
    defaults: dict[str, str] = {}
    section = check_product(product, law, targets=True, defaults=defaults)
    section.summary["profit"] = exhibits_of(
        section.scope, product, choice.pick(product.cells), section.horizon
    )
    section.summary["defaults"] = dict(sorted(defaults.items()))
    return section


def profit_report(products: Sequence[Product], library: Library, choice: CellChoice) -> Report:
    sections = [profit_section(each, law, choice) for each in products for law in library.laws_of(each)]
    return Report(sections, library.rulebook.digest)
