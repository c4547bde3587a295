"""Divides an in-force file into pieces of work."""

from collections.abc import Iterator

import numpy as np

from ..inforce.intake import Intake
from ..inforce.judging import policy_columns
from ..inforce.keys import unpacked
from ..inforce.rejected import Rejected
from .projection import Chunk

# A few seconds' work, in pairs of a policy and a scenario.
_PAIRS, _MOST_POLICIES = 150_000, 400


def usual_chunk(scenarios: int) -> int:
    return min(max(1, _PAIRS // scenarios), _MOST_POLICIES)


class Chunks:
    def __init__(self, intake: Intake, size: int) -> None:
        self._intake, self._size = intake, size
        self.rejected = Rejected()

    def __iter__(self) -> Iterator[Chunk]:
        for page, batch, causes in self._intake.batches():
            self.rejected.add(page, batch, causes)
            columns = policy_columns(batch) | {"policy_id": batch["policy_id"].to_numpy(zero_copy_only=False)}
            key = unpacked(columns["key"])
            rows = np.delete(np.arange(len(batch)), list(causes))
            # Lives of like ages go together, as the youngest sets the years to project.
            rows = rows[np.lexsort((key.age[rows], key.since[rows], key.plan[rows]))]
            edges = np.flatnonzero(np.diff(key.plan[rows]) | np.diff(key.since[rows])) + 1
            for alike in np.split(rows, edges) if len(rows) else ():
                for some in np.array_split(alike, -(-len(alike) // self._size)):
                    policies = {name: each[some] for name, each in columns.items()}
                    yield Chunk(int(key.plan[some[0]]), int(key.since[some[0]]), policies)
