"""What a user may say about a table, where the file alone does not tell."""

import shlex
from dataclasses import dataclass

from .spec_text import one_line

KEYS = ("issue_age", "year", "sex", "risk_class", "band", "attained_age")
DECIMAL_MARKS = ("point", "comma")
DATE_ORDERS = ("month_first", "day_first")


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    # Pairs of a column's meaning and its heading, and of a label and its meaning.
    columns: tuple[tuple[str, str], ...] = ()
    labels: tuple[tuple[str, str], ...] = ()
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    across: str | None = None
    first_year: int | None = None
    on_command_line: bool = False
    # Whether the spec's `column` has named the heading of the amounts.
    names_amounts: bool = False

    def spelt(self, option: str, value: str, meaning: str = "") -> str:
        """How this user would give an option, for a hint."""
        if self.on_command_line:
            flag = option.removesuffix("s").replace("_", "-")
            return f"--{flag} {shlex.quote(f'{value}={meaning}' if meaning else value)}"
        return f"`{option}: {one_line({value: meaning} if meaning else value)}`"

    def naming(self, meaning: str, heading: str) -> str:
        """How this user would say that a column has a meaning."""
        is_amount = meaning == "value" or (self.names_amounts and meaning not in KEYS)
        return self.spelt("column", heading) if is_amount else self.spelt("columns", meaning, heading)

    def either(self, option: str, values: tuple[str, ...]) -> str:
        return "add " + " or ".join(self.spelt(option, each) for each in values)
