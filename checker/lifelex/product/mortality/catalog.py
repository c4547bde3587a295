"""Which SOA table is which form of which named table, and what goes with it. catalog.csv lists them."""

import csv
from pathlib import Path
from typing import NamedTuple

ANY = "any"
OTHER_SOA_TABLE, OWN_TABLE = "another SOA table", "a file"


class Improvement(NamedTuple):
    """How a generational table is projected: from its base year, by an SOA table, and then rounded."""

    base_year: int
    scale: int
    decimals: int


class Form(NamedTuple):
    """`sex` is male, female, a blend's male share such as 80%, or any."""

    family: str
    sex: str = ANY
    risk_class: str = ANY
    age_basis: str = ANY
    soa_id: int = 0
    # The years by which the table is itself a setback of the male table.
    setback: int = 0
    variant: bool = False
    # The SOA table of its ten-year select factors, if it has any.
    ten_year_factors: int = 0
    takes_appendix_factors: bool = False
    improvement: Improvement | None = None


def _form(row: dict[str, str]) -> Form:
    projection = [int(row[key]) for key in ("base_year", "improvement_scale", "decimals") if row[key]]
    return Form(
        row["family"],
        row["sex"],
        row["risk_class"],
        row["age_basis"],
        int(row["soa_id"]),
        int(row["setback"]),
        row["variant"] == "yes",
        int(row["ten_year_factors"] or 0),
        row["appendix_factors"] == "yes",
        Improvement(*projection) if projection else None,
    )


_LINES = Path(__file__).with_name("catalog.csv").read_text(encoding="utf-8").splitlines()
_FORMS = [_form(row) for row in csv.DictReader(_LINES)]
FAMILIES = tuple(dict.fromkeys(form.family for form in _FORMS))
WITH_SELECT_FACTORS = tuple(dict.fromkeys(form.family for form in _FORMS if form.takes_appendix_factors))


def identify(soa_id: int) -> Form:
    return next((form for form in _FORMS if form.soa_id == soa_id), Form(OTHER_SOA_TABLE, soa_id=soa_id))


def forms_of(family: str) -> list[Form]:
    return [form for form in _FORMS if form.family == family]


def find(wanted: Form) -> Form | None:
    fitting = [
        form
        for form in forms_of(wanted.family)
        if all(has in (ANY, asked) for has, asked in zip(form[1:4], wanted[1:4], strict=True))
    ]
    return min(fitting, key=lambda form: form.variant != wanted.variant, default=None)
