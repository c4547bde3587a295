"""The ways in which the keys of universal life can contradict the others."""

from collections.abc import Iterator

from ....files.document import KeyPath
from ..model import Spec
from ..universal_life import SecondaryGuarantee
from .fault import Fault

_SHARED_KEYS = {"kind", "years", "to_age"}
_FUND_KEYS = _SHARED_KEYS | {"interest", "catch_up", "minimum_premiums", "several_sets_of_charges"}
_NOT_WITH_AN_ACCOUNT = """death_benefits endowment policy_fee current_premiums secondary_guarantee_years
    changes guarantee_change paid_up_amounts extended_term between_anniversaries continued
    paid_up_additions"""


def account_faults(spec: Spec) -> Iterator[Fault]:
    terms = spec.universal_life
    for key in (
        sorted(spec.in_force.model_fields_set & {"account_value", "shadow_fund"}) if spec.in_force else ()
    ):
        yield ("in_force", key), not terms, "this needs the key universal_life"
    if not terms:
        return
    yield ("universal_life",), spec.plan != "universal_life", "this goes with `plan: universal_life`"
    for key in _NOT_WITH_AN_ACCOUNT.split():
        yield (key,), key in spec.model_fields_set, "this does not go with the key universal_life"
    for key in (
        sorted(spec.valuation.model_fields_set & {"yrt", "segment_adjustment"}) if spec.valuation else ()
    ):
        yield ("valuation", key), True, "this option is not open to universal life"
    for path, scale in terms.scales():
        given = scale.model_fields_set
        yield (
            (*path, "table"),
            {"table", "cost_of_insurance"} <= given,
            "give this or cost_of_insurance, not both",
        )
        for key in sorted(given & {"table_class", "select", "multiple"}):
            yield (*path, key.removeprefix("table_")), "table" not in given, "this needs a table beside it"
        if isinstance(scale, SecondaryGuarantee):
            yield from _guarantee_faults(path, scale)


def _guarantee_faults(path: KeyPath, guarantee: SecondaryGuarantee) -> Iterator[Fault]:
    given = guarantee.model_fields_set
    allowed = {
        "specified_premium": _SHARED_KEYS | {"premiums"},
        "cumulative_premium": _FUND_KEYS | {"premiums"},
        "shadow_fund": given - {"premiums"},
    }[guarantee.kind]
    for key in sorted(given - allowed):
        yield (*path, key.removeprefix("table_")), True, f"a {guarantee.kind} guarantee has no such key"
    yield (*path, "to_age"), {"years", "to_age"} <= given, "give this or years, not both"
    yield (
        (*path, "relief"),
        guarantee.relief and guarantee.charged_on != "face",
        "this needs `charged_on: face`",
    )
