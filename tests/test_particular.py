"""All polynomial solutions. SymPy substitutes each family, and finds each expected solution in one of them."""

import re

import pytest
import sympy
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st
from support import shared_rows, x

from bellcli import limits
from bellcli.ode.particular import polynomial_solutions
from bellcli.ode.solve import odesolve
from bellcli.reader.equation import read_equation
from bellcli.syntax.text import to_text

D = sympy.symbols("D0:7")  # y, y', ...


def solve(equation, *values):
    return polynomial_solutions(read_equation(equation), 6, [(k, fmpq(a), fmpq(b)) for k, a, b in values])


def shown(found):
    return [to_text(family.shown) for family in found.families]


def text_of(expression):
    return re.sub(r"D(\d)", lambda match: "y" + "'" * int(match[1]), str(expression))


def at(expression, solution):
    return expression.subs(
        {name: sympy.diff(solution, x, k) for k, name in enumerate(D) if expression.has(name)}
    )


def constants(family):
    return sorted((name for name in family.free_symbols if re.fullmatch(r"c\d*|r", name.name)), key=str)


def holds(family, member, constraint=0):
    """Whether some values of the family's constants give the member, for generic values of its own."""
    names = sorted(family.free_symbols - {x, *constants(family)}, key=str)
    point = {name: sympy.Rational(2 + k, 7) for k, name in enumerate(names)}  # where equal roots look equal
    family, member = family.subs(point), member.subs(point)
    member = member.subs({name: sympy.Symbol(f"own_{name}") for name in constants(member)})
    top, bottom = sympy.fraction(sympy.together(family))
    equations = sympy.Poly(sympy.expand(top - member * bottom), x).coeffs()
    if not constants(family):
        return all(sympy.simplify(item) == 0 for item in equations)
    inverse = sympy.Dummy()
    system = [*equations, constraint, inverse * bottom - 1]
    return sympy.groebner(system, *constants(family), inverse, field=True, extension=True).exprs != [1]


def assert_listed(found, member):
    families = [
        (
            sympy.sympify(to_text(family.shown)),
            sympy.sympify(to_text(family.constraint)) if family.constraint else 0,
        )
        for family in found.families
    ]
    assert any(holds(family, sympy.sympify(member), constraint) for family, constraint in families), member


def test_the_shared_lists():
    for row in shared_rows("odes.jsonl"):
        if isinstance(expected := row.get("polynomial_particular"), list):
            found = solve(row["ode"])
            assert found.complete and len(found.families) == len(expected), row["id"]
            for member in expected:
                assert_listed(found, member)


def test_the_shared_general_solutions():
    for row in shared_rows("odes.jsonl"):
        if row["polynomial_general"] != "unknown":
            expected = "solved" if row["polynomial_general"] else "none"
            assert odesolve(read_equation(row["ode"])).status == expected, row["id"]


@pytest.mark.parametrize(
    ("equation", "families"),
    [
        ("(1-x^2)y'' - 2xy' + 6y = 0", ["c*(3*x^2 - 1)"]),
        ("y'^3 - 4xyy' + 8y^2", ["c*(x - c)^2", "4*x^3/27"]),
        ("y = x y' + y'^2", ["c*x + c^2", "-x^2/4"]),
        ("y'^2 = 4y", ["(x + c)^2", "0"]),
        ("y'^2/y = 4", ["(x + c)^2"]),
        ("y''' = 0", ["c3*x^2 + c2*x + c1"]),
        ("x y' = 2y + x^2", []),  # x^2 log(x)
        ("x y' = log(4)/log(2) y", ["c*x^2"]),
        ("x y' = (sqrt(3 + 2 sqrt(2)) - sqrt(2)) y", ["c*x"]),
        ("x^2 y'' - (2 + pi) x y' + 3 pi y", ["c*x^3"]),
        ("y' = y^2 - 2x^2 + sqrt(2)", ["sqrt(2)*x"]),
        ("(y'^2 - 2)/(y' - sqrt(2))", ["-sqrt(2)*x + c"]),
        ("(y - x^2) (y' - y)", ["x^2", "0"]),
    ],
)
def test_complete_lists(equation, families):
    found = solve(equation)
    assert (sorted(shown(found)), found.complete) == (sorted(families), True)


