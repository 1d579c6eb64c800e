"""Whether linear inequalities contradict each other, by Fourier-Motzkin elimination."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.constants.algebra.field import ONE, ZERO, Monomial, Scalar, fraction, from_monomial, parameters
from bellcli.constants.decision.decide import sign
from bellcli.named_tuple import NamedTuple

_MOST_ROWS = 2_000  # elimination can square their count at each step


class Inequality(NamedTuple):
    """The sum of coefficient * Re(monomial) is above 0 or, if not `strict`, at least 0."""

    coefficients: dict[Monomial, Scalar]
    strict: bool = True


def linear_form(value: Scalar) -> dict[Monomial, Scalar]:
    """Each product of atoms that is not a known real number counts as one unknown; () is the number 1."""
    if isinstance(value, fmpq):
        return {(): value}
    bottom = fraction(value.ring, value.bottom)
    if parameters(bottom):
        raise ValueError("the denominator must be free of parameters")
    form: dict[Monomial, Scalar] = {}
    for number, monomial in value.terms(value.top):
        unknown = tuple(
            sorted((item for item in monomial if not item[0].real), key=lambda item: item[0].name)
        )
        known = from_monomial(tuple(item for item in monomial if item[0].real))
        form[unknown] = form.get(unknown, ZERO) + known * number / bottom
    return form


def are_contradictory(inequalities: Iterable[Inequality]) -> bool:
    """True is a proof; False is one only if the unknowns are independent and the system is small.

    An unknown is eliminated by adding each row where it has a plus sign to each where it has a minus sign,
    scaled so that it drops out (Schrijver, Theory of Linear and Integer Programming, section 12.2).
    """
    rows = list(inequalities)
    while len(rows) <= _MOST_ROWS:
        for row in rows:
            if not any(row.coefficients):  # only the number 1 is left
                constant = row.coefficients.get((), ZERO)
                if sign(constant) < 0 or (row.strict and sign(constant) == 0):
                    return True
        rows = [row for row in rows if any(row.coefficients)]
        if not rows:
            return False
        occurrences = [unknown for row in rows for unknown in row.coefficients if unknown]
        rows = _eliminate(rows, min(dict.fromkeys(occurrences), key=occurrences.count))
    return False


def _eliminate(rows: list[Inequality], unknown: Monomial) -> list[Inequality]:
    lower = [row for row in rows if sign(row.coefficients.get(unknown, ZERO)) > 0]
    upper = [row for row in rows if sign(row.coefficients.get(unknown, ZERO)) < 0]
    result = [row for row in rows if unknown not in row.coefficients]
    for first in lower:
        for second in upper:
            total: dict[Monomial, Scalar] = {}
            for row, side in ((first, ONE), (second, -ONE)):
                for key, coefficient in row.coefficients.items():
                    total[key] = total.get(key, ZERO) + coefficient * side / row.coefficients[unknown]
            combined = Inequality({key: c for key, c in total.items() if c}, first.strict or second.strict)
            if combined not in result:
                result.append(combined)
    return result
