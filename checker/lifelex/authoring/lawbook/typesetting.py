"""Sets a formula as mathematics, in HTML. MathML is not used because it cannot break a long line."""

from collections.abc import Callable, Iterable
from typing import assert_never

from markupsafe import Markup, escape

from lifelex_dsl.core.builtins import BUILTINS, FOLDS
from lifelex_dsl.core.registry import Doubt, Fold, Pointwise, Primitive, Shift
from lifelex_dsl.core.types import Axis
from lifelex_dsl.syntax import tree as s

from ...law.vocabulary import VOCABULARY

_SIGNS = {"-": "−", "*": "×", "<=": "≤", ">=": "≥", "is": "=", "is not": "≠"}
_LEVELS = {"otherwise": 1, "or": 2, "and": 3, "not": 4, "+": 6, "-": 6, "*": 7, "negative": 8, "/": 8}
_COMPARISON, _ATOM = 5, 9


def _word(word: str) -> Markup:
    return Markup("<b>{}</b>").format(word)


def _spaced(*parts: str) -> Markup:
    return Markup(" ").join(parts)


def _level(expr: s.Expr) -> int:
    if isinstance(expr, s.Operation):
        return _ATOM if expr.operator == "if" else _LEVELS.get(expr.operator, _COMPARISON)
    return 0 if isinstance(expr, s.Supposing | s.Repeat | s.Solve) else _ATOM


