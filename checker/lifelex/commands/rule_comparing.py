"""`rules diff`: two editions of the law side by side, and what the change does to products."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lifelex_dsl.compile.law import Law

from ..authoring.lawbook.differences import Difference, abridged, differences
from ..authoring.lawbook.editions import NO_ELECTIONS, edition_of
from ..authoring.lawbook.effects import value_changes, verdict_changes
from ..errors import Place
from ..files.document import Json
from ..law.inputs import spec_model_of
from ..law.library import Library
from ..product.product import Product, load_product
from ..product.spec.model import Spec
from ..report.quantities import cell_in_words, in_words, printable, wrapped
from ..report.section import VERDICTS
from .checking import check_product


class Side(NamedTuple):
    library: Library
    jurisdiction: str | None
    issued: datetime.date | None
    label: str

    def law(self, otherwise: str) -> Law:
        return self.library.law(self.jurisdiction or otherwise, Place("jurisdiction"))

    def product(self, spec: str, model: type[Spec]) -> Product:
        product = load_product(spec, model)
        return product.issued_on(self.issued) if self.issued else product


@dataclass
class Comparison:
    content: Json

    def to_text(self, everything: bool) -> str:
        content = self.content
        lines = [wrapped("- ", content["from"]), wrapped("+ ", content["to"]), *content["notes"], ""]
        for each in content["provisions"]:
            changed = each["lines"] if everything else [] if content["products"] else abridged(each["lines"])
            lines += _provision_lines(each, changed)
        count = len(content["provisions"])
        lines.append(f"{count} {'difference' if count == 1 else 'differences'} in the rules.")
        for product in content["products"]:
            lines += ["", *_product_lines(product, everything)]
        return "\n".join(lines) + "\n"


def _provision_lines(found: Json, changed: list[str]) -> Iterator[str]:
    places = dict.fromkeys(
        " -> ".join(dict.fromkeys(filter(None, (each["from"], each["to"])))) for each in found["citations"]
    )
    yield wrapped("", f"{found['rule']} ({found['change']})  {', '.join(filter(None, places))}", 4)
    if changed:
        yield from (wrapped(f"  {line[:2]}", line[2:], 8) for line in changed)
        yield ""


def _amount(value: float, unit: str) -> str:
    return f"{value:,.4f}" if unit == "money" else in_words(value, unit)


def _product_lines(product: Json, everything: bool) -> Iterator[str]:
    def arrow(key: str, words: dict[str, str]) -> str:
        return " -> ".join(
            dict.fromkeys(words.get(each, each) for each in (product["from"][key], product["to"][key]))
        )

    yield printable(f"{product['name']} ({arrow('jurisdiction', {})}): {arrow('status', VERDICTS)}")
    yield "  Verdicts that change:" if product["verdicts"] else "  No verdict changes."
    for each in product["verdicts"]:
        old, new = each["from"], each["to"]
        statuses = f"{old['status']} -> {new['status']}".replace("_", " ")
        yield wrapped("    ", f"{each['rule']}: {statuses}  {new['citation'] or old['citation']}", 8)
        for sign, side in (("-", old), ("+", new)):
            if side["status"] not in ("pass", "not_applicable"):
                yield wrapped(f"      {sign} ", side["message"])
    values = product["values"]
    shown = values if everything else [each for each in values if each["chief"]] or values
    yield (
        "  Values that change, each where it changes most (money is per 1,000):"
        if values
        else "  No value changes."
    )
    for each in shown:
        most, unit = each["largest"], each["unit"]
        old, new = ("unknown" if most[key] is None else _amount(most[key], unit) for key in ("from", "to"))
        by = "" if most["by"] is None else f" ({most['by']:+,.4f}{'%' * (unit == 'percent')})"
        extent = f"; {each['changed']:,} of {each['of']:,} values change" * (each["of"] > 1)
        yield wrapped("    ", f"{each['name']}: {old} -> {new}{by}, {cell_in_words(most)}{extent}", 8)
    if len(shown) < len(values):
        yield f"    and {len(values) - len(shown)} on the way to these, which --all lists"


def _effects(old: Side, new: Side, products: tuple[Product, Product], code: str) -> Json:
    before, after = (
        check_product(product, side.law(code)) for side, product in zip((old, new), products, strict=True)
    )
    summaries = [
        {key: each.summary[key] for key in ("jurisdiction", "issue_date", "status")}
        for each in (before, after)
    ]
    return {
        "name": before.summary["name"],
        **dict(zip(("from", "to"), summaries, strict=True)),
        "verdicts": list(verdict_changes(before, after)),
        "values": list(value_changes(before, after)),
    }


def _provisions(old: Side, new: Side, codes: Sequence[str]) -> list[Json]:
    """A change to a model is told once, with its citation in each jurisdiction."""
    grouped: dict[tuple[str, str, tuple[str, ...]], list[Json]] = {}
    for code in codes:
        lacks = [
            not side.jurisdiction and code not in side.library.rulebook.jurisdictions for side in (old, new)
        ]
        if any(lacks):
            sign, cited = ("+", (None, "")) if lacks[0] else ("-", ("", None))
            found = [Difference(code, cited, (f"{sign} jurisdiction {code}",))]
        else:
            found = differences(*(edition_of(side.law(code), side.issued) for side in (old, new)))
        for each in found:
            lines = tuple(
                line
                for line in each.lines
                if each.change == "changed" or not line.startswith(("cite ", "act "), 2)
            )
            cited_in = {"jurisdiction": code, "from": each.citations[0], "to": each.citations[1]}
            grouped.setdefault((each.rule, each.change, lines), []).append(cited_in)
    return [
        {"rule": rule, "change": change, "citations": citations, "lines": list(lines)}
        for (rule, change, lines), citations in grouped.items()
    ]


def compare(old: Side, new: Side, specs: Sequence[str]) -> Comparison:
    """Without a jurisdiction, it is of the specs' own, or without specs, of all."""
    effects, codes = [], [old.law("").jurisdiction] if old.jurisdiction else []
    # A spec may state an input that only one side asks for.
    model = spec_model_of(old.library.rulebook, new.library.rulebook) if specs else Spec
    for spec in specs:
        products = old.product(spec, model), new.product(spec, model)
        own = [old.law("")] if old.jurisdiction else old.library.laws_of(products[0])
        effects += [_effects(old, new, products, each.jurisdiction) for each in own]
        codes += [each.jurisdiction for each in own]
    every = [code for side in (old, new) for code in side.library.rulebook.jurisdictions]
    provisions = _provisions(old, new, list(dict.fromkeys(codes or every)))
    notes = [NO_ELECTIONS] * bool(old.issued)
    if any(
        "*" in (each[key] or "")
        for found in provisions
        for each in found["citations"]
        for key in ("from", "to")
    ):
        notes.append(
            "* marks where only the model's text has been read, so that the state's may differ unseen."
        )
    return Comparison(
        {"from": old.label, "to": new.label, "notes": notes, "provisions": provisions, "products": effects}
    )
