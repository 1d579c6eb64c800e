"""The pair of t^(q-1) and gamma(q)/s^q, with its derivatives in q, which bring in logarithms."""

from __future__ import annotations

from math import factorial

from flint import fmpq

from bellcli import limits
from bellcli.closed.algebra.terms import Term, name_of
from bellcli.closed.algebra.variables import INDEX
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import apply
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.syntax.tree import Call, Symbol


def logarithm_weights(q: Scalar, k: int, forward: bool) -> list[Scalar]:
    """The polynomial in L that goes with the logarithm to the power k, lowest coefficient first.

    Forward, t^(q-1) log(t)^k gives s^(-q) times derivative k of gamma(q + e) exp(-e L) at e = 0, for
    L = log(s). Where gamma has a pole, that is left out, and the result is Hadamard's finite part of the
    integral. Backward, s^(-q) log(s)^k gives t^(q-1) times the same for exp(-e L)/gamma(q - e), with
    L = log(t). That holds for t > 0 whatever q is.

    >>> [to_string(weight) for weight in logarithm_weights(fmpq(0), 0, forward=True)]  # of 1/t
    ['-EulerGamma', '-1']
    """
    limits.LOGARITHMS.check(k, f"the power {k}")
    whole = as_integer(q)
    if k == 0 and (whole is None or whole > 0):
        return [apply("gamma", q) if forward else 1 / apply("gamma", q)]
    point, e = to_expression(q), Symbol(INDEX)
    function = Call("gamma", point + e) if forward else 1 / Call("gamma", point - e)
    series = expand(function, Approach(INDEX), fmpq(k)).plain()
    laurent = {as_integer(term.power): term.coefficient for term in series.terms(below=fmpq(k + 1))}
    return [laurent.get(k - j, ZERO) * fmpq((-1) ** j * factorial(k), factorial(j)) for j in range(k + 2)]


def logarithm_count(term: Term, base: Scalar) -> int | None:
    """k, if the calls of a term are just log(base)^k."""
    if not term.calls:
        return 0
    [(atom, count), *others] = term.calls
    return (
        count if not others and count > 0 and name_of(atom) == "log" and atom.arguments[0] == base else None
    )