class Typesetter:
    def __init__(self, anchor_of: Callable[[str], str | None], local: Iterable[str] = ()) -> None:
        self._anchor_of, self._local = anchor_of, frozenset(local)

    def name(self, name: str) -> Markup:
        anchor, words = None if name in self._local else self._anchor_of(name), name.replace("_", " ")
        return (
            Markup('<a href="#{}">{}</a>').format(anchor, words)
            if anchor
            else Markup("<var>{}</var>").format(words)
        )

    def __call__(self, expr: s.Expr, least: int = 0) -> Markup:
        """In brackets, if it binds more loosely than `least`."""
        if least and isinstance(expr, s.Operation) and expr.operator == "if":
            # What follows would otherwise seem to belong to the middle case.
            return Markup('<span class="closed">{}</span>').format(self._bare(expr))
        return Markup("({})" if _level(expr) < least else "{}").format(self._bare(expr))

    def _bare(self, expr: s.Expr) -> Markup:
        match expr:
            case s.Literal():
                text = expr.span.text
                return escape(
                    f"“{text[1:-1]}”" if text[0] == '"' else text.replace(" ", "\N{NO-BREAK SPACE}")
                )
            case s.Name():
                return self.name(expr.name)
            case s.Operation():
                return self._operation(expr)
            case s.Call():
                return self._call(expr)
            case s.Field():
                return Markup("{}’s <var>{}</var>").format(self(expr.record), expr.field.replace("_", " "))
            case s.Index():
                position = Markup("0") if expr.position.span == expr.span else self(expr.position)
                return self._below(
                    expr.series, _spaced("at" if expr.axis is Axis.ANNIVERSARY else "year", position)
                )
            case s.Related():
                if expr.reducer:
                    return self._fold(expr.reducer.name, _spaced("each", self(expr.relation)), expr.body)
                return _spaced(self(expr.body, _ATOM), _word("of"), self(expr.relation))
            case s.Supposing():
                pairs = (
                    _spaced(self(name), "=", self(each))
                    for name, each in zip(expr.names, expr.values, strict=True)
                )
                return _spaced(
                    self(expr.body, 1), _word("with"), Markup("({})").format(Markup(", ").join(pairs))
                )
            case s.Recurrence():
                return _cases(
                    [
                        (self(expr.first), _word("at issue")),
                        (self(expr.step), _word("at the end of each year")),
                    ]
                )
            case s.Solve():
                bounds = _spaced(_word("from"), self(expr.low), _word("to"), self(expr.high))
                return _spaced(
                    _word("the"),
                    self(expr.unknown),
                    bounds,
                    _word("at which"),
                    self(expr.left),
                    "=",
                    self(expr.right),
                )
            case s.Repeat():
                inner = Typesetter(self._anchor_of, self._local | {expr.counter, expr.carried})
                counted = _spaced(
                    _word("for"),
                    inner.name(expr.counter),
                    _word("from"),
                    self(expr.first),
                    _word("to"),
                    self(expr.last),
                )
                steps = [(self(expr.initial), _word("at first")), (inner(expr.step), counted)]
                return _spaced(inner.name(expr.carried), "←", _cases(steps))
        assert_never(expr)

    def _below(self, base: s.Expr, mark: str) -> Markup:
        return Markup("{}<sub>{}</sub>").format(self(base, _ATOM), mark)

    def _fold(self, reducer: str, over: Markup, body: s.Expr) -> Markup:
        fold = FOLDS.get(reducer)
        sign = Markup("<big>{}</big>").format(fold.sign) if fold and fold.sign else _word(reducer)
        return Markup("{}{}({})").format(sign, over and Markup("<sub>{}</sub> ").format(over), self(body))

    def _call(self, expr: s.Call) -> Markup:
        name, arguments = expr.callee.name, expr.arguments
        # A name that has a place in the manual is the rules' own, even if a primitive shares it.
        callee = None if self._anchor_of(name) else BUILTINS.get(name) or VOCABULARY.primitives.get(name)
        match callee:
            case Doubt():
                return Markup("<mark>{}</mark>").format(_spaced(_word(f"{name}:"), self(arguments[0])))
            case Shift():
                return self._below(arguments[0], callee.subscript)
            case Fold():
                return self._fold(name, self(expr.where) if expr.where else Markup(), arguments[0])
            case Pointwise() | Primitive():
                if callee.notation and not expr.labels:
                    pattern = escape(callee.notation).replace("^{}", Markup("<sup>{}</sup>"))
                    first = self(arguments[0], _ATOM * callee.notation.startswith("{}"))
                    return pattern.format(first, *map(self, arguments[1:]))
            case None:
                pass
            case _:
                assert_never(callee)
        parts = [self(each) for each in arguments]
        for at, label in enumerate(expr.labels, len(parts) - len(expr.labels)):
            parts[at] = _spaced(Markup("<i>{}</i>").format(label.text.replace("_", " ")), "=", parts[at])
        title = self.name(name) if self._anchor_of(name) else _word(name.replace("_", " "))
        return Markup("{}({})").format(title, Markup(", ").join(parts))

    def _operation(self, expr: s.Operation) -> Markup:
        operator, level, (first, *rest) = expr.operator, _level(expr), expr.operands
        if operator == "if":
            rows, last = [], expr.operands[2]
            rows.append((self(rest[0]), _spaced(_word("if"), self(first))))
            while isinstance(last, s.Operation) and last.operator == "if":
                test, then, last = last.operands
                rows.append((self(then), _spaced(_word("else if"), self(test))))
            return _cases([*rows, (self(last), _word("else"))])
        if operator == "/":
            return Markup('<span class="over"><span>{}</span><span>{}</span></span>').format(
                self(first), self(rest[0])
            )
        if operator == "negative":
            return Markup("−{}").format(self(first, level))
        if operator == "not":
            return _spaced(_word("not"), self(first, _COMPARISON + 1))
        if operator == "given":
            return _spaced(self(first, level + 1), _word("is given"))
        if operator == "one of":
            return _spaced(
                self(first, level + 1), "∈", Markup("{{{}}}").format(Markup(", ").join(map(self, rest)))
            )
        if operator == "otherwise":
            return _spaced(
                self(first, level if _level(first) == level else _COMPARISON + 1),
                _word(operator),
                self(rest[0], _COMPARISON + 1),
            )
        sign = _SIGNS.get(operator) or (_word(operator) if operator.isalpha() else operator)
        return _spaced(self(first, level + (level == _COMPARISON)), sign, self(rest[0], level + 1))


def _cases(rows: list[tuple[Markup, Markup]]) -> Markup:
    cells = Markup().join(Markup("<span>{}</span><span>{}</span>").format(*row) for row in rows)
    return Markup('<span class="cases">{}</span>').format(cells)
