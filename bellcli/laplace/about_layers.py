"""The working of an expansion about a point: its layers of Bell sums, or Lagrange's for an inverse function."""

from __future__ import annotations

from flint import fmpq

from bellcli import limits
from bellcli.advice import Advice, Option
from bellcli.bell.lagrange import LagrangeRow, lagrange_rows
from bellcli.constants.algebra.field import ONE, ZERO
from bellcli.constants.decision.decide import tidy
from bellcli.errors import BellError, UndecidedError
from bellcli.functions.factorials import factorial
from bellcli.laplace.about import local_parts
from bellcli.laplace.layers import Layer, LayerExpander
from bellcli.laplace.result import Centre, Expansion, is_formal
from bellcli.series.expand import recording
from bellcli.syntax.function import Function

_WITHOUT_STEPS = Advice("leave out ", Option.STEPS)


def layers_about(expansion: Expansion) -> list[Layer]:
    """Innermost first. The derivatives are taken at the point, which must be finite."""
    function, centre = expansion.source, expansion.centre
    assert centre is not None
    if is_formal(function.expression):
        raise BellError(
            Advice(Option.STEPS, " shows nested functions, and no equation or reversion"), _WITHOUT_STEPS
        )
    if centre.at_infinity or centre.direction < 0:
        raise BellError(
            Advice(Option.STEPS, " shows derivatives at a finite point, from the right"), _WITHOUT_STEPS
        )
    tries: list[LayerExpander] = []
    layered = local_parts(function, centre, expansion.order, recording(LayerExpander, tries))
    ours, theirs = (
        {(term.power, term.log): term.coefficient for part in parts for term in part.terms}
        for parts in (layered, expansion.parts)
    )
    if any(tidy(ours.get(key, ZERO) - theirs.get(key, ZERO)) for key in ours.keys() | theirs.keys()):
        raise UndecidedError("the two methods do not visibly agree, as on a branch cut", _WITHOUT_STEPS)
    return tries[-1].layers


def lagrange_about(function: Function, centre: Centre, order: int) -> list[LagrangeRow]:
    """The derivatives of the inverse, from those of the function at the point."""
    limits.LAGRANGE_ORDER.check(order, f"order {order}")
    count = max(order, 1)
    parts = local_parts(function, centre, count)
    terms = {term.power: term.coefficient for part in parts for term in part.terms}
    is_taylor = all(
        not (part.delay or term.log) and term.power in range(count + 1)
        for part in parts
        for term in part.terms
    )
    if centre.at_infinity or centre.direction < 0 or not is_taylor or ONE not in terms:
        raise BellError(
            "Lagrange's formula needs a Taylor series at a finite point, whose first derivative is not 0",
            _WITHOUT_STEPS,
        )
    return lagrange_rows([terms.get(fmpq(n), ZERO) * factorial(n) for n in range(1, count + 1)])
