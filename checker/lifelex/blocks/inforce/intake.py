"""The first pass: reads the file, and finds the distinct cells and the policies that are listed twice."""

import datetime
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ... import limits
from ...errors import Place
from ...files.document import Json
from ...files.numbers import shortened
from ...files.pages import Page
from ...product.spec.cells import Ints
from ..workers.threads import ahead
from .keys import unpacked
from .plans import Plans
from .rows import RowReader
from .source import Source
from .spill import Spill

_BATCHES_A_SORT = 12
_HASHES_AT_ONCE = 4_000_000
# A hash only finds the rows worth comparing, so the end of a long number is enough.
_WORDS_HASHED = 8
_MIXER = 0x5851F42D4C957F2D


def _distinct(keys: Ints) -> Ints:
    """np.unique hashes, which is slower than sorting for this many."""
    keys = np.sort(keys)
    found: Ints = keys[np.append(True, keys[1:] != keys[:-1])[: len(keys)]]
    return found


def _hashes(batch: Any) -> Ints:
    """Of the policy number and the plan: a rider's row may share its policy's number."""
    ids = batch["policy_id"]
    words = -(-max(pc.max(pc.binary_length(ids)).as_py(), 1) // 8)
    ends = pc.binary_slice(ids.view(pa.binary()), -8 * _WORDS_HASHED) if words > _WORDS_HASHED else ids
    words = min(words, _WORDS_HASHED)
    padded = pc.ascii_rpad(ends.view(pa.string()), 8 * words, "\0")
    parts = np.frombuffer(padded.buffers()[2], np.int64, words * len(ids)).reshape(-1, words)
    found: Ints = np.asarray(batch["plan"]).astype(np.int_)
    # A word of zeros adds nothing, so a number's hash does not depend on the longest in its batch.
    for position, part in enumerate(parts.T):
        mixed = part * (_MIXER + 2 * position)
        found += (mixed ^ mixed >> 32) * _MIXER
    return found ^ found >> 32


class Intake:
    def __init__(
        self, source: Source, plans: Plans, valued: datetime.date, advance: Callable[[int], object]
    ) -> None:
        """`advance` is told of each thousandth of the file that has been read."""
        self._source, self.reader = source, RowReader(source, plans, valued)
        self.rows = done = 0
        waiting: list[Ints] = []
        # The least and the greatest face amount, by plan and band.
        self.faces = np.stack([np.full((limits.PLANS, limits.BANDS), each) for each in (np.inf, 0.0)])
        self._spill = Spill()
        self._hashes = Spill()
        self._pages: list[Page] = []
        for text in ahead(source.batches()):
            for remark in text.remarks:
                self.reader.captions.heed(remark, text.header)
            if not len(text.lines) or not len(batch := self.reader.read(text)):
                continue
            keys, face = np.asarray(batch["key"]), np.asarray(batch["face"])
            keys, face = keys[keys >= 0], face[keys >= 0]
            waiting.append(keys)
            if len(waiting) == _BATCHES_A_SORT:
                waiting = [_distinct(np.concatenate(waiting))]
            key = unpacked(keys)
            np.minimum.at(self.faces[0].reshape(-1), key.plan * limits.BANDS + key.band, face)
            np.maximum.at(self.faces[1].reshape(-1), key.plan * limits.BANDS + key.band, face)
            self._spill.add(batch)
            self._hashes.add(pa.record_batch({"hash": _hashes(batch)}))
            self._pages.append(text.page._replace(rows=()))
            self.rows += len(batch)
            if self.rows > limits.POLICIES:
                raise Place(source.file).error(f"this file has more than {limits.POLICIES:,} rows")
            advance(-done + (done := int(1000 * text.share_read)))
        if not self.rows:
            raise Place(source.file).error("no policies follow the header")
        self.reader.captions.finish()
        self.keys = _distinct(np.concatenate(waiting))

    def passed_over(self) -> Json:
        """The sheets, titles, totals and notes that are no policies: how many, and the first of them."""
        source, notes = self._source, self.reader.notes
        first = [f"sheet `{each}`" for each in source.sheets_passed_over]
        first += [f"{place}: {shortened(text)}" for place, text in source.titles.items()]
        return {"count": len(first) + notes.count, "first": first + notes.first}

    def _repeated_hashes(self) -> Ints:
        """A share of them at a time, so that they need not all be in memory."""
        shares, found = 1 << (self.rows // _HASHES_AT_ONCE).bit_length(), []
        for share in range(shares):
            hashes = np.concatenate(
                [(each := np.asarray(batch["hash"]))[(each & shares - 1) == share] for batch in self._hashes]
            )
            hashes.sort()
            found.append(hashes[1:][hashes[1:] == hashes[:-1]])
        return _distinct(np.concatenate(found))

    def batches(self) -> Iterator[tuple[Page, Any, dict[int, str]]]:
        """Each with the causes of its rejected rows."""
        repeated = self._repeated_hashes()
        first_seen: dict[tuple[str, int], str] = {}
        for page, batch, hashes in zip(self._pages, self._spill, self._hashes, strict=True):
            is_sound = np.asarray(batch["key"]) >= 0
            rejected = np.flatnonzero(~is_sound)
            causes = dict(zip(rejected.tolist(), batch["cause"].take(rejected).to_pylist(), strict=True))
            rows = np.flatnonzero(np.isin(hashes["hash"], repeated) & is_sound)
            columns = (batch[each].take(rows).to_pylist() for each in ("policy_id", "plan", "line"))
            for row, policy, plan, line in zip(rows.tolist(), *columns, strict=True):
                if (earlier := first_seen.setdefault((policy, plan), page.row(line))) != page.row(line):
                    causes[row] = f"this policy is also on {earlier}"
            yield page, batch, causes