@pytest.mark.parametrize(
    ("equation", "member"),
    [
        ("x y'' + (1 - x) y' + 60 y", sympy.laguerre_poly(60, x)),
        ("(1 - x^2) y'^2 = 900 (1 - y^2)", -sympy.chebyshevt_poly(30, x)),
        ("y^2 - 2x y y' + (x^2 + 1) y'^2 = 1", x),  # the points that a parametrization of the circle may miss
        ("y^2 - 2x y y' + (x^2 + 1) y'^2 = 1", -x),
        (
            "y = x y' + 1/(y' - sqrt(2))",
            -sympy.sqrt(2) * x - sympy.sqrt(2) / 4,
        ),  # at the conjugate of the pole
        ("(y - x y')^3 + y'^4 = 1", x),
    ],
    ids=range(6),
)
def test_members(equation, member):
    found = solve(equation)
    assert found.complete
    assert_listed(found, member)


def test_a_root_in_a_denominator_brings_no_false_family():
    equation = "y = x y' + 1/(y' - sqrt(2))"
    for families in (solve(equation).families, odesolve(read_equation(equation)).general):
        [family] = families
        assert (
            sympy.simplify(
                at(D[0] - x * D[1] - 1 / (D[1] - sympy.sqrt(2)), sympy.sympify(to_text(family.shown)))
            )
            == 0
        )


def test_special_values_of_a_parameter():
    found = solve("(1 - x^2) y'' - 2x y' + n (n + 1) y")
    assert (shown(found), found.complete) == (["0"], True)
    assert "n = k or n = -k - 1" in found.remarks[0]
    assert "a - 2" in map(to_text, solve("y' + y^2 = x^2 + a - 1").nonzero)  # y = x solves it there


def test_values_restrict_the_list():
    assert shown(solve("(1 - x^2) y'' - 2x y' + 6y", (0, 1, 1))) == ["3*x^2/2 - 1/2"]
    assert sorted(shown(solve("y'^2 = 4y", (0, 0, 0)))) == ["0", "x^2"]
    assert shown(solve("y'' = 2", (1, 0, 3))) == ["x^2 + 3*x + c"]
    assert shown(solve("y'/y = 1/x", (0, 1, 0))) == []
    assert "divides" in solve("y'/y = 1/x").remarks[0]


def test_no_bound_is_not_complete():
    found = solve("x y y'' + y y' = x y'^2")
    assert not found.complete
    assert_listed(found, x**6)


def test_a_spent_budget_is_not_complete(monkeypatch):
    monkeypatch.setattr(limits, "ELIMINATION", limits.ELIMINATION._replace(bound=2000))
    found = solve("(1 - x^2) y'^2 = 900 (1 - y^2)")
    assert not found.complete and "at degree 30" in found.reason


def polynomials(highest):
    lists = st.lists(st.integers(-4, 4), min_size=1, max_size=highest + 1)
    return lists.map(lambda items: sympy.Poly(items, x).as_expr())


def assert_planted(left, p):
    equation = sympy.expand(left - at(left, p))
    assume(equation.has(*D[1:]))
    found = solve(text_of(equation))
    if found.complete:
        assert_listed(found, p)
    for family in found.families:
        value = sympy.sympify(to_text(family.shown))
        if family.constraint is None and not value.has(sympy.CRootOf):
            point = {name: sympy.Rational(3 + 2 * k, 7) for k, name in enumerate([x, *constants(value)])}
            assert abs(at(equation, value).subs(point).evalf(50, chop=1e-60)) < 1e-30
    return found


@given(st.lists(polynomials(3), min_size=2, max_size=4), polynomials(7))
def test_planted_in_a_linear_equation(operator, p):
    assert assert_planted(sum(a * y for a, y in zip(operator, D)), p).complete


@given(polynomials(2), polynomials(2), polynomials(2), polynomials(5))
def test_planted_in_a_riccati_equation(a, b, c, p):
    assert assert_planted(a * D[1] + b * D[0] + c * D[0] ** 2, p).complete


@given(st.lists(st.tuples(polynomials(1), *[st.integers(0, 2)] * 3), min_size=2, max_size=3), polynomials(3))
def test_planted_in_a_nonlinear_equation(terms, p):
    assert_planted(sum(a * D[0] ** i * D[1] ** j * D[2] ** k for a, i, j, k in terms), p)
