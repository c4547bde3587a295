"""Picks the table that a basis means for a sex and risk class."""

import re
from collections.abc import Callable
from functools import partial

from lifelex_dsl.core.diagnostics import suggest

from ...errors import Place
from ...files.text import Folder
from ..spec.basis import Basis
from ..spec.table_file import FileName
from . import catalog
from .catalog import Form
from .table import Table, from_rates, from_xtbml, read_rates, soa_file, soa_table


class TableChoice:
    def __init__(
        self,
        name: str | FileName,
        basis: Basis,
        age_basis: str,
        folder: Folder,
        place: Callable[[str], Place],
        issue_year: int,
    ) -> None:
        """`place` gives the place of a key of the basis; `table` stands for the key that holds `name`."""
        self.name = name
        self.basis = basis
        self.place = place
        self.issue_year = issue_year
        self._age_basis = age_basis
        self._folder = folder

    def pick(self, sex: str, risk_class: str) -> tuple[Form, Table]:
        if self.basis.table_class == "smoker_distinct":
            risk_class = risk_class.rpartition("_")[2]
        else:
            risk_class = self.basis.table_class or risk_class
        if isinstance(self.name, FileName):
            return Form(catalog.OWN_TABLE), self._own(self.name, sex, risk_class)
        if match := re.fullmatch(r"soa\s*:\s*([0-9]{1,9})", self.name.lower()):
            form = self._by_identity(int(match[1]))
        else:
            form = self._by_name(self.name, sex, risk_class)
        return form, soa_table(form.soa_id)

    def _refuse_blend(self) -> None:
        if self.basis.blend is not None and self.name == self.basis.table:
            raise self.place("blend").error("a blend needs a table's name", "remove it, or name a table")

    def _own(self, file: FileName, sex: str, risk_class: str) -> Table:
        self._refuse_blend()
        shown, content = (
            self._folder.shown(file.name),
            partial(self._folder.read_bytes, file.name, self.place("table")),
        )
        if file.name.lower().endswith((".xml", ".xtbml")):
            return self._folder.once(("XTbML", file), lambda: from_xtbml(content(), Place(shown)))
        rates = self._folder.once(("q", file), lambda: read_rates(content(), shown, file.options))
        self._folder.note_passed_over(file.name, rates.passed_over())
        return from_rates(rates, Place(shown), file.name, sex, risk_class)

    def _by_identity(self, identity: int) -> Form:
        self._refuse_blend()
        if not soa_file(identity).is_file():
            raise self.place("table").error(f"no SOA table has the identity {identity}", "see mort.soa.org")
        return catalog.identify(identity)

    def _by_name(self, name: str, sex: str, risk_class: str) -> Form:
        family = {each.lower(): each for each in catalog.FAMILIES}.get(" ".join(name.lower().split()))
        if family is None:
            known = "the names are " + ", ".join(catalog.FAMILIES) + "; or give soa:ID or a file"
            raise self.place("table").error(f"unknown table `{name}`", suggest(name, catalog.FAMILIES, known))
        forms = catalog.forms_of(family)
        if self.basis.blend is not None:
            sex = {0.0: "female", 1.0: "male"}.get(
                float(self.basis.blend), f"{float(self.basis.blend * 100):g}%"
            )
            if sex not in (blends := dict.fromkeys(form.sex for form in forms)):
                known = (
                    ", ".join(each for each in blends if each.endswith("%")) or "none; give yours as a file"
                )
                raise self.place("blend").error(
                    f"no {sex} blend of the {family} is shipped", f"its blends: {known}"
                )
        elif self.basis.setback and any(form.setback for form in forms):
            # The stated setback is the whole of it, so it starts from the male table.
            sex = "male"
        if form := catalog.find(Form(family, sex, risk_class, self._age_basis)):
            return form
        classes = ", ".join(dict.fromkeys(each.risk_class for each in forms))
        raise self.place("table").error(
            f"the {family} has no form for {sex} {risk_class} lives, age {self._age_basis} birthday",
            f"its classes are {classes}; choose one with `class`",
        )
