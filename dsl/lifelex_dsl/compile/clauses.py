"""Which named clauses of a model each of its provisions lies in."""

from collections.abc import Container, Sequence

from ..core.diagnostics import Source, error, suggest
from ..syntax import tree as s


def clause_names(
    clauses: Sequence[s.Clause], provisions: Sequence[s.Provision], layers: Container[Source] | None = None
) -> dict[s.Provision, list[str]]:
    """The narrower first: the clause that lists it, and then the whole section that that clause lies in."""
    if layers is not None:
        _check(clauses, provisions, layers)
    wholes = {each.section: each.name for each in clauses if not each.holds}
    listing = {key.name: each for each in clauses for key in each.holds}
    found = {}
    for provision in provisions:
        part = listing.get(provision.key) or listing.get(provision.name)
        whole = wholes.get(part.section if part else provision.cite)
        found[provision] = [each for each in (part and part.name, whole) if each]
    return found


def _check(clauses: Sequence[s.Clause], provisions: Sequence[s.Provision], layers: Container[Source]) -> None:
    keys = {key: each for each in provisions for key in (each.key, each.name)}
    named: dict[str, s.Clause] = {}
    holders: dict[str, s.Clause] = {}
    for clause in clauses:
        if named.setdefault(clause.name, clause) is not clause:
            raise error(
                clause.span, f"two clauses are named `{clause.name}`", "rename one", named[clause.name].span
            )
        # A provision put on top may be older than the clause whose name it has.
        if (twin := keys.get(clause.name)) and twin.span.source not in layers:
            raise error(clause.span, f"`{clause.name}` is also a provision", "rename the clause", twin.span)
        for name in (each for each in clause.holds if each.name not in keys):
            hint = suggest(name.name, keys, "a clause holds provisions of its own model")
            raise error(name.span, f"the model has no provision `{name.name}`", hint)
        if not clause.holds and all(each.cite != clause.section for each in provisions):
            hint = "write the section as its provisions cite it, or list them after `holds`"
            raise error(clause.span, f'no provision of the model cites "{clause.section}"', hint)
        for key in [each.name for each in clause.holds] or [clause.section]:
            if holders.setdefault(key, clause) is not clause:
                raise error(clause.span, f"two clauses hold `{key}`", "leave it in one", holders[key].span)
