"""The circular functions at multiples of pi/4 and pi/6, and their inverses, which are too common to wait for SymPy."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra.field import ONE, PI, Constant, Scalar
from bellcli.constants.values import powers

_CIRCULAR = ("sin", "cos", "tan", "cot")
_TWELFTHS = 12  # angles are counted in steps of pi/12
_TWICE_SINE_SQUARED = {0: 0, 2: 1, 3: 2, 4: 3, 6: 4}  # (2 sin)^2 at so many steps
_PRINCIPAL_STEPS = {"asin": range(-6, 7), "acos": range(13), "atan": range(-5, 6)}


def _sine(steps: int) -> Scalar:
    turns, rest = divmod(steps, _TWELFTHS)
    square = _TWICE_SINE_SQUARED[min(rest, _TWELFTHS - rest)]
    return powers.power(fmpq(square), fmpq(1, 2)) * fmpq((-1) ** (turns % 2), 2) if square else fmpq(0)


def at_school_angle(name: str, angle: Scalar) -> Scalar | None:
    """None for any other function or angle, and at a pole.

    >>> to_string(at_school_angle("tan", PI * 5 / 6))
    '-sqrt(3)/3'
    """
    if name not in _CIRCULAR or not isinstance(turn := angle / PI, fmpq) or turn.q not in (1, 2, 3, 4, 6):
        return None
    steps = int((turn * _TWELFTHS).p)
    sine, cosine = _sine(steps), _sine(steps + _TWELFTHS // 2)
    top, bottom = {"sin": (sine, ONE), "cos": (cosine, ONE), "tan": (sine, cosine), "cot": (cosine, sine)}[
        name
    ]
    return top / bottom if bottom else None


def school_angle(name: str, value: Scalar) -> Scalar | None:
    """The principal value of an inverse circular function, if it is such an angle.

    >>> to_string(school_angle("acos", fmpq(-1, 2)))
    '2*pi/3'
    """
    is_sum = isinstance(value, Constant) and (len(value.top) > 1 or len(value.bottom) > 1)
    if name not in _PRINCIPAL_STEPS or is_sum or not isinstance(value * value, fmpq):
        return None
    angles = (PI * fmpq(steps, _TWELFTHS) for steps in _PRINCIPAL_STEPS[name])
    return next((angle for angle in angles if at_school_angle(name.removeprefix("a"), angle) == value), None)
