"""The inverse of a transform at given times: by its closed form, or else as a sum over its pieces."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from flint import acb, arb, ctx

from bellcli.closed.result import ClosedForm
from bellcli.closed.transform import closed_invert
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.order import is_less
from bellcli.errors import BellError
from bellcli.functions.steps import IMPULSE
from bellcli.notes import collect_notes
from bellcli.numerics.formula import formula_value
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.inverse.asymptotics import Asymptotics
from bellcli.numerics.inverse.bromwich import Inverse
from bellcli.numerics.inverse.delays import split_delays
from bellcli.numerics.inverse.scales import LINEAR, Scale
from bellcli.numerics.measures import working_bits
from bellcli.numerics.start import limit_at_zero
from bellcli.numerics.sums import real_float
from bellcli.numerics.value import IMPULSES_LEFT_OUT, Value
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node

_EFFORT = 400  # steps towards a closed form
_MOST_CLOSED_PIECES = 12  # of more, none is worth the search
_MOST_TRIES = 3  # against cancellation between the pieces
_SPARE_DIGITS = 2
_TIME = "t"


def _closed_form(transform: Node) -> ClosedForm | None:
    with suppress(BellError), collect_notes() as notes:
        form = closed_invert(Function(transform, FREQUENCY), _TIME, _EFFORT)
        notes.clear()
        return form
    return None


class _Piece:
    """A transform without delays, and the times since its start at which its inverse is wanted."""

    def __init__(self, transform: Node, times: list[float], may_be_closed: bool) -> None:
        self.transform, self.times, self.may_be_closed = transform, times, may_be_closed

    @cached_property
    def form(self) -> ClosedForm | None:
        return _closed_form(self.transform) if self.may_be_closed else None

    @cached_property
    def inverse(self) -> Inverse:
        return Inverse(self.transform, min(self.times), max(self.times))

    def at(self, time: Scalar, digits: int) -> tuple[acb, bool]:
        """The ball, and whether it is proved."""
        value = self.form and formula_value(self.form, time, digits)
        if value and value.ball is not None:
            return value.ball, True
        return self.inverse.at(time, digits), False


class Original:
    def __init__(self, transform: Node, times: Sequence[Scalar], digits: int) -> None:
        self.transform, self.times, self.digits = transform, times, digits
        self.form = _closed_form(transform)

    @cached_property
    def pieces(self) -> list[tuple[Scalar, _Piece]]:
        found = split_delays(self.transform, max(self.times, key=real_float))
        may_be_closed = 1 < len(found) <= _MOST_CLOSED_PIECES
        return [
            (
                delay,
                _Piece(part, [real_float(t - delay) for t in self.times if is_less(delay, t)], may_be_closed),
            )
            for delay, part in found
        ]

    @cached_property
    def has_impulses(self) -> bool:
        if self.form is not None:
            return any(tree.is_call(node, IMPULSE) for node in tree.walk(self.form.expression))
        forms = [Asymptotics().best(self.starting_at(delay)) for delay in {delay for delay, _ in self.pieces}]
        return any(form.limit is not None and form.scale.direction >= 0 for form in forms)

    def starting_at(self, time: Scalar) -> Node:
        return tree.add(*[piece.transform for delay, piece in self.pieces if is_zero(time - delay)])

    def at(self, time: Scalar) -> Value:
        value = self.form and formula_value(self.form, time, self.digits)
        value = value or self.by_pieces(time)
        return value._replace(note=value.note or (IMPULSES_LEFT_OUT if self.has_impulses else None))

    def by_pieces(self, time: Scalar) -> Value:
        started = [(time - delay, piece) for delay, piece in self.pieces if is_less(delay, time)]
        wanted, digits = (self.digits + _SPARE_DIGITS) * math.log2(10), self.digits
        for _ in range(_MOST_TRIES if len(started) > 1 else 1):
            with ctx.workprec(working_bits(digits)):
                parts = [piece.at(elapsed, digits) for elapsed, piece in started]
                total = sum(
                    (ball for ball, _ in parts), _first_value(self.starting_at(time)) / (2 if time else 1)
                )
            good = max(total.rel_accuracy_bits(), 0)
            if good >= wanted or not total.is_finite():
                break
            digits += math.ceil((wanted - good) / math.log2(10)) + (_SPARE_DIGITS if good else digits)
        is_small = total.rad() < arb(10) ** -self.digits
        if started and (not total.is_finite() or (total.contains(0) and not is_small)):
            raise NoValue("two sums for the inverse do not agree")
        is_short = not total.is_exact() and total.rel_accuracy_bits() < self.digits * math.log2(10)
        remark = "more digits would take too much work" if is_short and not total.contains(0) else None
        return Value(total, remark, all(is_proved for _, is_proved in parts))


def _first_value(transform: Node) -> acb:
    """f(0+), which is the limit of s F(s) once the impulses are gone."""
    if transform == tree.ZERO:
        return acb(0)
    with suppress(NoValue):
        return limit_at_zero(Function(transform, FREQUENCY))
    form = Asymptotics().sharp(transform)
    scale = form.scale * Scale.of(LINEAR)
    if scale.direction < 0:
        return acb(0)
    if scale.is_one and form.limit is not None:
        return form.limit
    raise NoValue("the function is infinite or not defined here")
