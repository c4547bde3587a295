"""Evaluates the rules for a group of policies, with its scenarios as the cells."""

from fractions import Fraction
from typing import Any

import numpy as np

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.window import provision_rests_on
from lifelex_dsl.core.series import spread
from lifelex_dsl.core.types import Axis
from lifelex_dsl.core.values import Floats, Gap, Value
from lifelex_dsl.core.vocabulary import Known
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.runtime.verdicts import Standing, verdict_of

from ...errors import LifelexError
from ...files.document import Json
from ...law.facts.modelled import AMOUNTS, COUNTS, FLOWS, PORTFOLIO
from ...product.spec.economy import Adjustments
from ...scenarios.outlook import Outlook
from ...scenarios.paths import YEARS
from ..inforce.marks import marks_of
from .projection import worded
from .totals import Totals, in_currency

# By the report's field, the name in the rules.
OF_THE_BLOCK = {
    "account_value": "group_account_value",
    "cash_value": "group_cash_value",
    "reserve_held": "group_reserve_held",
    "formula_reserve": "group_formula_reserve",
    "best_estimate": "group_best_estimate",
    "deterministic_reserve": "group_gross_premium_reserve",
    "c3_capital": "group_c3_capital",
}
OF_A_CATEGORY = {
    "net_premium_reserve": "group_npr",
    "deferred_premiums": "group_deferred_premium",
    "deterministic_reserve": "group_deterministic_reserve",
    "stochastic_reserve": "group_stochastic_reserve",
    "standard_error": "group_stochastic_error",
    "exclusion_ratio": "exclusion_ratio",
    "passes_stochastic_test": "passes_stochastic_test",
    "passes_deterministic_test": "passes_deterministic_test",
    "minimum_reserve": "group_minimum_reserve",
    "reserve_held": "group_reserve_held",
    "shortfall": "group_shortfall",
}
OF_A_TAIL = {
    "gross_premium": "gross_premium_cte",
    "gross_premium_error": "gross_premium_cte_error",
    "accumulated_deficiency": "deficiency_cte",
    "accumulated_deficiency_error": "deficiency_cte_error",
}
OF_A_SCENARIO = {
    "gross_premium": "scenario_gross_premium_reserve",
    "accumulated_deficiency": "scenario_reserve",
}


def require_modelling(law: Law) -> None:
    needed = ("policy_outgo", "portfolio_rate", "group_minimum_reserve")
    if absent := [each for each in needed if each not in law.definitions]:
        cause = f"the rules for {law.jurisdiction} hold no modelled reserves: they do not define {absent[0]}"
        raise LifelexError(f"error: {cause}\n  hint: use a jurisdiction that enacts valuation_manual")


def _economy(law: Law, outlook: Outlook, years: int) -> dict[str, Value]:
    tests, stochastic = outlook.tests(law), outlook.stochastic
    numbers = np.arange(1.0, tests.size + stochastic.size + 1)
    facts = {name: getattr(outlook.economy.portfolio, key) for name, (_, key) in PORTFOLIO.items()} | {
        "is_modelled_group": True,
        "scenarios_are_given": bool(tests.file and stochastic.file),
        "test_scenario": np.where(numbers <= tests.size, numbers, 0),
        "scenario_short_yield": np.hstack([tests.short, stochastic.short])[:years],
        "scenario_bond_yield": np.hstack([tests.bonds, stochastic.bonds])[:years],
    }
    return {name: Value(each) for name, each in facts.items()}


def _scope(law: Law, facts: dict[str, Value], years: int) -> Scope:
    return Scope(law, Known(len(facts["test_scenario"].data), facts, years))


def rates_for_policies(law: Law, outlook: Outlook) -> dict[str, Floats]:
    scope = _scope(law, _economy(law, outlook, YEARS), YEARS)
    return {f"scenario_{each}": scope.value(each).data for each in ("portfolio_rate", "new_money_rate")}


