"""Facts that a spec needs to declare only where the rules doubt something."""

from typing import Any

import numpy as np

from ...product.spec.model import CONFIRMABLE
from ..policy import Fact, Policy
from .readers import CONDITION, MONEY, face
from .tables import of_groups


def _confirms(key: str) -> Fact:
    return Fact(CONDITION, lambda policy: key in policy.product.spec.confirmed_amounts, "confirmed_amounts")


def _classes_pay_alike(policy: Policy) -> Any:
    """Whether the cells hold both smokers and nonsmokers, and every class has the same premiums."""
    product, classes = policy.product, policy.product.spec.risk_class
    premiums = product.covers[0].premiums
    if premiums is None or product.spec.in_force or len({each.rpartition("_")[2] for each in classes}) < 2:
        return False
    premiums = np.broadcast_to(premiums, (len(premiums), len(product.cells)))
    first, *others = (premiums[:, product.cells.risk_class == each] for each in classes)
    return all(np.array_equal(first, each) for each in others)


def _rated_off_the_table(policy: Policy) -> bool:
    """A substandard life, on tables that are not raised for it."""
    spec = policy.product.spec
    basis = spec.valuation or spec.nonforfeiture
    rated = spec.substandard or spec.standard_equivalent_amount is not None or spec.nonforfeiture.multiple > 1
    return bool(rated and basis.multiple <= 1)


def _largest_face(policy: Policy) -> Any:
    """The largest that the spec names. One policy in force tells nothing of its plan's."""
    spec = policy.product.spec
    if spec.bands:
        return spec.largest_face_amount or spec.bands[-1].least_face
    return policy.missing("bands") if spec.in_force else face(policy)


FACTS: dict[str, Fact] = {
    "largest_plan_face": Fact(MONEY, _largest_face, "largest_face_amount"),
    "policy_face": Fact(MONEY, face, "face_amount"),
    **{f"confirms_{key}": _confirms(key) for key in CONFIRMABLE},
    "classes_pay_alike": Fact(CONDITION, _classes_pay_alike, "premiums"),
    "is_rated_off_table": Fact(CONDITION, _rated_off_the_table, "substandard"),
    **{
        f"{basis}_table_is_residual": of_groups(
            CONDITION, basis, lambda group, _: group.form.risk_class.startswith("residual")
        )
        for basis in ("valuation", "deficiency")
    },
}
