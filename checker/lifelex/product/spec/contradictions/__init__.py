"""Finds the keys of a spec that are each sound alone, but not together."""

from collections.abc import Iterator

from .... import limits
from ....errors import LifelexError
from ....files.document import Document
from ..model import Spec
from .account import account_faults
from .modelled import modelled_faults
from .profit import profit_faults
from .reserves import reserve_faults
from .terms import cover_faults, holding_faults


def contradictions(document: Document, spec: Spec) -> Iterator[LifelexError]:
    for faults in (
        cover_faults,
        reserve_faults,
        profit_faults,
        account_faults,
        modelled_faults,
        holding_faults,
    ):
        yield from (document.place(*path).error(cause) for path, is_wrong, cause in faults(spec) if is_wrong)
    if len(spec.sex) * len(spec.risk_class) * len(spec.issue_age) * len(spec.bands) > limits.CELLS:
        yield document.place("bands").error(f"these make more than {limits.CELLS:,} cells", "split the spec")
