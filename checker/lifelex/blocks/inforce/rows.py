"""Turns a batch of text into policies. A row that cannot be one is rejected with its cause."""

import datetime
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...actuarial.policy_time import policy_time
from ...files.labels import class_of, label_of
from ...files.numbers import ERROR_CELL, LARGEST_AMOUNT, plain_amount, shortened, whole_number
from ...files.units import per_in, scale_in
from ...files.words import CHOICES, PAYMENTS_A_YEAR
from ...limits import OLDEST
from .captions import Captions
from .columns import BALANCES
from .conventions import Conventions
from .keys import packed
from .notes import Notes
from .plans import Plans
from .source import Batch, Source

_UNKNOWN = ("", "-", "--", "–", "na", "n/a", "null", "none", "nan")
_NO_DATE = -1
_FAR_TOO_MUCH = "this is far more than the policy's benefits; one of the amounts is in another unit"
# A year of two digits may lie this far ahead: a later issue is then rejected, not taken as a century old.
_YEARS_AHEAD = 10
_MOST_REMEMBERED = 200_000
_PLAIN = {"point": r"^[0-9]{1,12}(\.[0-9]*)?$", "comma": r"^[0-9]{1,12}(,[0-9]*)?$"}

SCHEMA = pa.schema(
    {
        "policy_id": pa.string(),
        "line": pa.int32(),
        # Null unless the row is rejected.
        "cause": pa.string(),
        # -1 where the row's own is not known.
        "plan": pa.int16(),
        "issued": pa.int32(),
        "key": pa.int64(),
        **dict.fromkeys(("face", "cash_value", "reserve_held", "elapsed", "paid"), pa.float64()),
        "payments": pa.int8(),
        "paid_to": pa.int32(),
    }
)


class _Known(NamedTuple):
    """The texts of a column that have been parsed, and by position, why some could not be."""

    texts: Any
    codes: Any
    causes: dict[int, str]


