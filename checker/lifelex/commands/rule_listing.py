"""`rules list`: the provisions, or the names."""

from lifelex_dsl.compile.law import Law


def provisions_as_text(law: Law) -> str:
    rows = []
    for provision in law.provisions:
        citation, dates = law.citations[provision], provision.dates
        kind = "exempts" if provision.groups else "requires" if provision.requirements else "defines"
        kind = "target" if provision.is_target else "exhibit" if provision.listings else kind
        rows.append(
            (
                citation.text + "*" * citation.model_text_only,
                provision.key,
                kind,
                dates.span.text if dates else "",
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        f"{law.jurisdiction}: {law.title}",
        *("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]
    if any(each.model_text_only for each in law.citations.values()):
        lines.append("  * Only the model's text has been read, not the state's own wording.")
    return "\n".join(lines) + "\n"


def names_as_text(law: Law) -> str:
    lines = [f"{law.jurisdiction}: {law.title}"]
    for name, kind in sorted(law.value_types.items()):
        owners = [each.provision for each in law.definitions.get(name, []) if each.provision]
        origin = "; ".join(dict.fromkeys(law.citations[each].text for each in owners))
        if name in law.vocabulary.facts:
            origin = f"an input: {law.inputs[name].key}" if name in law.inputs else "a fact"
        lines.append(f"  {name:<36} {kind!s:<27} {origin}".rstrip())
    return "\n".join(lines) + "\n"
