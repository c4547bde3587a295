"""Checks life insurance products against the law. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import LifelexError
from .version import __version__

if TYPE_CHECKING:
    from .api import audit, check, explain, fix, profit, rates, reserve, values, what_if
    from .report.blocks.audit import Audit
    from .report.blocks.reserves import Reserves
    from .report.explanation import Explanation
    from .report.findings import Finding
    from .report.report import Report

__all__ = [
    "Audit",
    "Explanation",
    "Finding",
    "LifelexError",
    "Report",
    "Reserves",
    "__version__",
    "audit",
    "check",
    "explain",
    "fix",
    "profit",
    "rates",
    "reserve",
    "values",
    "what_if",
]

_HOMES = {
    "Audit": ".report.blocks.audit",
    "Explanation": ".report.explanation",
    "Finding": ".report.findings",
    "Report": ".report.report",
    "Reserves": ".report.blocks.reserves",
}

if not TYPE_CHECKING:
    # Python runs this file before the command can catch anything, and would exit with 1 if an import failed.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOMES.get(name, ".api"), __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
