"""Which root of its polynomial CRootOf(p, k) stands for: the same one as in SymPy.

The real roots come first, upwards. The others follow factor by factor, in conjugate pairs with the lower
root first; `rectangles` orders the pairs of one factor. A repeated root takes consecutive numbers, and a
negative number counts from the end.
"""

from __future__ import annotations

from functools import cache, lru_cache
from math import prod
from typing import Any, NamedTuple

from flint import acb, ctx, fmpq_poly, fmpz, fmpz_poly

from bellcli import limits
from bellcli.errors import BellError, UndecidedError
from bellcli.syntax.shape import is_natural
from bellcli.syntax.tree import ROOT, ROOT_VARIABLE, Node, Number, Power, Product, Sum, Symbol, is_number

Coefficients = tuple[int, ...]  # lowest first; FLINT's polynomials cannot be the keys of a cache

_FACTORED_BITS = 180  # a harder number of this size takes about a second to factor


class _Root(NamedTuple):
    """A root, told from the others of a polynomial with no repeated root by a ball that holds only it."""

    polynomial: Coefficients
    ball: acb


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
    if isinstance(node, Power) and is_number(node.exponent, -1):
        divisor = root_polynomial(node.base)
        if divisor.degree() == 0:
            return fmpq_poly([1 / divisor[0]])
    raise BellError(f"{ROOT} needs a polynomial with rational coefficients", place=node.place)


def _coefficients(polynomial: fmpz_poly) -> Coefficients:
    return tuple(int(coefficient) for coefficient in polynomial.coeffs())


def _primes(number: fmpz) -> list[fmpz]:
    primes = []
    for part, _ in number.factor_smooth(32):
        if part.bit_length() > _FACTORED_BITS and not part.is_probable_prime():
            raise UndecidedError(f"the numbering of {ROOT} hangs on the factors of a very large number")
        primes += [prime for prime, _ in part.factor()] if part.bit_length() <= _FACTORED_BITS else [part]
    return primes


def _scale(polynomial: Coefficients) -> int:
    """The whole number by which SymPy divides the roots to get smaller coefficients (`_integer_basis`)."""
    degree = len(polynomial) - 1
    lower = {degree - power: abs(fmpz(c)) for power, c in enumerate(polynomial[:-1]) if c}
    if not lower or lower[max(lower)] <= abs(polynomial[-1]):
        return 1
    if len(lower) == 1:
        [(gap, coefficient)] = lower.items()
        return int(coefficient.root(gap)) if coefficient.root(gap) ** gap == coefficient else 1
    common = fmpz(0)
    for coefficient in lower.values():
        common = common.gcd(coefficient)
    scale = fmpz(1)
    for prime in _primes(common):
        while all(coefficient % (scale * prime) ** gap == 0 for gap, coefficient in lower.items()):
            scale *= prime
    return int(scale)


@lru_cache(maxsize=256)
def _balls(polynomial: Coefficients, bits: int) -> list[acb]:
    """Disjoint balls around the roots. FLINT gives the real ones first, upwards and exactly real."""
    with ctx.workprec(bits):
        found: Any = fmpz_poly(list(polynomial)).complex_roots()
    return [root for root, _ in found]


def _real_roots(factors: dict[Coefficients, int]) -> list[_Root]:
    """The roots of all factors are isolated together, as only then are their balls sure to be in order."""
    polynomials = {factor: fmpz_poly(list(factor)) for factor in factors}
    whole = _coefficients(prod(polynomials.values(), start=fmpz_poly([1])))
    bits = 64
    while True:
        balls = [ball for ball in _balls(whole, bits) if ball.imag.is_zero()]
        owners = [
            [factor for factor in factors if any(ball.overlaps(own) for own in _balls(factor, bits))]
            for ball in balls
        ]
        if all(len(owner) == 1 for owner in owners):
            return [_Root(whole, ball) for ball, [owner] in zip(balls, owners) for _ in range(factors[owner])]
        bits *= 2


def _in_sympy_order(factors: list[Coefficients]) -> list[Coefficients]:
    """SymPy sorts factors by the shape of their expressions, which only SymPy can tell."""
    if len(factors) < 2:
        return factors
    import sympy

    named = {sympy.PurePoly(factor[::-1], sympy.Symbol("z")): factor for factor in factors}
    return [named[polynomial] for polynomial in sympy.ordered(named)]


def _pairs(factor: Coefficients) -> list[_Root]:
    """The non-real roots of an irreducible polynomial."""
    from bellcli.constants.enclosure.rectangles import upper_roots

    uppers = upper_roots(fmpz_poly(list(factor)))
    return [_Root(factor, ball) for upper in uppers for ball in (upper.conjugate(exact=True), upper)]


@cache
def _numbered(polynomial: Coefficients) -> tuple[int, list[_Root]]:
    """A scale, and the roots over that scale in their order. Neither depends on the precision."""
    scale, degree = _scale(polynomial), len(polynomial) - 1
    scaled = fmpz_poly([c // scale ** (degree - power) for power, c in enumerate(polynomial)])
    factors = {_coefficients(factor): count for factor, count in scaled.factor()[1]}
    roots = _real_roots(factors)
    pairs = {factor: found for factor in factors if (found := _pairs(factor))}
    for factor in _in_sympy_order(list(pairs)):
        roots += [root for root in pairs[factor] for _ in range(factors[factor])]
    return scale, roots


def _refined(root: _Root) -> acb:
    """The root at the current precision."""
    bits = ctx.prec
    while True:
        candidates = [ball for ball in _balls(root.polynomial, bits) if ball.overlaps(root.ball)]
        if len(candidates) == 1:
            return candidates[0]
        bits *= 2


def _primitive(polynomial: Node) -> Coefficients:
    whole = root_polynomial(polynomial).numer()
    if whole.degree() < 1:
        raise BellError(f"{ROOT} needs a polynomial that has roots", place=polynomial.place)
    return _coefficients(whole // whole.content())


def numbered_root(polynomial: Node, index: Node) -> acb:
    """A ball around CRootOf(polynomial, index) at the current precision."""
    scale, roots = _numbered(_primitive(polynomial))
    if not (isinstance(index, Number) and index.value.q == 1 and -len(roots) <= index.value < len(roots)):
        raise BellError(f"{ROOT} numbers these {len(roots)} roots from 0", place=index.place)
    ball = _refined(roots[int(index.value.p)])
    return ball if scale == 1 else ball * scale


def written_index(polynomial: Node, index: int) -> int:
    """The k for which CRootOf(polynomial, k) is the root that a SymPy object holds under `index`.

    The two may differ if the object came from a factor of a larger polynomial, as SymPy does not scale those.
    """
    coefficients = _primitive(polynomial)
    scale = _scale(coefficients)
    if scale == 1:
        return index
    held = [*_real_roots({coefficients: 1}), *_pairs(coefficients)][index]
    bits = 64
    while True:
        with ctx.workprec(bits):
            ball = _refined(held)
            same = [
                k
                for k, root in enumerate(_numbered(coefficients)[1])
                if ball.overlaps(_refined(root) * scale)
            ]
        if len(same) == 1:
            return same[0]
        bits *= 2
