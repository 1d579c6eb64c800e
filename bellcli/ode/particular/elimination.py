"""Splits a polynomial system into triangular ones, without losing a solution.

Each step replaces a branch by branches whose union is the same set, as in the method of characteristic sets.

1. An equation that factors gives a branch for each factor.
2. An equation I v + R, linear in an unknown v, gives the branch I != 0, v = -R/I and the branch I = R = 0.
3. An equation in one unknown makes it an algebraic number. All else is reduced by that equation.
4. Of two equations in the same unknown, one is replaced by its pseudo-remainder by the other. The case that
   the leading coefficient of that other vanishes is a branch of its own.

For example, a b - b = a^2 + b^2 - 1 = 0 gives (1, 0) and (-1, 0). The parameters are generic: a factor that holds
no unknown is taken not to vanish, and is recorded. The cost can be doubly exponential, so `Work` counts it.
"""

from __future__ import annotations

from collections.abc import Iterator

from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.algebra.polynomials import degree, denominator, from_coefficients, numerator
from bellcli.constants.algebra.univariate import divide, euclid
from bellcli.constants.decision.decide import is_zero
from bellcli.ode.particular.curves import simpler_curve
from bellcli.ode.particular.system import Branch, Work, size, without_hidden_zeros
from bellcli.ode.quotients import quotient

_STEP = 40  # units of work for one step, beside its arithmetic


def eliminate(start: Branch, work: Work, final: bool = True) -> Iterator[Branch]:
    """Unless the system is `final`, step 4 waits, since a later equation may be linear.

    >>> start = Branch(evaluate(parse("a*x + b")), ("a", "b"), (evaluate(parse("a*b - 2")), evaluate(parse("a + b - 3"))))
    >>> sorted(to_string(branch.value) for branch in eliminate(start, Work(10_000)))
    ['2*x + 1', 'x + 2']
    """
    stack = [start]
    while stack:
        work.charge(_STEP)
        branch, settled = _reduced(stack.pop(), work)
        if branch is None:
            continue
        parts = _factored(branch, work) if settled else [branch]
        if parts is None:
            parts = _linear_step(branch, work)
        if parts is None and final:
            parts = _nonlinear_step(branch, work)
        if parts is None:
            yield branch._replace(value=_reduced_value(branch, work))
        else:
            stack += reversed(parts)


def _algebraic(branch: Branch) -> dict[str, Scalar]:
    """For each unknown that has an equation to itself, the one of lowest degree."""
    found: dict[str, Scalar] = {}
    for equation in branch.equations:
        if len(names := branch.held(equation)) == 1:
            [name] = names
            if name not in found or degree(equation, name) < degree(found[name], name):
                found[name] = equation
    return found


def _distinct(values: list[Scalar]) -> tuple[Scalar, ...]:
    return tuple({repr(value): value for value in values}.values())


def _reduced(branch: Branch, work: Work) -> tuple[Branch | None, bool]:
    """Step 3, and whether it changed no equation. The conditions come back as factors; None if one fails."""
    cleaned = (without_hidden_zeros(numerator(value), branch.unknowns) for value in branch.equations)
    branch = branch._replace(equations=_distinct([value for value in cleaned if value]))
    if fixed := [value for value in branch.equations if not branch.held(value)]:
        work.assume([min(fixed, key=lambda value: (len(parameters(value)), size(value)))])
        return None, True
    algebraic = _algebraic(branch)
    work.assume(work.in_powers(minimal, name)[-1] for name, minimal in algebraic.items())

    def reduce(value: Scalar) -> Scalar:
        for name, minimal in algebraic.items():
            value = work.remainder(value, minimal, name)
        return value

    nonzero: list[Scalar] = []
    for value in branch.nonzero:
        if not without_hidden_zeros(rest := reduce(value), branch.unknowns):
            return None, True
        work.assume(part for part in work.factors(rest) if not branch.held(part))
        nonzero += [part for part in work.factors(rest) if branch.held(part)]
    equations = tuple(
        value if any(value is minimal for minimal in algebraic.values()) else reduce(value)
        for value in branch.equations
    )
    settled = all(new is old for new, old in zip(equations, branch.equations))
    return branch._replace(equations=equations, nonzero=_distinct(nonzero)), settled


def _reduced_value(branch: Branch, work: Work) -> Scalar:
    value = branch.value
    for name, minimal in _algebraic(branch).items():
        modulus = work.in_powers(minimal, name)
        if max(degree(value, name), degree(denominator(value), name)) >= len(modulus) - 1:
            top, bottom = (
                from_coefficients(divide(work.in_powers(part, name), modulus)[1], name)
                for part in (numerator(value), denominator(value))
            )
            value = quotient(top, bottom)
    return value


def _may_vanish(value: Scalar, branch: Branch, work: Work) -> list[Scalar]:
    """The factors that hold an unknown, and are not among the conditions."""
    parts = work.factors(value)
    work.assume(part for part in parts if not branch.held(part))
    return [
        part
        for part in parts
        if branch.held(part) and not any(part == other or part == -other for other in branch.nonzero)
    ]