class RowReader:
    def __init__(self, source: Source, plans: Plans, valued: datetime.date) -> None:
        self._options, self._plans, self._valued = source.options, plans, valued
        self._conventions = Conventions(source, valued.year + _YEARS_AHEAD)
        self._known: dict[tuple[str, str], _Known] = {}
        self.captions = Captions(source.options, valued)
        self.notes = Notes(source.options, self.captions)

    def read(self, batch: Batch) -> Any:
        """An Arrow batch of `SCHEMA`, without the batch's titles, totals and footnotes."""
        self._batch, size = batch, len(batch.lines)
        self._causes: dict[int, str] = {}
        for row in batch.too_wide:
            self._causes[row] = (
                "more fields than headings: a comma inside a number or a name splits it in two"
            )
        ids = pc.utf8_trim_whitespace(batch.columns["policy_id"])
        self._reject(np.asarray(pc.equal(ids, "")), "policy_id", lambda _: "the policy number is missing")
        if pc.any(pc.starts_with(ids, "#")).as_py():
            is_error = np.asarray(pc.match_substring_regex(ids, ERROR_CELL))
            self._reject(is_error, "policy_id", lambda row: f"`{ids[row]}` is a spreadsheet's error")
        plan, issued = self._coded("plan", self._plans.number_of), self._dates("issue_date")
        age = self._coded("issue_age", _age)
        sex, risk_class = self._label("sex", CHOICES["sex"].index), self._risk_class()
        face = self._in_currency("face_amount", None)
        self._reject(~(face >= 0.01), "face_amount", lambda row: "the face amount is missing or zero")
        held = {name: self._in_currency(name, face) for name in ("cash_value", "reserve_held")}
        most = np.array([each.most_held for each in self._plans.read] + [np.inf])[plan] * np.maximum(
            face, 0.01
        )
        for name, amounts in held.items():
            self._reject(amounts > most, name, lambda _: _FAR_TOO_MUCH)
        balances = self._balances(plan, face)
        payments, paid_to = self._label("mode", PAYMENTS_A_YEAR.__getitem__, 1), self._dates("paid_to_date")

        valued, stated = self._valued.toordinal(), self._dates("valuation_date")
        self._reject(
            (stated >= 0) & (stated != valued), "valuation_date", lambda _: f"the audit is at {self._valued}"
        )
        self._reject(
            issued > valued, "issue_date", lambda _: f"this is after the valuation date, {self._valued}"
        )
        self._reject(
            (paid_to >= 0) & (paid_to < issued), "paid_to_date", lambda _: "this is before the issue date"
        )
        self._reject(
            (issued >= 0) & (issued < valued - 365 * OLDEST), "issue_date", lambda _: "this is too long ago"
        )
        sound = np.where((issued < valued - 365 * OLDEST) | (issued > valued), valued, issued)
        time = policy_time(sound, valued, np.maximum(payments, 1), paid_to)
        since, band = self._plans.placed(plan, sound, face)
        self._reject(band < 0, "face_amount", lambda _: "this is below the plan's lowest band")

        notes = [
            row for row in np.flatnonzero((plan < 0) & (issued < 0)).tolist() if self.notes.take(batch, row)
        ]
        which = np.zeros(size, dtype=np.int_)
        which[list(self._causes)] = np.arange(len(self._causes)) + 1
        causes = pa.array([None, *self._causes.values()], pa.string()).take(which)
        key = np.where(which == 0, packed(plan, since, band, sex, risk_class, age, time.year), -1)
        columns = [ids, batch.lines, causes, plan, issued, key, face, *held.values(), time.elapsed, time.paid]
        found = pa.record_batch([*columns, payments, paid_to], schema=SCHEMA)
        for name, amounts in balances.items():
            found = found.append_column(name, pa.array(amounts))
        return found.take(np.delete(np.arange(size), notes)) if notes else found

    def _balances(self, plan: Any, face: Any) -> dict[str, Any]:
        """In the row of a plan without an account, these columns may hold anything."""
        has_account = np.array([each.has_account for each in self._plans.read] + [False])
        names = [each for each in BALANCES if each in self._batch.columns and has_account.any()]
        earlier = dict(self._causes)
        found = {name: self._in_currency(name, face) for name in names}
        self._causes = {
            row: each for row, each in self._causes.items() if row in earlier or has_account[plan[row]]
        }
        return found

    def _reject(self, rows: Any, name: str, cause: Callable[[int], str]) -> None:
        """A row's first fault is the one reported."""
        if rows.any():
            heading = shortened(self._batch.heading(name))
            for row in np.flatnonzero(rows).tolist():
                self._causes.setdefault(row, f"column {heading}: {cause(row)}")

    def _coded(
        self,
        name: str,
        parse: Callable[[str], int],
        before: Callable[[list[str]], None] | None = None,
        column: Any = None,
    ) -> Any:
        """Each distinct text is parsed once. If `parse` raises ValueError with a cause, the row gets -1."""
        column, key = self._batch.columns[name] if column is None else column, (name, self._batch.page.name)
        if key not in self._known or len(self._known[key].codes) > _MOST_REMEMBERED:
            self._known[key] = _Known(pa.array([], pa.string()), np.zeros(0, dtype=np.int_), {})
        known = self._known[key]
        index = pc.index_in(column, known.texts)
        if index.null_count:
            new = column.filter(index.is_null()).unique()
            texts, codes = new.to_numpy(zero_copy_only=False).tolist(), []
            if before:
                before(texts)
            for position, text in enumerate(texts, len(known.codes)):
                try:
                    codes.append(parse(text.strip()))
                except ValueError as problem:
                    codes.append(-1)
                    known.causes[position] = str(problem)
            known = self._known[key] = _Known(
                pa.concat_arrays([known.texts, new]), np.append(known.codes, codes), known.causes
            )
            index = pc.index_in(column, known.texts)
        at = np.asarray(index)
        if known.causes:
            self._reject(np.isin(at, list(known.causes)), name, lambda row: known.causes[at[row]])
        return known.codes[at]

    def _label(self, name: str, code: Callable[[str], int], usual: int | None = None) -> Any:
        if name not in self._batch.columns:
            return np.full(len(self._batch.lines), usual)
        heading = self._batch.heading(name)
        return self._coded(
            name,
            lambda text: usual if usual and not text else code(label_of(name, text, heading, self._options)),
        )

    def _risk_class(self) -> Any:
        columns, code = self._batch.columns, CHOICES["risk_class"].index
        if "smoker" not in columns:
            return self._label("risk_class", code)
        heading = self._batch.heading("risk_class")

        def parse(both: str) -> int:
            text, _, smoking = both.rpartition("\0")
            return code(class_of(text.strip(), smoking.strip(), heading, self._options))

        return self._coded(
            "risk_class",
            parse,
            column=pc.binary_join_element_wise(columns["risk_class"], columns["smoker"], "\0"),
        )

    def _in_currency(self, name: str, face: Any) -> Any:
        """A heading may give a unit: `Face ($000)`, `Reserve per 1,000`."""
        amounts = self._amounts(name)
        heading = self._batch.heading(name) if name in self._batch.columns else ""
        if per := per_in(heading):
            amounts = amounts * (per if face is None else face / per)
        return amounts if (scale := scale_in(heading)) == 1 else amounts * scale

    def _dates(self, name: str) -> Any:
        if name not in self._batch.columns:
            return np.full(len(self._batch.lines), _NO_DATE)
        order = ""

        def settle(texts: list[str]) -> None:
            nonlocal order
            order = self._conventions.date_order(self._batch, name, texts)

        def parse(text: str) -> int:
            if name != "issue_date" and text.lower() in _UNKNOWN:
                return _NO_DATE
            if order not in (found := self._conventions.readings(self._batch, text)):
                with_order = f" with the {order.replace('_', ' ')}" * bool(found)
                raise ValueError(
                    f"`{shortened(text)}` is not a date{with_order}" if text else "the date is missing"
                )
            return found[order].toordinal()

        return self._coded(name, parse, settle)

    def _amounts(self, name: str) -> Any:
        """NaN where it is not known."""
        column = self._batch.columns.get(name)
        if column is None:
            return np.full(len(self._batch.lines), np.nan)
        if pa.types.is_floating(column.type):
            amounts = column.to_numpy(zero_copy_only=False)
            is_wrong = ((amounts < 0) & (name not in BALANCES)) | (np.abs(amounts) > LARGEST_AMOUNT)
            self._reject(is_wrong, name, lambda row: f"{amounts[row]:g} is negative or too large")
            return amounts
        mark = self._conventions.decimal_mark(self._batch)
        with suppress(pa.ArrowInvalid):
            # Most columns are all plain numbers, which need no pattern.
            amounts = np.asarray(column.cast(pa.float64()))
            if mark == "point" and 0 <= amounts.min() <= amounts.max() <= LARGEST_AMOUNT:
                return amounts
        is_plain = pc.match_substring_regex(column, _PLAIN[mark])
        plain = pc.if_else(
            is_plain, pc.replace_substring(column, ",", ".") if mark == "comma" else column, None
        )
        amounts = plain.cast(pa.float64()).to_numpy(zero_copy_only=False, writable=True)
        others = np.flatnonzero(np.asarray(pc.and_not(pc.not_equal(column, ""), is_plain)))
        causes = {}
        for row, text in zip(
            others.tolist(), column.take(others).to_numpy(zero_copy_only=False), strict=True
        ):
            try:
                amounts[row] = (
                    np.nan
                    if text.strip().lower() in _UNKNOWN
                    else float(plain_amount(text, mark, signed=name in BALANCES))
                )
            except ValueError as problem:
                causes[row] = str(problem)
        self._reject(np.isin(np.arange(len(amounts)), list(causes)), name, causes.__getitem__)
        return amounts


def _age(text: str) -> int:
    if (age := whole_number(text)) > OLDEST:
        raise ValueError(f"{age} is not an age")
    return age
