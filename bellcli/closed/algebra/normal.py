"""From a tree to the normal form of a function.

The form is `opened` for a function that the rules are to take apart: hyperbolic functions and waves become
exponentials, and inverse hyperbolic functions become logarithms. A result is not opened.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from flint import fmpq

from bellcli.closed.algebra import bases
from bellcli.closed.algebra.calls import call_value
from bellcli.closed.algebra.terms import Term, merged, opaque, split_for_rules
from bellcli.closed.algebra.variables import varies
from bellcli.constants.algebra.field import Scalar, product, total
from bellcli.constants.values.atoms import Argument
from bellcli.constants.values.evaluation import apply, evaluate
from bellcli.functions import FUNCTIONS
from bellcli.functions.record import exp, log
from bellcli.laplace.pieces import OPERATORS
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.tree import HALF, LIST, Call, Node, Number, Power, Product, Sum, Symbol

_NO_VALUES: Mapping[str, Scalar] = {}

DEFINITIONS: dict[str, Callable[..., Node]] = {
    "erf": lambda z: 1 - Call("erfc", z),
    "sinc": lambda z: Call("sin", z) / z,
    "factorial": lambda z: Call("gamma", z + 1),
    "acot": lambda z: Call("atan", 1 / z),
}
# DLMF 4.28 and 4.37(iv). Each holds for the principal values, in the whole plane.
AS_EXPONENTIALS: dict[str, Callable[..., Node]] = {
    "sinh": lambda z: (exp(z) - exp(-z)) / 2,
    "cosh": lambda z: (exp(z) + exp(-z)) / 2,
    "tanh": lambda z: Call("sinh", z) / Call("cosh", z),
    "coth": lambda z: Call("cosh", z) / Call("sinh", z),
    "sech": lambda z: 1 / Call("cosh", z),
    "csch": lambda z: 1 / Call("sinh", z),
    "tan": lambda z: Call("sin", z) / Call("cos", z),
    "cot": lambda z: Call("cos", z) / Call("sin", z),
    "sec": lambda z: 1 / Call("cos", z),
    "csc": lambda z: 1 / Call("sin", z),
    "asinh": lambda z: log(z + (z**2 + 1) ** HALF),
    "acosh": lambda z: log(z + (z + 1) ** HALF * (z - 1) ** HALF),
    "atanh": lambda z: (log(1 + z) - log(1 - z)) / 2,
    "acsch": lambda z: Call("asinh", 1 / z),
    "acoth": lambda z: Call("atanh", 1 / z),
}


def normal(node: Node, x: str, values: Mapping[str, Scalar] = _NO_VALUES, opened: bool = False) -> Scalar:
    """A tree as a function of x. `values` may give any name a value, and x itself too.

    >>> to_string(normal(parse("log(cosh(x))"), "x", opened=True))
    'x + log(1 + exp(-2*x)) - log(2)'
    """
    varying = {x, *[name for name, value in values.items() if varies(value, x)]}

    def of(node: Node) -> Scalar:
        if isinstance(node, Symbol) or node.names.isdisjoint(varying):
            return evaluate(node, values)
        if isinstance(node, Sum):
            return total(map(of, node.children))
        if isinstance(node, Product):
            return product(map(of, node.children))
        if isinstance(node, Power):
            held = not opened and not isinstance(node.exponent, Number)
            return bases.power(of(node.base), of(node.exponent), x, held)
        assert isinstance(node, Call)
        if node.name in OPERATORS:
            return opaque(node)
        rule = DEFINITIONS.get(node.name) or (AS_EXPONENTIALS.get(node.name) if opened else None)
        if rule is not None:
            return of(rule(*node.children))
        arguments: list[Argument] = [
            [*map(of, child.children)] if tree.is_call(child, LIST) else of(child) for child in node.children
        ]
        record = FUNCTIONS.get(node.name)
        if record and record.is_polynomial and len(arguments) > 1 and isinstance(arguments[0], fmpq):
            return apply(node.name, *arguments)
        return call_value(node.name, arguments, x, opened)

    return of(node)


def opened_terms(node: Node, x: str) -> list[Term]:
    """The terms of a function. Each summand is taken by itself, so that they get no common denominator."""
    values = (normal(summand, x, opened=True) for summand in flat_terms(node))
    return merged(term for value in values for term in split_for_rules(value, x))
