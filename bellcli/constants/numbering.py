"""Which root of its polynomial CRootOf(p, k) stands for."""

from __future__ import annotations

from math import prod
from typing import Any

from flint import acb, fmpq_poly

from bellcli import limits
from bellcli.errors import BellError
from bellcli.syntax.shape import is_natural
from bellcli.syntax.tree import ROOT, ROOT_VARIABLE, Node, Number, Power, Product, Sum, Symbol


def root_polynomial(node: Node) -> fmpq_poly:
    if isinstance(node, Number) or node == Symbol(ROOT_VARIABLE):
        return fmpq_poly([node.value] if isinstance(node, Number) else [0, 1])
    if isinstance(node, Sum | Product):
        parts = [root_polynomial(child) for child in node.children]
        return sum(parts[1:], parts[0]) if isinstance(node, Sum) else prod(parts[1:], start=parts[0])
    if isinstance(node, Power) and is_natural(node.exponent) and isinstance(node.exponent, Number):
        base = root_polynomial(node.base)
        limits.DEGREE.check(max(base.degree(), 1) * node.exponent.value.p, ROOT)
        return base ** int(node.exponent.value.p)
    raise BellError(f"{ROOT} needs a polynomial with whole coefficients", place=node.place)


def numbered_root(polynomial: Node, index: Node) -> acb:
    """SymPy's order: the real roots upwards, then conjugate pairs by their real part, the lower one first."""
    counted: Any = root_polynomial(polynomial).complex_roots()
    roots: list[acb] = [root for root, count in counted for _ in range(count)]
    if not (isinstance(index, Number) and is_natural(index) and index.value < len(roots)):
        raise BellError(f"{ROOT} numbers these {len(roots)} roots from 0", place=index.place)
    roots.sort(
        key=lambda z: (not z.imag.is_zero(), round(float(z.real), 12), abs(float(z.imag)), float(z.imag))
    )
    return roots[int(index.value.p)]
