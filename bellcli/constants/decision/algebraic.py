"""Proves that an algebraic number is zero: it is a root of its norm, and nearer to 0 than any other root."""

from __future__ import annotations

from math import prod

from flint import fmpq_mpoly_ctx

from bellcli.constants.algebra.field import Constant
from bellcli.constants.algebra.polynomials import eliminate
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.enclosure.numbering import root_polynomial
from bellcli.syntax.tree import ROOT, is_call

_HIGHEST_DEGREE = 150  # of the field; beyond it the resultants take seconds
_MOST_BITS = 10**6


def proves_algebraic_zero(value: Constant) -> bool:
    """Resultants eliminate each root from w - value, and leave a rational polynomial that has it as a root.

    By Cauchy's bound, its roots other than 0 lie outside a known disc. A ball around the value inside that
    disc is then a proof. False only means that there is no proof, as with a transcendental atom.

    >>> proves_algebraic_zero(evaluate(parse("sqrt(3 + 2 sqrt(2)) - 1 - sqrt(2)")))
    True
    """
    ring, count = value.ring, len(value.ring.atoms)
    context = fmpq_mpoly_ctx.get((*ring.context.names(), "w"), "lex")
    relations = [(index, relation.project_to_context(context)) for index, _, relation, _ in ring.relations]
    for index, (atom, degree) in enumerate(ring.degrees.items()):
        if is_call(atom.expression, ROOT) and not atom.algebraic:
            items = enumerate(root_polynomial(atom.expression.children[0]).coeffs())
            relations.append(
                (index, sum((c * context.gen(index) ** (k * degree) for k, c in items), context.constant(0)))
            )
    if prod(int(relation.degrees()[index]) for index, relation in relations) > _HIGHEST_DEGREE:
        return False
    norm = eliminate(context.gen(count) - value.top.project_to_context(context), relations)
    if norm.is_zero() or any(norm.degrees()[:count]):
        return False  # a transcendental number or a parameter is left
    sizes = [abs(coefficient) for coefficient in norm.coeffs()]
    gap = sizes[-1] / (sizes[-1] + max(sizes))  # Cauchy's bound: no root but 0 is nearer to 0
    bits = 4 * gap.height_bits() + 512
    return bits < _MOST_BITS and abs(enclose(Constant(ring, value.top, ring.one), bits)) < gap
