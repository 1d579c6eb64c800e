"""Repeats a job over balls until every digit of its result is known: Ziv's strategy, with exact terms to end it.

A ball that does not round is too wide, or it holds a zero or a tie. More precision mends the first, and
shows it by leaving fewer such balls. Where it leaves as many, only an exact value can help, so the exact
heads of `GuidedDomain` grow for as long as they are cheap. What is left after that is reported as open.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import arb, ctx

from bellcli import limits
from bellcli.advice import Advice, Option
from bellcli.constants.printing.significant import Decimal, bits_for, last_resort, round_ball, round_exact
from bellcli.errors import UndecidedError
from bellcli.notes import note
from bellcli.series.decimal.guided import Effort, GuidedDomain
from bellcli.series.domains.ball import Ball, to_arb
from bellcli.series.domains.domain import Domain, Element, NeedExactTerms

T = TypeVar("T")

_FIRST_REACH = Effort(rational=64, irrational=4)
_GROWTH = (4.0, 1.5)  # of each reach, from one try to the next
_LEAST_RISE = (20, 3)  # of the work on the heads that is expected from that
_MOST_WORK = Effort(rational=100_000_000, irrational=3_000_000)  # a few seconds of each
_LIFTED_WORK = 1000  # times as much without the limits
_GUARD_BITS = 64  # against the ordinary loss in a long series
_LARGEST_FACTOR = 8  # by which the precision rises at once
_BITS_TO_GIVE_UP = 1024  # no coefficient is called open at fewer, nor at under twice those of the digits
_MOST_BITS = 2**17  # past this, only the success of a rise in precision earns another


class _Heads:
    """The reach of the exact heads, which grows while the next try is forecast to be cheap."""

    def __init__(self) -> None:
        self.reach = list(_FIRST_REACH)
        self.work_before = [0, 0]

    def grow(self, last: GuidedDomain) -> bool:
        for kind, work in enumerate(last.work):
            rise = max(_LEAST_RISE[kind], work / (self.work_before[kind] or work or 1))
            budget = _MOST_WORK[kind] * (_LIFTED_WORK if limits.lifted.get() else 1)
            if last.is_cut[kind] and work * rise <= budget and self.reach[kind] < limits.WORKING_ORDER.value:
                self.reach[kind] = int(self.reach[kind] * _GROWTH[kind])
                self.work_before[kind] = work
                return True
        return False


def settle(
    compute: Callable[[Domain], T], elements: Callable[[T], Sequence[Element]], digits: int
) -> tuple[T, list[Decimal]]:
    """The result of the last try, and its elements with so many significant digits.

    >>> from bellcli.series import kernels
    >>> exp = lambda domain: domain.apply(kernels.exp, fmpq_poly([0, 1]), 101)
    >>> [str(value) for value in settle(exp, lambda series: [series[2], series[100]], 5)[1]]
    ['0.50000', '1.0715e-158']
    """
    heads, bits = _Heads(), bits_for(digits) + _GUARD_BITS
    open_before: int | None = None  # how many balls did not round before the last rise in precision
    while True:
        domain = GuidedDomain(Effort(*heads.reach))
        try:
            with ctx.workprec(bits):
                result = compute(domain)
        except NeedExactTerms:
            if heads.grow(domain):
                continue
            hint = Advice(Option.NO_LIMITS, " goes further; if they all do, write 0 in their place")
            raise UndecidedError("too many first terms cancel to tell the form of the result", hint) from None
        items = elements(result)
        rounded = {index: _round(item, digits) for index, item in enumerate(items) if isinstance(item, Ball)}
        left = [index for index, value in rounded.items() if value is None]
        if left and (open_before is None or len(left) < open_before):
            # The loss grows about as the index does, so the first failure tells how much is missing.
            bits *= min(len(items) // (left[0] + 1) + 1, _LARGEST_FACTOR)
        elif left and heads.grow(domain):
            open_before = 0
            continue
        elif left and bits < _MOST_BITS and not _is_fine_enough(items, left, bits, digits):
            bits *= 2
        else:
            break
        open_before = len(left)
    rounded.update({index: _give_up(items[index], digits) for index in left})
    found = [rounded.get(index) or round_exact(item, digits) for index, item in enumerate(items)]
    _remark(found)
    return result, found


def _round(ball: Ball, digits: int) -> Decimal | None:
    real, imaginary = round_ball(ball.value.real, digits), round_ball(ball.value.imag, digits)
    return None if real is None or imaginary is None else Decimal(real, imaginary)


def _is_fine_enough(items: Sequence[Element], left: list[int], bits: int, digits: int) -> bool:
    """Whether each ball that does not round is far narrower than the last coefficient before it that does."""
    if bits < max(_BITS_TO_GIVE_UP, 2 * bits_for(digits)):
        return False
    size, undecided = arb(1), set(left)
    for index, item in enumerate(items):
        if index in undecided:
            if not item.value.rad() < size * arb(2) ** (-2 * bits_for(digits)):
                return False
        elif item and (magnitude := abs(to_arb(item)).lower()) > 0:
            size = magnitude
    return True


def _give_up(ball: Ball, digits: int) -> Decimal:
    real, imaginary = (
        round_ball(part, digits) or last_resort(part, digits) for part in (ball.value.real, ball.value.imag)
    )
    if real is None or imaginary is None:
        raise UndecidedError(
            "the digits of a coefficient were not found at any precision tried", "ask for less"
        )
    return Decimal(real, imaginary)


def _remark(found: list[Decimal]) -> None:
    if count := sum(any(part.is_open for part in value) for value in found):
        subject = "1 coefficient" if count == 1 else f"{count} coefficients"
        note(
            f"{subject} could not be told from zero, in whole or in part; 0 +/- r stands for at most r in size"
        )
    for part in (part for value in found for part in value if part.is_near_tie):
        note(f"{part.text} could not be told from a tie in its last digit, and is rounded as one")
