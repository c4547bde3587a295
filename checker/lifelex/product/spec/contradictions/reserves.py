"""The ways in which the keys that reserves rest on can contradict the others."""

from collections.abc import Iterator

from ..model import Spec
from .fault import Fault


def reserve_faults(spec: Spec) -> Iterator[Fault]:
    valuation, annuity, change = spec.valuation, spec.annuity, spec.guarantee_change
    faults: list[Fault] = [
        (
            ("reserves_held",),
            spec.reserves_held is not None and not valuation,
            "this needs a `valuation` basis",
        ),
        (
            ("annuity",),
            annuity.model_fields_set and spec.plan not in ("annuity", "pure_endowment"),
            "this goes with `plan: annuity`",
        ),
        (
            ("annuity", "certain_years"),
            annuity.certain_years and annuity.payments is None,
            "this needs payments",
        ),
        (
            ("cash_values",),
            annuity.credited_interest is not None and spec.cash_values is not None,
            "give these or annuity.credited_interest, from which they are calculated",
        ),
        (
            ("surrender_charges",),
            spec.plan == "annuity" and spec.surrender_charges is not None,
            "an annuity's go under `annuity`, as percentages",
        ),
        (
            ("guarantee_change",),
            change and change.premiums is None and change.death_benefits is None,
            "give the new premiums or death_benefits",
        ),
    ]
    if valuation:
        starts = sorted({"yrt_after_years", "yrt_from_age"} & valuation.model_fields_set)
        faults += [
            (("valuation", key), valuation.yrt != "attained_age", "this needs `yrt: attained_age`")
            for key in starts
        ]
        faults.append(
            (("valuation", "yrt_from_age"), len(starts) > 1, "give this or yrt_after_years, not both")
        )
    for i, rider in enumerate(spec.riders):
        is_disability = rider.kind == "disability"
        faults += [
            (
                ("riders", i, "claim_values"),
                rider.claim_values is not None and not is_disability,
                "this is for a disability rider",
            ),
            (
                ("riders", i, "death_benefits"),
                rider.death_benefits is not None and is_disability,
                "a disability rider has claim_values",
            ),
        ]
    yield from faults
