"""The sample calculation for one cell: the columns that the workbook and the memorandum show."""

from typing import NamedTuple

from lifelex_dsl.core.types import Axis
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.trace.columns import Column, Unsupported
from lifelex_dsl.trace.frames import Context
from lifelex_dsl.trace.spreadsheet import Compiler

from .demonstration import Exhibit, exhibits_for
from .older_rules import names_for_older_rules
from .section import Section
from .sources import source_of

_OF_PROFIT = ("asset_share", "surplus", "profit_signature")


class Working(NamedTuple):
    results: list[Column]
    columns: list[Column]
    # The findings that no formula can reproduce.
    left_out: list[str]
    tested_under: dict[Column, str]
    # The results that are shown for their own sake.
    headlines: list[Column]
    exhibits: list[tuple[Exhibit, list[Column]]]


def working(section: Section, cell: int) -> Working:
    """The exhibits' values, and both sides of each requirement on amounts that was tested in the cell."""
    context = Context(section.scope, cell)
    law, compiler, left_out = context.law, Compiler(context), []
    exhibits = exhibits_for(section, context)
    usual = _OF_PROFIT if section.of_targets else names_for_older_rules(context)
    names = [
        *(each for each in usual if _is_known(context, each)),
        *(n for each in exhibits for n in each.names),
    ]
    # A monthly account has no formulas.
    has_formulas, headlines = not section.product.spec.universal_life, {}
    for name in dict.fromkeys(names):
        if has_formulas and _can_compile(compiler, s.Name(law.provisions[0].span, name)):
            headlines[name] = compiler.add_name(name)
        else:
            headlines[name] = compiler.add_values(name)
            left_out.append(f"{name}, whose column holds values")
    shown = [(each, [headlines[name] for name in each.names]) for each in exhibits]
    results, tested_under = list(headlines.values()), {}
    if not has_formulas:
        return Working(results, results, ["universal life, whose columns hold values"], {}, results, shown)
    for verdict in section.verdicts.values():
        for outcome in verdict.outcomes:
            test = outcome.requirement.test
            if not isinstance(test, s.Operation) or outcome.required is None or outcome.tested.ndim < 2:
                continue
            if not outcome.tested[:, cell].any() or law.types[test.operands[0]].unit not in (
                "money",
                "years",
            ):
                continue
            if all(_can_compile(compiler, each) for each in test.operands):
                titles = (test.operands[0].span.text, f"required by {verdict.name}")
                results += map(compiler.add, titles, test.operands)
                tested_under[results[-1]] = law.citations[outcome.provision].text
            else:
                left_out.append(verdict.name)
    results = [
        each
        for each in dict.fromkeys(results)
        if each.type.axis is not Axis.NONE or each in headlines.values()
    ]
    return Working(
        results,
        compiler.columns(results),
        list(dict.fromkeys(left_out)),
        tested_under,
        list(headlines.values()),
        shown,
    )


def _is_known(context: Context, name: str) -> bool:
    return name in context.law.definitions and not context.point(context.scope.value(name), 1).gaps


def _can_compile(compiler: Compiler, expr: s.Expr) -> bool:
    try:
        compiler.columns([compiler.add(expr.span.text, expr)])
    except Unsupported:
        return False
    return True


def heading_of(column: Column) -> str:
    return f"{column.title} {column.context.label}".strip()


def basis_of(column: Column) -> tuple[str, str]:
    """The citation or the source of a column, and its definition in the rules."""
    context, name, time = column.context, column.name, min(1, column.times[-1])
    if name in context.law.vocabulary.facts:
        source = source_of(context.scope.subject, name or "", context.cell, time)
        return source if column.type.axis is Axis.NONE else source.replace(", age", ", from age").replace(
            ", line", ", from line"
        ), ""
    origin = context.origin(name, time) if name and name in context.law.definitions else None
    if origin is None:
        return "", ""
    return context.law.citations[origin.provision].text if origin.provision else "", origin.body.span.text


def citations_of(found: Working) -> dict[Column, str]:
    """A step that no provision defines is cited by the nearest one that uses it."""
    citations = {column: basis_of(column)[0] for column in found.columns}
    for column in found.columns:
        if (target := _alias_target(column)) and target.name in column.context.law.definitions:
            citations[column] = citations[column] or citations[target]
    for column in reversed(found.columns):
        citation = citations[column] or found.tested_under.get(column, "")
        citations[column] = citation
        for cell in column.cells.values():
            for used in cell.formula.columns if cell.formula and citation else ():
                citations[used] = citations[used] or f"used for {citation.removeprefix('used for ')}"
    return citations


def _alias_target(column: Column) -> Column | None:
    """The column that this one merely repeats."""
    formulas = {time: cell.formula for time, cell in column.cells.items() if cell.formula}
    targets = [each.parts[0][0] for each in formulas.values() if isinstance(each.parts[0], tuple)]
    if not targets or (target := targets[0]).type.axis is not column.type.axis:
        return None
    repeats = all(each.parts == ((target, time),) for time, each in formulas.items()) and all(
        cell.point == target.cells[time].point and not cell.is_input for time, cell in column.cells.items()
    )
    return target if repeats else None


def condensed(found: Working) -> tuple[list[Column], dict[Column, Column]]:
    """Leaves out repeats. Gives the columns to show, and the one that stands for each of the others."""
    stands_for: dict[Column, Column] = {}

    def final(column: Column) -> Column:
        return final(stands_for[column]) if column in stands_for else column

    for column, target in [(each, _alias_target(each)) for each in found.columns]:
        if target is None:
            continue
        target = final(target)
        if column.name and not target.name and target not in found.results:
            # A nameless step takes the name of the definition that it makes up.
            column.cells, stands_for[target] = target.cells, column
        elif column not in found.results:
            stands_for[column] = target
    return [each for each in found.columns if each not in stands_for], {
        each: final(each) for each in stands_for
    }
