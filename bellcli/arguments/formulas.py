"""The formulas of one call of the API. Strings go to the reader; everything else is converted as it stands."""

from __future__ import annotations

import numbers
import re
import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from bellcli.arguments.checks import is_boolean, wrong
from bellcli.arguments.symbols import Symbols
from bellcli.errors import BellError, shorten
from bellcli.reader.equation import Problem, derivative_order, read_equation
from bellcli.reader.parser import parse, read_number
from bellcli.reader.unknown import Letters
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol, substitute


class Earlier(NamedTuple):
    """An earlier result, with the caller's symbols for the names in it."""

    expression: Node
    symbols: Mapping[str, Any]


Formula = Any  # after `accept`: a string, a tree, an Earlier or a SymPy expression


def _is_sympy(value: object, kind: str = "Basic") -> bool:
    """Nobody holds a SymPy object before SymPy is imported, and the import is slow."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, getattr(sympy, kind))


def _decimal(value: object, what: str) -> Node:
    """The decimal that a number shows, so 0.1 is 1/10."""
    match = re.fullmatch(r"(-?)([0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)", str(value))
    if not match:
        raise BellError(f"{what} must be a finite number, not {shorten(str(value))}")
    size = read_number(match[2])
    return tree.negate(size) if match[1] else size


def accept(value: Any, what: str) -> Formula:
    """Numbers become trees at once. What is no formula is refused, as its text might read as one."""
    if isinstance(value, str | Earlier):
        return value
    if _is_sympy(value, "Poly"):
        return value.as_expr()
    if (_is_sympy(value, "Expr") and not value.is_Matrix) or _is_sympy(value, "Equality"):
        return value
    if isinstance(value, fmpz | fmpq):
        return tree.Number(value)
    if isinstance(value, fmpz_poly | fmpq_poly):
        return str(value)
    if isinstance(value, numbers.Rational) and not is_boolean(value):
        return tree.Number(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        imaginary = tree.multiply(_decimal(value.imag, what), Symbol("I"))
        return tree.add(_decimal(value.real, what), imaginary)
    if isinstance(value, numbers.Number) and not is_boolean(value):
        return _decimal(value, what)
    if _is_sympy(value, "Basic") and value.is_Boolean and value.is_Atom:
        raise BellError(f"{what} must be a formula, but SymPy has already reduced it to {value}")
    if hasattr(type(value), "_sympy_"):  # the expressions of Sage and SymEngine
        return accept(value._sympy_(), what)
    raise wrong(what, "a string, a number, a SymPy expression or an earlier result", value)


class Formulas:
    """All formulas of a call are given at once, so that each symbol has one name in all of them."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        texts: list[str] = []
        symbols: set[Any] = set()
        for formula in formulas:
            if isinstance(formula, str):
                texts.append(formula)
            elif isinstance(formula, Earlier):
                texts += formula.expression.names - formula.symbols.keys()
                symbols.update(
                    formula.symbols[name] for name in formula.expression.names & formula.symbols.keys()
                )
            elif not isinstance(formula, Node):
                from bellcli.arguments.expressions import free_symbols

                symbols |= free_symbols(formula)
        self.symbols = Symbols(texts)
        self.symbols.add(symbols)
        self.frequency = FREQUENCY

    def name_frequency(self, value: Any) -> str:
        """From now on, an O-term in this variable is taken at infinity."""
        self.frequency = self.name(value, "frequency")
        return self.frequency

    def tree(self, formula: Formula, given: Collection[str] = ()) -> Node:
        if isinstance(formula, str):
            return parse(formula)
        if isinstance(formula, Node):
            return formula
        if isinstance(formula, Earlier):
            present = formula.expression.names & formula.symbols.keys()
            renamed = {name: Symbol(self.symbols.name(formula.symbols[name])) for name in present}
            return substitute(formula.expression, renamed)
        from bellcli.arguments.expressions import Converter

        return Converter(self.symbols, given, self.frequency).convert(formula)

    def text(self, formula: Formula) -> str:
        """For the readers that take only text. Every name in it has been found to read back."""
        return formula if isinstance(formula, str) else to_text(self.tree(formula))

    def given(self, formula: Formula, set_names: Collection[str] = ()) -> str | Node:
        """As a request takes it: a string stays unread, since its job knows best how to read it."""
        return formula if isinstance(formula, str) else self.tree(formula, set_names)

    def name(self, value: Any, what: str) -> str:
        if not (isinstance(value, str) or _is_sympy(value, "Symbol")):
            raise wrong(what, "a name or a SymPy symbol", value)
        return self.symbols.name(value)

    def settings(self, values: Mapping[Any, Formula]) -> list[str]:
        """As a request takes them, such as a=2."""
        return [f"{self.name(key, 'a parameter')}={self.text(value)}" for key, value in values.items()]

    def point(self, formula: Formula) -> str:
        """In a string i and j are the imaginary unit, but a symbol of that name is not."""
        if not isinstance(formula, str) and self.tree(formula).names:
            raise BellError(f"'{shorten(self.text(formula))}' is not a point", "give a number")
        return self.text(formula)

    def assumption(self, text: str) -> str:
        """The caller may call a symbol by its own name, though it has another in the trees."""
        return re.sub(r"(?<![\w\\'])[^\W\d]\w*", lambda word: self.symbols.name(word[0]), text)


def given_equation(formula: Formula) -> tuple[str | Problem, Symbols]:
    """The text of a differential equation, or the problem that SymPy's expression states."""
    if not _is_sympy(formula):
        formulas = Formulas([formula])
        return formulas.text(formula), formulas.symbols
    from bellcli.arguments import expressions
    from bellcli.reader.total_derivative import with_derivatives_taken

    spelt = expressions.spelt_derivatives(formula)
    symbols = Symbols((), _read_as_parameter)
    symbols.add(expressions.free_symbols(formula) - spelt.keys())
    converter = expressions.EquationConverter(symbols, spelt)
    difference = converter.convert(formula)
    unknown, variable = converter.called or ("y", "x")
    difference = with_derivatives_taken(difference, variable)
    return Problem(difference, variable, letters=Letters(unknown)), symbols


def among(symbols: Symbols) -> Formulas:
    """For further formulas, in which the symbols of an equation have the names that they have there."""
    formulas = Formulas([])
    formulas.symbols = symbols
    return formulas


def given_place(key: Any, formulas: Formulas) -> str:
    """The text of the left side of an initial value: y(0), or y(x).diff(x).subs(x, 0) as y'(0)."""
    if isinstance(key, str):
        return key
    call, order, point = key, 0, None
    if _is_sympy(key, "Subs") and key.expr.is_Derivative and key.expr.derivative_count.is_Integer:
        call, order, point = key.expr.expr, int(key.expr.derivative_count), key.point[0]
    if not _is_sympy(call, "Function") or not hasattr(call, "name") or len(call.args) != 1:
        raise wrong("a key of ics", "a value at a point, such as y(0) or y(x).diff(x).subs(x, 0)", key)
    primes = "'" * order
    return f"{call.name}{primes}({formulas.text(call.args[0] if point is None else point)})"


def _read_as_parameter(text: str) -> Node:
    """The names of the unknown are not free for a parameter."""
    node = read_equation(text)
    return tree.ZERO if any(derivative_order(name) is not None for name in node.names) else node
