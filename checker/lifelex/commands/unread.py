"""Which unread parameters each finding turns on. That takes judging again, so a large filing is sampled."""

import numpy as np

from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.unread import turns_on
from lifelex_dsl.runtime.verdicts import Standing, Verdict, judge

from ..law.library import scope_of
from ..product.product import Product, horizon_of
from ..product.spec.cells import Ints
from ..report.results import Unread

_MOST_JUDGED_WHOLE = 32


def _sample(product: Product, verdicts: list[Verdict]) -> Ints:
    """The first and last of each set of cells of one sex that stand alike under every provision."""
    kinds = np.array([product.cells.sex == product.cells.sex[0], *(each.standing for each in verdicts)]).T
    first, last = (np.unique(each, axis=0, return_index=True)[1] for each in (kinds, kinds[::-1]))
    return np.union1d(first, len(kinds) - 1 - last)


def unread_behind(
    product: Product, scope: Scope, verdicts: list[Verdict], targets: bool
) -> dict[str, list[Unread]]:
    """By provision."""
    law = scope.law
    if scope.asked.isdisjoint(law.unread):
        return {}
    if len(product.cells) > _MOST_JUDGED_WHOLE:
        cells = product.cells.only(_sample(product, verdicts))
        product = Product(product.document, product.folder, product.spec, cells)
        verdicts = list(judge(scope := scope_of(law, product), horizon_of(product), targets))
    found = {}
    for verdict in (each for each in verdicts if each.standing.max() > Standing.NOT_APPLICABLE):
        names = turns_on(scope, verdict, horizon_of(product))
        found[verdict.name] = [
            Unread(parameter=each.name, note=each.note) for each in law.model_parameters if each.name in names
        ]
    return found
