"""The face amounts at which a band is tested. A fee per 1,000 helps a small policy, and not a large one."""

import copy
from dataclasses import replace

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.values import Floats
from lifelex_dsl.runtime.verdicts import Standing, judge

from ..law.library import scope_of
from ..product.product import Product, horizon_of
from ..product.spec.model import Spec

# Where the last band ends, if the spec does not say.
_USUAL_LARGEST_FACE = 10_000_000.0


def _largest_face(spec: Spec) -> float:
    return spec.largest_face_amount or max(_USUAL_LARGEST_FACE, spec.bands[-1].least_face)


def _at(product: Product, faces: Floats) -> Product:
    moved = copy.copy(product)
    moved.cells = replace(product.cells, face=faces)
    moved.variants = {name: _at(each, faces) for name, each in product.variants.items()}
    return moved


def at_each_end(product: Product) -> list[Product]:
    """The product as it is, and then with each cell at either end of its band."""
    spec, cells = product.spec, product.cells
    if cells.band is None or cells.face is None or spec.in_force or spec.reentry:
        return [product]
    if not spec.charges_per_policy:
        return [product]
    least = np.array([each.least_face for each in spec.bands])
    greatest = np.append(np.maximum(least[1:] - 1, least[:-1]), _largest_face(spec))
    band = np.searchsorted(least, cells.face, side="right") - 1
    ends = (each[band] for each in (least, greatest))
    return [product, *(_at(product, each) for each in ends if (each != cells.face).any())]


def least_favourable(product: Product, law: Law, defaults: dict[str, str]) -> Product:
    """Each cell moves to the end of its band at which it stands worse, if there is one."""
    tried = at_each_end(product)
    if len(tried) == 1:
        return product
    if product.spec.largest_face_amount is None:
        defaults["largest_face_amount"] = f"{_largest_face(product.spec):,.0f}"
    standings = np.array(
        [[verdict.standing for verdict in judge(scope_of(law, each), horizon_of(each))] for each in tried]
    ).reshape(len(tried), -1, len(product.cells))
    worst = standings.max(axis=1, initial=0).astype(np.int_)
    badness = worst * (standings.shape[1] + 1) + (standings == worst[:, None]).sum(axis=1)
    chosen = np.where(worst.max(axis=0) > Standing.PASS, badness.argmax(axis=0), 0)
    if not chosen.any():
        return product
    faces = np.array([each.cells.face for each in tried])[chosen, np.arange(len(chosen))]
    assert product.cells.band is not None
    moved = dict.fromkeys(
        zip(product.cells.band[chosen > 0].tolist(), faces[chosen > 0].tolist(), strict=True)
    )
    defaults["face_amount"] = "the least favourable in each band: " + ", ".join(
        f"{face:,.0f} in band {band}" for band, face in moved
    )
    return _at(product, faces)
