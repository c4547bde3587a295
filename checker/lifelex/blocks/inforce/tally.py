"""Gives each policy its status, and keeps the counts and shortfalls that a summary shows."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from lifelex_dsl.runtime.verdicts import Standing

from ...files.document import Json
from ...files.pages import Page
from ...product.spec.cells import Ints
from .agenda import MINIMUMS
from .judging import SHORTFALLS, Judged
from .marks import Mark
from .plans import Plans
from .rejected import Rejected

COUNTS = ("passed", "failed", "exempt", "undecided", "rejected")
COUNTED = {
    Standing.PASS: "passed",
    Standing.FAIL: "failed",
    Standing.EXEMPT: "exempt",
    Standing.NEEDS_INPUT: "undecided",
    Standing.NEEDS_REVIEW: "undecided",
}
RESULTS = ("policy_id", "status", *MINIMUMS, "citation", *SHORTFALLS, "reason")
WORST = 20
_EPOCH = np.datetime64("0000-12-31")


class Finding(NamedTuple):
    status: str
    counted: str
    citation: str
    reason: str


def finding_of(marks: list[Mark]) -> Finding:
    """Rules that say nothing of a policy have not passed it."""
    if not marks:
        return Finding(
            "needs_review", "undecided", "", "For review: no provision of the rules reaches this policy."
        )
    standing = max(each.standing for each in marks)
    deciding = sorted(
        (each for each in marks if each.standing is standing), key=lambda each: not each.tests_amounts
    )
    if standing is Standing.PASS:
        # A policy passes many provisions on its basis. It is cited for those on its amounts.
        deciding = [each for each in marks if each.tests_amounts] or deciding
        return Finding("pass", "passed", _cited(deciding), "")
    reasons = _joined(" ", (f"{each.reason}." for each in deciding))
    return Finding(standing.name.lower(), COUNTED[standing], _cited(deciding), reasons)


def _cited(marks: list[Mark]) -> str:
    return _joined("; ", (each.citation + " (model's text)" * each.model_text_only for each in marks))


def _joined(separator: str, texts: Any) -> str:
    return separator.join(dict.fromkeys(texts))


def _patterns(judged: Judged) -> tuple[list[list[Mark]], Ints]:
    """The sets of marks that occur, and which one each policy has."""
    index = np.zeros(judged.size, dtype=np.int_)
    masks = list(judged.marks.values())
    for start in range(0, len(masks) or 1, 40):
        for eight in range(start, min(start + 40, len(masks)), 8):
            byte = np.zeros(judged.size, dtype=np.uint8)
            for mask in masks[eight : eight + 8]:
                byte += byte + mask.view(np.uint8)
            index = index << 8 | byte
        encoded = pa.array(index).dictionary_encode()
        index = np.array(encoded.indices, dtype=np.int_)
    examples = np.zeros(len(encoded.dictionary), dtype=np.int_)
    examples[index] = np.arange(judged.size)
    table = np.array([mask[examples] for mask in masks]).reshape(len(masks), len(examples)).T
    marks = list(judged.marks)
    return [[marks[at] for at in np.flatnonzero(row)] for row in table], index


def _coded(texts: list[str], index: Ints) -> Any:
    return pa.DictionaryArray.from_arrays(index.astype(np.int32), pa.array(texts, pa.string()))


def _years(days: Ints) -> Ints:
    """The calendar is asked once for each day. A day that is not known gives -1."""
    first = days.min(where=days >= 0, initial=days.max())
    of_day = (_EPOCH + np.arange(first, days.max() + 1)).astype("datetime64[Y]").astype(np.int_) + 1970
    return np.where(days < 0, -1, of_day[np.maximum(days - first, 0)])


class Tally:
    def __init__(self, plans: Plans) -> None:
        self._plans = plans
        self.patterns: Counter[tuple[Mark, ...]] = Counter()
        self.shortfalls: dict[Mark, float] = defaultdict(float)
        # By plan, and by issue year: the counts and then the shortfalls. -1 is for rows that do not tell.
        self.groups: dict[str, dict[int, Any]] = {"plan": {}, "issue_year": {}}
        self.worst: list[Json] = []
        self.rejected = Rejected()

    def add(self, page: Page, batch: Any, judged: Judged, causes: dict[int, str]) -> Any:
        """The batch's results, as an Arrow batch."""
        patterns, index = _patterns(judged)
        findings = [*map(finding_of, patterns), Finding("rejected", "rejected", "", "")]
        rejected, lines = sorted(causes), np.asarray(batch["line"])
        index[rejected] = len(patterns)
        self.patterns.update(
            dict(
                zip(map(tuple, patterns), np.bincount(index, minlength=len(findings)).tolist(), strict=False)
            )
        )
        amounts = {name: each.round(2) for name, each in judged.amounts.items()}
        for mark, each in judged.shortfalls.items():
            self.shortfalls[mark] += float(each.round(2).sum())
        issued = np.asarray(batch["issued"])
        years = _years(issued)
        counted = np.array([COUNTS.index(each.counted) for each in findings])[index]
        for name, groups in (("plan", np.asarray(batch["plan"], dtype=np.int_)), ("issue_year", years)):
            self._count(self.groups[name], groups, counted, [amounts[each] for each in SHORTFALLS])

        for name, each in amounts.items():
            each[rejected if name in MINIMUMS else each == 0] = np.nan
        reasons = [each.reason for each in findings] + [
            f"{page.row(lines[row])}: {causes[row]}" for row in rejected
        ]
        of_reason = index.copy()
        of_reason[rejected] = len(findings) + np.arange(len(rejected))
        columns = {name: pa.array(each, from_pandas=True) for name, each in amounts.items()} | {
            "policy_id": batch["policy_id"],
            "status": _coded([each.status for each in findings], index),
            "citation": _coded([each.citation for each in findings], index),
            "reason": _coded(reasons, of_reason),
        }
        results = pa.record_batch({name: columns[name] for name in RESULTS})
        self._keep_worst(page, batch, results, np.nansum([amounts[each] for each in SHORTFALLS], axis=0))
        self.rejected.add(page, batch, causes)
        return results

    @staticmethod
    def _count(sums: dict[int, Any], groups: Ints, counted: Ints, shortfalls: list[Any]) -> None:
        at, size = groups + 1, int(groups.max()) + 2
        counts = np.bincount(at * len(COUNTS) + counted, minlength=size * len(COUNTS)).reshape(size, -1)
        table = np.column_stack([counts, *(np.bincount(at, each, size) for each in shortfalls)])
        for row in np.flatnonzero(counts.any(axis=1)).tolist():
            sums[row - 1] = sums.get(row - 1, 0) + table[row]

    def _keep_worst(self, page: Page, batch: Any, results: Any, short: Any) -> None:
        rows = np.flatnonzero(short)
        rows = rows[np.argsort(-short[rows], kind="stable")[:WORST]]
        for row, result in zip(batch.take(rows).to_pylist(), results.take(rows).to_pylist(), strict=True):
            held = {
                name: None if row[name] != row[name] else row[name] for name in ("cash_value", "reserve_held")
            }
            self.worst.append(
                {
                    "policy_id": row["policy_id"],
                    "place": page.row(row["line"]),
                    "plan": self._plans.read[row["plan"]].name,
                    "issue_date": str(_EPOCH + row["issued"]),
                    "face_amount": row["face"],
                }
                | held
                | result
            )
        self.worst.sort(key=lambda each: -sum(each[name] or 0 for name in SHORTFALLS))
        del self.worst[WORST:]
