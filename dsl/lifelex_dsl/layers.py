"""Puts one folder of rules on top of another, and marks the law that it changes."""

import hashlib

from . import syntax as s
from .dependencies import names_behind
from .diagnostics import error
from .law import Law
from .loader import Rulebook


def stacked(base: Rulebook, layer: Rulebook) -> Rulebook:
    """The layer's jurisdiction takes the place of one of that name, which a later base may have gained."""
    declared = {file.body.name: file.body for file in base.files if file.body}
    enacting = {file.part_of.name for file in layer.files if file.part_of and file.enactments}
    superseded = set()
    for body in (file.body for file in layer.files if file.body and file.body.name in declared):
        if body.is_model or declared[body.name].is_model or body.name not in enacting:
            hint = f"to add to it, begin this file with `part of {body.name}`"
            raise error(body.span, f"`{body.name}` is already declared", hint, declared[body.name].span)
        superseded.add(body.name)
    kept = [file for file in base.files if not (file.part_of and file.part_of.name in superseded)]
    depth = max(base.layers.values(), default=0) + 1
    return Rulebook(
        kept + layer.files,
        hashlib.sha256(f"{base.digest}\0{layer.digest}".encode()).hexdigest(),
        base.layers | {file.source: depth for file in layer.files},
    )


def _names_changed(provision: s.Provision) -> set[str]:
    targets = [each.target for each in provision.replacements] + [
        each.target for each in provision.exceptions
    ]
    return {
        *(each.name for each in targets),
        *(each.name for each in provision.declarations),
        *provision.groups,
    }


def cite_changes(law: Law) -> None:
    """A verdict that rests on a layer's change is not the statute's alone, and its citation must say so."""
    changes = {each: _names_changed(each) for each in law.provisions if law.layer_of(each)}
    for provision in law.provisions if changes else ():
        if law.layer_of(provision) or not provision.requirements:
            continue
        behind = names_behind(law, provision.expressions())
        cites = dict.fromkeys(each.cite for each, names in changes.items() if names & behind)
        citation = law.citations[provision]
        if cites:
            text = f"{citation.text}, as changed by {' and '.join(cites)}"
            law.citations[provision] = citation._replace(text=text)
