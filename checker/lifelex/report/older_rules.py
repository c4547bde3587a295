"""What the sample calculation works through under a folder of rules that declares no exhibit."""

from functools import cache
from pathlib import Path

from lifelex_dsl.compile.typecheck import Checker
from lifelex_dsl.core.diagnostics import RuleError, Source
from lifelex_dsl.core.types import Type
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.frames import Context


@cache
def _listings() -> list[s.Listing]:
    from lifelex_dsl.syntax.parser import parse

    path = Path(__file__).with_suffix(".law")
    return parse(Source(str(path), path.read_text(encoding="utf-8"))).provisions[0].listings


def names_for_older_rules(context: Context) -> list[str]:
    """None if the rules beneath any extra ones have exhibits of their own."""
    law = context.law
    if any(each.listings and not law.layer_of(each) for each in law.provisions):
        return []
    listed = (each for each in _listings() if not each.where or _holds(context, each.where))
    return [value.name for each in listed for value in each.values]


def _holds(context: Context, condition: s.Expr) -> bool:
    """A folder need not have the names that it asks about."""
    try:
        Checker(context.law).expect(condition, Type("condition"))
    except RuleError:
        return False
    return context.frame.point(condition, 0).holds
