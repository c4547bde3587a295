"""Facts about the mortality table of a basis."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lifelex_dsl.core.types import Type
from lifelex_dsl.core.values import undecided

from ...errors import LifelexError
from ...product.mortality.catalog import ANY
from ...product.mortality.rates import Group, Mortality
from ..policy import Fact, Policy
from .readers import CONDITION, RATE_BY_YEAR, YEARS, per_cell

_FormTest = Callable[[Group, Policy], Any]
_FORM_TESTS: dict[str, _FormTest] = {
    "table_is_blended": lambda g, _: g.form.sex.endswith("%"),
    "table_is_preferred": lambda g, _: "_" in g.form.risk_class,
    "table_is_composite": lambda g, _: g.form.risk_class in (ANY, "composite"),
    "male_on_female_table": lambda g, _: (g.sex, g.form.sex) == ("male", "female"),
    "female_on_male_table": lambda g, _: (g.sex, g.form.sex) == ("female", "male"),
    "table_is_for_another_class": lambda g, _: (
        g.form.risk_class not in (ANY, "composite", g.risk_class, g.risk_class.rpartition("_")[2])
    ),
    "table_is_for_another_age_basis": lambda g, p: g.form.age_basis not in (ANY, p.product.spec.age_basis),
}


def _of_basis(kind: Type, name: str, read: Callable[[Mortality, Policy], Any]) -> Fact:
    def read_basis(policy: Policy) -> Any:
        basis = policy.cover.insured.bases.get(name)
        return (
            read(basis, policy) if basis else policy.missing(name.replace("deficiency", "valuation"), "table")
        )

    return Fact(kind, read_basis, f"{name}.table")


def of_groups(kind: Type, name: str, test: _FormTest) -> Fact:
    """The greatest answer over the lives that a cell insures."""

    def read(basis: Mortality, policy: Policy) -> Any:
        return per_cell(np.max([group.cells * test(group, policy) for group in basis.groups], axis=0))

    return _of_basis(kind, name, read)


def rates(name: str, vary: Callable[[Mortality], Mortality] | None = None) -> Fact:
    """A basis's rates as stated, or in another form."""

    def read(basis: Mortality, policy: Policy) -> Any:
        try:
            return (vary(basis).rates()[0] if vary else policy.cover.insured.rates[name])[: policy.years]
        except LifelexError:
            return undecided("review", f"the {name} table lacks a form or an age that the law calls for")

    return _of_basis(RATE_BY_YEAR, name, read)


def form_facts(name: str, prefix: str = "") -> dict[str, Fact]:
    facts = {fact: of_groups(CONDITION, name, test) for fact, test in _FORM_TESTS.items()}
    facts["female_setback"] = of_groups(YEARS, name, lambda g, _: g.setback + g.form.setback)
    facts["table_name"] = _of_basis(Type("mortality_table"), name, lambda b, _: b.groups[0].form.family)
    return {prefix + fact: each for fact, each in facts.items()}
