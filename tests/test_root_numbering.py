"""CRootOf(p, k) is the root that SymPy gives that number."""

import random

import pytest
import sympy
from flint import arb, ctx, fmpq
from support import data, refusal

from bellcli.constants.enclosure import numbering
from bellcli.reader.parser import parse

z = sympy.Symbol("z")


def ours(polynomial, index):
    return numbering.numbered_root(*parse(f"CRootOf({polynomial}, {index})").children)


def rational(number):
    return arb(fmpq(int(number.numerator), int(number.denominator)))


def lies_in(ball, root):
    """Whether a ball meets the interval or rectangle in which SymPy has isolated a root."""
    scale, root = root.as_coeff_Mul()
    if root == 1:
        return ball.overlaps(rational(scale))
    ball, box = ball / rational(scale), root._get_interval()
    if root.is_real:
        return ball.imag.is_zero() and ball.real.overlaps(rational(box.a).union(rational(box.b)))
    across, up = rational(box.ax).union(rational(box.bx)), rational(box.ay).union(rational(box.by))
    return ball.real.overlaps(across) and ball.imag.overlaps(up)


def assert_agrees(polynomial):
    degree = sympy.degree(polynomial, z)
    for index in range(degree):
        assert lies_in(ours(polynomial, index), sympy.CRootOf(polynomial, index)), (polynomial, index)
        assert ours(polynomial, index - degree).overlaps(ours(polynomial, index))


def random_polynomial(generator, degree):
    lower = sum(generator.randint(-4, 4) * z**power for power in range(degree))
    return generator.choice([1, 1, 1, 2, -3]) * z**degree + lower


def of_kind(kind, generator):
    def draw(low, high):
        return random_polynomial(generator, generator.randint(low, high))

    if kind == "dense":
        return draw(4, 7)
    if kind == "factors":
        return draw(1, 4) * draw(2, 3) ** generator.randint(1, 2) * draw(2, 2) / 3
    if kind == "scaled":
        return draw(4, 6).subs(z, z / generator.choice([2, 3, 6]))
    if kind == "vertical line":  # roots on the imaginary axis, or on another line of bisection
        return draw(2, 3).subs(z, (z - generator.choice([0, 0, 1, -2])) ** 2)
    inner = draw(2, 3)  # roots on a horizontal line
    return inner.subs(z, z + sympy.I) * inner.subs(z, z - sympy.I)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["dense", "factors", "scaled", "vertical line", "horizontal line"])
def test_random_polynomials(kind, seed):
    assert_agrees(sympy.expand(of_kind(kind, random.Random(seed))))


@pytest.mark.parametrize(
    "polynomial",
    [z**4 + 1, z**4 + 3 * z**2 + 1, z**5 - 32, z**5 + 64, z**3, (z**2 + 4) ** 2 * (z**2 + 1) * z, z**8 - 1],
)
def test_special_polynomials(polynomial):
    assert_agrees(sympy.expand(polynomial))


def test_the_order_is_not_that_of_the_real_parts():
    [point] = data("invert", "CRootOf(z^6+2z^5+4z^4+3z^3-1,2)", "--at", 1)["values"]
    assert abs(sympy.sympify(point["value"]) - (-0.161 - 0.705j)) < 0.001


def test_one_numbering_serves_every_precision():
    numbering._numbered.cache_clear()
    for bits in (20, 100, 2000):
        with ctx.workprec(bits):
            assert ours(z**5 - z + 1, 3).rel_accuracy_bits() >= bits - 5
    assert numbering._numbered.cache_info().misses == 1


@pytest.mark.parametrize(
    "root", ["CRootOf(z^2+1, 2)", "CRootOf(z^2+1, -3)", "CRootOf(z^2+1, 1/2)", "CRootOf(0, 0)"]
)
def test_a_root_that_does_not_exist(root):
    assert "CRootOf" in refusal("invert", root, "--at", 1)
