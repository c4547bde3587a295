"""A profit test's figures and tables, as text."""

import textwrap
from collections.abc import Iterator
from itertools import zip_longest

from ..files.document import Json
from .exhibits import figure_texts, table_texts
from .quantities import WIDTH, cell_in_words, wrapped


def sample_in_words(profit: Json, with_flags: bool = True) -> str:
    others = " Choose another with --age, --sex, --class or --band." * (
        with_flags and len(profit["cells"]) > 1
    )
    cell = cell_in_words(profit["cells"][profit["sample"]])
    return f"For {cell}, and a face amount of {profit['face_amount']:,.0f}.{others}"


def exhibit_lines(profit: Json) -> Iterator[str]:
    figures = figure_texts(profit)
    yield from ("", "Results", wrapped("  ", sample_in_words(profit)))
    width = max((len(label) for label, _ in figures), default=0)
    yield from (wrapped(f"  {label:<{width}}  ", text) for label, text in figures)
    for table in profit["tables"]:
        yield from ("", f"{table['title']}  [{table['citation']}]", wrapped("  ", table["note"]))
        yield from panels(table_texts(table, abridged=True))
        if table["undecided"]:
            yield wrapped("  Left out: ", "; ".join(table["undecided"]) + ".", 4)


def panels(columns: list[list[str]], keys: int = 1) -> Iterator[str]:
    """Columns that do not fit go below, with the first `keys` again. Headings wrap over their figures."""
    widths = [max(8, *map(len, texts), *map(len, heading.split())) for heading, *texts in columns]
    headings = [textwrap.wrap(each[0], width) for each, width in zip(columns, widths, strict=True)]
    groups: list[list[int]] = []
    for position in range(keys, len(columns)):
        if not groups or sum(widths[each] + 2 for each in (*groups[-1], position)) > WIDTH:
            groups.append(list(range(keys)))
        groups[-1].append(position)
    for number, group in enumerate(groups):
        above = reversed(list(zip_longest(*(reversed(headings[each]) for each in group), fillvalue="")))
        yield from [""] * bool(number)
        for row in (*above, *zip(*(columns[each][1:] for each in group), strict=True)):
            yield "".join(
                text.rjust(widths[each] + 2) for text, each in zip(row, group, strict=True)
            ).rstrip()
