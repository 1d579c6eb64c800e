"""The Laplace transform of a function as a series in 1/s, and the way back."""

from __future__ import annotations

from bellcli.laplace import watson
from bellcli.laplace.local import expand_function
from bellcli.laplace.result import Expansion, Part, Side
from bellcli.syntax.function import FREQUENCY, Function


def laplace(function: Function, order: int | None = None, every_kink: bool = False) -> Expansion:
    """The transform up to 1/s^(order + 1): coefficient n is the n-th derivative at 0, formula (9) of P.

    By Watson's lemma the series is asymptotic for large s, if the transform exists at all. It need not
    converge, and tan(t) has a series but no transform.

    >>> to_text(laplace(read_function("exp(J1(sin(t)))"), 2).to_tree())
    '1/s + 1/(2*s^2) + 1/(4*s^3) + O(1/s^4)'
    """
    return to_transform(expand_function(function, order, every_kink=every_kink))


def to_transform(in_time: Expansion) -> Expansion:
    return in_time._replace(
        side=Side.FREQUENCY, variable=FREQUENCY, parts=[_convert(part, 1) for part in in_time.parts]
    )


def _convert(part: Part, direction: int) -> Part:
    terms = (watson.to_frequency if direction > 0 else watson.to_time)(part.terms)
    rest = part.remainder
    if rest is not None:  # an unknown logarithm also spoils the lower ones at its power
        rest = rest._replace(power=rest.power + direction)
        terms = [term for term in terms if term.power != rest.power or term.log > rest.log]
    return Part(part.delay, terms, rest)


def invert(
    function: Function, order: int | None = None, variable: str = "t", every_kink: bool = False
) -> Expansion:
    """The series in time, up to t^order, of a transform or of the function itself.

    It is Watson's lemma read backwards, so it tells the function near 0 and after each delay, and nothing
    of a transform such as exp(-sqrt(s)), which is smaller than every power.

    >>> to_text(invert(read_function("1/sqrt(s^2 + 1)", either_side=True), 4).to_tree())
    '1 - t^2/4 + t^4/64 + O(t^5)'
    """
    expansion = expand_function(function, order, every_kink=every_kink)
    if expansion.side is Side.TIME:
        return expansion
    return expansion._replace(
        side=Side.TIME, variable=variable, parts=[_convert(part, -1) for part in expansion.parts]
    )
