"""Compiles the rules, for one cell, into spreadsheet formulas.

Amounts and rates that the subject supplies become inputs, and whatever rests on an input becomes a formula.
All else, such as the version in force or the length of a term, is settled here and does not appear.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, assert_never

from ..core.builtins import CLOCKS, FOLDS
from ..core.formulas import FALSE, ONE, TRUE, UNKNOWN, ZERO, Formula, call, infix
from ..core.registry import Doubt, Fold, InPlace, Lagged, Pointwise, Primitive, RowByRow, Shift
from ..core.types import Axis, Type
from ..syntax import tree as s
from .columns import Cell, Column, Term, Unsupported, literal
from .frames import Bound, Context, Frame, Point
from .inputs import Links, is_input, stands_in_for_a_fact

# Each turn of a `repeat` takes a column.
_MOST_TURNS = 120


class Compiler:
    def __init__(self, context: Context) -> None:
        self.root, self.law = context, context.law
        self._columns: dict[Hashable, Column] = {}
        self._links = Links()

    def add(self, title: str, expr: s.Expr) -> Column:
        """Raises `Unsupported` if the expression rests on a step that has no formula."""
        if isinstance(expr, s.Name):
            return self.add_name(expr.name)
        column = self._filled(self._helper(expr, self.root.frame))
        column.title = title
        return column

    def add_name(self, name: str) -> Column:
        return self._filled(self._named(name, self.root))

    def add_values(self, name: str) -> Column:
        """For a name that no formula can give."""
        context, value = self.root, self.root.scope.value(name)
        kind = self.law.value_types[name]
        return self._filled(
            Column(name, kind, context, lambda time: Cell(None, context.point(value, time)), name)
        )

    def _filled(self, column: Column) -> Column:
        for time in column.times:
            column.term(time)
        return column

    def columns(self, wanted: list[Column]) -> list[Column]:
        """The wanted columns and all that they refer to, each after those that it rests on."""
        ordered: dict[Column, None] = {}
        visiting: set[Column] = set()

        def visit(column: Column) -> None:
            if column not in visiting:
                visiting.add(column)
                cells = self._filled(column).cells.values()
                for other in dict.fromkeys(
                    each for cell in cells if cell.formula for each in cell.formula.columns
                ):
                    visit(other)
                ordered[column] = None

        for each in wanted:
            visit(each)
        return list(ordered)

    def _column(self, key: Hashable, make: Callable[[], Column]) -> Column:
        if key not in self._columns:
            self._columns[key] = make()
        return self._columns[key]

    def _named(self, name: str, context: Context) -> Column:
        kind, value = self.law.value_types[name], context.scope.value(name)

        def compile_cell(time: int) -> Cell:
            point, formula = context.point(value, time), None
            if name in self.law.exemptions:
                tests = [
                    Bound(each.applies, context.frame) for each in self.law.exemptions[name] if each.applies
                ]
                formula = self._connected("or", tests, time)
            elif name in self.law.definitions and not stands_in_for_a_fact(name, context):
                origin = context.origin(name, time)
                formula = self._term(origin.body, context.frame, time) if origin else None
            if any(gap.kind == "input" for gap in point.gaps):
                return Cell(None, point)
            if formula or point.gaps or not is_input(name, context):
                return Cell(formula, point)
            if context is not self.root:
                # The subject's own column is met first, so that it is the one to type in.
                self._named(name, self.root).term(time)
            link = self._links.original(self._columns[context, name], time)
            return Cell(link[0].term(link[1]), point) if link else Cell(None, point, is_input=True)

        return self._column((context, name), lambda: Column(name, kind, context, compile_cell, name))

    def _helper(self, expr: s.Expr, frame: Frame) -> Column:
        def compile_cell(time: int) -> Cell:
            return Cell(self._term(expr, frame, time), frame.point(expr, time))

        kind, title = self.law.types[expr], expr.span.text + f", for {frame.turn}" * bool(frame.turn)
        return self._column((frame, expr), lambda: Column(title, kind, frame.context, compile_cell))

    def _operand(self, expr: s.Expr, frame: Frame, time: int) -> Formula:
        return self._term(expr, frame, time) or literal(frame.point(expr, time))

    def _operands(self, exprs: list[s.Expr], frame: Frame, time: int) -> list[Formula] | None:
        terms = [self._term(each, frame, time) for each in exprs]
        pairs = zip(terms, exprs, strict=True)
        return [term or literal(frame.point(each, time)) for term, each in pairs] if any(terms) else None

    def _term(self, expr: s.Expr, frame: Frame, time: int) -> Term:
        match expr:
            case s.Literal():
                return None
            case s.Name():
                if expr.name in CLOCKS:
                    return None
                meaning = frame.meaning(expr.name)
                if isinstance(meaning, Context):
                    return self._named(expr.name, meaning).term(time)
                if isinstance(meaning.expr, s.Name | s.Literal):
                    return self._term(meaning.expr, meaning.frame, time)
                return self._helper(*meaning).term(time)
            case s.Operation():
                return self._operation(expr, frame, time)
            case s.Call():
                return self._call(expr, frame, time)
            case s.Field():
                if self._term(expr.record, frame, 0):
                    raise Unsupported(expr.span.text)
                return None
            case s.Index():
                return self._index(expr, frame)
            case s.Recurrence():
                return self._term(expr.step if time else expr.first, frame, time)
            case s.Solve():
                raise Unsupported("solve for")
            case s.Repeat():
                return self._repeat(expr, frame, time)
            case s.Supposing():
                return self._term(expr.body, frame.inside(expr)[0], time)
            case s.Related():
                parts = [Bound(expr.body, each) for each in frame.inside(expr)]
                operator = FOLDS[expr.reducer.name].operator if expr.reducer else "+"
                if operator in ("and", "or"):
                    return self._connected(operator, parts, time)
                if (expr.reducer or len(parts) == 1) and any(self._term(*each, time) for each in parts):
                    return infix("+", [self._operand(*each, time) for each in parts])
                return None
        assert_never(expr)

    def _repeat(self, expr: s.Repeat, frame: Frame, time: int) -> Term:
        if self._operands([expr.first, expr.last], frame, 0):
            raise Unsupported("repeat")
        # From the first turn on, so that each finds the one before it done.
        turns = [self._filled(self._helper(*each)) for each in frame.turns(expr)]
        if sum(each.is_live for each in turns) > _MOST_TURNS:
            raise Unsupported("repeat")
        return turns[-1].term(time) if turns else None

    def _index(self, expr: s.Index, frame: Frame) -> Term:
        if position := self._term(expr.position, frame, 0):
            column = self._helper(expr.series, frame)
            row = infix("+", [position, ONE if expr.axis is Axis.ANNIVERSARY else ZERO])
            return call("INDEX", column.whole(), row)
        point = frame.point(expr.position, 0)
        inside = not point.gaps and (expr.axis is Axis.YEAR) <= point.data <= frame.context.years
        return self._term(expr.series, frame, int(point.data)) if inside else None

    def _operation(self, expr: s.Operation, frame: Frame, time: int) -> Term:
        first, *rest = expr.operands
        if expr.operator in ("and", "or"):
            return self._connected(expr.operator, [Bound(each, frame) for each in expr.operands], time)
        if expr.operator == "otherwise":
            return self._term(rest[0] if frame.point(first, time).gaps else first, frame, time)
        if expr.operator == "if":
            if test := self._term(first, frame, time):
                return call("IF", test, *(self._operand(each, frame, time) for each in rest))
            point = frame.point(first, time)
            return None if point.gaps else self._term(rest[not point.data], frame, time)
        operands = None if expr.operator == "given" else self._operands(expr.operands, frame, time)
        if operands is None:
            return None
        if expr.operator == "one of":
            return call("OR", *(infix("is", [operands[0], each]) for each in operands[1:]))
        return call("NOT", *operands) if expr.operator == "not" else infix(expr.operator, operands)

    def _connected(self, operator: str, parts: list[Bound], time: int) -> Term:
        terms = []
        for expr, frame in parts:
            term, point = self._term(expr, frame, time), frame.point(expr, time)
            if term or point.gaps:
                terms.append(term)
            elif bool(point.data) is (operator == "or"):
                return None
        if not any(terms):
            return None
        # AND and OR would fail on an error in a side that does not matter.
        *earlier, result = (term or UNKNOWN for term in terms)
        for each in reversed(earlier):
            branches = [TRUE, result] if operator == "or" else [result, FALSE]
            result = call("IF", each, *branches)
        return result

    def _call(self, expr: s.Call, frame: Frame, time: int) -> Term:
        callee, arguments = self.law.callee(expr.callee.name), self.law.arguments(expr)
        match callee:
            case s.Function():
                return self._term(callee.body, frame.inside(expr)[0], time)
            case Shift():
                moved = frame.shifted_from(callee, time)
                return None if moved is None else self._term(arguments[0], frame, moved)
            case Fold():
                return self._column((frame, expr, "fold"), lambda: self._fold(expr, callee, frame)).term(0)
            case Pointwise():
                return self._in_place(expr, callee.formula, frame, time)
            case Primitive():
                return self._primitive(expr, callee, frame, time)
            case s.Table() | Doubt():
                return self._in_place(expr, None, frame, time)
        assert_never(callee)

    def _in_place(
        self, expr: s.Call, formula: Callable[..., Formula] | None, frame: Frame, time: int
    ) -> Term:
        if (operands := self._operands(self.law.arguments(expr), frame, time)) is None:
            return None
        if formula is None:
            raise Unsupported(expr.callee.name)
        return formula(*operands)

    def _primitive(self, expr: s.Call, primitive: Primitive, frame: Frame, time: int) -> Term:
        match sheet := primitive.sheet:
            case InPlace():
                return self._in_place(expr, sheet.formula, frame, time)
            case RowByRow():
                return self._column((frame, expr, "rows"), lambda: self._rows(expr, sheet, frame)).term(time)
            case Lagged():
                series, lag = self.law.arguments(expr)
                if self._term(lag, frame, 0):
                    raise Unsupported(expr.callee.name)
                moved = time - int(frame.point(lag, 0).data or 0)
                return self._term(series, frame, moved) if 1 <= moved <= frame.context.years else None
            case None:
                # It may read any year of its arguments, and not only this one.
                if any(self._filled(self._helper(each, frame)).is_live for each in expr.arguments):
                    raise Unsupported(expr.callee.name)
                return None
        assert_never(sheet)

    def _fold(self, expr: s.Call, fold: Fold, frame: Frame) -> Column:
        (series,), where = expr.arguments, expr.where
        axes = (self.law.types[each].axis for each in (series, where) if each)
        kind = Type(self.law.types[series].unit, next(each for each in axes if each is not Axis.NONE))
        blank = Point("", [])

        def compile_term(time: int) -> Cell:
            included = not where or frame.point(where, time).holds
            test = self._term(where, frame, time) if where else None
            point = frame.point(series, time) if included else blank
            if test:
                return Cell(call("IF", test, self._operand(series, frame, time), literal(blank)), point)
            return Cell(self._term(series, frame, time) if included else None, point)

        terms = self._filled(Column(f"terms of {expr.span.text}", kind, frame.context, compile_term))
        cell = Cell(fold.formula(terms.whole()) if terms.is_live else None, frame.point(expr, 0))
        return Column(expr.span.text, self.law.types[expr], frame.context, lambda _: cell)

    def _rows(self, expr: s.Call, sheet: RowByRow, frame: Frame) -> Column:
        (step, backward), kind = sheet, self.law.types[expr]
        column = Column(_with_arguments(expr, frame), kind, frame.context, lambda _: Cell(None, Point(0, [])))

        def operands(time: int) -> Iterator[Formula]:
            for each in self.law.arguments(expr):
                by_year = self.law.types[each].axis is not Axis.ANNIVERSARY
                year = time + (backward and by_year)
                yield (
                    self._operand(each, frame, year)
                    if year + (not by_year) >= 1 and year <= column.times[-1]
                    else ZERO
                )

        neighbour = ZERO
        for time in reversed(column.times) if backward else column.times:
            formula = step(*operands(time), neighbour)
            column.cells[time] = Cell(formula if formula.columns else None, frame.point(expr, time))
            neighbour = column.operand(time)
        return column


def _with_arguments(expr: s.Call, frame: Frame) -> str:
    """Inside a function, a column is told from its like by what was passed in."""
    if frame.turn:
        return f"{expr.span.text}, for {frame.turn}"
    passed: list[Any] = []
    for name, (argument, caller) in frame.arguments.items():
        while isinstance(argument, s.Name) and argument.name in caller.arguments:
            argument, caller = caller.arguments[argument.name]
        passed += [f"{name} = {argument.span.text}"] * (name != argument.span.text)
    return expr.span.text + f", for {', '.join(passed)}" * bool(passed)
