"""The `lifelex` command."""

import sys
from collections.abc import Sequence

from ..ending.status import INTERRUPTED
from ..errors import LifelexError
from ..law.library import rule_errors
from ..report.quantities import printable
from .arguments import parse_arguments
from .common import BAD_INPUT
from .rule_verbs import RULE_VERBS
from .verbs import VERBS


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(argv)
    try:
        with rule_errors():
            status = (VERBS | RULE_VERBS)[arguments.verb](arguments)
    except LifelexError as problem:
        print("\n".join(map(printable, str(problem).split("\n"))), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return status
