"""Refuses an extract whose own words give it another date, unit or basis than it is taken to have."""

import datetime

from ...files import qualifiers
from ...files.datelines import Dateline, datelines_in
from ...files.headers import Header
from ...files.options import Options
from ...files.remarks import Remark, about
from ...files.units import has_unit, pers_in, scales_in

_SUBJECTS = {
    "face_amount": "face",
    "cash_value": "cash_value",
    "reserve_held": "reserve",
    "account_value": "account",
    "shadow_fund": "account",
}
_STANDINGS = {
    "cash_value": (qualifiers.NOT_PROMISED_IN_FORCE, "guaranteed cash values"),
    "reserve_held": (qualifiers.NOT_STATUTORY, "statutory reserves"),
}
_SCALES = {1e-2: "cents", 1e2: "in hundreds", 1e3: "$000", 1e6: "millions"}
_YEARS_AHEAD = 10
_MOST_REMEMBERED = 10_000


class Captions:
    """Footnotes come after the rows are read, so a unit outside a heading is asked about, and not applied."""

    def __init__(self, options: Options, valued: datetime.date) -> None:
        self._options, self._valued = options, valued
        self._heeded: set[tuple[str, Header]] = set()
        self._is_dated = False
        self._doubt: Dateline | None = None

    def heed(self, remark: Remark, header: Header) -> None:
        if (key := (remark.sense or remark.text, header)) in self._heeded:
            return
        if len(self._heeded) < _MOST_REMEMBERED:
            self._heeded.add(key)
        self._heed_dates(remark, header)
        if remark.stands == "heading" or not any(map(_may_tell_of_amounts, remark.clauses)):
            return
        for name in (each for each in _SUBJECTS if each in header.columns):
            heading = header.cells[header.columns[name]]
            if not has_unit(heading):
                _refuse_a_unit(remark, name, heading)
            if name in _STANDINGS and not qualifiers.says_it_is_tested(heading.replace("held", "")):
                self._refuse_a_standing(remark, name, heading)

    def _refuse_a_standing(self, remark: Remark, name: str, heading: str) -> None:
        words, tested = _STANDINGS[name]
        if name not in dict(self._options.columns) and qualifiers.qualifies(remark, words, _SUBJECTS[name]):
            hint = f"give those; or if `{heading}` holds them, add {self._options.naming(name, heading)}"
            raise remark.error(f"and the law tests {tested}", hint)

    def _heed_dates(self, remark: Remark, header: Header) -> None:
        found = list(datelines_in(remark, self._valued.year + _YEARS_AHEAD))
        self._is_dated |= "valuation_date" in header.columns
        if any(each.is_of_figures and each.allows(self._valued) for each in found):
            self._is_dated = True
            return
        for each in (each for each in found if not each.allows(self._valued)):
            if each.is_of_figures:
                self._refuse(each)
            self._doubt = self._doubt or each

    def finish(self) -> None:
        """A file made long before the valuation date is doubted, unless it also gives that date."""
        if self._doubt and not self._is_dated:
            self._refuse(self._doubt)

    def _refuse(self, dateline: Dateline) -> None:
        hint = "give the extract's own date as the valuation date, or an extract of that date"
        if not dateline.is_of_figures:
            hint += f"; if its figures are at {self._valued}, add a title `As of {self._valued}`"
        raise dateline.remark.error(f"and the valuation date is {self._valued}", hint)


def _may_tell_of_amounts(clause: str) -> bool:
    has_standing = any(words.search(clause) for words, _ in _STANDINGS.values())
    return has_standing or any(scales_in(clause)) or any(pers_in(clause))


def _refuse_a_unit(remark: Remark, name: str, heading: str) -> None:
    for clause in remark.clauses:
        units = [(_SCALES[scale], phrase) for scale, phrase in scales_in(clause)]
        if name != "face_amount":
            units += [(f"per {per:.0f}", phrase) for per, phrase in pers_in(clause)]
        for unit, phrase in units:
            if about(phrase, _SUBJECTS[name]) in ("these", "all"):
                hint = f"put the unit in its heading: `{heading} ({unit})`, or if it is in dollars, `($)`"
                raise remark.error(f"and `{heading}` is taken as whole units of currency", hint)
