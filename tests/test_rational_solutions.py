"""`odesolve --rational` beyond the classical equations: planted families, known theory and the shared data."""

import pytest
import sympy
from flint import fmpq, fmpz_mpoly_ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import shared_rows

from bellcli.ode.equation import Equation
from bellcli.ode.rational import balances, fuchs
from bellcli.ode.rational.conics import conic_point
from bellcli.ode.solve import odesolve
from bellcli.reader.equation import read_equation
from bellcli.syntax.text import to_text

RING = fmpz_mpoly_ctx.get(("x", "y", "P1", "P2", "c", "d"), "lex")
X, Y, P1, P2, C, D = RING.gens()
x = sympy.Symbol("x")


def solve(equation):
    return odesolve(read_equation(equation), rational=True)


def families(equation):
    return [to_text(family.shown) for family in solve(equation).general]


def assert_general(equation, family):
    """By SymPy, at a point: the family solves the equation, and its constants are independent."""
    order = Equation.read(equation).order
    for k in range(order, 0, -1):
        equation = equation.replace("y" + "'" * k, f"y_{k}")
    left, _, right = equation.partition("=")
    difference = sympy.sympify(f"{left} - ({right or 0})")
    jet = [sympy.sympify(family)]
    for _ in range(order):
        jet.append(jet[-1].diff(x))
    constants = sorted(jet[0].free_symbols - difference.free_symbols - {x}, key=str)
    assert len(constants) == order
    letters = sorted(jet[0].free_symbols | difference.free_symbols | {x}, key=str)
    point = {letter: sympy.Rational(sympy.prime(k + 30), 17) for k, letter in enumerate(letters)}
    values = {sympy.Symbol(f"y_{k}" if k else "y"): item.xreplace(point) for k, item in enumerate(jet)}
    assert sympy.simplify(difference.xreplace(point | values)) == 0
    assert sympy.Matrix(jet[:-1]).jacobian(constants).xreplace(point).det() != 0


def assert_found(equation):
    found = families(equation)
    assert found
    for family in found:
        assert_general(equation, family)
    return found


def polynomials(*bounds):
    """In x, c and d, up to these degrees."""
    exponents = st.tuples(*[st.integers(0, bound) for bound in bounds])
    terms = st.dictionaries(exponents, st.sampled_from([-2, -1, 1, 2, 3]), min_size=1, max_size=3)
    return terms.map(lambda terms: sum(n * X**i * C**j * D**k for (i, j, k), n in terms.items()))


def total_derivative(value):
    return value.derivative("x") + P1 * value.derivative("y") + P2 * value.derivative("P1")


def eliminated(relation, constant, newest):
    """The relation one order higher, without the constant."""
    assume(not relation.derivative(constant).is_zero())
    resultant = relation.resultant(total_derivative(relation), constant)
    parts = [part for part, _ in resultant.factor()[1] if not part.derivative(newest).is_zero()]
    assume(len(parts) == 1)
    return parts[0]


def equation_of(top, bottom, order):
    shared = top.gcd(bottom)
    relation = eliminated(bottom / shared * Y - top / shared, "c", "P1")
    if order == 2:
        relation = eliminated(relation, "d", "P2")
    return str(relation).replace("P2", "y''").replace("P1", "y'")


@settings(max_examples=10)
@given(*[polynomials(3, 0, 0)] * 4)
def test_planted_linear(first, second, particular, bottom):
    assume(first * second.derivative("x") != second * first.derivative("x"))
    assert_found(equation_of(C * first + D * second + particular, bottom, 2))


@settings(max_examples=10)
@given(*[polynomials(3, 0, 0)] * 4)
def test_planted_riccati(p, q, r, s):
    assume(p * s != q * r)
    assert_found(equation_of(p * C + q, r * C + s, 1))


@settings(max_examples=10)
@given(polynomials(2, 2, 0), polynomials(2, 2, 0), polynomials(1, 1, 0))
def test_planted_first_order(top, bottom, factor):
    assert_found(equation_of(top + C * C, bottom + factor * C, 1))


@settings(max_examples=6)
@given(polynomials(2, 1, 0), polynomials(2, 1, 0))
def test_planted_second_order(top, bottom):
    assert_found(equation_of(top + C * X, bottom + D, 2))


@settings(max_examples=40)
@given(polynomials(3, 2, 1), polynomials(2, 1, 1), st.sampled_from([1, 2]))
def test_no_obstruction_to_a_planted_family(top, bottom, order):
    equation = Equation.read(equation_of(top + C + D * X, bottom, order))
    assert fuchs.obstruction(equation) is None
    assert balances.obstruction(equation) is None


