"""The ways in which a policy's periods, lives, changes and amounts can contradict each other."""

from collections.abc import Iterator

from ....files.document import KeyPath
from ..model import Life, Spec, Terms
from .fault import Fault


def cover_faults(spec: Spec) -> Iterator[Fault]:
    terms: list[tuple[KeyPath, Terms]] = [((), spec)]
    terms += [(("riders", i), rider) for i, rider in enumerate(spec.riders)]
    terms += [(("changes", i), change) for i, change in enumerate(spec.changes)]
    for path, each in terms:
        for period in ("coverage", "premium"):
            has_both = {f"{period}_years", f"{period}_to_age"} <= each.model_fields_set
            yield (*path, f"{period}_to_age"), has_both, f"give this or {period}_years, not both"
    lives: list[tuple[KeyPath, Life | None]] = [(("joint",), spec.joint)]
    lives += [(("riders", i, "life"), rider.life) for i, rider in enumerate(spec.riders)]
    for path, life in lives:
        has_no_one_age = life and (life.issue_age is None) == (life.age_difference is None)
        yield path, has_no_one_age, "give either issue_age or age_difference"
    for i, rider in enumerate(spec.riders):
        lacks_life = rider.kind == "spouse_term" and rider.life is None
        yield ("riders", i), lacks_life, "a spouse_term rider needs the spouse's `life`"
    for i, change in enumerate(spec.changes[1:], 1):
        is_early = change.at <= spec.changes[i - 1].at
        yield ("changes", i, "at"), is_early, "changes must be listed in order of anniversary"
    is_late = spec.continued and spec.changes and spec.changes[-1].at >= spec.continued.at
    yield ("continued", "at"), is_late, "the terms cannot change once the policy has lapsed"


def holding_faults(spec: Spec) -> Iterator[Fault]:
    has_face, in_force = "face_amount" in spec.model_fields_set, spec.in_force
    is_below = spec.bands and has_face and spec.face_amount < spec.bands[0].least_face
    yield ("face_amount",), is_below, "this is below the lowest band"
    largest = spec.largest_face_amount
    yield (
        ("largest_face_amount",),
        largest and not spec.bands,
        "this is where the last band ends, and needs bands",
    )
    is_small = (
        largest and spec.bands and largest < max(spec.bands[-1].least_face, has_face * spec.face_amount)
    )
    yield ("largest_face_amount",), is_small, "this is below the last band's least face, or below face_amount"
    yield ("in_force",), in_force and not has_face, "this needs face_amount"
    is_early = in_force and in_force.valuation_date < spec.issue_date
    yield ("in_force", "valuation_date"), is_early, "this is before the issue date"
    lacks_additions = spec.additions_bought_with is not None and spec.paid_up_additions is None
    yield ("additions_bought_with",), lacks_additions, "this needs paid_up_additions"
