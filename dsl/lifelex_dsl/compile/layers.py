"""Puts one folder of rules on top of another, and marks the law that it changes."""

import hashlib

from ..core.diagnostics import error
from ..syntax import tree as s
from ..syntax.loader import Rulebook
from .dependencies import names_behind
from .law import Law


def stacked(base: Rulebook, layer: Rulebook) -> Rulebook:
    """The layer's jurisdiction takes the place of one of that name, which a later base may have gained."""
    declared = {file.body.name: file.body for file in base.files if file.body}
    enacting = {file.part_of.name for file in layer.files if file.part_of and file.enactments}
    superseded = set()
    for body in (file.body for file in layer.files if file.body and file.body.name in declared):
        if {body.kind, declared[body.name].kind} != {"jurisdiction"} or body.name not in enacting:
            hint = f"to add to it, begin this file with `part of {body.name}`"
            raise error(body.span, f"`{body.name}` is already declared", hint, declared[body.name].span)
        superseded.add(body.name)
    kept = [file for file in base.files if not (file.part_of and file.part_of.name in superseded)]
    depth = max(base.layers.values(), default=0) + 1
    return Rulebook(
        kept + layer.files,
        hashlib.sha256(f"{base.digest}\0{layer.digest}".encode()).hexdigest(),
        base.layers | {file.source: depth for file in layer.files},
        len(set(base.files[: base.linked]).intersection(kept)),
    )


def without_layers(rulebook: Rulebook, law: Law) -> Rulebook:
    files = [each for each in rulebook.files if each.source not in law.layers]
    return Rulebook(files, rulebook.digest, linked=len(files))


def _changes_to(law: Law) -> dict[s.Provision, list[str]]:
    """The layers' provisions that replace, except or exempt from what lies beneath, with those names."""
    beneath = [each for each in law.provisions if not law.layer_of(each)]
    declared = [*law.loose, *(each for provision in beneath for each in provision.declarations)]
    names = {each.name for each in declared if each.span.source not in law.layers}
    names.update(group for each in beneath for group in each.groups)
    changes = {}
    for provision in filter(law.layer_of, law.provisions):
        touched = [each.target.name for each in provision.replacements]
        touched += [each.target.name for each in provision.exceptions]
        touched += [*(each.name for each in provision.declarations), *provision.groups]
        if changed := [each for each in dict.fromkeys(touched) if each in names]:
            changes[provision] = changed
    return changes


def changes_behind(law: Law, names: set[str]) -> list[str]:
    """The citations of the layers' changes to any of these."""
    return list(
        dict.fromkeys(each.cite for each, changed in law.changes.items() if names.intersection(changed))
    )


def mark_changes(law: Law) -> None:
    """A verdict that rests on a layer's change is not the statute's alone, and its citation must say so."""
    law.changes = _changes_to(law) if law.layers else {}
    for provision in law.provisions if law.changes else ():
        if law.layer_of(provision) or not provision.requirements:
            continue
        labelled = [each.value for each in provision.labels]
        parts = [each for each in provision.expressions() if each not in labelled]
        if cites := changes_behind(law, names_behind(law, parts)):
            citation = law.citations[provision]
            text = f"{citation.text}, as changed by {' and '.join(cites)}"
            law.citations[provision] = citation._replace(text=text)
