"""Which unread parameters a verdict turns on: those without which it could not have been reached."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..compile.dependencies import mentions
from ..core.operators import FALSE, choose, either
from ..core.values import Gap, anywhere, undecided
from .scope import Scope
from .verdicts import Verdict, verdict_of


def turns_on(scope: Scope, verdict: Verdict, horizon: NDArray[np.int_]) -> list[str]:
    """Judges again with each taken as unknown, so that one in a branch not taken is not named.

    Every verdict of the scope must have been reached first.
    """
    law = scope.law
    if not law.unread:
        return []
    parts = [each for version in law.versions_of(verdict.name) for each in version.expressions()]
    direct = {name.name for each in parts for name in mentions(each)}
    behind = [direct, *(law.rests_on[each] for each in direct & law.needs.keys())]
    return [
        name
        for name in law.unread
        if any(name in each for each in behind)
        and (doubting := scope.remember((name, "unread"), partial(_doubting, scope, name)))
        and _differs(verdict, verdict_of(doubting, verdict.name, horizon), name)
    ]


def _doubt(name: str) -> Gap:
    return Gap("review", f"`{name}` is unread")


def _doubting(scope: Scope, name: str) -> Scope | None:
    """None if it is a constant that nothing has asked for, or no cell lies in the dates that are unread."""
    if not scope.law.rests_on[name] and name not in scope.computed():
        return None
    unread = FALSE
    for dates in scope.law.unread[name]:
        unread = either(unread, partial(scope.covers, dates))
    if not anywhere(~unread.is_surely(False)):
        return None
    unknown = undecided("review", _doubt(name).reason)
    return scope.supposing({name: choose(unread, lambda: unknown, partial(scope.value, name))})


def _differs(verdict: Verdict, doubted: Verdict, name: str) -> bool:
    """`otherwise` may hide the doubt, and still move the standing."""
    return _doubt(name) in doubted.gaps or not np.array_equal(verdict.standing, doubted.standing)
