"""Gathers a jurisdiction's law: shared files, the models that it enacts, and its own files."""

from pathlib import PurePath

from ..core.diagnostics import error, suggest
from ..core.vocabulary import Vocabulary
from ..syntax import tree as s
from ..syntax.loader import Rulebook
from .clauses import clause_names
from .federation import enactments_of, federal_files
from .law import Citation, Law


def enact(rulebook: Rulebook, jurisdiction: str, vocabulary: Vocabulary) -> Law:
    bodies = _bodies(rulebook)
    parts: dict[str | None, list[s.File]] = {name: [] for name in (None, *bodies)}
    for file in rulebook.files:
        parts[_owner(file, bodies)].append(file)

    law = Law(jurisdiction, bodies[jurisdiction].title, vocabulary, rulebook.files)
    own_layer = rulebook.layers.get(bodies[jurisdiction].span.source, 0)
    own = {file.source for file in parts[jurisdiction] if rulebook.layers.get(file.source, 0) <= own_layer}
    law.layers = {source: height for source, height in rulebook.layers.items() if source not in own}
    law.body = bodies[jurisdiction]
    federal, common = federal_files(law.body, bodies, parts)
    _add_as_written(law, [*_shared(law.body, [*parts[None], *common]), *federal])
    law.not_shared = [each for file in parts[None] for each in file.provisions if each not in law.citations]
    law.federal = {each.source for each in federal}
    law.enactments = enactments_of(law.body, bodies, federal, parts[jurisdiction])
    for model, enactment in law.enactments.items():
        _add_model(law, enactment, bodies[model], parts[model])
    _add_as_written(law, parts[jurisdiction])
    law.vocabulary = vocabulary.without(_names_taken(law, rulebook))
    return law


def _names_taken(law: Law, rulebook: Rulebook) -> set[str]:
    """A layer takes none from the host, as the rules beneath it would then read its value for the fact."""
    provisions = [each for each in law.provisions if each.span.source not in rulebook.layers]
    declared = [*law.loose, *(each for provision in provisions for each in provision.declarations)]
    groups = {group for each in provisions for group in each.groups}
    return {each.name for each in declared if each.span.source not in rulebook.layers} | groups


def _shared(body: s.Body, files: list[s.File]) -> list[s.File]:
    """A company's targets hold everywhere, so none is passed over."""
    folders = [PurePath(each.source.path).parent.name for each in files]
    for name in (each for each in body.shares if each not in folders):
        hint = suggest(name, folders, "name a folder whose files have no heading")
        raise error(body.span, f"no folder `{name}` holds files for every jurisdiction", hint)
    return [
        each
        for each, folder in zip(files, folders, strict=True)
        if not body.shares or folder in body.shares or any(p.is_target for p in each.provisions)
    ]


def _bodies(rulebook: Rulebook) -> dict[str, s.Body]:
    bodies: dict[str, s.Body] = {}
    for body in (file.body for file in rulebook.files if file.body):
        if bodies.setdefault(body.name, body) is not body:
            hint = f"begin further files with `part of {body.name}`"
            raise error(body.span, f"`{body.name}` is declared twice", hint, bodies[body.name].span)
    return bodies


def _owner(file: s.File, bodies: dict[str, s.Body]) -> str | None:
    owner = file.part_of
    if owner and owner.name not in bodies:
        hint = suggest(owner.name, bodies, "declare it with `model` or `jurisdiction`")
        raise error(owner.span, f"no model or jurisdiction is named `{owner.name}`", hint)
    if file.enactments and (not owner or bodies[owner.name].is_model):
        hint = "move this to a jurisdiction's file"
        raise error(file.enactments[0].model.span, "only a jurisdiction can enact a model", hint)
    if file.clauses and not (owner and bodies[owner.name].is_model):
        raise error(file.clauses[0].span, "only a model has clauses", "move this to a model's file")
    return owner.name if owner else None


def _add_as_written(law: Law, files: list[s.File]) -> None:
    for file in files:
        law.loose += file.declarations
        law.provisions += file.provisions
        law.citations |= {each: Citation(each.cite, each.act) for each in file.provisions}


def _add_model(law: Law, enactment: s.Enactment, model: s.Body, files: list[s.File]) -> None:
    provisions = [each for file in files for each in file.provisions]
    keys = {key for each in provisions for key in (each.key, each.name)}
    clauses = [each for file in files for each in file.clauses]
    held_by = clause_names(clauses, provisions, law.layers)
    sections = {each.cite for each in provisions} | {each.name for each in clauses}
    renumbered: dict[str, s.Renumbering] = {}
    for line in enactment.renumberings:
        if line.target not in keys | sections:
            hint = suggest(line.target, keys | sections, "`lifelex rules list` shows its provisions")
            raise error(line.span, f"{model.title} has no `{line.target}`", hint)
        if renumbered.setdefault(line.target, line) is not line:
            raise error(
                line.span, f"`{line.target}` is cited twice", "keep one", renumbered[line.target].span
            )
    for name in enactment.omissions:
        if name.name not in keys:
            raise error(
                name.span, f"{model.title} has no `{name.name}`", suggest(name.name, keys, "remove it")
            )
    omitted = {name.name for name in enactment.omissions}

    law.loose += [each for file in files for each in file.declarations]
    for provision in provisions:
        if omitted & {provision.key, provision.name}:
            continue
        law.provisions.append(provision)
        law.enacted_for[provision], law.models[provision] = enactment.dates, model.name
        # The most specific line wins: the version, the provision, its clauses, and then the model's section.
        targets = (provision.key, provision.name, *held_by[provision], provision.cite)
        if provision.listings:
            # A state need not cite an exhibit: it follows the first provision of its section that requires.
            for each in [p for p in provisions if p.requirements and p.cite == provision.cite][:1]:
                targets = (provision.name, each.key, each.name, *held_by[each], each.cite)
        lines = [renumbered[key] for key in targets if key in renumbered]
        if lines:
            text = f"{enactment.code or ''} {lines[0].cite}".strip()
            citation = Citation(text, enactment.act, enactment.unread or lines[0].unread)
        elif enactment.same_numbering:
            citation = Citation(
                f"{enactment.code or ''} {provision.cite}".strip(), enactment.act, enactment.unread
            )
        else:
            stands_in = enactment.unread or enactment.code is not None
            citation = Citation(f"{model.title} {provision.cite}".strip(), provision.act, stands_in)
        law.citations[provision] = citation
    declared = [each for file in files for each in file.declarations]
    declared += [each for owner in provisions if owner in law.citations for each in owner.declarations]
    law.model_parameters |= {each: model.name for each in declared if isinstance(each, s.ModelParameter)}