def _without(branch: Branch, equation: Scalar) -> Branch:
    return branch._replace(equations=tuple(other for other in branch.equations if other is not equation))


def _factored(branch: Branch, work: Work) -> list[Branch] | None:
    """Step 1, on the smallest equation that is not irreducible. A small linear one is used before a large one."""
    for equation in sorted(branch.equations, key=size):
        parts = _may_vanish(equation, branch, work)
        if len(parts) != 1 or branch.held(quotient(equation, parts[0])) or len(work.factors(equation)) > 1:
            rest = _without(branch, equation)
            return [rest.with_equations(part).with_nonzero(*parts[:k]) for k, part in enumerate(parts)]
        if len(names := branch.held(equation)) == 1 and degree(equation, names[0]) == 1:
            break
    return None


def _by_leading(branch: Branch, equation: Scalar, name: str, work: Work) -> tuple[Branch, list[Branch]]:
    """The branch where the leading coefficient in this unknown is not zero, and that where it is, if it can be."""
    *lower, leading = work.in_powers(equation, name)
    if not _may_vanish(leading, branch, work):
        return branch, []
    vanishing = _without(branch, equation).with_equations(leading, from_coefficients(lower, name))
    return branch.with_nonzero(leading), [vanishing]


def _inverted(branch: Branch, equation: Scalar, name: str, work: Work) -> Scalar | None:
    """A multiple of I v + R whose I holds no unknown, where I is an algebraic number that is not zero."""
    leading, algebraic = work.in_powers(equation, name)[-1], _algebraic(branch)
    if len(names := branch.held(leading)) != 1 or names[0] not in algebraic:
        return None
    [root], minimal = names, algebraic[names[0]]
    work.charge(size(leading) * size(minimal) ** 2)
    _, cofactor = euclid(work.in_powers(minimal, root), work.in_powers(leading, root), 0)
    inverse = numerator(from_coefficients(cofactor, root))
    unit = work.remainder(work.times(inverse, leading), minimal, root)
    if branch.held(unit) or is_zero(unit):
        return None
    return work.remainder(work.times(inverse, equation), minimal, root)


def _linear_step(branch: Branch, work: Work) -> list[Branch] | None:
    """Step 2. It prefers an equation in one unknown, then a divisor with no unknown, then the newest unknown."""
    algebraic, choices = _algebraic(branch), []
    for equation in branch.equations:
        names = branch.held(equation)
        for name in names:
            if degree(equation, name) == 1 and (len(names) == 1 or name not in algebraic):
                leading = work.in_powers(equation, name)[-1]
                divisor = size(leading) if set(branch.held(leading)) - set(algebraic) else 0
                cost = (len(names) > 1, divisor, -branch.unknowns.index(name), size(equation))
                choices.append((cost, equation, name))
    if not choices:
        return None
    _, equation, name = min(choices, key=lambda choice: choice[0])
    if (multiple := _inverted(branch, equation, name, work)) is not None:
        branch, equation = _without(branch, equation).with_equations(multiple), multiple
    regular, others = _by_leading(branch, equation, name, work)
    rest, leading = work.in_powers(equation, name)
    solved = work.substitute(_without(regular, equation), name, quotient(-rest, leading))
    return others if solved is None else [solved, *others]


def _ranking(branch: Branch) -> list[str]:
    """The unknowns in the order in which they are eliminated: the newest first, and algebraic numbers last."""
    algebraic = _algebraic(branch)
    return sorted(branch.unknowns, key=lambda name: (name in algebraic, -branch.unknowns.index(name)))


def chain(branch: Branch) -> list[tuple[str, Scalar]]:
    """Each equation of a triangular system with the unknown that it fixes, which no later equation holds."""
    ranking = _ranking(branch)
    ranks = [(min(map(ranking.index, branch.held(equation))), equation) for equation in branch.equations]
    return [(ranking[rank], equation) for rank, equation in sorted(ranks, key=lambda pair: pair[0])]


def _nonlinear_step(branch: Branch, work: Work) -> list[Branch] | None:
    """Step 4, or a change of unknowns that brings a curve nearer to a rational parametrization."""
    links = chain(branch)
    for name, equation in links:
        sharing = [other for main, other in links if main == name]
        if len(sharing) == 1:
            others = {held for other in _without(branch, equation).equations for held in branch.held(other)}
            own = [held for held in branch.held(equation) if held not in others]
            if (parts := simpler_curve(branch, equation, own, work)) is not None:
                return parts
        pivot, *rest = sorted(sharing, key=lambda other: (degree(other, name), size(other)))
        regular, vanishing = _by_leading(branch, pivot, name, work)
        if rest:
            regular = _without(regular, rest[0]).with_equations(work.remainder(rest[0], pivot, name))
        if rest or vanishing:
            return [regular, *vanishing]
    return None
