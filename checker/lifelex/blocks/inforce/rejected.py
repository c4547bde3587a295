"""The rows of an in-force file that were rejected: how many, and the first of them."""

from typing import Any

from ...files.document import Json
from ...files.pages import Page

_MOST_LISTED = 1000


class Rejected:
    def __init__(self) -> None:
        self.count = 0
        self.listed: list[Json] = []

    def add(self, page: Page, batch: Any, causes: dict[int, str]) -> None:
        self.count += len(causes)
        self.listed += [
            {
                "place": page.row(batch["line"][row].as_py()),
                "policy_id": batch["policy_id"][row].as_py(),
                "cause": causes[row],
            }
            for row in sorted(causes)[: _MOST_LISTED - len(self.listed)]
        ]
