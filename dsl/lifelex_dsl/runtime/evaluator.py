"""Evaluates an expression over all cells and years at once.

Each expression is first turned into a closure, so that what depends on the law alone is decided once.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import assert_never

import numpy as np

from ..compile.dependencies import opened_name
from ..compile.law import Law
from ..core import operators, series
from ..core.builtins import FOLDS
from ..core.diagnostics import error
from ..core.limits import MOST_REPEATS, too_large
from ..core.registry import Doubt, Fold, Pointwise, Primitive, Shift
from ..core.values import Gap, Value, as_array, merge, per_distinct, select, undecided, with_gaps
from ..syntax import tree as s
from .calls import call_primitive, look_up
from .environment import Environment
from .solving import solve

# The arguments of the function, and the counters of the `repeat`, that an expression stands in.
Local = Mapping[str, Value]
Code = Callable[[Environment, Local], Value]

NO_LOCALS: Local = {}


def code_of(law: Law, expr: s.Expr) -> Code:
    code: Code | None = law.compiled.get(expr)
    if code is None:
        code = _compiled(law, expr)
        code = law.compiled[expr] = law.watch(expr, code) if law.watch else code
    return code


def share_code(law: Law) -> None:
    """Takes what its precedent has made so far of the rules that they share. No code holds its law."""
    if (other := law.precedent) is None or law.compiled or law.watch or other.watch:
        return
    if law.recurrences.keys() != other.recurrences.keys():
        return
    code = other.compiled.copy()
    for expr in other.not_taken_over_by(law):
        code.pop(expr, None)
    law.compiled = code


def _compiled(law: Law, expr: s.Expr) -> Code:
    match expr:
        case s.Name():
            return _name(law, expr)
        case s.Operation():
            return _operation(law, expr)
        case s.Literal():
            return _literal(law, expr)
        case s.Call():
            return _call(law, expr)
        case s.Field():
            return _field(law, expr)
        case s.Index():
            return _index(law, expr)
        case s.Related():
            return _related(law, expr)
        case s.Supposing():
            return _supposing(law, expr)
        case s.Repeat():
            return _repeat(law, expr)
        case s.Recurrence():
            return lambda scope, local: scope.recurrence(expr.name)
        case s.Solve():
            return _solve(law, expr)
    assert_never(expr)


def call(scope: Environment, function: s.Function | s.Table, arguments: Sequence[Value]) -> Value:
    if isinstance(function, s.Table):
        return look_up(function, scope.subject, arguments)
    scope.budget.spend(function.span)
    local = {each.name: value for each, value in zip(function.parameters, arguments, strict=True)}
    return code_of(scope.law, function.body)(scope, local)


def is_referral(expr: s.Expr) -> bool:
    return isinstance(expr, s.Call) and expr.callee.name == "review"


def _name(law: Law, expr: s.Name) -> Code:
    name = expr.name
    return lambda scope, local: local[name] if name in local else scope.value(name)


def _literal(law: Law, expr: s.Literal) -> Code:
    # An int is as exact as a Fraction, and much quicker.
    is_whole = isinstance(expr.value, Fraction) and expr.value.denominator == 1
    value = Value(int(expr.value) if is_whole else expr.value)
    return lambda scope, local: value


def _field(law: Law, expr: s.Field) -> Code:
    read, number = _applied(law.vocabulary.records[expr.kind][expr.field]), code_of(law, expr.record)
    return lambda scope, local: read(scope, [number(scope, local)])


def _index(law: Law, expr: s.Index) -> Code:
    values, position = code_of(law, expr.series), code_of(law, expr.position)
    return lambda scope, local: series.pick(
        values(scope, local), expr.axis, position(scope, local), scope.subject.years, expr.span
    )


def _supposing(law: Law, expr: s.Supposing) -> Code:
    supposed = {name.name: code_of(law, each) for name, each in zip(expr.names, expr.values, strict=True)}
    body = code_of(law, expr.body)

    def run(scope: Environment, local: Local) -> Value:
        scope.budget.spend(expr.span)
        return body(scope.supposing({name: code(scope, local) for name, code in supposed.items()}), local)

    return run


def _operation(law: Law, expr: s.Operation) -> Code:
    symbol = expr.operator
    first, *later = (code_of(law, each) for each in expr.operands)
    if not later:
        unary = operators.UNARY[symbol]
        return lambda scope, local: unary(first(scope, local))
    second = later[0]
    if symbol in operators.PLAIN_OPERATORS or symbol == "/":
        return _arithmetic(expr, first, second)
    if symbol == "if":
        return _conditional(first, *later)
    if symbol == "one of":
        return partial(_one_of, first, later)
    lazy = operators.LAZY[symbol]
    if symbol != "otherwise" and is_referral(expr.operands[1]):
        lazy = partial(operators.referring, lazy)
    return lambda scope, local: lazy(first(scope, local), partial(second, scope, local))


def _arithmetic(expr: s.Operation, first: Code, second: Code) -> Code:
    symbol = expr.operator

    def run(scope: Environment, local: Local) -> Value:
        try:
            if symbol == "/":
                return operators.divide(first(scope, local), second(scope, local), expr.span)
            return operators.compute(symbol, first(scope, local), second(scope, local))
        except (OverflowError, FloatingPointError):
            raise too_large(expr.span) from None

    return run


def _conditional(test: Code, then: Code, otherwise: Code) -> Code:
    def run(scope: Environment, local: Local) -> Value:
        condition = test(scope, local)
        if type(condition.data) is bool and not condition.gaps:
            return (then if condition.data else otherwise)(scope, local)
        return operators.choose(condition, partial(then, scope, local), partial(otherwise, scope, local))

    return run


def _one_of(subject: Code, options: list[Code], scope: Environment, local: Local) -> Value:
    value = subject(scope, local)
    matches = [partial(operators.compute, "is", value, option(scope, local)) for option in options]
    return reduce(operators.either, matches, operators.FALSE)


def _call(law: Law, expr: s.Call) -> Code:
    callee, codes = law.callee(expr.callee.name), [code_of(law, each) for each in law.arguments(expr)]
    if isinstance(callee, Fold):
        return _reduction(law, expr, callee, codes[0])
    apply = _applied(callee)
    if (opened := opened_name(expr)) and (state := opened.name) in law.recurrences:
        return lambda scope, local: apply(scope, [local[state]]) if state in local else scope.opening(state)
    return lambda scope, local: apply(scope, [code(scope, local) for code in codes])


def _applied(
    callee: s.Function | s.Table | Pointwise | Shift | Doubt | Primitive,
) -> Callable[[Environment, list[Value]], Value]:
    match callee:
        case s.Function() | s.Table():
            return lambda scope, arguments: call(scope, callee, arguments)
        case Pointwise():
            return lambda scope, arguments: callee.run(arguments)
        case Shift():
            return lambda scope, arguments: series.shift(callee, arguments[0], scope.subject.years)
        case Doubt():
            gap = partial(Gap, callee.kind)
            return lambda _, given: given[0] if given[0].data is None else per_distinct(gap, [given[0].data])
        case Primitive(takes_law=True):
            return lambda scope, arguments: call_primitive(
                callee._replace(run=partial(callee.run, scope.law)), scope.subject, arguments
            )
        case Primitive():
            return lambda scope, arguments: call_primitive(callee, scope.subject, arguments)
    assert_never(callee)


def _reduction(law: Law, expr: s.Call, fold: Fold, values: Code) -> Code:
    where = code_of(law, expr.where) if expr.where else None
    extra_row = max(
        series.length(law.types[each].axis, 0) for each in (expr.arguments[0], expr.where) if each
    )
    return lambda scope, local: fold.run(
        values(scope, local),
        where(scope, local) if where else operators.TRUE,
        scope.subject.years + extra_row,
        expr.span,
    )


def _related(law: Law, expr: s.Related) -> Code:
    body = code_of(law, expr.body)

    def run(scope: Environment, local: Local) -> Value:
        scope.budget.spend(expr.span)
        results = [partial(body, each, local) for each in scope.related(expr.relation.name)]
        if expr.reducer is None:
            if len(results) == 1:
                return results[0]()
            return undecided("review", f"`{expr.span.text}` needs exactly one {expr.relation.name}")
        if (operator := FOLDS[expr.reducer.name].operator) in ("and", "or"):
            return reduce(
                operators.LAZY[operator], results, operators.TRUE if operator == "and" else operators.FALSE
            )
        return reduce(lambda total, result: operators.compute("+", total, result()), results, Value(0))

    return run


def _repeat(law: Law, expr: s.Repeat) -> Code:
    start, end, initial, step = (
        code_of(law, each) for each in (expr.first, expr.last, expr.initial, expr.step)
    )

    def run(scope: Environment, local: Local) -> Value:
        first, last = start(scope, local), end(scope, local)
        gaps = merge([first.gaps, last.gaps])
        if first.data is None or last.data is None:
            return Value(None, gaps)
        low, high = np.asarray(as_array(first.data)), np.asarray(as_array(last.data))
        if not high.max() - low.min() <= MOST_REPEATS:
            raise error(expr.last.span, f"this repeats more than {MOST_REPEATS:,} times", "check its bounds")
        carried = initial(scope, local)
        for counter in range(int(low.min()), int(high.max()) + 1):
            scope.budget.spend(expr.span)
            inner = {**local, expr.counter: Value(Fraction(counter)), expr.carried: carried}
            carried = select((low <= counter) & (counter <= high), step(scope, inner), carried)
        return with_gaps(carried, gaps)

    return run


def _solve(law: Law, expr: s.Solve) -> Code:
    low, high, left, right = (code_of(law, each) for each in (expr.low, expr.high, expr.left, expr.right))
    bounds = f"from {expr.low.span.text} to {expr.high.span.text}"
    no_root = Gap(
        "review", f"no {expr.unknown.name.replace('_', ' ')} {bounds} was found that solves its equation"
    )

    def run(scope: Environment, local: Local) -> Value:
        def difference(trial: Value) -> Value:
            scope.budget.spend(expr.span)
            inner = scope.supposing({expr.unknown.name: trial})
            return operators.compute("-", left(inner, local), right(inner, local))

        return solve(difference, low(scope, local), high(scope, local), scope.subject.size, no_root)

    return run
