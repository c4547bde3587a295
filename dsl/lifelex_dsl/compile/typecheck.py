"""Works out the type of an expression, or says what is wrong with it."""

from collections.abc import Mapping, Sequence
from typing import assert_never

from ..core.builtins import BUILTINS, FOLDS
from ..core.diagnostics import error, suggest
from ..core.operators import COMPARISONS
from ..core.registry import Doubt, Fold, Pointwise, Primitive, Shift
from ..core.types import (
    BARE,
    GENERIC,
    NUMERIC,
    ORDERED,
    PLAIN,
    UNDECIDED,
    Axis,
    Type,
    arithmetic_unit,
    common_unit,
)
from ..syntax import tree as s
from .law import Law

_AXIS_HINT = (
    "say how they line up: at_start(x) or at_end(x) gives a series by year; "
    "year_ahead(x) or year_ended(x) gives one at anniversaries"
)


def _unit_hint(*units: str) -> str:
    if "rate" in units and BARE in units:
        return "write a rate with a percent sign, as in 5.5%"
    if "age" in units:
        return "an age plus years is an age, and an age less an age is years"
    return "these units do not mix: check the formula, or the declared type"


class Checker:
    """Records the type of each expression in `law.types`."""

    def __init__(self, law: Law, local: Mapping[str, Type] | None = None) -> None:
        self.law = law
        self.local = local or {}

    def type_of(self, expr: s.Expr) -> Type:
        self.law.types[expr] = found = self._infer(expr)
        return found

    def expect(self, expr: s.Expr, wanted: Type) -> None:
        self._fit(expr, self.type_of(expr), wanted)

    def expect_unit(self, expr: s.Expr, unit: str) -> Type:
        found = self.type_of(expr)
        self._fit(expr, found, Type(unit, found.axis))
        return found

    def common_axis(self, exprs: Sequence[s.Expr]) -> Axis:
        none = Axis.NONE
        series = [each for each in exprs if self.law.types[each].axis is not none]
        for each in series[1:]:
            first, this = self.law.types[series[0]].axis, self.law.types[each].axis
            if this is not first:
                message = (
                    f"a series {this.value} does not line up with `{series[0].span.text}`, {first.value}"
                )
                raise error(each.span, message, _AXIS_HINT)
        return self.law.types[series[0]].axis if series else none

    def _fit(self, expr: s.Expr, found: Type, wanted: Type) -> None:
        if found == wanted:
            return
        if not self._is_member(expr, wanted.unit) and common_unit(found.unit, wanted.unit) != wanted.unit:
            raise error(expr.span, f"expected {wanted}, found {found}", _unit_hint(found.unit, wanted.unit))
        if found.axis not in (Axis.NONE, wanted.axis):
            one_point = "pick one point with `at` or `in year`, or fold it with sum, largest, all, ..."
            hint = one_point if wanted.axis is Axis.NONE else _AXIS_HINT
            raise error(expr.span, f"expected {wanted}, found {found}", hint)

    def _is_member(self, expr: s.Expr, unit: str) -> bool:
        """Quoted text may stand for a choice, if it is one of the choice's members."""
        members = self.law.choices.get(unit)
        if members is None or self.law.types[expr].unit != "text":
            return False
        if isinstance(expr, s.Operation) and expr.operator in ("if", "otherwise"):
            branches = [each for each in expr.operands[-2:] if self.law.types[each].unit != UNDECIDED]
            return all(self._is_member(branch, unit) for branch in branches)
        if isinstance(expr, s.Literal) and expr.value not in members:
            hint = suggest(str(expr.value), members, "the choices are " + ", ".join(members))
            raise error(expr.span, f'"{expr.value}" is not a {unit}', hint)
        return isinstance(expr, s.Literal)

    def _alike(self, exprs: Sequence[s.Expr], allowed: frozenset[str] | None = None) -> Type:
        units = [self.type_of(each).unit for each in exprs]
        unit = next(filter(self.law.choices.__contains__, units), units[0])
        for expr, each in zip(exprs, units, strict=True):
            if each == unit:
                continue
            common = unit if self._is_member(expr, unit) else common_unit(unit, each)
            if common is None:
                raise error(expr.span, f"{Type(each)} does not go with {Type(unit)}", _unit_hint(unit, each))
            unit = common
        if allowed and unit not in allowed:
            raise error(exprs[0].span, f"{unit} has no size", "compare it with `is`")
        return Type(unit, self.common_axis(exprs))

    def _infer(self, expr: s.Expr) -> Type:
        match expr:
            case s.Literal():
                return Type(expr.unit)
            case s.Name():
                return self._name(expr)
            case s.Operation():
                return self._operation(expr)
            case s.Call():
                return self._call(expr)
            case s.Field():
                return self._field(expr)
            case s.Index():
                series = self.type_of(expr.series)
                self.expect(expr.position, Type("years"))
                if series.axis is not expr.axis:
                    hint = "`at` reads a series at anniversaries, and `in year` a series by year"
                    raise error(
                        expr.series.span, f"expected a series {expr.axis.value}, found {series}", hint
                    )
                return Type(series.unit)
            case s.Related():
                return self._related(expr)
            case s.Supposing():
                for name, value in zip(expr.names, expr.values, strict=True):
                    self.expect(value, Checker(self.law).type_of(name))
                return self.type_of(expr.body)
            case s.Repeat():
                self.expect(expr.first, Type("number"))
                self.expect(expr.last, Type("number"))
                start = self.type_of(expr.initial)
                carried = Type("number", start.axis) if start.unit in PLAIN else start
                local = {**self.local, expr.counter: Type("number"), expr.carried: carried}
                Checker(self.law, local).expect(expr.step, carried)
                return carried
            case s.Recurrence():
                return self._recurrence(expr)
            case s.Solve():
                unknown = Type(Checker(self.law)._alike([expr.unknown], NUMERIC).unit)
                self.expect(expr.low, unknown)
                self.expect(expr.high, unknown)
                unit = self._alike([expr.left, expr.right], NUMERIC).unit
                for side in (expr.left, expr.right):
                    self.expect(side, Type(unit))
                return unknown
        assert_never(expr)

    def _recurrence(self, expr: s.Recurrence) -> Type:
        declared = self.law.value_types[expr.name]
        if declared.axis is not Axis.ANNIVERSARY or declared.unit not in NUMERIC:
            hint = "declare it as amounts at anniversaries, as in `money at anniversaries`"
            raise error(expr.span, f"`then each year` cannot give {declared}", hint)
        self.expect(expr.first, Type(declared.unit))
        self.expect(expr.step, Type(declared.unit, Axis.YEAR))
        return declared

    def _name(self, expr: s.Name) -> Type:
        found = self.local.get(expr.name) or self.law.value_types.get(expr.name)
        if found:
            return found
        if expr.name in self.law.callables:
            raise error(expr.span, f"`{expr.name}` needs arguments", f"write {expr.name}(...)")
        hint = suggest(expr.name, [*self.local, *self.law.value_types], "define it, as `name: type = ...`")
        raise error(expr.span, f"unknown name `{expr.name}`", hint)

    def _operation(self, expr: s.Operation) -> Type:
        operator, operands = expr.operator, expr.operands
        if operator in ("and", "or", "not"):
            for each in operands:
                self.expect_unit(each, "condition")
            return Type("condition", self.common_axis(operands))
        if operator == "if":
            self.expect_unit(operands[0], "condition")
            return Type(self._alike(operands[1:]).unit, self.common_axis(operands))
        if operator == "otherwise":
            return self._alike(operands)
        if operator == "negative":
            return self._alike(operands, NUMERIC)
        if operator in COMPARISONS or operator in ("one of", "given"):
            return Type("condition", self._alike(operands, ORDERED if operator[0] in "<>" else None).axis)
        left, right = (self.type_of(each) for each in operands)
        unit = arithmetic_unit(operator, left.unit, right.unit)
        if unit is None:
            message = f"cannot compute {Type(left.unit)} {operator} {Type(right.unit)}"
            raise error(expr.span, message, _unit_hint(left.unit, right.unit))
        return Type(unit, self.common_axis(operands))

    def _field(self, expr: s.Field) -> Type:
        records = self.law.vocabulary.records
        if (fields := records.get(expr.kind)) is None:
            hint = suggest(expr.kind, records, "the records are " + (", ".join(records) or "none"))
            raise error(expr.record.span, f"`{expr.kind}` is not a record", hint)
        if expr.field not in fields:
            hint = suggest(expr.field, fields, "its fields are " + ", ".join(fields))
            raise error(expr.span, f"a {expr.kind} has no `{expr.field}`", hint)
        self.expect(expr.record, Type("number"))
        return fields[expr.field].result

    def _related(self, expr: s.Related) -> Type:
        relations = self.law.vocabulary.relations
        if expr.relation.name not in relations:
            hint = suggest(expr.relation.name, relations, "the relations are " + ", ".join(sorted(relations)))
            raise error(expr.relation.span, f"unknown relation `{expr.relation.name}`", hint)
        if expr.reducer is None:
            return self.type_of(expr.body)
        fold = FOLDS.get(expr.reducer.name)
        if not (fold and fold.operator):
            raise error(
                expr.reducer.span, f"`{expr.reducer.name}` takes no `for each`", "use sum, all or any"
            )
        return self._terms(fold, expr.body)

    def _terms(self, fold: Fold, expr: s.Expr) -> Type:
        return self.expect_unit(expr, "condition") if fold.is_logical else self._alike([expr], NUMERIC)

    def _call(self, expr: s.Call) -> Type:
        name, last = expr.callee.name, expr.arguments[-1]
        if expr.where and name not in FOLDS:
            raise error(expr.where.span, f"`{name}` takes no `where`", "it goes with " + ", ".join(FOLDS))
        try:
            callee = self.law.callee(name)
        except KeyError:
            known = [*self.law.callables, *self.law.vocabulary.primitives, *BUILTINS]
            hint = suggest(name, known, "define it with `function` or `table`")
            raise error(expr.callee.span, f"unknown function `{name}`", hint) from None
        if expr.labels:
            self._check_labels(expr)
        match callee:
            case s.Function() | s.Table():
                return self._signature_call(expr, [each.type for each in callee.parameters], callee.type)
            case Primitive():
                return self._signature_call(expr, list(callee.parameters.values()), callee.result)
            case Pointwise():
                self._count(expr, callee.arity or len(expr.arguments))
                if callee.arity == 2 and not (isinstance(last, s.Literal) and last.value):
                    hint = "as in 0.25% or 1 days"
                    raise error(last.span, "the step must be written out, and not be zero", hint)
                return self._alike(expr.arguments, callee.units)
            case Doubt():
                self._count(expr, 1)
                self.expect(last, Type("text"))
                return Type(UNDECIDED)
            case Shift():
                self._count(expr, 1)
                found = self.type_of(last)
                self._fit(last, found, Type(found.unit, callee.takes))
                return Type(found.unit, callee.gives)
            case Fold():
                self._count(expr, 1)
                return self._reduction(expr, callee)
        assert_never(callee)

    def _check_labels(self, expr: s.Call) -> None:
        name, parameters = expr.callee.span.text, list(self.law.parameters(expr.callee.name))
        takes = f"it takes {', '.join(parameters)}" if parameters else "its arguments have no names"
        given = set(parameters[: len(expr.arguments) - len(expr.labels)])
        for span, label in expr.labels:
            if label not in parameters:
                raise error(span, f"`{name}` has no parameter `{label}`", suggest(label, parameters, takes))
            if label in given:
                raise error(span, f"`{label}` is given twice", takes)
            given.add(label)
        if lacking := [f"`{each}`" for each in parameters if each not in given]:
            raise error(expr.span, f"this call of `{name}` lacks {', '.join(lacking)}", takes)

    def _reduction(self, expr: s.Call, fold: Fold) -> Type:
        (series,) = expr.arguments
        found = self._terms(fold, series)
        if expr.where:
            self.expect_unit(expr.where, "condition")
        if self.common_axis([series, expr.where] if expr.where else [series]) is Axis.NONE:
            hint = "to compare single values, use min, max, `and` or `or`"
            raise error(series.span, f"`{expr.callee.name}` needs a series, found {found}", hint)
        return Type(found.unit)

    def _signature_call(self, expr: s.Call, parameters: list[Type], result: Type) -> Type:
        self._count(expr, len(parameters))
        pairs = list(zip(self.law.arguments(expr), parameters, strict=True))
        units = [self._alike([each], NUMERIC).unit for each, wanted in pairs if wanted.unit == GENERIC]
        bound = next((unit for unit in units if unit not in PLAIN), "number")
        for argument, wanted in pairs:
            self.expect(argument, Type(bound if wanted.unit == GENERIC else wanted.unit, wanted.axis))
        return Type(bound, result.axis) if result.unit == GENERIC else result

    @staticmethod
    def _count(expr: s.Call, count: int) -> None:
        if (given := len(expr.arguments)) != count:
            message = f"`{expr.callee.name}` takes {count} argument{'s' * (count != 1)}, not {given}"
            raise error(expr.span, message, "compare the call with the function's definition")
