"""The working of an expansion about a point: its layers of Bell sums, held against the series."""

from __future__ import annotations

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import ZERO
from bellcli.constants.decision.decide import tidy
from bellcli.errors import BellError, UndecidedError
from bellcli.laplace.about import local_parts
from bellcli.laplace.layers import Layer, LayerExpander
from bellcli.laplace.result import Expansion, is_formal
from bellcli.series.expand import recording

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