class Group:
    def __init__(self, law: Law, outlook: Outlook, name: str, totals: Totals) -> None:
        self.policies, self._doubts, sums = totals.policies, +totals.doubts, totals.sums
        # A year more than the cash flows take, by whose end all that is left has been sold.
        years = int(np.flatnonzero(np.append(True, sums["outgo"].any(axis=1)))[-1]) + 1
        facts, size = _economy(law, outlook, years), sums["outgo"].shape[1]
        for each in FLOWS:
            flows = in_currency(sums[each][:years])
            facts[f"group_{each}"] = Value(np.pad(flows, ((0, 0), (0, size - flows.shape[1]))))
        for each in (*AMOUNTS, *COUNTS):
            gaps = {
                Gap(gap.kind, f"{gap.reason} ({count:,} of the policies)"): np.True_
                for (unknown, gap), count in sorted(totals.unknown.items())
                if unknown == each and count
            }
            facts[f"group_{each}"] = Value(None if gaps else float(in_currency(sums[each])), gaps)
        adjustments = getattr(outlook.economy, name, None) or Adjustments()
        others = {
            "group_name": name,
            "group_policies": totals.policies,
            "group_maintenance_reserve": adjustments.interest_maintenance_reserve,
            "group_additional_amount": adjustments.additional_amount,
        }
        self._scope = _scope(law, facts | {key: Value(each) for key, each in others.items()}, years)

    def figures(self, names: dict[str, str], level: Fraction | None = None) -> Json:
        """None where one is not known, with the reasons under `undecided`."""
        found: Json = {}
        undecided = {}
        for field, name in names.items():
            value = self._scope.value(name) if level is None else self._at(level, name)
            if value.gaps:
                found[field], undecided[field] = None, "; ".join(map(worded, value.gaps))
            elif (unit := self._scope.law.value_types[name].unit) == "condition":
                found[field] = bool(np.all(value.data))
            else:
                found[field] = round(float(np.max(value.data)) * (100 if unit == "rate" else 1), 2) + 0.0
        return found | {"undecided": undecided}

    def _at(self, level: Fraction, name: str) -> Value:
        return self._scope.supposing({"tail_level": Value(level)}).value(name)

    def by_scenario(self) -> dict[str, Any]:
        """The test scenarios come first. NaN is not known."""
        found = {}
        for field, name in OF_A_SCENARIO.items():
            value = self._scope.value(name)
            amounts = spread(0 if value.data is None else value.data, Axis.NONE, 0, self._scope.subject.size)
            found[field] = np.where(value.unknown, np.nan, amounts).round(2)
        return found

    def findings(self, lacking: dict[Gap, Any]) -> list[Json]:
        """A total that is `lacking` some policies can neither pass nor fail."""
        law, held = self._scope.law, self._scope.value("group_reserve_held")
        scope = self._scope.supposing({"group_reserve_held": Value(held.data, {**held.gaps, **lacking})})
        names = dict.fromkeys(each.name for each in law.provisions if each.requirements)
        found = []
        for name in (each for each in names if provision_rests_on(law, each, frozenset(["group_name"]))):
            verdict = verdict_of(scope, name, np.ones(scope.subject.size, dtype=np.int_))
            if marks := list(marks_of(law, verdict)):
                standing = Standing(int(verdict.standing.max()))
                marks.sort(key=lambda each: -each.standing)
                reasons = [each.reason for each in marks if each.standing > Standing.PASS]
                found.append(
                    {
                        "rule": name,
                        "citation": marks[0].citation,
                        "status": standing.name.lower(),
                        "message": " ".join(f"{each}." for each in dict.fromkeys(reasons)) or "Met.",
                    }
                )
        return found + self.findings_by_policy() if found else []

    def findings_by_policy(self) -> list[Json]:
        return [
            {
                "rule": mark.rule,
                "citation": mark.citation,
                "status": mark.standing.name.lower(),
                "message": f"{mark.reason or 'Met'} ({count:,} of the policies).",
            }
            for mark, count in sorted(self._doubts.items(), key=lambda each: (-each[0].standing, each[0]))
        ]
