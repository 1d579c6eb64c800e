"""A SymPy expression as a tree, node by node. Its printed form would lose what is a symbol and what is not."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from bellcli import limits
from bellcli.arguments.symbols import Symbols
from bellcli.constants.enclosure.numbering import written_index
from bellcli.errors import BellError, shorten
from bellcli.notes import note
from bellcli.reader import names, unit_step
from bellcli.reader.equation import derivative_name
from bellcli.reader.parser import read_number
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import BIG_O, LIST, ROOT, Call, Node, Number, Power, Product, Sum, Symbol

_CONSTANTS = {getattr(sympy, name): name for name in tree.CONSTANT_NAMES - {tree.ROOT_VARIABLE}}


def free_symbols(expression: Any) -> set[Any]:
    """Without recursion, and so without failing on an expression that is too deep to be converted."""
    found, seen, pending = set(), set(), [expression]
    while pending:
        part = pending.pop()
        if isinstance(part, sympy.Symbol):
            found.add(part)
        elif id(part) not in seen and not isinstance(part, sympy.CRootOf):
            seen.add(id(part))
            pending.extend(part._args if isinstance(part, sympy.Basic) else ())
    return found


def _refusal(expression: Any, reason: str, hint: str | None = None) -> BellError:
    return BellError(f"{shorten(str(expression))} {reason}", hint)


class Converter:
    """Turns a SymPy expression into a tree, node by node. Its printed text might be read differently."""

    def __init__(self, symbols: Symbols, given: Collection[str] = ()) -> None:
        self.symbols = symbols
        self.given = given  # the parameters that are about to get values

    def convert(self, expression: Any) -> Node:
        _require_shallow(expression)
        return self.node(expression)

    def node(self, expression: Any) -> Node:
        if isinstance(expression, sympy.Symbol):
            return Symbol(self.symbols.name(expression))
        if isinstance(expression, sympy.Rational):
            return Number(fmpq(int(expression.p), int(expression.q)))
        if isinstance(expression, sympy.Float):  # the decimal that it shows, so 0.1 is 1/10
            size = read_number(str(abs(expression)))
            return tree.negate(size) if expression < 0 else size
        if isinstance(expression, sympy.Add):
            return Sum([self.node(term) for term in expression.as_ordered_terms()])
        if isinstance(expression, sympy.Mul):
            return Product([self.node(factor) for factor in expression.as_ordered_factors()])
        if isinstance(expression, sympy.Pow):
            base, exponent = map(self.node, expression.args)
            return Call("exp", exponent) if expression.base is sympy.E else Power(base, exponent)
        if isinstance(expression, AppliedUndef):
            return self.unknown(expression)
        if isinstance(expression, sympy.Derivative):
            return self.derivative(expression)
        if isinstance(expression, sympy.Function):
            return self.call(expression)
        if isinstance(expression, sympy.Order):
            return self.order(expression)
        if isinstance(expression, sympy.CRootOf):
            return _root(expression)
        if isinstance(expression, sympy.UnevaluatedExpr):
            return self.node(expression.args[0])
        if expression is sympy.GoldenRatio:
            return self.node(expression.rewrite(sympy.sqrt))
        if expression in _CONSTANTS:
            return Symbol(_CONSTANTS[expression])
        if isinstance(expression, sympy.Equality):
            raise _refusal(expression, "is an equation", "give an expression, such as its right side")
        if isinstance(expression, sympy.Number) or expression is sympy.zoo:
            raise _refusal(expression, "is not a finite number")
        raise _refusal(expression, f"cannot be read: bellcli does not know {type(expression).__name__}")

    def unknown(self, call: Any) -> Node:
        raise BellError(f"unknown function '{shorten(call.name)}'", "SymPy holds it as an undefined function")

    def derivative(self, derivative: Any) -> Node:
        worked_out = derivative.doit(deep=False)
        if isinstance(worked_out, sympy.Derivative) and worked_out.expr == derivative.expr:
            self.node(derivative.expr)  # an unknown function is the more likely fault
            raise _refusal(derivative, "cannot be worked out")
        return self.node(worked_out)

    def call(self, call: Any) -> Node:
        """Only SymPy's own functions count, whatever name another class may have."""
        name = type(call).__name__
        if getattr(sympy, name, None) is not type(call) or name not in names.SPELLINGS:
            raise BellError(f"unknown function '{shorten(name)}'")
        if isinstance(call, sympy.hyper):
            upper, lower = (Call(LIST, *map(self.node, part)) for part in (call.ap, call.bq))
            return Call(name, upper, lower, self.node(call.argument))
        if len(call.args) not in names.SPELLINGS[name]:
            raise _refusal(call, f"cannot be read: bellcli does not know this form of {name}")
        if isinstance(call, sympy.LambertW) and call.args[1:] not in ((), (0,)):
            raise BellError("only the principal branch of LambertW is known")
        arguments = [self.node(argument) for argument in call.args]
        node = names.SPELLINGS[name][len(arguments)](*arguments)
        if isinstance(call, sympy.Heaviside) and arguments[1] != tree.HALF:
            return unit_step.with_value_at_zero(node, arguments[1], self.given)
        return node

    def order(self, order: Any) -> Node:
        for variable, point in zip(order.variables, order.point):
            if point != (sympy.oo if self.symbols.name(variable) == FREQUENCY else 0):
                hint = "a series in t is taken at 0, and one in s at infinity: O(1/s**3, (s, oo))"
                raise _refusal(order, f"is taken at {variable} = {point}", hint)
        return Call(BIG_O, self.node(order.expr))


