import functools
import re

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import call, data, refusal, run, same, shared_rows, typeset, x

c, y, z = sympy.symbols("c y z")
EXAMPLE = "y_1^4 - 8y_1^3 + (6 + 24y)y_1^2 + 257 + 528y^2 - 256y^3 - 552y"


def residual(equation, solution):
    """F at a solution, by SymPy."""
    text = re.sub(r"y('*)", lambda match: f"D{len(match[1])}", equation)
    solution = sympy.sympify(solution)
    solution = solution.xreplace({root: root.eval_approx(60) for root in solution.atoms(sympy.CRootOf)})
    return sympy.sympify(text).subs({f"D{k}": solution.diff(x, k) for k in range(6)})


def assert_solves(equation, solution, order):
    value = residual(equation, solution)
    point = {name: sympy.Rational(3 + 2 * k, 7) for k, name in enumerate(sorted(value.free_symbols, key=str))}
    assert abs(value.subs(point).evalf(50, chop=1e-60)) < 1e-30, (equation, solution)
    constants = [name for name in sympy.sympify(solution).free_symbols if re.fullmatch(r"c\d*", name.name)]
    assert len(constants) == order


def is_shift(family, expected):
    """Whether a family is expected(x + c), up to renaming c."""
    member, shift = sympy.sympify(family).subs(c, 0), sympy.Dummy()
    top = sympy.numer(sympy.together(member.subs(x, x + shift) - expected))
    common = functools.reduce(sympy.gcd, sympy.Poly(top, x).coeffs())
    return common == 0 or common.has(shift)


def general(equation, *more):
    return data("odesolve", equation, *more)["general"]


def test_examples_of_the_paper():
    assert run("odesolve", EXAMPLE) == "(x + c)^4 + 3*(x + c)^2/2 - (x + c) + 17/16"
    result = data("odesolve", "y_1^5 - 16y^4 + y_1^3 + y^2 - y_1 y")
    assert (result["status"], result["general"], "one candidate" in result["reason"]) == ("none", [], True)
    assert "cannot have the term y" in data("odesolve", "y' = y")["reason"]


def test_steps_are_those_of_the_paper():
    working = run("odesolve", EXAMPLE, "--steps")
    assert all(
        line in working for line in ("-256*a_2 + 384 = 0", "-512*a_1 - 512 = 0", "a_0 = 17/16", "F = 0")
    )
    assert "4096*x^12/244140625" in run("odesolve", "y_1^5 - 16y^4 + y_1^3 + y^2 - y_1 y", "--steps")


def test_appendix_of_the_paper():
    for row in shared_rows("feng-gao.jsonl"):
        result = data("odesolve", row["ode"])
        assert result["status"] == ("solved" if row["solution"] else "none"), row["id"]
        assert not row["solution"] or is_shift(
            result["general"][0], sympy.sympify(row["solution"]).subs(c, 0)
        )


@pytest.mark.parametrize("kind", ["polynomial", "rational"])
def test_kamke(kind):
    for row in shared_rows("kamke.jsonl"):
        classical = row["autonomous_first_order"]
        if classical or kind == "polynomial":
            result = data("odesolve", row["ode"], *["--rational"] * (kind == "rational"))
            status = "solved" if row[f"{kind}_general_solution"] else "none"
            assert result["status"] == status, row["id"]
            for family in result["general"]:
                assert_solves(row["ode"], family, max(map(len, re.findall("'+", row["ode"]))))
            for constant in result["constant_solutions"]:
                assert_solves(row["ode"], constant, int(constant == "c"))


