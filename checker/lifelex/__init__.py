"""Checks life insurance products against the law. The names in `__all__` are the whole public interface."""

from .api import audit, check, explain, fix, profit, rates, reserve, values, what_if
from .errors import LifelexError
from .report.blocks.audit import Audit
from .report.blocks.reserves import Reserves
from .report.explanation import Explanation
from .report.findings import Finding
from .report.report import Report
from .version import __version__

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
