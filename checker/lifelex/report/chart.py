"""Charts as SVG, which a page and a PDF can both hold. Labels are set as text, never as markup."""

import math
import xml.etree.ElementTree as ElementTree
from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

from ..files.document import Json
from .quantities import printable

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _BOTTOM, _LEGEND_ROW = 520, 300, 62, 14, 38, 16
_COLOURS = ("#1d4f91", "#c2570c", "#17663a", "#7b3fa0", "#566070", "#0e7c8c", "#a4161a", "#8a6d00")
# Lines differ by their dashes too, for print and for readers who do not tell colours apart.
_DASHES = ("none", "7 3", "2 3", "9 3 2 3", "4 4")
MOST_LINES = len(_COLOURS)


class Line(NamedTuple):
    label: str
    values: Sequence[float | None]
    # The points to mark with a cross.
    crossed: Sequence[bool] = ()


def ticks_over(low: float, high: float, most: int = 5) -> list[float]:
    rough = max(high - low, abs(high) / 100, 0.01) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough)
    first = math.floor(low / step)
    return [step * each for each in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _short(value: float) -> str:
    size, letter = next(
        (each for each in ((1e12, "T"), (1e9, "B"), (1e6, "M")) if abs(value) >= each[0]), (1, "")
    )
    return f"{value / size + 0.0:,.6g}{letter}"


class _Canvas:
    def __init__(self, title: str) -> None:
        box = {
            "viewBox": f"0 0 {_WIDTH} {_HEIGHT}",
            "font-size": "12",
            "role": "img",
            "aria-label": printable(title),
        }
        self._svg = ElementTree.Element("svg", box, xmlns="http://www.w3.org/2000/svg")

    def text(self, x: float, y: float, words: str, anchor: str = "start") -> None:
        place = {"x": f"{x:.1f}", "y": f"{y:.1f}", "text-anchor": anchor, "fill": "#566070"}
        ElementTree.SubElement(self._svg, "text", place).text = printable(words)

    def path(self, d: str, colour: str, width: float = 2, dashes: str = "none", fill: str = "none") -> None:
        look = {"stroke-width": str(width), "stroke-dasharray": dashes, "stroke-linecap": "round"}
        ElementTree.SubElement(self._svg, "path", look, d=d, fill=fill, stroke=colour)

    def svg(self) -> str:
        return ElementTree.tostring(self._svg, encoding="unicode")


def bar_chart(title: str, edges: Sequence[float], counts: Sequence[int], edge_title: str) -> str:
    canvas, base, apart = _Canvas(title), _HEIGHT - _BOTTOM, (_WIDTH - 2 * _LEFT) / len(counts)
    for at, count in enumerate(counts):
        height = (base - 2 * _LEGEND_ROW) * count / max(counts)
        canvas.path(
            f"M{_LEFT + at * apart:.1f} {base}v{-height:.1f}h{apart:.1f}V{base}z", "#fff", 1, fill=_COLOURS[0]
        )
        canvas.text(_LEFT + (at + 0.5) * apart, base - height - 5, f"{count:,}", "middle")
    for at in range(0, len(edges), math.ceil(64 / apart)):
        canvas.text(_LEFT + at * apart, base + 16, _short(edges[at]), "middle")
    canvas.text(_WIDTH / 2, _HEIGHT - 4, edge_title, "middle")
    return canvas.svg()


def line_chart(title: str, steps: Sequence[str], step_title: str, lines: Sequence[Line], unit: str) -> str:
    """`steps` label the points along the bottom, which are evenly spaced."""
    canvas = _Canvas(title)
    text, path = canvas.text, canvas.path
    looks, left, top = list(zip(lines, _COLOURS, cycle(_DASHES))), _LEFT, 12
    for line, colour, dashes in (each for each in looks if each[0].label):
        width = 44 + 7 * len(line.label[:56])
        left, top = (_LEFT, top + _LEGEND_ROW) if left + width > _WIDTH and left > _LEFT else (left, top)
        path(f"M{left} {top - 4}h26", colour, dashes=dashes)
        text(left + 31, top, line.label[:56])
        left += width
    top += _LEGEND_ROW

    known = [each for line in lines for each in line.values if each is not None] or [0.0]
    ticks, apart = ticks_over(min(known), max(known)), (_WIDTH - _LEFT - _RIGHT) / len(steps)

    def at(step: int, value: Any) -> str:
        return f"{_LEFT + (step + 0.5) * apart:.1f} {height_of(value):.1f}"

    def height_of(value: float) -> float:
        return top + (_HEIGHT - _BOTTOM - top) * (ticks[-1] - value) / (ticks[-1] - ticks[0])

    for tick in ticks:
        path(f"M{_LEFT} {height_of(tick):.1f}H{_WIDTH - _RIGHT}", "#e4e7ec" if tick else "#9aa3b0", 1)
        text(_LEFT - 5, height_of(tick) + 4, _short(tick) + "%" * (unit == "percent"), "end")
    every = math.ceil((14 + 7 * min(max(map(len, steps)), 20)) / apart)
    every = next((each for each in (1, 2, 5, 10) if each >= every), every)
    for step in range(every - 1, len(steps), every):
        text(_LEFT + (step + 0.5) * apart, _HEIGHT - _BOTTOM + 16, steps[step][:20], "middle")
    text((_LEFT + _WIDTH) / 2, _HEIGHT - 4, step_title, "middle")

    for line, colour, dashes in looks:
        points = [(step, each) for step, each in enumerate(line.values) if each is not None]
        moves = (f"{'L' if n and line.values[n - 1] is not None else 'M'}{at(n, each)}" for n, each in points)
        path("".join(moves), colour, dashes=dashes)
        if len(steps) <= 12:
            path("".join(f"M{at(*each)}h0" for each in points), colour, 6)
        if crosses := "".join(
            f"M{at(*each)}m-4 -4l8 8m0 -8l-8 8" for each in points if line.crossed and line.crossed[each[0]]
        ):
            path(crosses, "#a4161a")
    return canvas.svg()


def chart_of(table: Json) -> str:
    """Of the columns that the rules mark as `charted`. Empty if there are none."""
    columns = [each for each in table["columns"] if each["charted"]]
    if not columns:
        return ""
    years = [str(each) for each in range(1, len(columns[0]["values"]) + 1)]
    lines = [Line(each["label"], each["values"]) for each in columns]
    return line_chart(table["title"], years, "policy year", lines, columns[0]["unit"])