class EquationConverter(Converter):
    """y(x) and its derivatives become the names y, y', y'', as in `reader.equation`."""

    def __init__(self, symbols: Symbols, spelt: Mapping[Any, int]) -> None:
        super().__init__(symbols)
        self.spelt = spelt

    def convert(self, expression: Any) -> Node:
        if not isinstance(expression, sympy.Equality):
            return super().convert(expression)
        left, right = super().convert(expression.lhs), super().convert(expression.rhs)
        return Sum([left, tree.negate(right)])

    def node(self, expression: Any) -> Node:
        if isinstance(expression, sympy.Symbol) and expression in self.spelt:
            return Symbol(derivative_name(self.spelt[expression]))
        return super().node(expression)

    def unknown(self, call: Any) -> Node:
        if call.name != "y" or [self.node(argument) for argument in call.args] != [Symbol("x")]:
            raise _refusal(call, "cannot be read", "the unknown is y(x)")
        return Symbol(derivative_name(0))

    def derivative(self, derivative: Any) -> Node:
        count = derivative.derivative_count
        if not count.is_Integer:
            raise _refusal(derivative, "has no definite order")
        limits.DERIVATIVE.check(int(count), f"derivative {count}")
        unknown = derivative.expr
        if not isinstance(unknown, AppliedUndef) or set(derivative.variables) != set(unknown.args):
            return super().derivative(derivative)
        self.unknown(unknown)
        return Symbol(derivative_name(int(count)))


def spelt_derivatives(equation: Any) -> dict[Any, int]:
    """An equation without y(x) may have plain symbols y, y1, y_2 or y' in its place, as a string may."""
    _require_shallow(equation)
    spelt: dict[Any, int] = {}
    for symbol in free_symbols(equation):
        if not symbol.is_Dummy and (match := re.fullmatch(r"y(?:('*)|_?([1-9][0-9]{0,5}))", symbol.name)):
            spelt[symbol] = int(match[2]) if match[2] else len(match[1])
    if equation.has(AppliedUndef):
        if 0 in spelt.values():
            raise BellError("the equation holds both a symbol y and a function", "write y(x) throughout")
        return {}
    for symbol, order in spelt.items():
        limits.DERIVATIVE.check(order, f"derivative {order}")
        if order and "'" not in symbol.name:
            note(f"the symbol {symbol.name} is read as derivative {order} of y")
    return spelt


def _require_shallow(expression: Any) -> None:
    """SymPy's own methods recurse, and may overflow the stack of C on a deep expression."""
    level, depth = [expression], 0
    while level:
        limits.NESTING.check(depth // 2, "the input")  # a sum and a call are one level of brackets
        level = list({id(part): part for whole in level for part in getattr(whole, "_args", ())}.values())
        depth += 1


def _root(root: Any) -> Node:
    variable = Symbol(tree.ROOT_VARIABLE)
    terms = [tree.multiply(Number(int(c)), tree.power(variable, power)) for (power,), c in root.poly.terms()]
    polynomial = tree.add(*terms)
    return Call(ROOT, polynomial, Number(written_index(polynomial, root.index)))