def test_shared_data():
    for row in shared_rows("odes.jsonl"):
        if row["rational_general"] != "unknown":
            assert solve(row["ode"]).status == ("solved" if row["rational_general"] else "none"), row["id"]


@pytest.mark.parametrize(
    "equation",
    [
        "(x^2 - 2)*y' = 2*sqrt(2)*y",  # the conjugate singular points have the exponents 1 and -1
        "(x^2 - 2)*y' = sqrt(2)*(y^2 - 1)",
        "(x^2 + 1)*y' = 3*(y^2 + 1)",  # tan(3 atan(x) + c)
        "y' + y^2 = 3/(4*x^2)",  # the associated linear equation has x^(3/2) and x^(-1/2)
        "(1 - x^2)*y'' - 2*x*y' + (12 - 16/(1 - x^2))*y",  # Legendre functions with m > n
        "x^2*y'' + x*y' - y = a*x^2",
        "y'^2 = 2*x^2*y^4",
        "y*y'' = 2*y'^2 + sqrt(2)*y^3",
        "y''' + 4*y*y'' + 3*y'^2 + 6*y^2*y' + y^4",  # u'/u for a cubic u
        "x^4*y'^2 + (y + x*y')^2 = 3",  # a conic with no rational point
    ],
)
def test_known_families(equation):
    assert_found(equation)


@pytest.mark.parametrize(
    ("equation", "short"),
    [
        ("y'^2 = 4*x^2*y^3 + 2*x^3*y^2*y'", "1/(c*(x^2 + c))"),
        ("2*y'*y''' = 3*y''^2", "(c1*x + c2)/(x + c3)"),
        ("(x + 1)*y''' + 3*y''", "c1 + c2*x + c3/(x + 1)"),
        ("x*(x - 1)*y' = 9*(y^2 - y)", "x^9/(x^9 + c*(x - 1)^9)"),
    ],
)
def test_as_short_as_in_a_book(equation, short):
    assert_general(equation, short)
    [family] = assert_found(equation)
    assert len(family) <= len(short)


@settings(max_examples=3)
@given(st.integers(1, 5))
def test_no_needless_root_in_a_cubic(n):
    top, bottom = X**2 * (C**3 + n * C) + X * (2 * C**2 + 1) - C**3, X * (C**3 + 2) + C**2 + C + 3
    assert len(assert_found(equation_of(top, bottom, 1))) == 1


def test_no_needless_root_in_a_conic():
    [family] = assert_found("13*x^4*y'^2 + 17*(y + x*y')^2 = 120")
    assert "sqrt" not in family


def test_a_needed_root_stays():
    [family] = solve("x^4*y'^2 = (y + x*y')^3 + y + x*y' + 1").general  # a + b/x on an elliptic curve
    assert family.constraint is not None


@pytest.mark.parametrize(
    ("equation", "word"),
    [
        ("y'' + y", "irregular"),
        ("x*y' = n*y", "generic"),
        ("(x^2 + 1)*y' = 2*y", "not all integers"),  # exp(2 atan(x))
        ("(1 - x^2)*y'' - 2*x*y' + 6*y", "logarithm"),  # Q_2
        ("x*y' = y + x", "logarithm"),
        ("y' = y^2 + x", "Riccati"),  # Airy
        ("y' + y^2 = -1/(4*x^2)", "logarithm"),
        ("y*y' = x", "Fuchs"),
        ("y' = x*y^3", "Fuchs"),
        ("y'^2 = y + x", "Fuchs"),
        ("y'' = y'^3", "Fuchs"),
        ("(1 - x^2)*y'^2 = x^2", "algebraic"),
        ("y'' = 6*y^2 + x", "infinity"),  # Painlevé I
        ("(x^2 + 1)*y'' + y'^2 + 1", "logarithm"),
    ],
)
def test_none(equation, word):
    solution = solve(equation)
    assert solution.status == "none"
    assert word in solution.reason


@pytest.mark.parametrize(
    "equation",
    [
        "25*y*y'' = 26*y'^2",  # 1/(c1 x + c2)^25 is past the degree that is searched
        "x*y' = 100000*(y^2 - y)",  # 1/(c x^100000 + 1)
        "x*y' = -(atan(2) + atan(3))*4/pi*y",  # the exponent is -3, and does not look so
    ],
)
def test_a_family_that_is_missed_is_not_denied(equation):
    assert solve(equation).status != "none"


@given(*[st.integers(-60, 60).filter(bool)] * 3)
def test_conic_with_a_planted_point(a, u, z):
    b = z * z - a * u * u
    assume(b and not sympy.sqrt(a).is_Integer)
    u, z = conic_point(fmpq(a), fmpq(b))
    assert z * z == a * u * u + b
