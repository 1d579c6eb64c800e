"""The first terms of a function's series in 1/s, and an estimate of where they stand for it."""

from __future__ import annotations

import math

from flint import fmpq

from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.errors import BellError, LimitError
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.inverse.scales import Monomial
from bellcli.numerics.sums import logarithmic_sizes, real_float
from bellcli.series.blocks import Term
from bellcli.series.expand import expand, largest_exponent
from bellcli.series.expander import Approach
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node

_ORDER = 8
_MOST_EXTRA_ORDER = 200  # for a large exponent: 1/(s^50 + 1) shows its radius only 50 powers on
_LAST_POWERS = 2  # the terms within so many powers of the end stand for what is left out
_RADIUS_MARGIN = 4  # twice that of Fujiwara's bound on the roots of a polynomial


class SeriesAtInfinity:
    """exp(-delay*s) times the sum of the `terms`, where log|s| is at least `least_logarithm`."""

    def __init__(self, node: Node) -> None:
        order = _ORDER + min(largest_exponent(node), _MOST_EXTRA_ORDER)
        try:
            parts = expand(node, Approach(FREQUENCY, at_infinity=True), fmpq(order)).parts
        except LimitError:
            raise
        except BellError:
            parts = None
        if parts is None or len(parts) > 1:
            raise NoValue(f"the size of {quote(node)} for large s could not be found")
        terms = parts[0][1].terms() if parts else []
        is_exact = not parts or parts[0][1].precision is None
        self.delay: Scalar = parts[0][0].delay if parts else ZERO
        self.terms = [
            (Monomial(-power, logs), c * (-1) ** logs) for power, logs, c in terms
        ]  # log(1/s) = -log(s)
        end = real_float(terms[-1].power) - _LAST_POWERS if terms and not is_exact else math.inf
        self.last = [item for item, term in zip(self.terms[1:], terms[1:]) if real_float(term.power) > end]
        self.least_logarithm = -math.inf if is_exact else _root_test(terms) + math.log(_RADIUS_MARGIN)


def _root_test(terms: list[Term]) -> float:
    """The logarithm of the largest |c_p/c_q|^(1/(p - q)), in a sum of c_p/s^p that begins with the power q."""
    sizes = logarithmic_sizes(terms)
    slopes = [(size - sizes[0][1]) / (power - sizes[0][0]) for power, size in sizes if power > sizes[0][0]]
    return max(slopes, default=0.0)