@pytest.mark.parametrize(
    ("equation", "families", "constants"),
    [
        ("y'^2 = 1", ["x + c", "-x + c"], []),
        ("y'^2 = 2", ["sqrt(2)*x + c", "-sqrt(2)*x + c"], []),
        ("y'^2 = 4y", ["(x + c)^2"], ["0"]),
        ("y'^4 = 32 y^2", ["sqrt(2)*(x + c)^2", "-sqrt(2)*(x + c)^2"], ["0"]),
        ("(y'^2 - 4y)^2 = 32", ["(x + c)^2 + sqrt(2)", "(x + c)^2 - sqrt(2)"], ["sqrt(2)", "-sqrt(2)"]),
        ("(y'^2 - 4y)^3 (y' - y + 1)", ["(x + c)^2"], ["0", "1"]),
        ("y'^2/y = 4", ["(x + c)^2"], []),
        ("(y' - 1)^2 (y' - 2)/(y' - 1)", ["2*x + c"], []),
        ("0.25 y'^2 = sqrt(2) y", ["sqrt(2)*(x + c)^2"], ["0"]),
        ("y'^2 - 2 sqrt(2) y' + 2", ["sqrt(2)*x + c"], []),
        ("(y' - sqrt(2))(y' - y sqrt(2))", ["sqrt(2)*x + c"], ["0"]),
        ("y'^2 + 1", ["I*x + c", "-I*x + c"], []),
        ("y' = 0", ["c"], []),
        ("y' = c", ["c*x + C"], []),
        ("y = x y' + y'^2", ["c*x + c^2"], ["0"]),
        ("xy' = 2y", ["c*x^2"], ["0"]),
        ("y'^2 = 2x^2", ["sqrt(2)*x^2/2 + c", "-sqrt(2)*x^2/2 + c"], []),
        ("y' = sqrt(3) x", ["sqrt(3)*x^2/2 + c"], []),
        ("y'' = 6x", ["x^3 + c2*x + c1"], []),
    ],
)
def test_every_family(equation, families, constants):
    result = data("odesolve", equation)
    assert (sorted(result["general"]), sorted(result["constant_solutions"])) == (
        sorted(families),
        sorted(constants),
    )


@pytest.mark.parametrize("equation", ["y'^5 - y' - 1", "y'^3 - 2", "y'^3 + a*y' + 1", "y'^6 - 128*y^3"])
def test_roots_of_higher_degree(equation):
    families = general(equation)
    assert len(set(families)) == (5 if "^5" in equation else 3)
    for family in families:
        assert_solves(equation, family, 1)


def test_what_has_no_closed_form_is_a_constraint():
    result = data("odesolve", "y'^5 + a y' + 1")
    assert (result["general"], result["constraints"]) == (["r*x + c"], ["r^5 + a*r + 1"])
    result = data("odesolve", "(y - x y')^3 + y'^4 = 1")
    assert (result["general"], result["constraints"]) == (["c*x + r"], ["r^3 + c^4 - 1"])


def test_notes():
    assert data("odesolve", "a y'^2 = (b - 1) y")["assumed_nonzero"] == ["a", "b - 1"]
    assert "the factor y' - y gives none" in call("odesolve", "(y' - y)(y' - 1)").stderr


def test_only_a_limit_leaves_these_undecided():
    assert run("odesolve", "x y y'' + y y' = x y'^2") == "none"  # c1 x^c2, with no bound on the degree
    assert run("odesolve", "x y' = 5000 y") == "undecided"


@pytest.mark.parametrize(
    ("equation", "answer"),
    [
        ("y'' + y", "none"),
        ("y' = x^25", "x^26/26 + c"),
        ("x y' = 300 y", "c*x^300"),
        ("x y' = 300 y + x^300", "none"),  # x^300 log(x)
        ("x y' = a y", "none"),
        ("y'^3 - 4x y y' + 8y^2", "c*(x - c)^2"),
        ("(sin(1)^2 + 1) x y' = (6 - 3 cos(1)^2) y", "c*x^3"),
        ("x y' = sqrt(2) y", "none"),
    ],
)
def test_the_degree_bound_decides(equation, answer):
    assert run("odesolve", equation) == answer


