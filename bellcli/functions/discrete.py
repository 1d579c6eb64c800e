"""What the functions of whole numbers share: the check of their arguments, and the making of their records."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import acb, arb, fmpq, fmpz

from bellcli.advice import GIVE_VALUES
from bellcli.errors import BellError, OutsideClass
from bellcli.functions.calculus import Scalar, Values
from bellcli.functions.record import SpecialFunction, operator_name

Whole = int | fmpz


class OutsideDomain(BellError):
    """A sequence has no term there."""


def require_from(least: int, n: Whole, name: str) -> None:
    if n < least:
        raise OutsideDomain(f"{name} needs a whole number from {least} up, not {fmpz(n).str(condense=10)}")


def whole_argument(on: Values, value: Scalar, name: str) -> int:
    whole = on.whole(value)
    if whole is None:
        hint = GIVE_VALUES if on.rational(value) is None else None
        raise OutsideDomain(f"{name} needs a whole number, not {on.describe(value)}", hint)
    return whole


def whole_ball(ball: acb) -> int | None:
    """The whole number that a ball is, exactly."""
    whole = ball.unique_fmpz() if ball.is_exact() else None
    return None if whole is None else int(whole)


def no_value() -> acb:
    return acb(arb.nan(), arb.nan())


def only_at_whole_numbers(*_: object) -> Any:
    raise OutsideClass("is not expanded: this sequence is known at whole numbers only")


def latex_name(name: str) -> str:
    return operator_name(name.replace("_", r"\_"))


def sequence(name: str, term: Callable[..., Whole | fmpq], aliases: str = "", **more: Any) -> SpecialFunction:
    """The record of a function with a rational value at whole numbers, and no value between them."""

    def value(on: Values, *arguments: Scalar) -> fmpq:
        return fmpq(term(*[whole_argument(on, argument, name) for argument in arguments]))

    def enclosure(*balls: acb) -> acb:
        wholes = [whole_ball(ball) for ball in balls]
        try:
            return no_value() if None in wholes else acb(term(*wholes))
        except OutsideDomain:
            return no_value()

    return SpecialFunction(
        name,
        latex_name(name),
        enclosure,
        only_at_whole_numbers,
        aliases=tuple(aliases.split()),
        order_as_subscript=False,
        value=value,
        **more,
    )
