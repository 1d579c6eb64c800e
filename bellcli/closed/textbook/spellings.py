"""Identities that may shorten a result. Each is tried in turn, and is kept if it does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import permutations

from flint import fmpq

from bellcli import limits
from bellcli.closed.algebra import bases
from bellcli.closed.algebra.calls import BESSEL, bessel_step, call_value
from bellcli.closed.algebra.terms import (
    Term,
    call_atom,
    name_of,
    split,
    split_for_rules,
    substituted,
)
from bellcli.closed.algebra.variables import FREQUENCY, varies
from bellcli.closed.textbook.layout import laid_out
from bellcli.closed.textbook.polynomials import size
from bellcli.constants.algebra.field import (
    ZERO,
    Scalar,
    as_integer,
    fraction,
    generator,
    parameter,
    parameters,
    product,
    rational_part,
    total,
)
from bellcli.constants.algebra.polynomials import degree, is_rational_in
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values import powers
from bellcli.functions.factorials import factorial
from bellcli.syntax.tree import Node, is_call

_LONGEST = 200  # terms; a longer result is left as it is
_HIGHER_ORDERS = 10  # of a Bessel function that are tried, past those in the result
_GAMMA_SHIFTS = (-1, 1, 2, 3)
_HIGHEST_JOINED = 4  # power of a factor inside a joined logarithm

Spelling = Callable[[Scalar, str], Iterator[Scalar]]


def in_best_spelling(value: Scalar, x: str) -> Node:
    limits.CLOSED_TERMS.check(1 if isinstance(value, fmpq) else len(value.top), "the result")
    best = laid_out(value, x)
    for spelling in _SPELLINGS:
        while not isinstance(value, fmpq) and len(value.top) <= _LONGEST:
            candidates = [(laid_out(other, x), other) for other in spelling(value, x)]
            node, other = min(candidates, key=lambda candidate: size(candidate[0]), default=(best, value))
            if size(node) >= size(best):
                break
            best, value = node, other
    return best


def _calls(value: Scalar, x: str, *names: str) -> list[Atom]:
    atoms = [] if isinstance(value, fmpq) else value.atoms()
    return [
        atom
        for atom in atoms
        if atom.kind is Kind.VALUE
        and name_of(atom) in names
        and atom.arguments
        and x in atom.expression.names
    ]


def _without_roots_below(value: Scalar, x: str) -> Iterator[Scalar]:
    terms = split(value, x)
    if any(
        not is_rational_in(base, x) and as_integer(count) for term in terms for base, count in term.powers
    ):
        yield total(term.value(x) for term in split_for_rules(total(term.value(x) for term in terms), x))


def _with_erf(value: Scalar, x: str) -> Iterator[Scalar]:
    if atoms := _calls(value, x, "erfc"):
        yield substituted(value, {atom: 1 - call_atom("erf", *atom.arguments) for atom in atoms})


def _with_hyperbolic_pairs(value: Scalar, x: str) -> Iterator[Scalar]:
    """exp(u) and exp(-u) become cosh(u) and sinh(u)."""
    terms = split(value, x)
    exponents = [term.exponent for term in terms if term.exponent]

    def spelled(term: Term) -> Scalar:
        if not term.exponent or -term.exponent not in exponents:
            return term.value(x)
        both = total(call_value(name, [term.exponent], x, opened=False) for name in ("cosh", "sinh"))
        return term._replace(exponent=ZERO).value(x) * both

    if any(-exponent in exponents for exponent in exponents):
        yield total(map(spelled, terms))


def _with_hyperbolic_quotients(value: Scalar, x: str) -> Iterator[Scalar]:
    """For a denominator 1 + exp(-2u) or 1 - exp(-2u), in the whole or in the part that does not tend to a limit."""
    terms = split(value, x)
    limit = total(
        term.rational for term in terms if not term.exponent and not term.calls and len(term.powers) == 1
    )
    for base, _ in terms[0].powers:
        binomial = bases.exponential_binomial(split(base, x), x)
        if binomial is None or binomial[0] not in (1, -1):
            continue
        u = binomial[1] * parameter(x) / 2
        cosh, sinh = ((powers.exp(u) + powers.exp(-u) * side) / 2 for side in (1, -1))
        name, quotient, below, above = (
            ("cosh", "tanh", cosh, sinh) if binomial[0] == 1 else ("sinh", "coth", sinh, cosh)
        )
        yield value * below / above * call_atom(quotient, u)
        yield value * below / call_atom(name, u)
        yield limit + (value - limit) * below / call_atom(name, u)
        yield value * below**2 / call_atom(name, u) ** 2


def _with_other_orders(value: Scalar, x: str) -> Iterator[Scalar]:
    """Bessel functions whose orders differ by whole numbers are written in two neighbours, which may leave one."""
    atoms = [atom for atom in _calls(value, x, *BESSEL) if not varies(atom.arguments[0], x)]
    if len(atoms) < 2 or len({(name_of(atom), atom.arguments[1]) for atom in atoms}) > 1:
        return
    name, (first, z) = name_of(atoms[0]), atoms[0].arguments
    gaps = [gap for atom in atoms if (gap := as_integer(atom.arguments[0] - first)) is not None]
    if len(gaps) < len(atoms):
        return
    for low in range(min(gaps) - 1, max(gaps) + _HIGHER_ORDERS):
        known = {gap: call_value(name, [first + gap, z], x, opened=False) for gap in (low, low + 1)}
        for gap in range(low + 1, max(gaps)):
            known[gap + 1] = bessel_step(name, first + gap, z, known[gap], known[gap - 1], 1)
        for gap in range(low, min(gaps), -1):
            known[gap - 1] = bessel_step(name, first + gap, z, known[gap], known[gap + 1], -1)
        other = substituted(value, {atom: known[gap] for atom, gap in zip(atoms, gaps)})
        if low <= max(gaps) or len(_calls(other, x, name)) < 2:
            yield other


def _with_fewer_psi(value: Scalar, x: str) -> Iterator[Scalar]:
    """psi_n(z + 1) = psi_n(z) + (-1)^n n!/z^(n + 1) (DLMF 5.15.5), either way."""
    for first, second in permutations(_calls(value, x, "polygamma"), 2):
        (order, z), (other, w) = first.arguments, second.arguments
        n = as_integer(order)
        if n is not None and order == other and w - z == 1:
            step = factorial(n) * (-1) ** n / z ** (n + 1)
            yield substituted(value, {second: generator(first) + step})
            yield substituted(value, {first: generator(second) - step})


def _with_plain_gamma(value: Scalar, x: str) -> Iterator[Scalar]:
    """The constants keep gamma(nu) and gamma(nu + 2) as multiples of gamma(nu + 1), and the same with psi."""
    assert not isinstance(value, fmpq)
    atoms = [
        atom
        for atom in value.atoms()
        if is_call(atom.expression, "gamma", "polygamma") and atom.kind is Kind.VALUE
        for *orders, z in [atom.arguments]
        if parameters(z) and not varies(z, x) and rational_part(z) == 1 and not any(orders)
    ]
    for shift in _GAMMA_SHIFTS if atoms else ():
        yield substituted(value, {atom: _shifted_gamma(atom, shift) for atom in atoms})


def _shifted_gamma(atom: Atom, shift: int) -> Scalar:
    """The value of gamma(z) or psi(z), in terms of that at z + shift."""
    *orders, z = atom.arguments
    other = call_atom(name_of(atom), *orders, z + shift)
    steps, side = [z + k for k in range(min(shift, 0), max(shift, 0))], (1 if shift < 0 else -1)
    return other + total(side / step for step in steps) if orders else other * product(steps) ** side


def _coefficient(value: Scalar, atom: Atom) -> Scalar | None:
    """Of an atom in which the value is linear."""
    if isinstance(value, fmpq) or atom not in value.atoms():
        return None
    place = value.ring.atoms.index(atom)
    if value.bottom.degrees()[place] > 0 or value.top.degrees()[place] > 1 or value.ring.degrees[atom] > 1:
        return None
    return fraction(value.ring, value.top.derivative(place), value.bottom)


def _with_fewer_logarithms(value: Scalar, x: str) -> Iterator[Scalar]:
    """Logarithms of positive factors join, if their coefficients are rational multiples of each other."""
    assert not isinstance(value, fmpq)
    logarithms = [atom for atom in value.atoms() if atom.kind is Kind.VALUE and name_of(atom) == "log"]
    constants = [
        atom for atom in logarithms if not varies(atom.arguments[0], x) and known_sign(atom.arguments[0]) == 1
    ]
    for atom in _calls(value, x, "log"):
        weight = _coefficient(value, atom)
        if weight is None:
            continue
        shares = {
            other: (_coefficient(value, other) or ZERO) / weight
            for other in (*_calls(value, x, "log"), *constants)
        }
        group = {other: share for other, share in shares.items() if isinstance(share, fmpq) and share}
        unit = fmpq(0)
        for share in group.values():
            unit = unit.gcd(share)
        if len(group) > 1 and all(abs(share / unit) <= _HIGHEST_JOINED for share in group.values()):
            factors = [(other.arguments[0], int((share / unit).p)) for other, share in group.items()]
            if x == FREQUENCY and not _stays_off_the_cut(factors):
                continue
            argument = product(base**count for base, count in factors)
            rest = substituted(value, dict.fromkeys(group, ZERO))
            for side in (1, -1):
                yield rest + weight * unit * side * call_atom("log", argument**side)


def _stays_off_the_cut(factors: list[tuple[Scalar, int]]) -> bool:
    """Right of its zero, a linear factor turns by less than a right angle. So two may stand on each side of the bar."""
    turns = [
        count * (degree(base, FREQUENCY) if is_rational_in(base, FREQUENCY) else 1) for base, count in factors
    ]
    return all(sum(turn * side for turn in turns if turn * side > 0) <= 2 for side in (1, -1))


_SPELLINGS: list[Spelling] = [
    _without_roots_below,
    _with_other_orders,
    _with_erf,
    _with_plain_gamma,
    _with_fewer_psi,
    _with_fewer_logarithms,
    _with_hyperbolic_quotients,
    _with_hyperbolic_pairs,
]
