"""The values of a closed form at points.

Ball arithmetic on the formula gives a proved error, and needs no series. Where that fails, as for a sum
over roots or at the 0/0 of (1 - exp(-s))/s, the numerical methods work on the function that was given.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import arb, ctx, fmpq

from bellcli.closed.result import ClosedForm
from bellcli.constants.algebra.field import IMAGINARY_UNIT, ZERO, Scalar
from bellcli.errors import BellError, LimitError
from bellcli.jobs.frequency import Renaming
from bellcli.jobs.problem import ExpansionRequest, points_on_a_segment
from bellcli.laplace.result import Side
from bellcli.notes import note, report_progress
from bellcli.numerics.formula import abscissa_ball, formula_value
from bellcli.numerics.integrand import constant
from bellcli.numerics.measures import working_bits
from bellcli.numerics.points import DEFAULT_COUNT, Point, Points, segment, true_values
from bellcli.numerics.value import Value
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol, is_call

_FIRST_S, _LAST_S, _LAST_T = fmpq(1, 2), 8, 10  # the default range, past the abscissa or the last delay


def closed_values(
    request: ExpansionRequest, form: ClosedForm, places: Sequence[Scalar], renaming: Renaming
) -> Points:
    """At these places, or on a range that suits a picture if there are none."""
    places = places or _default_places(form, points_on_a_segment(request, DEFAULT_COUNT))
    if any(is_call(node, "DiracDelta") for node in tree.walk(form.expression)):
        note("an impulse has no value, and is left out of the values")
    found: list[Value | None] = []
    for place in places:
        found.append(formula_value(form, place, request.digits))
        report_progress(len(found), len(places), "points")
    missing = [place for place, value in zip(places, found) if value is None]
    others = iter(_from_source(form, missing, request.digits) if missing else [])
    items = []
    for place, value in zip(places, found):
        value = value or next(others)
        items.append(Point(place, value.ball, renaming.remark(value.note), value.proved, {}))
    return Points(request.digits, items)


def _default_places(form: ClosedForm, count: int) -> list[Scalar]:
    if form.side is Side.FREQUENCY:
        bound = arb(0) if form.abscissa is None else abscissa_ball(form.abscissa)
        left = fmpq(math.ceil(float(bound)) if bound > 0 else 0) + IMAGINARY_UNIT
        return segment(left + _FIRST_S, left + _LAST_S, count)
    delays = [
        -float(constant(tree.substitute(node.children[0], {form.variable: tree.ZERO})).real)
        for node in tree.walk(form.expression)
        if is_call(node, "Heaviside") and not _has_bound_variable(node)
    ]
    return segment(ZERO, fmpq(math.ceil(max([0, *delays])) + _LAST_T), count)


def _has_bound_variable(node: Node) -> bool:
    return any(isinstance(part, Symbol) and part.name.startswith(tree.BOUND) for part in tree.walk(node))


def _from_source(form: ClosedForm, places: list[Scalar], digits: int) -> list[Value]:
    """By quadrature, or by numerical inversion. Their errors may be estimates."""
    try:
        with ctx.workprec(working_bits(digits)):
            return true_values(form.source, form.side is Side.FREQUENCY, places, digits)
    except LimitError:
        raise
    except BellError as error:
        return [Value(None, f"the closed form has no value here, and {error.message}")] * len(places)
