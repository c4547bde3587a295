"""The names that commands read from the rules. No rule need use them, so the lints take them as used."""

from ..authoring.lawbook.effects import CHIEF_VALUES
from ..blocks.inforce.agenda import ASKED_FOR
from ..blocks.modelling.groups import OF_A_CATEGORY, OF_A_SCENARIO, OF_A_TAIL, OF_THE_BLOCK
from ..law.facts.modelled import AMOUNTS, COUNTS, FLOWS
from ..scenarios.prescribed import COUNT, SHOCKS

# The documentation promises these to `values`, whatever the rules.
_VALUES = (*CHIEF_VALUES, "segment", "unusual_cash_value")
_HEADLINES = ("adjusted_premium", "minimum_paid_up", "basic_reserve", "deficiency_reserve", "minimum_reserve")
_FIX = ("minimum_cash_value", "minimum_pure_endowment", "table_years_required", "half_cent")
_RATES = (
    "life_rate_status",
    "life_rate_source",
    "published_life_rate",
    "estimated_life_rate",
    "computed_life_rate",
    "nonforfeiture_rate_from",
    "immediate_annuity_rate",
    "annuity_kind_exists",
    "annuity_rate",
)
_RESERVE = (
    *(f"policy_{each}" for each in ("group", *AMOUNTS, *COUNTS, *FLOWS)),
    *(name for part in (OF_THE_BLOCK, OF_A_CATEGORY, OF_A_TAIL, OF_A_SCENARIO) for name in part.values()),
    "portfolio_rate",
    "new_money_rate",
    COUNT,
    *SHOCKS,
)

NAMES_ASKED_FOR = frozenset({*_HEADLINES, *_VALUES, *_FIX, *_RATES, *ASKED_FOR, *_RESERVE})