@pytest.mark.parametrize(
    "spelling",
    ["y''", "y_2", "y2", "y_{2}", "y″", "y′′(x)", "y''[x]", "d^2y/dx^2", r"\frac{d^2 y}{dx^2}", r"y^{\prime\prime}",
     r"\frac{\mathrm{d}^{2}y}{\mathrm{d}x^{2}}", "diff(y(x), x, 2)", "diff(y, x, x)", "Derivative(y(x), (x, 2))",
     "D[y[x], {x, 2}]", "y^{(2)}", "y(x).diff(x, 2)"],
)  # fmt: skip
def test_spellings_of_a_derivative(spelling):
    assert data("odesolve", f"{spelling} == dy/dx + 2y(x)")["equation"] == "y'' - y' - 2*y"


def test_more_spellings():
    for source in (
        r"\left(\frac{dy}{dx}\right)^2 = 4y",
        r"y^{\prime 2} = 4 y",
        "diff(y(x), x)^2 - 4y",
        "y1^2 = 4y",
    ):
        assert data("odesolve", source)["equation"] == "y'^2 - 4*y"


def polynomials(lowest, highest):
    lists = st.lists(st.integers(-9, 9), min_size=lowest + 1, max_size=highest + 1)
    return lists.filter(lambda items: items[0]).map(lambda items: sympy.Poly(items, x).as_expr())


def equation_of(solution):
    return run("odesolve", "--from-solution", str(solution))


@given(polynomials(1, 6))
def test_from_a_polynomial_and_back(p):
    equation = equation_of(p)
    assert residual(equation, p).subs(x, 11) == 0
    [family] = data("odesolve", "-", stdin=equation)["general"]
    assert is_shift(family, p)


@given(polynomials(1, 4), polynomials(2, 4))
def test_products_of_equations(p, q):
    families = general(f"({equation_of(p)})^2 ({equation_of(q)})")
    assert len(families) == 2 - is_shift(q, p)
    assert all(any(is_shift(family, expected) for family in families) for expected in (p, q))


@given(polynomials(0, 3), polynomials(1, 3))
def test_from_a_rational_function_and_back(p, q):
    assume(sympy.cancel(p / q).has(x))
    [family] = general(equation_of(p / q), "--rational")
    assert is_shift(family, p / q)


@given(polynomials(2, 3), polynomials(0, 2))
def test_conjugate_pairs(p, q):
    pair = [equation_of(p + sign * sympy.sqrt(2) * q) for sign in (1, -1)]
    families = general(f"({pair[0]})({pair[1]})")
    assert 1 <= len(families) <= 2
    assert all(any(sympy.expand(residual(equation, family)) == 0 for family in families) for equation in pair)


@given(polynomials(4, 7), st.integers(1, 9))
def test_a_perturbed_equation_has_none(p, change):
    # The term y' y^(n-2) gives dy/y' a residue at infinity, which no polynomial has.
    assert run("odesolve", f"{equation_of(p)} + {change} y' y^{sympy.degree(p) - 2}") == "none"


def test_rational_solutions():
    assert run("odesolve", "y'^2 = 4y^3") == "none"
    assert run("odesolve", "y'^2 = 4y^3", "--rational") == "1/(x + c)^2"
    assert same(sum(map(sympy.sympify, general("y'^2 = 2y^4", "--rational"))), 0)


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("y' = sin(y)", "sin(y)"),
        ("y' = sqrt(y)", "clear the root"),
        ("y^2 = x", "no derivative"),
        ("0 = 0", "0 = 0"),
        ("y' = y'", "0 = 0"),
        ("y' = (y", "never closed"),
        ("u' = v'", "one unknown"),
        ("y' = d*y/dx", "variable is x"),
    ],
)
def test_errors(equation, cause):
    assert cause in refusal("odesolve", equation)


def test_latex(tmp_path):
    large = equation_of(sum(k * x**k for k in range(9)))
    jobs = [
        [EXAMPLE, "--steps"],
        [large],
        ["y' = y"],
        ["--from-solution", "3x^9 + 7x^5 + x"],
        ["y'^2 = 4y^3", "--rational"],
    ]
    body = "\n".join(run("odesolve", *job, "-f", "latex") for job in jobs)
    typeset(
        run("odesolve", "y'", "--standalone").replace(r"\end{document}", body + "\n\\end{document}"), tmp_path
    )
