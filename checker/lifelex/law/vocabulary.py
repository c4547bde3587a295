"""Everything that Lifelex offers the rule language: facts, choices, relations and primitives."""

from lifelex_dsl.core.vocabulary import Vocabulary

from ..files.words import RISK_CLASSES, SEXES
from ..product.mortality.catalog import FAMILIES, OTHER_SOA_TABLE, OWN_TABLE
from ..product.spec import basis, experience, model
from .facts import FACTS, LATER_FACTS, on_fields
from .primitives import account, general, modelled

_PROFIT_CHOICES = {
    "tax_base": experience.TAX_BASES,
    "tax_relief": experience.TAX_RELIEFS,
    "cash_value_link": experience.CASH_VALUE_LINKS,
}


VOCABULARY = Vocabulary(
    facts={name: fact.type for name, fact in FACTS.items()},
    choices={
        "plan": model.PLANS,
        "sex": SEXES,
        "risk_class": RISK_CLASSES,
        "mortality_table": (*FAMILIES, OTHER_SOA_TABLE, OWN_TABLE),
        "select_form": basis.SELECT_FORMS,
        "death_timing": basis.DEATH_TIMINGS,
        "premium_timing": basis.PREMIUM_TIMINGS,
        "rider_kind": model.RIDER_KINDS,
        **on_fields.CHOICES,
        **_PROFIT_CHOICES,
        **account.CHOICES,
    },
    primitives=account.PRIMITIVES | modelled.PRIMITIVES | general.PRIMITIVES,
    relations=frozenset({"rider", "earlier_terms", "new_guarantee", "reissue", "actual_experience"}),
    records=account.RECORDS,
    yielding=frozenset({*LATER_FACTS, *_PROFIT_CHOICES, "compounded", "joined", "actual_experience"}).union(
        on_fields.LATER_NAMES, account.CHOICES, account.PRIMITIVES, modelled.PRIMITIVES
    ),
)
