"""With `--trial`, a benchmark runs once on little data. That shows that it works, and measures nothing."""

import sys

IS_TRIAL = "--trial" in sys.argv


def sized(full, trial=1):
    return trial if IS_TRIAL else full
