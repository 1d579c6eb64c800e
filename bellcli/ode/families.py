"""Families of solutions as they are shown, and the names of their constants."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import count

from bellcli import limits
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.algebra.univariate import divide
from bellcli.constants.values.roots import roots
from bellcli.errors import BellError
from bellcli.ode.result import Family
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.tree import Node, Symbol


def root_name(taken: Collection[str]) -> str:
    """A name for the root of a polynomial."""
    [name] = free_names(1, taken, "rqw")
    return name


def free_names(wanted: int, taken: Collection[str], letters: str = "cCkb") -> list[str]:
    """c, or c1, c2, ...; another letter if the equation uses that one."""
    for stem in (letter * length for length in count(1) for letter in letters):
        names = [stem] if wanted == 1 else [f"{stem}{k}" for k in range(1, wanted + 1)]
        if not any(name.replace("_", "") in names for name in taken):
            return names
    raise AssertionError


def in_powers(items: Sequence[Scalar], base: Node) -> Node:
    """A polynomial in `base`, highest power first."""
    terms = []
    for k in reversed(range(len(items))):
        if items[k]:
            term = tree.multiply(to_expression(items[k]), tree.power(base, k))
            terms.append(tree.Product([term]) if term is base else term)  # (x + c) stays whole
    return tree.add(*terms)


def shifts(solution: Scalar, constant: str, variable: str) -> Node:
    """Theorem 4.1: the general solution of a classical equation is any one solution at x + c.

    >>> to_text(shifts(evaluate(parse("(x^3 + 1)/x")), "c", "x"))
    '(x + c)^2 + 1/(x + c)'
    """
    x, c = Symbol(variable), Symbol(constant)
    top, bottom = (coefficient_list(part, variable) for part in (numerator(solution), denominator(solution)))
    top, bottom = ([item / bottom[-1] for item in part] for part in (top, bottom))
    if len(bottom) == 1 and len(top) <= 2:  # a line, whose shifts are a*x + c
        return tree.add(in_powers([top[0] * 0, *top[1:]], x) if top else tree.ZERO, c)
    base = tree.Sum([x, c])
    whole, top = divide(top, bottom)
    rest = tree.divide(in_powers(top, base), in_powers(bottom, base)) if any(top) else tree.ZERO
    return tree.add(in_powers(whole, base), rest)


def conjugates(
    solution: Scalar, root: str, minimal: Sequence[Scalar], solve: bool = True
) -> list[tuple[Scalar, Node | None]]:
    """The solution at each root of a polynomial; or once, with that polynomial as its constraint."""
    explicit = roots(minimal) if solve else None
    if explicit is None:
        cleared = numerator(polynomials.from_coefficients(minimal, root))
        return [(solution, tree.add(*flat_terms(in_powers(coefficient_list(cleared, root), Symbol(root)))))]
    alone = solution == parameter(root)
    return [(value if alone else polynomials.replace(solution, root, value), None) for value in explicit]


def with_constants(solution: Scalar, constraint: Node | None, variable: str) -> Family:
    """The family of a polynomial that already holds its free constants."""
    return Family(solution, in_powers(coefficient_list(solution, variable), Symbol(variable)), constraint)


def distinct(families: list[Family]) -> list[Family]:
    kept: list[Family] = []
    for family in families:
        if not any(family.shown == other.shown for other in kept):
            kept.append(family)
    return kept


def assumptions(values: list[Scalar], names: frozenset[str]) -> list[Node]:
    """The distinct factors that hold parameters and nothing else."""
    shown: list[Node] = []
    for value in values:
        for part, _ in polynomials.factor(numerator(value)) if parameters(value) & names else []:
            if parameters(part) and parameters(part) <= names and (node := to_expression(part)) not in shown:
                shown.append(node)
    return shown


def check_degree(max_degree: int) -> None:
    if max_degree < 0:
        raise BellError(f"the highest degree must be 0 or more, not {max_degree}")
    limits.DEGREE.check(max_degree, "the highest degree")
