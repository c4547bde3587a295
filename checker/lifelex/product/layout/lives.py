"""Finds the lives that a policy or a rider insures, and their table on each basis."""

from functools import partial
from typing import Any

from ...errors import Place
from ...files.document import KeyPath, key_of
from ..mortality.rates import Mortality
from ..mortality.selection import TableChoice
from ..spec.basis import Basis
from ..spec.model import Rider
from ..spec.table_file import FileName
from .cover import Insured
from .stated import Stated

ASSUMED_TABLES = ("experience", "experience.actual", "with_profits.valuation")
_FORM_KEYS = ("table", "table_class", "select", "blend", "setback")


def insured_of(product: Stated, rider: Rider | None = None, path: KeyPath = ()) -> Insured:
    """The policy's own lives, or the other life that a `rider` names."""
    spec, cells, document = product.spec, product.cells, product.document
    if rider and rider.life:
        lives, age_place = [cells.other_life(rider.life)], document.place(*path, "life")
    else:
        lives = [cells, *([cells.other_life(spec.joint)] if spec.joint else [])]
        age_place = document.place("issue_age")
    if any((life.age < 0).any() for life in lives):
        raise document.place(*(path or ("joint",))).error("age_difference makes an age negative")
    last_death = len(lives) > 1 and spec.joint is not None and spec.joint.pays_on == "last_death"

    def mortality(
        basis_key: str, key: str, changes: dict[str, Any], within: KeyPath = ()
    ) -> Mortality | None:
        name: str | FileName | None = product.stated(basis_key, key)
        if name is None:
            return None

        def place(inner: str) -> Place:
            return (
                document.place(basis_key, key)
                if inner == "table"
                else document.place(basis_key, *within, inner)
            )

        basis: Basis = product.stated(basis_key).model_copy(update=changes)
        choice = TableChoice(name, basis, spec.age_basis, product.folder, place, spec.issue_date.year)
        return Mortality.of(choice, lives, last_death, age_place)

    same_table = spec.nonforfeiture.extended_term_table == spec.nonforfeiture.table
    own_form = {key: product.stated("valuation", "deficiency", key) for key in ("table_class", "select")}
    bases = {
        "nonforfeiture": mortality("nonforfeiture", "table", {}),
        "extended_term": mortality(
            "nonforfeiture", "extended_term_table", {} if same_table else {"select": "none"}
        ),
        "valuation": mortality("valuation", "table", {}),
    }
    changes = {key: each for key, each in own_form.items() if each}
    bases["deficiency"] = (
        mortality("valuation", "table", changes, ("deficiency",)) if changes else bases["valuation"]
    )
    scales = dict(spec.universal_life.scales()) if spec.universal_life and not rider else {}
    for keys in (*(tuple(each.split(".")) for each in ASSUMED_TABLES), *scales):
        if (part := product.stated(*keys)) and part.table is not None:
            known = (*_FORM_KEYS, "multiple") if keys in scales else _FORM_KEYS
            form = {key: each for key in known if (each := getattr(part, key, None)) is not None}
            choice = TableChoice(
                part.table,
                Basis.model_construct(**form),
                spec.age_basis,
                product.folder,
                partial(document.place, *keys),
                spec.issue_date.year,
            )
            bases[key_of(keys)] = Mortality.of(choice, lives, last_death, age_place)
    return Insured(lives, {name: basis for name, basis in bases.items() if basis})


def claim_table_of(product: Stated, rider: Rider, path: KeyPath, insured: Insured) -> Mortality | None:
    """The rates of accidental death or disablement of the first life."""
    if rider.claim_table is None:
        return None
    spec, place = product.spec, product.document.place(*path, "claim_table")
    choice = TableChoice(
        rider.claim_table,
        Basis.model_construct(),
        spec.age_basis,
        product.folder,
        lambda _: place,
        spec.issue_date.year,
    )
    table = Mortality.of(choice, insured.lives[:1], False, place)
    table.rates()  # Refuses an age outside the table now, as bad input.
    return table
