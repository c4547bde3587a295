"""The report as one page that needs no network."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from lifelex_dsl.core.values import Floats

from ..files.document import Json
from .chart import chart_of
from .comparisons import comparisons
from .demonstration import exhibit_texts
from .exhibits import figure_texts, table_texts
from .explanation import explain
from .figures import cell_keys
from .findings import Finding, failure_in_words
from .jurisdictions import leading_tables, untabled
from .notation import Run, runs_of
from .profit_text import sample_in_words
from .quantities import sentence
from .section import CellChoice, Section
from .text import caveats, cited, premises, tally

TEMPLATES = Path(__file__).with_name("templates")
DEPTH = 6
_SIGNS = {"fail": "✕", "needs_input": "?", "needs_review": "?", "pass": "✓", "exempt": "–"}


@cache
def environment() -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    made.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    helpers: tuple[Any, ...] = (
        caveats,
        cited,
        failure_in_words,
        premises,
        tally,
        by_statute,
        asset,
        sentence,
    )
    helpers += (chart_of, figure_texts, sample_in_words, table_texts, untabled)
    helpers += (exhibit_texts, set_runs, runs_of)
    made.globals |= {each.__name__: each for each in helpers} | {"SIGNS": _SIGNS}
    return made


def asset(ending: str) -> Markup:
    return Markup((TEMPLATES / f"report.{ending}").read_text(encoding="utf-8"))


def set_runs(runs: list[Run]) -> Markup:
    parts = (
        text if level == "base" else Markup("<{0}>{1}</{0}>").format(level, text) for text, level in runs
    )
    return Markup('<var class="notation">{}</var>').format(Markup().join(parts)) if runs else Markup()


def what_if_page(run: object, caveat: str) -> str:
    return environment().get_template("what_if.html").render(run=run, caveat=caveat)


def by_statute(findings: list[Finding]) -> dict[str, list[Finding]]:
    groups: dict[str, list[Finding]] = {}
    for each in findings:
        code, _, section = each.citation.partition("§")
        # One code may hold two statutes, whose sections then differ in their hundreds or their chapter.
        number = re.match(r"§?([0-9]+-[0-9]+-|[0-9]+(?=[0-9]{2}))?", section)
        groups.setdefault(f"{code}{number[1] if number else ''}", []).append(each)
    return {_span(group): group for group in groups.values()}


def _span(findings: list[Finding]) -> str:
    numbers = [found[1] for each in findings if (found := re.search(r"§+([0-9A-Za-z-]+)", each.citation))]
    numbers.sort(key=lambda number: [int(each) for each in re.findall("[0-9]+", number)])
    ends = list(dict.fromkeys(numbers[:1] + numbers[-1:]))
    return findings[0].citation.partition("§")[0] + "§" * len(ends) + " to ".join(ends)


def chart_data(section: Section, choice: CellChoice) -> Json:
    """Series are in hundredths, by cell and then year. Findings share most of them, so each is sent once."""
    series: list[Any] = []
    positions: dict[bytes, int] = {}

    def position(grid: Floats) -> int:
        hundredths = (grid.T * 100).round() + 0.0
        if (key := hundredths.tobytes()) not in positions:
            positions[key] = len(series)
            ends = ((np.arange(len(grid)) + 1) * ~np.isnan(hundredths)).max(axis=1)
            rows = zip(hundredths.tolist(), ends, strict=True)
            series.append([[None if each != each else int(each) for each in row[:end]] for row, end in rows])
        return positions[key]

    charts = [
        {
            "rule": each.finding.rule,
            "citation": each.finding.citation,
            "subject": each.subject.replace("_", " "),
            "unit": each.unit,
            "actual": position(each.actual),
            "required": position(each.required),
            "margin": None
            if np.array_equal(each.margin, each.actual - each.required, equal_nan=True)
            else position(each.margin),
            "failed": [(np.flatnonzero(cell) + 1).tolist() for cell in each.failed.T],
        }
        for each in comparisons(section)
    ]
    cells = section.product.cells
    return {
        "cells": cell_keys(cells, slice(None)),
        "sample": choice.pick(cells),
        "charts": charts,
        "series": series,
    }


def body(sections: list[Section], report: Json) -> str:
    template = environment().get_template("body.html")
    return template.render(
        sections=sections, report=report, tables=leading_tables(sections), choice=CellChoice()
    )


def render(sections: list[Section], report: Json, choice: CellChoice) -> bytes:
    data = [
        chart_data(section, choice)
        | {
            "explanations": {
                each.rule: explain(section, each.rule, choice, None, DEPTH, asides=False).to_dict()
                for each in section.findings
            }
        }
        for section in sections
    ]
    page, tables = environment().get_template("page.html"), leading_tables(sections)
    return page.render(sections=sections, report=report, tables=tables, data=data, choice=choice).encode(
        errors="replace"
    )
