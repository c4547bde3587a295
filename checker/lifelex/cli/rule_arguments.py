"""The actions and flags of `lifelex rules`."""

from typing import Any

from .help import add_verb


def add_rule_verbs(verbs: Any) -> None:
    rules = verbs.add_parser("rules", help="read, compare, edit and test the rules").add_subparsers(
        required=True, metavar="ACTION"
    )
    listing = add_verb(rules, "rules list", "list the provisions with their citations")
    listing.add_argument("--jurisdiction", metavar="CODE", help="default: all")
    listing.add_argument("--names", action="store_true", help="list the named values instead")
    add_verb(rules, "rules lint", "find errors in the rules without running them")
    add_verb(rules, "rules test", "run the examples in the rules")
