"""The part of a spec that describes a universal life contract. docs/universal-life.md describes each key."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...files.document import KeyPath
from .basis import SELECT_FORMS, Part, TableClass
from .fields import Age, AsFact, Multiple, Percent, Truth, Years, choice
from .schedule_format import PercentSchedule, Schedule
from .table_file import TableName

BENEFIT_OPTIONS = ("level", "increasing")
GUARANTEE_KINDS = ("specified_premium", "cumulative_premium", "shadow_fund")
MOST_GUARANTEES = 4


class Scale(Part):
    """A fund's loads, charges and interest. Charges are for a year, and a twelfth is taken each month."""

    load: PercentSchedule | None = None
    excess_load: PercentSchedule | None = None
    per_thousand: Schedule | None = None
    per_policy: Schedule | None = None
    cost_of_insurance: Schedule | None = None
    table: TableName | None = None
    table_class: TableClass | None = Field(None, alias="class")
    select: Annotated[str, choice(SELECT_FORMS)] | None = None
    multiple: Multiple | None = None
    interest: PercentSchedule | None = None


class Relief(Part):
    """Of a year's cost of insurance `above` a share of the target premium, only a share is `charged`."""

    above: Percent
    charged: Percent


class SecondaryGuarantee(Scale):
    """A promise that the policy stays in force, whatever its account value."""

    kind: Annotated[str, choice(GUARANTEE_KINDS)]
    years: Years | None = None
    to_age: Age | None = None
    premiums: Schedule | None = None
    charged_on: Annotated[str, choice(("amount_at_risk", "face"))] = "amount_at_risk"
    relief: Relief | None = None
    catch_up: Truth = True
    minimum_premiums: Schedule | None = None
    several_sets_of_charges: Truth | None = None


class UniversalLife(Part):
    """The account and the guarantees of a universal life policy."""

    death_benefit: Annotated[
        str, choice(BENEFIT_OPTIONS), AsFact("benefit_option", unit="benefit_option")
    ] = "level"
    corridor: PercentSchedule | None = None
    target_premium: Schedule | None = None
    fixed_premium: Annotated[Truth, AsFact()] = False
    guaranteed: Scale | None = None
    current: Scale | None = None
    account_values: Schedule | None = None
    secondary_guarantees: list[SecondaryGuarantee] = Field(max_length=MOST_GUARANTEES)
    carry_to_age: Annotated[Age, AsFact()] | None = None
    reserve_lapses: PercentSchedule | None = None

    def scales(self) -> Iterator[tuple[KeyPath, Scale]]:
        for name, scale in (("guaranteed", self.guaranteed), ("current", self.current)):
            if scale:
                yield ("universal_life", name), scale
        for number, each in enumerate(self.secondary_guarantees):
            yield ("universal_life", "secondary_guarantees", number), each
