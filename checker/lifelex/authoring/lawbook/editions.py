"""A jurisdiction's law for the policies of one issue date."""

import datetime

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.values import Value, undecided
from lifelex_dsl.tools.editions import Day, Edition

from ...law.facts import FACTS

NO_ELECTIONS = "Dates are those of an insurer that elected none."


def edition_of(law: Law, issued: datetime.date | None) -> Edition:
    elections = {
        name: Value(False) if fact.type.unit == "condition" else undecided("input", fact.key)
        for name, fact in FACTS.items()
        if fact.key.startswith("elections.")
    }
    return Edition(law, Day("issue_date", issued.toordinal(), elections) if issued else None)


def title_of(edition: Edition) -> str:
    day = edition.day
    return edition.law.jurisdiction + (f", issues of {datetime.date.fromordinal(day.ordinal)}" if day else "")
