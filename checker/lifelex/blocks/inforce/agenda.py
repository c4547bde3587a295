"""What an audit asks of a law, and at which stage: once for a cell, for each policy, or for the block."""

from typing import NamedTuple

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.window import Given, given_rests_on, provision_rests_on, to_be_given
from lifelex_dsl.core.types import Type

from ...errors import LifelexError
from ...law.facts.in_force import OF_A_BLOCK, OF_A_POLICY, OF_AN_ACCOUNT

# The names in the rules whose values an audit reports or adds up.
MINIMUMS = {"minimum_cash_value": "minimum_value_to_date", "minimum_reserve": "minimum_reserve_to_date"}
COUNTS, HELD, REQUIRED = "counts_in_aggregate", "aggregate_held", "aggregate_required"
ASKED_FOR = (*MINIMUMS.values(), COUNTS, HELD, REQUIRED)


class Agenda(NamedTuple):
    law: Law
    for_cells: list[str]
    for_policies: list[str]
    for_block: list[str]
    given: dict[Given, Type]
    # What is given, but rests on a policy's own account.
    by_account: list[Given]

    @classmethod
    def of(cls, law: Law) -> "Agenda":
        if absent := [each for each in ASKED_FOR if each not in law.definitions]:
            hint = "use a jurisdiction with the files named in_force.law, as in `lifelex copy rules`"
            cause = f"the rules for {law.jurisdiction} hold no audit: they do not define {absent[0]}"
            raise LifelexError(f"error: {cause}\n  hint: {hint}")
        own, of_block = frozenset(OF_A_POLICY), frozenset(OF_A_BLOCK)
        audited = dict.fromkeys(
            each.name for each in law.provisions if each.audited and each.requirements and not each.is_target
        )
        for_block = [each for each in audited if provision_rests_on(law, each, of_block)]
        for_policies = [
            each for each in audited if provision_rests_on(law, each, own) and each not in for_block
        ]
        for_cells = [each for each in audited if each not in for_block + for_policies]
        given = to_be_given(law, for_policies, ASKED_FOR, own, "a rule for one policy in force")
        account = frozenset(OF_AN_ACCOUNT)
        by_account = [each for each in given if given_rests_on(law, each, account)]
        return cls(law, for_cells, for_policies, for_block, given, by_account)
