"""Holds the face amount that a spec takes a file's amounts to be for against what the file itself says."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...files.remarks import About, Remark, about
from ...files.table_remarks import Words
from ...files.units import Phrases, faces_in, has_unit, pers_in, scales_in, whole_policy_in
from .model import PER
from .schedule_format import InFile

_IF_NOT = ", or `per: 1000` if that is not about these amounts"


class _Said(NamedTuple):
    amount: float
    remark: Remark
    about: About


def _said(remarks: list[Remark], find: Callable[[str, Remark], Phrases], subject: str) -> Iterator[_Said]:
    for remark in remarks:
        for clause in remark.clauses:
            for amount, phrase in find(clause, remark):
                yield _Said(amount, remark, "these" if remark.stands == "heading" else about(phrase, subject))


def _nearest(groups: list[list[Remark]], find: Callable[[str, Remark], Phrases], subject: str) -> list[_Said]:
    """A heading counts before the rest of its sheet, and that before a sheet of notes.

    Within each, words that name these amounts count before those that name none, or another column's.
    """
    for remarks in groups:
        found = list(_said(remarks, find, subject))
        for kinds in (("these", "all"), ("neighbour",)):
            if some := [each for each in found if each.about in kinds]:
                return some
    return []


def _in_any_title(around: list[Remark]) -> list[_Said]:
    """With no other unit named, even one that seems to be about something else is asked about."""
    titles = [each for each in around if each.stands == "title" and "fee" not in each.text.lower()]
    return list(_said(titles, _units, ""))


def _units(clause: str, _: Remark) -> Phrases:
    return pers_in(clause)


def _faces(clause: str, remark: Remark) -> Phrases:
    return faces_in(clause, remark.stands in ("heading", "title", "sheet's name"))


def _whole_policy(clause: str, _: Remark) -> Phrases:
    return iter([(0.0, found)] if (found := whole_policy_in(clause)) else [])


def check_units(
    words: Words,
    schedule: InFile,
    per: float,
    subject: str,
    is_per_policy: bool,
) -> None:
    headings, groups = words.headings, list(words)
    if any(has_unit(each.text) for each in headings):
        scales = _nearest([headings], lambda clause, _: scales_in(clause), subject)
    else:
        scales = _nearest(groups, lambda clause, _: scales_in(clause), subject)
    scales = [each for each in scales if each.about != "neighbour"]
    units = [] if is_per_policy else _nearest(groups, _units, subject) or _in_any_title(words.around)
    # A face amount in the heading is nearer than a unit in the title.
    faces = [] if is_per_policy else _nearest(groups[:1] if units else groups, _faces, subject)
    if units and units[0].remark.stands == "heading":
        faces = []
    if scales:
        _check_scale(scales[0], faces or units, schedule)
    elif faces:
        _check_faces(faces, schedule, per)
    elif units:
        _check_pers(units, schedule, per)
    elif schedule.per is None and not is_per_policy:
        for each in _nearest(groups, _whole_policy, subject):
            if each.about == "these":
                hint = "add `per:` with the policy's face amount" + _IF_NOT
                raise each.remark.error("and its amounts are taken as per 1,000", hint)


def _taken(per: float) -> str:
    return f"and its amounts are taken as per {per:,.0f}"


def _check_scale(said: _Said, units: list[_Said], schedule: InFile) -> None:
    """Cents per 1,000 are dollars per 100,000, which a spec may say."""
    if units:
        is_met = schedule.per == round(units[0].amount / said.amount, 6)
    else:
        is_met = isinstance(schedule.per, float) and (schedule.per != PER or said.about != "these")
    if not is_met:
        hint = "give the amounts in dollars, and add `($)` to their heading"
        raise said.remark.error("and its amounts are taken as whole units of currency", hint)


def _check_pers(units: list[_Said], schedule: InFile, per: float) -> None:
    """What the spec states overrules words that may be about other amounts, but not those that name these."""
    firm = [each for each in units if each.about == "these" and each.remark.stands != "sheet of notes"]
    amounts = {each.amount for each in firm or units}
    if schedule.per is not None and (not firm or per in amounts):
        return
    if doubts := [each for each in firm or units if each.amount != per]:
        hint = f"add `per: {doubts[0].amount:.0f}`" + _IF_NOT * (not firm)
        if len(amounts) > 1:
            listed = " and ".join(f"{each:,.0f}" for each in sorted(amounts))
            hint = f"the file names {listed}: give the one that holds for these amounts as `per`"
        raise doubts[0].remark.error(_taken(per), hint)


def _check_faces(faces: list[_Said], schedule: InFile, per: float) -> None:
    """A policy's face amount may stand over amounts per 1,000 too, and `per: 1000` says so."""
    amounts = {each.amount for each in faces}
    in_column = faces[0].remark.stands == "column"
    if per in amounts and (len(amounts) == 1 or in_column or schedule.per is not None):
        return
    if schedule.per == PER or (schedule.per is not None and len(amounts) > 1):
        return
    doubt = next(each for each in faces if each.amount != per)
    hint = f"add `per: {doubt.amount:.0f}`"
    if len(amounts) > 1:
        hint = "the file names several face amounts: if the amounts are all for one, give it as `per`"
    if doubt.about != "these" or len(amounts) > 1:
        hint += "; only if they are for each 1,000 of it, write that in their heading"
    raise doubt.remark.error(_taken(per), hint)
