"""The value of a function of time, or of the inverse of a transform, just after t = 0."""

from __future__ import annotations

from flint import acb

from bellcli.constants.algebra.field import ZERO
from bellcli.errors import BellError, LimitError
from bellcli.laplace.transform import invert
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.sums import Sums
from bellcli.syntax.function import Function


def limit_at_zero(function: Function) -> acb:
    """From the first term of its series. The ball is not finite if the function is not."""
    try:
        return Sums(invert(function, 0)).value_at(ZERO)
    except LimitError:
        raise
    except BellError:
        raise NoValue("the limit where the function begins could not be found") from None
