"""The product spec. docs/spec.md describes each key."""

from typing import Annotated, Any, ClassVar

from pydantic import ConfigDict, Field

from ...files.options import DATE_ORDERS
from ...limits import OLDEST
from .bands import Bands
from .basis import NonforfeitureBasis, Part, ValuationBasis
from .experience import Experience, Targets
from .fields import (
    RISK_CLASS,
    SEX,
    Age,
    Ages,
    Amount,
    AsFact,
    Balance,
    Count,
    Date,
    PositiveAmount,
    Reader,
    Text,
    Texts,
    Truth,
    Years,
    choice,
    one_or_more,
    whole,
)
from .modelled import Modelled
from .modes import MODE, ModalFactors
from .schedule_format import PercentSchedule, Schedule, ScheduleOrNone
from .table_file import TableName, YieldsFile
from .universal_life import UniversalLife
from .with_profits import WithProfits

PER = 1000.0
PLANS = (
    "whole_life",
    "endowment",
    "term",
    "universal_life",
    "pure_endowment",
    "annuity",
    "reversionary_annuity",
)
BUSINESSES = ("ordinary", "industrial")
UNDERWRITINGS = ("underwritten", "guaranteed_issue", "preneed")
PROFIT_KEYS = ("experience", "with_profits", "targets", "modelled")
AGE_BASES = ("nearest", "last", "next")
ANNUITY_PLAN_TYPES = ("A", "B", "C")
PAID_UP_FORMS = ("reduced_paid_up", "extended_term")
CONFIRMABLE = (
    "premiums",
    "policy_fee",
    "death_benefits",
    "cash_values",
    "paid_up_amounts",
    "reserves_held",
    "indebtedness",
    "cost_of_insurance",
    "surrender_charges",
    "face_amount",
    "experience",
)
RIDER_KINDS = (
    "term",
    "spouse_term",
    "life",
    "annuity",
    "child_term",
    "accidental_death",
    "disability",
    "reversionary_annuity",
    "other",
)


class Life(Part):
    """An insured other than the one that the cells describe."""

    sex: Annotated[str, SEX]
    issue_age: Age | None = None
    age_difference: Annotated[int, whole(-OLDEST, OLDEST)] | None = None
    risk_class: Annotated[str, RISK_CLASS] | None = None


class JointLife(Life):
    """The second life of a joint policy."""

    pays_on: Annotated[str, choice(("first_death", "last_death"))]


class Terms(Part):
    coverage_years: Years | None = None
    coverage_to_age: Age | None = None
    premium_years: Years | None = None
    premium_to_age: Age | None = None
    premiums: Schedule | None = None
    death_benefits: Schedule | None = None
    endowment: Amount | None = None


class Rider(Terms):
    """A supplemental benefit. Amounts are per 1,000 of the policy's face."""

    kind: Annotated[str, choice(RIDER_KINDS)]
    life: Life | None = None
    separate_premium: Truth = True
    has_own_values: Truth = False
    expires_at_child_age: Age | None = None
    level_after_age: Age | None = None
    paid_up_by_parents_death: Truth = False
    claim_table: TableName | None = None
    claim_values: Schedule | None = None


class Change(Terms):
    """New terms from an anniversary on. What is left out stays as it was."""

    at: Years
    value_at_change: Amount | None = None


class GuaranteeChange(Part):
    """New guarantees that the insurer gave of its own accord, from an anniversary on."""

    at: Annotated[Years, AsFact("guarantee_changed_at")]
    premiums: Schedule | None = None
    death_benefits: Schedule | None = None


class Reentry(Part):
    """The policy whose reentry provision this one was issued under."""

    original_issue_date: Annotated[Date, AsFact()]
    original_face_amount: PositiveAmount
    premiums_guaranteed: Annotated[Truth, AsFact("original_guarantees_premiums")]


class Annuity(Part):
    """The guarantees of a fixed annuity."""

    payments: Schedule | None = None
    certain_years: Annotated[int, whole(0, OLDEST), AsFact(unit="years")] = 0
    credited_interest: PercentSchedule | None = None
    surrender_charges: PercentSchedule | None = None
    consideration_share: PercentSchedule | None = None
    pays_fund_on_death: Annotated[Truth, AsFact()] | None = None
    plan_type: (
        Annotated[str, choice(ANNUITY_PLAN_TYPES), AsFact("stated_plan_type", unit="annuity_plan_type")]
        | None
    ) = None
    future_interest_guarantee: Annotated[Truth, AsFact("guarantees_future_interest")] | None = None
    change_in_fund: Annotated[Truth, AsFact("valued_by_change_in_fund")] = False
    single_premium: Annotated[Truth, AsFact("stated_single_premium", later=True)] | None = None


