"""From triangular systems to explicit families, and which family holds which."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Constant, Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.constants.algebra.univariate import divide
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.values.roots import radicals, roots
from bellcli.errors import BellError, UndecidedError
from bellcli.ode.particular.elimination import chain, eliminate
from bellcli.ode.particular.system import Branch, Work, replace, size, without_hidden_zeros

_ROOT = 300  # units of work for one root in closed form
_COMPARISON = 20_000  # units of work for a question that only shortens the answer


def vanishes(value: Scalar, branch: Branch, variable: str, work: Work) -> bool:
    """Whether the equations of a triangular system reduce a polynomial in x and the unknowns to zero."""
    value = numerator(value)
    for name, equation in chain(branch):
        value = work.remainder(value, equation, name)
    return not without_hidden_zeros(value, (variable, *branch.unknowns))


def _over_radicals(value: Scalar, name: str, work: Work) -> list[Scalar]:
    """Factors in one unknown. Radicals in the coefficients are met by a gcd with each factor of the norm."""
    parts = [part for part in work.factors(value) if name in parameters(part)]
    found = []
    for part in parts:
        if polynomials.degree(part, name) > 1 and isinstance(part, Constant) and part.ring.independent:
            work.charge(size(part) ** 2)
            for other in work.factors(polynomials.norm(part)):
                common, rest = coefficient_list(other, name), coefficient_list(part, name)
                while rest:
                    common, rest = rest, divide(common, rest)[1]
                if len(common) > 1:
                    found.append(
                        numerator(polynomials.from_coefficients([c / common[-1] for c in common], name))
                    )
        else:
            found.append(part)
    return found


def _needs_cardano(items: list[Scalar]) -> bool:
    """With parameters, that formula is far harder to read than the cubic."""
    return any(map(parameters, items)) and radicals(items) is None


def explicit(branch: Branch, work: Work) -> Iterator[Branch]:
    """A triangular system with its algebraic numbers in closed form. At most one equation is left, as a constraint."""
    for name, equation in reversed(chain(branch)):
        if branch.held(equation) != [name]:
            continue
        rest = branch._replace(equations=tuple(other for other in branch.equations if other is not equation))
        parts = [work.in_powers(part, name) for part in _over_radicals(equation, name, work)]
        solved = [None if _needs_cardano(items) and not rest.equations else roots(items) for items in parts]
        if None not in solved:
            for root in (root for values in solved for root in values or ()):
                work.charge(_ROOT)
                if (chosen := work.substitute(rest, name, root)) is not None:
                    for part in eliminate(chosen, work):
                        yield from explicit(part, work)
            return
    if len(branch.equations) > 1:
        raise UndecidedError("the coefficients need several roots that have no closed form")
    for name, equation in chain(branch):
        for (
            value
        ) in branch.nonzero:  # a constraint that splits over the radicals could share a factor with one
            if name in parameters(value) and not _is_irreducible(equation):
                work.charge(size(value) * size(equation) ** 2)
                if not without_hidden_zeros(polynomials.resultant(equation, value, name), branch.unknowns):
                    raise UndecidedError("only some roots of a constraint give solutions")
    yield branch


def _is_irreducible(factor: Scalar) -> bool:
    """Whether a factor over Q is sure to stay one: its atoms have no relations."""
    return isinstance(factor, Constant) and factor.ring.independent and not factor.ring.relations


def dimension(family: Branch) -> int:
    return len(family.unknowns) - len(family.equations)


def meeting(family: Branch, conditions: Sequence[Scalar], variable: str) -> list[Scalar] | None:
    """If some member is found at which these polynomials in x vanish, what was assumed of the parameters."""
    work = Work(_COMPARISON)
    equations = [item for value in conditions for item in coefficient_list(numerator(value), variable)]
    start = family._replace(nonzero=(denominator(family.value),)).with_equations(*equations)
    try:
        found = any(True for branch in eliminate(start, work) for _ in explicit(branch, work))
    except BellError:
        return None
    return work.assumed if found else None


def without_repeats(families: list[Branch], variable: str) -> tuple[list[Branch], list[Scalar]]:
    """Those that no other holds, and what was assumed of the parameters.

    A family is dropped only if all its members lie in another. So the other's constants are solved for, and
    that must take no division by its own.
    """
    kept: list[Branch] = []
    assumed: list[Scalar] = []
    ordered = sorted(families, key=lambda item: (-dimension(item), -polynomials.degree(item.value, variable)))
    for family in ordered:
        value = family.value
        for name in family.unknowns:
            value = replace(value, name, parameter(f"own {name}"))
        own = {f"own {name}" for name in family.unknowns}
        for other in kept:
            if not other.unknowns and not own:
                gap = coefficient_list(numerator(other.value - value), variable)
                used: list[Scalar] | None = [] if all(map(is_zero, gap)) else None
            else:
                used = meeting(other, [other.value - value], variable)
            if used is not None and not any(parameters(item) & own for item in used):
                assumed += used
                break
        else:
            kept.append(family)
    return kept, assumed


def derivative_at(value: Scalar, order: int, point: Scalar, variable: str) -> Scalar:
    for _ in range(order):
        value = polynomials.derivative(value, variable)
    return replace(value, variable, point)
