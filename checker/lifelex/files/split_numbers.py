"""Finds the numbers that a comma has split in two: in a YAML list, or in a CSV file's title."""

import re
from collections.abc import Sequence

import yaml

_START = re.compile(r"\$?(0|[1-9][0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)")
_REST = re.compile(r"[0-9]+(\.[0-9]+)? ?%?")
_WITH_THOUSANDS = re.compile(r"\$?[0-9]{1,2}(,[0-9]{3})+(\.[0-9]+)?")
_CUT_SUM = re.compile(
    r"(?i)(?:[a-z].*\$ ?|\b(?:per|for|of|a|face|amount|in)[ :=]+)[0-9]{1,3}(,[0-9]{3})*$",
)
_THOUSANDS = re.compile(r"(?:[0-9][05]0|999)(?![0-9]|\.[0-9]*[1-9])")


def with_numbers_whole(items: Sequence[yaml.Node]) -> list[yaml.Node]:
    """`[10,06, 22,45]` is two items, as its spaces show. Each is left as text, for its reader to refuse."""
    runs: list[list[yaml.Node]] = []
    for item in items:
        if runs and _touch(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    longer = [run for run in runs if len(run) > 1]
    is_spaced = len(runs) > 1
    has_pairs = is_spaced and 2 * sum(len(run) == 2 for run in longer) > len(longer)
    found: list[yaml.Node] = []
    for run in runs:
        text = ",".join(each.value for each in run) if len(run) > 1 else ""
        is_one = (
            re.search(",0[0-9]", text)
            or (has_pairs and len(run) == 2 and "." not in run[1].value)
            or (is_spaced and _WITH_THOUSANDS.fullmatch(text))
        )
        if is_one and _START.fullmatch(run[0].value):
            run = [yaml.ScalarNode(run[0].tag, text, run[0].start_mark, run[-1].end_mark)]
        found += run
    return found


def _touch(one: yaml.Node, other: yaml.Node) -> bool:
    """Whether they are digits with nothing but a comma between them."""
    return (
        other.start_mark.index == one.end_mark.index + 1
        and all(isinstance(each, yaml.ScalarNode) and not each.style for each in (one, other))
        and bool(_REST.fullmatch(one.value.removeprefix("$")) and _REST.fullmatch(other.value))
    )


def with_sums_whole(row: list[str], delimiter: str) -> list[str]:
    """Of a title or a header: `per $1,000` is one cell, though its writer left out the quotes."""
    if delimiter != ",":
        return row
    cells = row[:1]
    for cell in row[1:]:
        if _THOUSANDS.match(cell) and _CUT_SUM.search(cells[-1][-200:]):
            cells[-1] += "," + cell
        else:
            cells.append(cell)
    return cells
