"""The ways in which the keys of a modelled reserve can contradict the others."""

from collections.abc import Iterator

from ..model import Spec
from .fault import Fault


def modelled_faults(spec: Spec) -> Iterator[Fault]:
    elections = spec.elections
    for key in sorted(elections.model_fields_set & {"exemption_premiums", "group_exemption_premiums"}):
        yield ("elections", key), not elections.formula_reserves, "this goes with `formula_reserves: true`"
    if not (terms := spec.modelled):
        return
    yield ("modelled",), spec.experience is None, "this needs the best estimates, under `experience`"
    is_insurance = spec.plan in ("whole_life", "endowment", "term", "universal_life")
    yield ("modelled",), spec.with_profits or not is_insurance, "this is for life insurance without bonuses"
    has_both = terms.economy and terms.earned_rates is not None
    yield ("modelled", "economy"), has_both, "give this or earned_rates, not both"
    if margins := terms.margins:
        path, given = ("modelled", "margins"), margins.model_fields_set
        yield path, not given, "give a level or some margins, or leave this out for the best estimate"
        yield (*path, "level"), margins.level and len(given) > 1, "give this or your own margins, not both"
        for key in ("mortality_multiple", "expense_multiple"):
            yield (*path, key), getattr(margins, key) < 1, "this is under 100%: write a margin of 5% as 105%"
