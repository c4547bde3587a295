"""What a jurisdiction takes from its federation: the federal law, and the models that it leaves unsaid."""

from collections.abc import Mapping

from ..core.diagnostics import error, suggest
from ..syntax import tree as s


def federal_files(
    body: s.Body, bodies: Mapping[str, s.Body], parts: Mapping[str | None, list[s.File]]
) -> tuple[list[s.File], list[s.File]]:
    """Those of its own federation. If it names none, all come second, to be shared like headless files."""
    federations = [each.name for each in bodies.values() if each.is_federation]
    if body.within is None:
        return [], [file for each in federations for file in parts[each]]
    name = body.within.name
    if name not in federations:
        hint = suggest(name, federations, f'declare it: `federation {name} "..."`')
        raise error(body.within.span, f"no federation is named `{name}`", hint)
    return parts[name], []


def enactments_of(
    body: s.Body, bodies: Mapping[str, s.Body], federal: list[s.File], own: list[s.File]
) -> dict[str, s.Enactment]:
    """By model, in the federation's order. Its own takes the place of the federation's."""
    inherited, written = _by_model(federal, bodies), _by_model(own, bodies)
    for name in body.without:
        if name.name in written:
            other = written[name.name].model.span
            raise error(name.span, f"{body.name} enacts `{name.name}` itself", "remove one of the two", other)
        if name.name not in inherited:
            hint = suggest(name.name, inherited, "remove it")
            raise error(name.span, f"the federation of {body.name} does not enact `{name.name}`", hint)
    left_out = {each.name for each in body.without}
    return {model: each for model, each in (inherited | written).items() if model not in left_out}


def _by_model(files: list[s.File], bodies: Mapping[str, s.Body]) -> dict[str, s.Enactment]:
    models = [body.name for body in bodies.values() if body.is_model]
    found: dict[str, s.Enactment] = {}
    for enactment in (each for file in files for each in file.enactments):
        name, span = enactment.model.name, enactment.model.span
        if name not in models:
            raise error(span, f"no model is named `{name}`", suggest(name, models, "declare it"))
        if found.setdefault(name, enactment) is not enactment:
            raise error(span, f"`{name}` is enacted twice", "merge the two", found[name].model.span)
    return found
