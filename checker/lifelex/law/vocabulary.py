"""Everything that Lifelex offers the rule language: facts, choices, relations and primitives."""

from lifelex_dsl.core.vocabulary import Vocabulary

from ..files.words import RISK_CLASSES, SEXES
from ..product.mortality.catalog import FAMILIES, OTHER_SOA_TABLE, OWN_TABLE
from ..product.spec import basis, experience, model, with_profits
from .facts import FACTS, LATER_FACTS
from .primitives import account, general, modelled

_PROFIT_CHOICES = {
    "tax_base": experience.TAX_BASES,
    "tax_relief": experience.TAX_RELIEFS,
    "cash_value_link": experience.CASH_VALUE_LINKS,
    "gilt_term": with_profits.GILT_TERMS,
    "asset_matching": with_profits.MATCHINGS,
}


VOCABULARY = Vocabulary(
    facts={name: fact.type for name, fact in FACTS.items()},
    choices={
        "plan": model.PLANS,
        "business": model.BUSINESSES,
        "underwriting": model.UNDERWRITINGS,
        "sex": SEXES,
        "risk_class": RISK_CLASSES,
        "mortality_table": (*FAMILIES, OTHER_SOA_TABLE, OWN_TABLE),
        "select_form": basis.SELECT_FORMS,
        "death_timing": basis.DEATH_TIMINGS,
        "premium_timing": basis.PREMIUM_TIMINGS,
        "segment_adjustment": basis.SEGMENT_ADJUSTMENTS,
        "yrt_method": basis.YRT_METHODS,
        "reserve_timing": basis.RESERVE_TIMINGS,
        "annuity_plan_type": model.ANNUITY_PLAN_TYPES,
        "paid_up_form": model.PAID_UP_FORMS,
        "rider_kind": model.RIDER_KINDS,
        **_PROFIT_CHOICES,
        **account.CHOICES,
    },
    primitives=account.PRIMITIVES | modelled.PRIMITIVES | general.PRIMITIVES,
    relations=frozenset({"rider", "earlier_terms", "new_guarantee", "reissue", "actual_experience"}),
    records=account.RECORDS,
    yielding=frozenset({*LATER_FACTS, *_PROFIT_CHOICES, "compounded", "joined", "actual_experience"}).union(
        account.CHOICES, account.PRIMITIVES, modelled.PRIMITIVES
    ),
)
