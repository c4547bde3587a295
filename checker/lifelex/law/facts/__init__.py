"""The facts that the rules may ask of a policy, each with its type and its source."""

from . import (
    contract,
    declarations,
    experience,
    in_force,
    modelled,
    nonforfeiture_basis,
    on_fields,
    policy_values,
    universal_life,
    valuation_basis,
    with_profits,
)

# Rule files are older than these, and may have taken their names.
LATER_FACTS = in_force.FACTS | experience.FACTS | with_profits.FACTS | universal_life.FACTS | modelled.FACTS
LATER_FACTS |= declarations.FACTS
FACTS = contract.FACTS | policy_values.FACTS | nonforfeiture_basis.FACTS | valuation_basis.FACTS | LATER_FACTS
FACTS |= on_fields.FACTS