class ExtendedTerm(Part):
    """The periods of extended term insurance that the policy shows."""

    years: Schedule
    days: Schedule
    pure_endowment: Schedule | None = None


class Continuation(Part):
    """The cash values of the policy once it has lapsed into a paid-up benefit."""

    form: Annotated[str, choice(PAID_UP_FORMS), AsFact("continued_as", unit="paid_up_form")] = Field(
        alias="as"
    )
    at: Annotated[Years, AsFact("continued_at")]
    cash_values: Schedule
    indebtedness: Schedule | None = None


class Interim(Part):
    """The cash values that the policy gives some months into each policy year."""

    elapsed_months: Annotated[int, whole(1, 11), AsFact(unit="months")]
    paid_months: Annotated[int, whole(0, 12), AsFact(unit="months")]
    cash_values: Schedule


class InForce(Part):
    """One policy at a valuation date, as a row of an in-force file gives it. Amounts are in currency."""

    valuation_date: Date
    cash_value: Amount | None = None
    reserve_held: Amount | None = None
    account_value: Balance | None = None
    shadow_fund: Balance | None = None
    mode: Annotated[str, MODE] = "annual"
    paid_to_date: Date | None = None


class Provisions(Part):
    """What the text of the policy form says. None of these has a default."""

    paid_up_benefit: Truth | None = None
    paid_up_request_days: Count | None = None
    cash_value_after_years: Count | None = None
    surrender_days: Count | None = None
    automatic_benefit: Truth | None = None
    election_days: Count | None = None
    paid_up_surrender_days: Count | None = None
    paid_up_surrender_after_years: Count | None = None
    states_basis: Truth | None = None
    states_method: Truth | None = None
    table_of_values_years: Count | None = None
    states_legal_minimum: Truth | None = None
    explains_additions_and_debt: Truth | None = None
    method_stated_or_filed: Truth | None = None
    states_later_values: Truth | None = None
    deferral_months: Count | None = None
    allows_for_elapsed_time: Truth | None = None


class Elections(Part):
    """Options that the law gives the insurer."""

    operative_date: Annotated[Date, AsFact("elected_operative_date", absent="none")] | None = None
    prior_year_interest: Annotated[Truth, AsFact("elects_prior_year_interest")] = False
    juvenile_amount: Annotated[Truth, AsFact("elects_juvenile_amount")] = False
    cso_2001_permitted_from: Annotated[Date, AsFact("stated_cso_2001_date")] | None = None
    formula_reserves: Annotated[Truth, AsFact("elects_formula_reserves")] = False
    exemption_premiums: Annotated[Amount, AsFact(later=True)] | None = None
    group_exemption_premiums: Annotated[Amount, AsFact(later=True)] | None = None
    passes_exclusion_tests: Annotated[Truth, AsFact("elects_exclusion_tests", later=True)] = False
    valuation_law_date: Annotated[Date, AsFact("elected_1948_date")] | None = None
    cso_1958_date: Annotated[Date, AsFact("elected_1958_cso_date")] | None = None
    csi_1961_date: Annotated[Date, AsFact("elected_1961_csi_date")] | None = None
    annuity_1971_date: Annotated[Date, AsFact("elected_1971_annuity_date")] | None = None
    annuity_rates_from_1983: Annotated[Truth, AsFact("elects_annuity_rates_early")] = False


