"""Whether a constant is zero, positive or real. An answer is proved; otherwise there is an error."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants import ring as rings
from bellcli.constants.display import describe
from bellcli.constants.enclosure import SAMPLES, enclose
from bellcli.constants.field import ZERO, Constant, Scalar, fraction, generator, parameters
from bellcli.constants.ring import Atom, Kind
from bellcli.errors import BellError, UndecidedError
from bellcli.syntax.tree import Call

_PRECISIONS = (64, 512, 4096)
_LAST_RESORT = 65536

# first^2 = constant + factor * second^2
_PYTHAGOREAN = [("sin", "cos", 1, -1), ("cos", "sin", 1, -1), ("sinh", "cosh", -1, 1), ("cosh", "sinh", 1, 1)]


def _excludes_zero(value: Constant, sample: int, precisions: tuple[int, ...]) -> bool:
    balls = (enclose(value, bits, sample) for bits in precisions)
    return any(ball.is_finite() and not ball.contains(0) for ball in balls)


def is_evidently_nonzero(value: Scalar, precisions: tuple[int, ...] = _PRECISIONS) -> bool:
    if isinstance(value, fmpq):
        return value != 0
    if value.ring.independent:
        return True
    numerator = Constant(value.ring, value.top, value.ring.one)
    if len(value.top) == 1 and all(atom.kind is not Kind.VALUE for atom in numerator.atoms()):
        return True
    return all(
        _excludes_zero(numerator, sample, precisions) for sample in (SAMPLES if parameters(value) else [0])
    )


def _looks_like_zero(value: Constant) -> bool:
    """At every sample, so that an identity that holds on one branch only is never used."""
    if not enclose(Constant(value.ring, value.top, value.ring.one), 512).is_finite():
        return False  # too large for Arb, and SymPy would never finish with it
    return not parameters(value) or not any(_excludes_zero(value, sample, (512,)) for sample in SAMPLES)


def _square_variants(value: Constant) -> list[Scalar]:
    """The value with sin^2 replaced by 1 - cos^2, and so on."""
    ring, variants = value.ring, []
    calls: dict[object, Atom] = {atom.expression: atom for atom in value.atoms() if atom.kind is Kind.VALUE}
    for first, second, constant, factor in _PYTHAGOREAN:
        top, bottom = value.top, value.bottom
        for call, atom in calls.items():
            partner = (
                isinstance(call, Call) and call.name == first and calls.get(Call(second, *call.children))
            )
            if partner:
                a, b = (
                    ring.context.gen(ring.atoms.index(g)) ** (2 * ring.degrees[g]) for g in (atom, partner)
                )
                top, bottom = top % (a - constant - factor * b), bottom % (a - constant - factor * b)
        if top != value.top or bottom != value.bottom:
            variants.append(fraction(ring, top, bottom))
    return variants


def _size(value: Scalar) -> int:
    return 0 if isinstance(value, fmpq) else len(value.top) + len(value.bottom)


def tidy(value: Scalar) -> Scalar:
    """The same number, shorter if sin^2 + cos^2 = 1 makes it so, and 0 if it is provably zero."""
    if isinstance(value, fmpq) or value.ring.independent:
        return value
    while isinstance(value, Constant):
        shortest = min(_square_variants(value), key=_size, default=value)
        if _size(shortest) >= _size(value):
            break
        value = shortest
    if isinstance(value, Constant) and not is_evidently_nonzero(value) and _looks_like_zero(value):
        from bellcli.constants.algebraic import proves_algebraic_zero

        if proves_algebraic_zero(value):
            return ZERO
        from bellcli.constants.symbolic import proves_zero

        if proves_zero(value):
            return ZERO
    return value


def is_zero(value: Scalar) -> bool:
    """Whether a constant vanishes, for generic values of its parameters."""
    if isinstance(value, fmpq) or is_evidently_nonzero(value):
        return not value
    if not tidy(value):
        return True
    if is_evidently_nonzero(value, (_LAST_RESORT if len(value.top) < 20 else 2 * _PRECISIONS[-1],)):
        return False
    hint = (
        "give the parameters values with --set"
        if parameters(value)
        else "if it is zero, write 0 in its place"
    )
    raise UndecidedError(f"cannot decide whether {describe(value)} is zero", hint)


def is_evidently_real(value: Scalar) -> bool:
    """True only if it is real for real parameters."""
    if isinstance(value, fmpq):
        return True
    return all(atom.real for atom in value.ring.atoms) or all(atom.real for atom in value.atoms())


def part_sign(value: Scalar, imaginary: bool) -> int:
    """The sign of the real or the imaginary part of a number."""
    if isinstance(value, fmpq):
        return 0 if imaginary else (value > 0) - (value < 0)
    if imaginary and is_evidently_real(value):
        return 0
    if parameters(value):
        raise UndecidedError(
            f"the sign of {describe(value)} depends on its parameters", "give values with --set"
        )
    for bits in (*_PRECISIONS, _LAST_RESORT):
        ball = enclose(value, bits)
        part = ball.imag if imaginary else ball.real
        if part > 0 or part < 0 or part.is_zero():
            return (part > 0) - (part < 0)
        mirror = conjugate(value) if bits == _PRECISIONS[-1] else None
        if mirror is not None and not tidy(value - mirror if imaginary else value + mirror):
            return 0
    raise UndecidedError(f"cannot decide the sign of {describe(value)}")


def sign(value: Scalar) -> int:
    if isinstance(value, Constant) and part_sign(value, imaginary=True):
        raise BellError(f"{describe(value)} is not real")
    return part_sign(value, imaginary=False)


def is_negative_real(value: Scalar) -> bool:
    """Whether a number lies on the cut of the logarithm. A generic parameter does not."""
    if isinstance(value, fmpq):
        return value < 0
    if parameters(value) or enclose(value, 64).real > 0:
        return False
    return part_sign(value, imaginary=True) == 0 and part_sign(value, imaginary=False) < 0


def conjugate(value: Scalar) -> Scalar | None:
    """The complex conjugate for real parameters, if I is the only atom that is not real."""
    if isinstance(value, fmpq) or is_evidently_real(value):
        return value
    if not all(atom.real or atom is rings.IMAGINARY for atom in value.atoms()):
        return None
    index = value.ring.atoms.index(rings.IMAGINARY)
    return fraction(value.ring, *(2 * part.subs({index: 0}) - part for part in (value.top, value.bottom)))


def is_positive_atom(atom: Atom) -> bool:
    if atom.kind in (Kind.EXPONENTIAL, Kind.PI, Kind.INTEGER):
        return atom.real and not atom.expression.names
    value = generator(atom)
    return atom.real and not parameters(value) and enclose(value, 128).real > 0


def floor(value: Scalar) -> int:
    """The floor of a real number."""
    if isinstance(value, fmpq):
        return int(value.floor())
    ball = enclose(value, 256).real
    nearest = (ball.mid() + 0.5).floor().unique_fmpz()
    if nearest is None or not ball.rad() < 0.25:
        raise UndecidedError(f"cannot find the whole part of {describe(value)}")
    return int(nearest) - (sign(value - nearest) < 0)


def ceiling(value: Scalar) -> int:
    return -floor(-value)
