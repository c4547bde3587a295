"""Which unread parameters a verdict turns on: those without which it could not have been reached."""

from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from ..compile.dependencies import mentions
from ..core.operators import FALSE, choose, either
from ..core.values import Gap, anywhere, undecided
from ..syntax.tree import Provision
from .scope import Scope
from .verdicts import Verdict, verdict_of


def turns_on(scope: Scope, verdict: Verdict, horizon: NDArray[np.int_]) -> list[str]:
    """Judges again with each taken as unknown, so that one in a branch not taken is not named.

    Every verdict of the scope must have been reached first.
    """
    law = scope.law
    if not law.unread:
        return []
    direct = {name for each in law.versions_of(verdict.name) for name in _mentioned_by(each)}
    unread = frozenset(law.unread)
    behind = direct.union(*(unread & law.rests_on[each] for each in direct & law.needs.keys()))
    return [
        name
        for name in law.unread
        if name in behind
        and (doubting := scope.remember((name, "unread"), partial(_doubting, scope, name)))
        and _differs(verdict, verdict_of(doubting, verdict.name, horizon), name)
    ]


@lru_cache(1024)
def _mentioned_by(provision: Provision) -> frozenset[str]:
    return frozenset(name.name for each in provision.expressions() for name in mentions(each))


def _doubt(name: str) -> Gap:
    return Gap("review", f"`{name}` is unread")


def _doubting(scope: Scope, name: str) -> Scope | None:
    """None if it is one that nothing has asked for, or no cell lies in the dates that are unread."""
    if name not in scope.asked:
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
