"""The transform as the papers find it, from Bell polynomials, held against the series."""

from __future__ import annotations

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import ZERO
from bellcli.constants.decision.decide import tidy
from bellcli.errors import UndecidedError
from bellcli.laplace.layers import Layer, LayerExpander
from bellcli.laplace.local import expand_function
from bellcli.laplace.result import Expansion
from bellcli.laplace.transform import to_transform
from bellcli.series.expand import recording
from bellcli.syntax.function import Function


def laplace_by_layers(function: Function, order: int | None = None) -> tuple[Expansion, list[Layer]]:
    """The same transform from Bell polynomials, and the layers that gave it."""
    tries: list[LayerExpander] = []
    direct = expand_function(function, order)
    kinks = not direct.hidden_delays and any(part.delay for part in direct.parts)
    layered = expand_function(function, order, recording(LayerExpander, tries), every_kink=kinks)
    # A layer on its own cannot see from which side its argument comes to a branch cut.
    ours, theirs = (
        {(p.delay, t.power, t.log): t.coefficient for p in e.parts for t in p.terms}
        for e in (layered, direct)
    )
    if any(tidy(ours.get(key, ZERO) - theirs.get(key, ZERO)) for key in ours.keys() | theirs.keys()):
        raise UndecidedError(
            "the two methods do not visibly agree, as on a branch cut",
            Advice("use ", Option.METHOD, " series"),
        )
    # The layers know the terms, but not what lies beyond them: the remainder is that of the series.
    parts = [
        part._replace(
            terms=[t._replace(coefficient=ours.get((part.delay, t.power, t.log), ZERO)) for t in part.terms]
        )
        for part in direct.parts
    ]
    layers = next(last for last in reversed(tries) if not last.approach.origin).layers
    return to_transform(direct._replace(parts=parts)), layers
