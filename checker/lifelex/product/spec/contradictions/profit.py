"""The ways in which the keys of a profit test can contradict each other."""

from collections.abc import Iterator

from ....files.document import KeyPath
from ..experience import Assumptions
from ..model import Spec
from ..with_profits import WithProfits
from .fault import Fault


def profit_faults(spec: Spec) -> Iterator[Fault]:
    experience, targets = spec.experience, spec.targets
    for path, part in (
        (("experience",), experience),
        (("experience", "actual"), experience and experience.actual),
    ):
        if part:
            yield from _decrement_faults(path, part, spec)
    if targets and targets.break_even_from and targets.break_even_by:
        is_backwards = targets.break_even_from > targets.break_even_by
        yield ("targets", "break_even_by"), is_backwards, "this is before break_even_from"
    if spec.with_profits:
        yield from _with_profits_faults(spec, spec.with_profits)


def _decrement_faults(path: KeyPath, part: Assumptions, spec: Spec) -> Iterator[Fault]:
    given = part.model_fields_set
    for counts, rates in (("death_counts", "table"), ("surrender_counts", "lapses")):
        yield (*path, counts), {counts, rates} <= given, f"give these or {rates}, not both"
        has_policies = spec.experience and "policies" in spec.experience.model_fields_set
        yield (*path, counts), counts in given and not has_policies, "these need experience.policies"
    for key in sorted(given & {"table_class", "select", "blend", "setback"}):
        yield (*path, key.removeprefix("table_")), "table" not in given, "this needs a table beside it"


def _with_profits_faults(spec: Spec, terms: WithProfits) -> Iterator[Fault]:
    yield ("with_profits",), spec.plan != "endowment", "this goes with `plan: endowment`"
    for key in ("death_benefits", "endowment", "riders", "changes", "paid_up_additions"):
        yield (
            (key,),
            key in spec.model_fields_set,
            "a with-profits policy has one level sum assured: its face amount",
        )
    if experience := spec.experience:
        yield (
            ("experience", "interest"),
            experience.interest is not None,
            "with_profits.assets gives the returns",
        )
        yield ("experience", "years"), experience.years, "a with-profits policy is projected to its maturity"
        yield (
            ("experience", "actual"),
            experience.actual,
            "a with-profits policy is projected on one experience",
        )
        yield (
            ("experience", "deaths"),
            experience.deaths != "end_of_year",
            "with-profits claims fall at the year's end",
        )
        is_on_profit = experience.tax and experience.tax.base == "profit"
        yield ("experience", "tax"), is_on_profit, "a with-profits fund needs `base: interest_less_expenses`"
    for key in sorted(spec.targets.model_fields_set - {"profit_margin"}) if spec.targets else ():
        yield ("targets", key), True, "of these targets, a with-profits policy has only profit_margin"
    yield ("cash_values",), spec.cash_values is not None, "with_profits.surrender gives the surrender values"
    has_both = terms.assets.equity_growth is not None and terms.assets.market_values is not None
    yield ("with_profits", "assets", "market_values"), has_both, "give these or equity_growth, not both"
    if final := terms.final_bonus:
        is_half = (final.by_entry_year is None) != (final.declared_in is None)
        yield ("with_profits", "final_bonus"), is_half, "by_entry_year and declared_in go together"
