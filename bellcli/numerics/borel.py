"""The Borel-Padé sum of a series in 1/s.

The series sum c_k/s^(p + kh) is the transform of t^(p - 1) sum c_k t^(kh)/Gamma(p + kh), which often converges
where the first does not. A Padé approximant R continues that sum past its radius, and the Borel-Padé sum is

    the integral of exp(-st) t^(p - 1) R(t^h) over t from 0 to infinity.

See Bender and Orszag, Advanced Mathematical Methods for Scientists and Engineers, chapter 8. No quadrature is
needed: R splits into partial fractions, and the transform of each is an exponential integral.

R may have a pole on the positive axis where the function has none. The ray is then tilted round it, to the
side on which exp(-st) falls faster. For a real s neither side is better, and the mean of both keeps a real sum real.

The sum is poor where R is: for a function that grows or oscillates far out, at a small Re(s). It knows nothing
of what the series does not show, such as a late bump. The balls cover rounding, and not the distance to the
transform.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq

from bellcli.numerics.pade import approximant

_TILT = 1e-3  # radians between the positive axis and a tilted ray
_MOST_FRACTIONS = 200  # each costs an exponential integral at every point
_SPLIT_PRECISION_FACTOR = 4
_LOST_BITS = 3  # for each unit of |z|, by cancellation in the series of E_p(z)
_MOST_LOST_FACTOR = 4  # beyond so many times the precision, its asymptotic series takes over


def _scaled_expint(p: fmpq | acb, z: acb) -> acb:
    """g = exp(z) E_p(z). The series of E_p would magnify the radius of z, so g is taken at the midpoint.

    The radius comes back through g' = g + ((p - 1) g - 1)/z, doubled for the change of g' across the ball.
    """
    lost = min(_LOST_BITS * float(abs(z)), _MOST_LOST_FACTOR * ctx.prec)
    with ctx.workprec(ctx.prec + int(lost)):
        g = z.mid().exp() * z.mid().expint(acb(p))
    error = arb(0, 2 * z.rad() * abs(g + ((p - 1) * g - 1) / z))
    return g + acb(error, error)


class _Fraction(NamedTuple):
    """weight * t^(power - 1)/(t - pole)."""

    weight: acb
    power: fmpq | acb
    pole: acb

    def transform(self, s: acb) -> acb:
        """Along the ray on which st is positive, the integral is Gamma(p) s^(1 - p) exp(z) E_p(z), at z = -pole*s.

        Turning that ray to the positive axis adds the residue of each pole that it passes. It stops short of a
        pole on the axis; at a real s, the mean of both sides has half of that residue.
        """
        weight, power, pole = self.weight, acb(self.power), self.pole
        z = -pole * s
        if z.real < 0 and z.imag.contains(0):
            z = acb(z.real)  # on its cut, E_p has the value from above
        total = power.gamma() * s ** (1 - power) * _scaled_expint(self.power, z)
        angle, ray = float(pole.mid().arg()), -float(s.mid().arg())
        below_ray = z.imag.mid() >= 0 if abs(angle - ray) < _TILT else angle < ray
        below_axis: float = angle < 0
        if abs(angle) < _TILT:
            below_axis = 0.5 if s.imag.contains(0) else below_ray
        if turns := below_ray - below_axis:
            total += acb(0, 2 * turns) * arb.pi() * z.exp() * pole ** (power - 1)
        return weight * total


class BorelPade(NamedTuple):
    """The approximant in time. Each of its `powers` is held as its transform, a coefficient over a power of s."""

    powers: list[tuple[acb, acb]]
    fractions: list[_Fraction]

    def at(self, s: acb) -> acb:
        plain = sum((coefficient * s**-power for coefficient, power in self.powers), acb(0))
        return sum((fraction.transform(s) for fraction in self.fractions), plain)


def borel_pade(coefficients: list[acb], first: fmpq | acb, step: fmpq) -> BorelPade | None:
    """For the sum of coefficients[k]/s^(first + k*step), or None if it has too many fractions.

    A rational `first` must be exact, since E_p has no good ball where p is only nearly whole.

    Euler's series 1/s - 1/s^2 + 2/s^3 - ... gives R = 1/(1 + t), and at s = 1 Gompertz's constant:

    >>> total = borel_pade([acb(1), acb(-1), acb(2)], fmpq(1), fmpq(1)).at(acb(1))
    >>> round(float(total.real), 10)
    0.5963473623
    """
    top, bottom = approximant([c * acb(first + k * step).rgamma() for k, c in enumerate(coefficients)])
    below = bottom.coeffs()
    while below[-1].contains(0):
        below.pop()
    if (len(below) - 1) * step.p * step.q > _MOST_FRACTIONS:
        return None
    bits = ctx.prec
    try:
        return _split(top, acb_poly(below), first, step, bits // 2)
    except ValueError:
        pass
    # A multiple pole cannot be isolated. A change in the last bits of Q(0) parts it into simple ones.
    with ctx.workprec(_SPLIT_PRECISION_FACTOR * bits):
        parted = acb_poly([c.mid() for c in below]) + arb(2) ** (-bits // 2)
        try:
            return _split(acb_poly([c.mid() for c in top.coeffs()]), parted, first, step, 2 * bits)
        except ValueError:
            return None


def _split(top: acb_poly, bottom: acb_poly, first: fmpq | acb, step: fmpq, bits: int) -> BorelPade:
    """Partial fractions in u = t^(m/q), and then in t, with poles that are known to so many bits.

    1/(u - a) is the sum of u^j a^(q - 1 - j)/(t^m - a^q) over j < q, and 1/(t^m - b) is the sum of
    r/(m b (t - r)) over the m roots r of b.
    """
    m, q = int(step.p), int(step.q)
    quotient = divmod(top, bottom)[0].coeffs()
    powers = [(c * acb(first + k * step).gamma(), acb(first + k * step)) for k, c in enumerate(quotient)]
    roots = bottom.roots(tol=arb(2) ** -bits, maxprec=2 * ctx.prec) if bottom.degree() else []
    slope, fractions = bottom.derivative(), []
    for a in roots:
        residue, b = top(a) / slope(a), a**q
        root = b.root(m) if b.real.mid() > 0 else (-b).root(m) * acb(fmpq(1, m)).exp_pi_i()  # off the cut
        for turn in range(m):
            pole = root * acb(fmpq(2 * turn, m)).exp_pi_i()
            fractions += [
                _Fraction(residue * pole / (m * a ** (j + 1)), first + j * step, pole) for j in range(q)
            ]
    return BorelPade(powers, fractions)
