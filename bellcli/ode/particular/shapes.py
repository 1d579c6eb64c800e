"""The shortest way to write a family of polynomials, by a change of its constants that loses no member."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    coefficients,
    denominator,
    numerator,
    with_plus_lead,
)
from bellcli.constants.algebra.trees import rational_content, to_expression
from bellcli.ode.families import conjugates, free_names, in_powers, root_name, shifts
from bellcli.ode.particular.elimination import chain
from bellcli.ode.particular.system import Branch, replace, size
from bellcli.ode.quotients import quotient
from bellcli.ode.result import Family
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

_LARGEST_REWRITTEN = 120  # terms; a longer family is left as it is
_SCALES = (-1, 2, -2, 3, 4)


def _affine_parts(value: Scalar, names: list[str]) -> dict[str, Scalar] | None:
    """What each constant multiplies, and under "" the rest, if the family is linear in them."""
    if parameters(denominator(value)) & set(names):
        return None
    terms = coefficients(value, names)
    if any(sum(powers) > 1 for powers in terms):
        return None
    return {names[powers.index(1)] if any(powers) else "": part for powers, part in terms.items()}


def _primitive(value: Scalar, variable: str) -> Scalar:
    """A multiple with whole, coprime coefficients and a plus sign first."""
    value = numerator(quotient(value, coefficient_list(value, variable)[-1]))
    value = value / rational_content(value.top) if isinstance(value, Constant) else ONE
    return with_plus_lead(value, variable)


def _expanded(value: Scalar, variable: str) -> Node:
    return in_powers(coefficient_list(value, variable), Symbol(variable))


def _factored(value: Scalar, variable: str) -> Node:
    parts = [
        (with_plus_lead(part, variable), k)
        for part, k in polynomials.factor(value)
        if variable in parameters(part)
    ]
    rest = value
    for part, k in parts:
        rest = quotient(rest, part**k)
    if variable in parameters(rest):  # a relation among radicals kept a factor from cancelling
        return _expanded(value, variable)
    return tree.multiply(
        to_expression(rest), *[tree.power(_expanded(part, variable), k) for part, k in parts]
    )


def _shortest(value: Scalar, variable: str) -> Node:
    return min(_expanded(value, variable), _factored(value, variable), key=lambda node: len(to_text(node)))


def _renamed(value: Scalar, names: list[str], variable: str) -> Scalar:
    """Make a coefficient that is linear in a constant that constant, or scale or invert one, if that is shorter."""

    def length(choice: Scalar) -> tuple[bool, int]:
        return _affine_parts(choice, names) is None, len(to_text(_shortest(choice, variable)))

    for name in [*reversed(names), *names]:
        constant, choices = parameter(name), [value]
        for item in coefficient_list(value, variable):
            line = [] if name in parameters(denominator(item)) else coefficient_list(item, name)
            if len(line) == 2:
                choice = replace(value, name, quotient(constant - line[0], line[1]))
                if not all(parameters(part) & set(names) for part in (line[1], denominator(choice))):
                    choices.append(choice)  # it takes no new division by a constant
        choices += [replace(value, name, constant * scale) for scale in _SCALES]
        if not replace(denominator(value), name, ZERO):  # no member has the constant 0, so none is lost
            choices.append(replace(value, name, 1 / constant))
        value = min(choices, key=length)
    return value


def _is_shift(value: Scalar, names: list[str], variable: str) -> bool:
    """Whether the family is p(x + c)."""
    if len(names) != 1 or polynomials.degree(value, variable) < 2:
        return False
    return not polynomials.derivative(value, names[0]) - polynomials.derivative(value, variable)


def simplified(branch: Branch, variable: str) -> Branch:
    """With constants that make it short. It may gain members, which are solutions by continuity."""
    value, names = branch.value, list(branch.unknowns)
    if branch.equations or size(value) > _LARGEST_REWRITTEN:
        return branch
    if not names or _is_shift(value, names, variable) or _affine_parts(value, names):
        return branch
    return Branch(_renamed(value, names, variable), branch.unknowns)


def written(branch: Branch, variable: str, taken: frozenset[str]) -> Family:
    """The family with its constants named. The first is that of the lowest power of x."""
    value, links = branch.value, chain(branch)
    free = [name for name in branch.unknowns if name not in dict(links)]
    free.sort(key=lambda name: polynomials.degree(polynomials.derivative(value, name), variable))
    names = free_names(len(free), taken)
    root = root_name({*names, *taken})

    def named(item: Scalar) -> Scalar:
        for old, new in (*zip(free, names), *((name, root) for name, _ in links)):
            item = replace(item, old, parameter(new))
        return item

    value = named(value)
    if links:
        items = coefficient_list(_primitive(named(links[0][1]), root), root)
        [(_, constraint)] = conjugates(value, root, items, solve=False)
        return Family(value, _expanded(value, variable), constraint)
    if _is_shift(value, names, variable):
        return Family(value, shifts(replace(value, names[0], fmpq(0)), names[0], variable))
    if (parts := _affine_parts(value, names)) is None:
        small = size(value) <= _LARGEST_REWRITTEN
        return Family(value, (_shortest if small else _expanded)(value, variable))
    return _combination(parts, variable)


def _combination(parts: dict[str, Scalar], variable: str) -> Family:
    """c*(3*x^2 - 1) + x: each constant times a primitive polynomial, with the highest degree first."""
    value: Scalar = ZERO
    terms: list[Node] = []
    for name, part in sorted(
        parts.items(), key=lambda pair: (-polynomials.degree(pair[1], variable), not pair[0])
    ):
        if name:
            part = _primitive(part, variable)
            terms.append(tree.multiply(Symbol(name), _expanded(part, variable)))
        else:
            terms += flat_terms(_expanded(part, variable))
        value = value + (part * parameter(name) if name else part)
    return Family(value, tree.add(*terms))
