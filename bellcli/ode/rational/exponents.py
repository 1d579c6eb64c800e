"""What the criteria share: polynomials in an exponent, and their integer roots."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Constant, Scalar, parameters, product
from bellcli.constants.algebra.ring import Atom, Kind


def falling(value: Scalar, count: int) -> Scalar:
    """m (m - 1) ... (m - count + 1), which `count` derivatives put before x^m."""
    return product(value - k for k in range(count))


def integer_roots(value: Scalar, name: str) -> dict[int, int]:
    """The integers at which a polynomial vanishes whatever its other atoms are, and their multiplicities.

    >>> integer_roots(evaluate(parse("(m - 2)^2*(m - a)*(2*m + 1)")), "m")
    {2: 2}
    """
    lines = [(polynomials.coefficient_list(part, name), count) for part, count in polynomials.factor(value)]
    roots = [(-line[0] / line[1], count) for line, count in lines if len(line) == 2]
    return {int(root.p): count for root, count in roots if isinstance(root, fmpq) and root.q == 1}


def only_integer_roots(items: Sequence[Scalar]) -> list[int] | None:
    """The roots with their repetitions, in rising order, or None if one is not an integer."""
    monic = [item / items[-1] for item in items]
    numbers = [item for item in monic if isinstance(item, fmpq) and item.q == 1]
    if len(numbers) < len(monic):
        return None
    roots = sorted(int(root.p) for root, count in fmpq_poly(numbers).roots() for _ in range(count))
    return roots if len(roots) == len(items) - 1 else None


def has_no_hidden_relation(value: Scalar) -> bool:
    """Whether an expression in these atoms is zero, or an integer, only if it looks so.

    A proof of "none" needs that. It fails for sin(1) beside cos(1), and for a nested root or floor(a).
    """
    atoms = value.atoms() if isinstance(value, Constant) else []
    doubtful = [atom for atom in atoms if not atom.independent]
    return not doubtful or (len(doubtful) == 1 and _is_free(doubtful[0], atoms))


def _is_free(atom: Atom, atoms: list[Atom]) -> bool:
    content = atom.content
    if isinstance(content, Constant) and not all(inner.independent for inner in content.atoms()):
        return False
    if atom.kind is Kind.RADICAL and isinstance(content, Constant):  # irreducible, by Eisenstein's criterion
        plain = not any(inner.algebraic for inner in content.atoms())
        return plain and any(count == 1 and parameters(part) for part, count in polynomials.factor(content))
    if atom.kind is Kind.EXPONENTIAL and content is not None:  # transcendental, by Lindemann's theorem
        beside_pi = any(other.kind is Kind.PI for other in atoms)
        return bool(parameters(content)) or (isinstance(content, fmpq) and not beside_pi)
    return False


def constant_ratio(top: Sequence[Scalar], bottom: Sequence[Scalar]) -> Scalar | None:
    """The quotient of two polynomials, if it is a constant."""
    if not top:
        return fmpq(0)
    ratio = top[-1] / bottom[-1]
    return ratio if list(top) == [ratio * item for item in bottom] else None