class Spec(Terms):
    """A life insurance product. Amounts are per 1,000 of face, but for face_amount and policy_fee."""

    model_config = ConfigDict(title="Lifelex product spec")
    # The schedules that the rules' inputs add, in a model that is made from this one.
    input_schedules: ClassVar[tuple[tuple[str, ...], ...]] = ()

    format_version: Annotated[int, whole(1, 1)] = 1
    name: Text
    plan: Annotated[str, choice(PLANS)]
    jurisdiction: Texts
    issue_date: Date
    date_order: Annotated[str, choice(DATE_ORDERS)] | None = None
    # Applied, and taken out, before the rest is validated.
    by_issue_date: Annotated[Any, Reader(dict, type="object", additionalProperties={"type": "object"})] = None
    sex: Annotated[tuple[str, ...], one_or_more(SEX)]
    risk_class: Annotated[tuple[str, ...], one_or_more(RISK_CLASS)] = ("composite",)
    issue_age: Ages
    age_basis: Annotated[str, choice(AGE_BASES)] = "nearest"
    face_amount: PositiveAmount = PER
    bands: Bands = Field(default_factory=tuple)
    largest_face_amount: PositiveAmount | None = None
    policy_fee: Schedule = 0.0
    modal_factors: ModalFactors | None = None
    joint: JointLife | None = None
    guarantee_years: Annotated[Years, AsFact(absent="as the coverage")] | None = None

    cash_values: ScheduleOrNone | None = None
    paid_up_amounts: ScheduleOrNone | None = None
    extended_term: ExtendedTerm | None = None
    between_anniversaries: Interim | None = None
    continued: Continuation | None = None
    in_force: InForce | None = None
    nonforfeiture: NonforfeitureBasis = Field(default_factory=lambda: NonforfeitureBasis.model_construct())
    valuation: ValuationBasis | None = None
    yields: YieldsFile | None = None
    universal_life: UniversalLife | None = None
    experience: Experience | None = None
    with_profits: WithProfits | None = None
    targets: Targets | None = None
    modelled: Modelled | None = None

    reserves_held: Schedule | None = None
    current_premiums: Schedule | None = None
    surrender_charges: Schedule | None = None
    annuity: Annuity = Field(default_factory=lambda: Annuity.model_construct())
    guarantee_change: GuaranteeChange | None = None
    reentry: Reentry | None = None
    secondary_guarantee_years: Annotated[int, whole(0, OLDEST), AsFact(unit="years")] | None = None
    variable: Annotated[Truth, AsFact()] = False
    adequacy_demonstration_required: Annotated[Truth, AsFact()] = False
    employer_plan: Annotated[Truth, AsFact()] | None = None
    group_premium_schedule: Annotated[Truth, AsFact()] | None = None
    only_mortality_reinsured: Annotated[Truth, AsFact()] | None = None
    attained_age_rates: Annotated[Truth, AsFact()] | None = None
    comparable_first_year_benefit: Annotated[Truth, AsFact()] | None = None

    business: Annotated[str, choice(BUSINESSES), AsFact(unit="business")] = "ordinary"
    underwriting: Annotated[str, choice(UNDERWRITINGS), AsFact(unit="underwriting")] = "underwritten"
    group: Annotated[Truth, AsFact()] = False
    reinsurance: Annotated[Truth, AsFact()] = False
    delivered_outside_state: Annotated[Truth, AsFact()] = False
    substandard: Truth | None = None
    standard_equivalent_amount: Annotated[PositiveAmount, AsFact()] | None = None
    unisex_rates: Annotated[Truth, AsFact()] | None = None
    smoker_rates: Annotated[Truth, AsFact("stated_smoker_rates", later=True)] | None = None
    simplified_issue: Annotated[Truth, AsFact(later=True)] | None = None
    indeterminate_premiums: Annotated[Truth, AsFact()] = False
    changeable: Annotated[Truth, AsFact()] = False
    policy_fee_in_method: Annotated[Truth, AsFact()] = True
    confirmed_amounts: Annotated[tuple[str, ...], one_or_more(choice(CONFIRMABLE))] = ()

    indebtedness: Schedule | None = None
    paid_up_additions: Schedule | None = None
    additions_bought_with: Schedule | None = None
    riders: list[Rider] = Field(default_factory=list, max_length=20)
    changes: list[Change] = Field(default_factory=list, max_length=12)
    provisions: Provisions = Field(default_factory=lambda: Provisions.model_construct())
    elections: Elections = Field(default_factory=lambda: Elections.model_construct())

    @property
    def charges_per_policy(self) -> bool:
        """Such a charge, for each 1,000, varies with the face amount."""
        scales = self.universal_life.scales() if self.universal_life else ()
        return bool(self.policy_fee) or any(each.per_policy for _, each in scales)
