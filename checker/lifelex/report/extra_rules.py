"""What a report must say of the extra rules: how they change the law, and which of them were tested."""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any

from lifelex_dsl.compile.law import Law

from ..files.document import Json


def laws_in_words(titles: Sequence[str], extra: Json | None) -> str:
    named = f"under the law of {' and '.join(titles)}"
    if extra is None:
        return named
    return named + (" as changed by the extra rules" if extra["changes"] else " and the extra rules")


def extra_rules_of(laws: Sequence[Law], tested: Container[str], targets: bool = False) -> Json:
    """The part of a summary on them, which is empty if there are none."""
    if not any(law.layers for law in laws):
        return {}
    changes = {each: names for law in laws for each, names in law.changes.items()}
    limits = {
        each.name: {"rule": each.name, "citation": each.cite}
        for law in laws
        for each in (*law.provisions, *law.not_shared)
        if law.layer_of(each) and each.requirements and each.is_target is targets
    }
    extra = {
        "changes": [
            {"rule": each.name, "citation": each.cite, "names": names} for each, names in changes.items()
        ],
        "tested": [each for name, each in limits.items() if name in tested],
        "not_tested": [each for name, each in limits.items() if name not in tested],
    }
    return {"extra_rules": extra}


def extra_rules_in_words(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each under its heading."""
    if (extra := summary.get("extra_rules")) is None:
        return
    if changes := [f"{', '.join(each['names'])} ({each['citation']})" for each in extra["changes"]]:
        yield (
            "The extra rules change the law",
            f"{'; '.join(changes)}. This is no verdict under the law alone.",
        )
    if alone := extra.get("law_alone"):
        others = [f"{each['citation']} {each['rule']}: {each['status']}" for each in alone["differences"]]
        yield "Under the law alone", f"{'; '.join([alone['status'], *others])}."
    for key, heading in (("tested", "Extra rules tested"), ("not_tested", "Extra rules not tested")):
        if extra[key] or (key == "tested" and not changes):
            yield (
                heading,
                (", ".join(f"{each['rule']} ({each['citation']})" for each in extra[key]) or "none") + ".",
            )
