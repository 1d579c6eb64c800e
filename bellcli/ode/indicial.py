"""The degrees that a polynomial solution can have, from the indicial polynomials at infinity.

Put y = a x^n + ... into a term c x^k y^e0 y'^e1 y''^e2 ... Its total degree is d = e0 + e1 + ..., its weight is
w = k - e1 - 2 e2 - ..., and it begins with

    c n^e1 (n (n - 1))^e2 ... a^d x^(d n + w).

That holds for every n >= 0: where a derivative of y vanishes, so does this coefficient. Among the terms of
one total degree, those of the highest weight add up to I_d(n) a^d x^(d n + w_d), and I_d is their indicial
polynomial. The highest power of x must cancel. So either two total degrees share the highest d n + w_d, or
one has it alone and I_d(n) = 0. For a large n the highest total degree has it alone, and so its indicial
polynomial bounds n.

This fails only if that polynomial is zero, which cannot happen at first order or for a linear equation. Then
there may be no bound at all: every c x^n solves x y y'' - x y'^2 + y y' = 0. With parameters, the degrees are
those for their generic values.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import acb_poly, arb, ctx, fmpq, fmpq_poly

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer, parameter, parameters
from bellcli.constants.algebra.polynomials import Terms, coefficient_list, from_coefficients, horner
from bellcli.constants.algebra.univariate import trim
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.printing.text import to_string
from bellcli.errors import UndecidedError
from bellcli.ode.families import free_names

_BALL_BITS = 1024
_DEGREE = "n~"  # a name that no equation can hold


class Part(NamedTuple):
    """The terms of one total degree: their highest weight, and the coefficients of their indicial polynomial."""

    total_degree: int
    weight: int
    indicial: list[Scalar]

    def height(self, n: int) -> int:
        """The power of x with which these terms begin, at a polynomial of degree n."""
        return self.total_degree * n + self.weight


def weight(exponents: Sequence[int]) -> int:
    return exponents[0] - sum(order * power for order, power in enumerate(exponents[1:]))


def _part(terms: Terms, total_degree: int) -> Part:
    highest = max(map(weight, terms))
    items: dict[int, Scalar] = {}
    for exponents, coefficient in terms.items():
        if weight(exponents) == highest:
            product = falling = fmpq_poly([1])
            for order, power in enumerate(exponents[2:]):
                falling = falling * fmpq_poly([-order, 1])
                product = product * falling**power
            for k, item in enumerate(product.coeffs()):
                items[k] = items.get(k, ZERO) + coefficient * item
    return Part(total_degree, highest, trim([ZERO if is_zero(item) else item for item in items.values()]))


def natural_roots(items: Sequence[Scalar]) -> list[int]:
    """The roots among 0, 1, 2, ... of a polynomial whose last coefficient is not zero.

    >>> natural_roots([evaluate(parse(item)) for item in ("3 sqrt(2)", "-3 - sqrt(2)", "1")])
    [3]
    """
    rational = [item for item in items if isinstance(item, fmpq)]
    if len(rational) == len(items):
        roots = [as_integer(root) for root, _ in fmpq_poly(rational).roots()]
        return sorted(root for root in roots if root is not None and root >= 0)
    whole = polynomials.numerator(from_coefficients(items, _DEGREE))
    if isinstance(whole, fmpq):
        return []
    if whole.ring.independent:  # then the coefficient of each product of atoms must vanish by itself
        place = polynomials.position(whole.ring, _DEGREE)
        rows: dict[tuple[int, ...], list[Scalar]] = {}
        for exponents, coefficient in whole.top.terms():
            row = rows.setdefault(
                tuple(e for i, e in enumerate(exponents) if i != place), [ZERO] * len(items)
            )
            row[0 if place is None else int(exponents[place])] = coefficient
        candidates = natural_roots(trim(next(iter(rows.values()))))
    else:
        candidates = _near_roots(items)
    return [n for n in candidates if is_zero(horner(items, fmpq(n)))]


def _near_roots(items: Sequence[Scalar]) -> list[int]:
    """The natural numbers that bisection with balls cannot rule out, below Cauchy's bound on the roots."""
    with ctx.workprec(_BALL_BITS):
        balls = [enclose(item, _BALL_BITS) for item in items]
        bound = sum((abs(ball / balls[-1]) for ball in balls), arb(0)).upper()
        if not bound < 2 ** (_BALL_BITS // 2 // len(items)):
            raise UndecidedError("cannot bound the roots of the indicial polynomial")
        found, ranges = [], [(0, int(bound.ceil().unique_fmpz() or 0))]
        while ranges:
            low, high = ranges.pop()
            middle = (low + high) // 2
            if acb_poly(balls)(acb_poly([middle, 1]))(arb(0, high - middle)).contains(0):
                if low == high:
                    found.append(low)
                else:
                    ranges += [(middle + 1, high), (low, middle)]
    return found


class Degrees:
    """What the top terms of an equation allow. `terms` maps the exponents of (x, y, y', ...) to coefficients.

    Legendre's equation (1 - x^2) y'' - 2 x y' + 6 y has the indicial polynomial -(n - 2)(n + 3):

    >>> terms = {(0, 0, 0, 1): 1, (2, 0, 0, 1): -1, (1, 0, 1, 0): -2, (0, 1, 0, 0): 6}
    >>> Degrees({exponents: fmpq(c) for exponents, c in terms.items()}).possible
    [2]
    """

    def __init__(self, terms: Terms) -> None:
        groups: dict[int, Terms] = {}
        for exponents, coefficient in terms.items():
            if not is_zero(coefficient):
                groups.setdefault(sum(exponents[1:]), {})[exponents] = coefficient
        self.parts = [_part(groups[total], total) for total in sorted(groups)]
        self.top = self.parts[-1]
        self.bounded = bool(self.top.indicial)
        # Past this degree, the highest total degree leads alone.
        self.last_tie = max((max(0, self._crossing(part, self.top)) for part in self.parts[:-1]), default=-1)

    @staticmethod
    def _crossing(low: Part, high: Part) -> int:
        return (low.weight - high.weight) // (high.total_degree - low.total_degree)

    def height(self, n: int) -> int:
        return max(part.height(n) for part in self.parts)

    def leading(self, n: int) -> list[Part]:
        height = self.height(n)
        return [part for part in self.parts if part.height(n) == height]

    def allows(self, n: int) -> bool:
        """Whether the highest power of x can cancel at some a x^n + ... with a != 0."""
        return sum(not is_zero(horner(part.indicial, fmpq(n))) for part in self.leading(n)) != 1

    @cached_property
    def possible(self) -> list[int]:
        """Every degree of a solution other than 0, in order. The equation must be `bounded`."""
        return [
            n
            for n in sorted({*range(self.last_tie + 1), *natural_roots(self.top.indicial)})
            if self.allows(n)
        ]

    def nonzero(self) -> list[Scalar]:
        """What must not vanish for the other degrees to stay ruled out, beside the `special_values`."""
        found = [part for part in self._factors() if _DEGREE not in parameters(part)]
        for n in range(self.last_tie + 1):
            if not self.allows(n):
                found += [horner(part.indicial, fmpq(n)) for part in self.leading(n) if part is not self.top]
        return [value for value in found if parameters(value)]

    def _factors(self) -> list[Scalar]:
        return [part for part, _ in polynomials.factor(from_coefficients(self.top.indicial, _DEGREE))]

    def special_values(self, taken: Collection[str]) -> str | None:
        """The values of the parameters at which the indicial polynomial has a further natural root."""
        if not any(map(parameters, self.top.indicial)):
            return None
        [k] = free_names(1, taken, "kmj")
        conditions = [
            _condition(polynomials.replace(part, _DEGREE, parameter(k)), names)
            for part in self._factors()
            if _DEGREE in parameters(part) and (names := sorted(parameters(part) - {_DEGREE}))
        ]
        if not conditions:
            return None
        return f"{' or '.join(sorted(conditions, key=len))} for some {k} = 0, 1, 2, ..."

    def remark(self, taken: Collection[str], restricted: bool) -> str | None:
        """It promises no solution if they are `restricted`, by initial values or by a denominator."""
        if (where := self.special_values(taken)) is None:
            return None
        # Then L maps the k + 1 dimensions of the degrees up to k into the k dimensions of those below.
        sure = len(self.parts) == 1 and self.top.total_degree == 1 and self.top.weight <= 0
        if sure and not restricted and not self.possible:
            return f"there is a polynomial solution other than 0 where {where}"
        return f"there may be other polynomial solutions where {where}"

    def conclusion(self) -> str:
        """In plain words."""
        if not self.bounded:
            return "the highest terms cancel at every degree, so they give no bound"
        if not self.possible:
            return "the highest terms cannot cancel at any polynomial other than 0"
        *others, last = self.possible
        if len(others) > 2 and last == len(others):
            return f"the highest terms can cancel only at a polynomial of degree at most {last}"
        listed = f"{', '.join(map(str, others))} or {last}" if others else last
        return f"the highest terms can cancel only at a polynomial of degree {listed}"

    def explanation(self, taken: Collection[str]) -> str:
        """For the working."""
        [n] = free_names(1, taken, "nkm")
        indicial = to_string(from_coefficients(self.top.indicial, n))
        return (
            f"The indicial polynomial at infinity is {indicial}. "
            f"With the terms of lower degree in the unknown, it shows that {self.conclusion()}."
            if len(self.parts) > 1
            else f"The indicial polynomial at infinity is {indicial}, so {self.conclusion()}."
        )


def _condition(value: Scalar, names: list[str]) -> str:
    """value = 0, solved for a parameter if that takes no division by another."""
    for name in names:
        line = coefficient_list(value, name) if polynomials.is_rational_in(value, name) else []
        if len(line) == 2 and not parameters(line[1]):
            return f"{name} = {to_string(-line[0] / line[1])}"
    return f"{to_string(value)} = 0"
