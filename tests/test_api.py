import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from support import ROOT, data, run, s, same, t, x

from bellcli import api
from bellcli.laplace import transform
from bellcli.syntax.function import read_function
from bellcli.syntax.text import to_text


def test_laplace_takes_and_gives_sympy():
    a = sympy.Symbol("a")
    result = api.laplace(sympy.sin(a * t), 5)
    closed = sympy.laplace_transform(sympy.sin(a * t), t, s, noconds=True)
    assert same(result.to_sympy(), sympy.series(closed, s, sympy.oo, 7).removeO())
    assert (str(result), result.to_dict()) == (
        run("laplace", "sin(a*t)", "-n", 5),
        data("laplace", "sin(a*t)", "-n", 5),
    )
    assert result._repr_latex_() == rf"$\displaystyle {run('laplace', 'sin(a*t)', '-n', 5, '--inline')}$"


@pytest.mark.parametrize("function", ["exp(J1(sin(t)))", "t^2/7 - 1", "-t*exp(-3t/5)", "t^20", "0"])
def test_text_written_directly_equals_text_from_the_tree(function):
    expansion = transform.laplace(read_function(function), 8)
    assert run("laplace", "-n", 8, "--", function) == to_text(expansion.to_tree())


def test_parameters_values_and_notes():
    [point] = api.laplace(
        "exp(-a*u)", variable="u", parameters={"a": Fraction(1, 2)}, at=[Fraction(3, 2)]
    ).to_dict()["values"]
    assert point["value"] == "0.5"
    assert api.laplace("t^nu").notes == ["valid for Re(nu) > -1"]


def test_invert_undoes_laplace():
    assert api.invert(api.laplace("cos(t)", 4)).to_sympy() == sympy.series(sympy.cos(t), t, 0, 5).removeO()


def test_bell():
    assert api.bell(6, 3).to_sympy() == sympy.bell(6, 3, sympy.symbols("x1:5"))
    assert api.bell(10, values=[1] * 10, algorithm="recurrence").to_sympy() == sympy.bell(10)
    assert api.bell(3, nested=2, values=[[1, 1, 1], [1, 0, -1]]).to_sympy() == sympy.exp(sympy.sin(t)).diff(
        t, 3
    ).subs(t, 0)


def test_sequences():
    assert api.convolve([1, x], 3).to_sympy() == [1, 3 * x, 3 * x**2, x**3]
    assert api.convolve([1, 1], 2)._repr_latex_() == r"$\displaystyle 1,\ 2,\ 1$"
    assert (
        api.recover(2, [sympy.functions.combinatorial.numbers.stirling(n, 2) for n in range(2, 6)]).to_sympy()
        == [1] * 4
    )


def test_odesolve():
    y = sympy.Function("y")(x)
    result = api.odesolve(sympy.Eq(y.diff(x) ** 2, 4 * y))
    assert (result.to_sympy(), result.notes) == (
        [(x + sympy.Symbol("c")) ** 2],
        ["constant solutions: y = 0"],
    )
    assert (api.odesolve("y' = y").to_sympy(), api.odesolve("y' = y").to_dict()["status"]) == ([], "none")


def test_check(tmp_path):
    assert api.check(ROOT / "examples" / "papers.toml").ok
    (tmp_path / "a.tex").write_text("$B_{4,2} = 4 x_1 x_3 + 2 x_2^2$")
    report = api.check(tmp_path / "a.tex")
    assert not report
    assert report.to_dict()["results"][0]["differences"] == [{"term": "x2^2", "claimed": "2", "correct": "3"}]


@pytest.mark.parametrize(
    "job",
    [
        lambda: api.laplace("sinn(t)"),
        lambda: api.laplace("t", at=[1], digits=0),
        lambda: api.bell(500),
        lambda: api.bell(-1),
        lambda: api.bell(3, values="123"),
        lambda: api.bell(3, algorithm="fast"),
        lambda: api.convolve([1], "pi"),
    ],
)
def test_bad_input_raises_one_kind_of_error(job):
    with pytest.raises(api.BellError):
        job()


def test_long_numbers_need_no_setting_and_change_none():
    script = "import sys; from bellcli import api; print(api.bell(1, values=[10**5000]), sys.get_int_max_str_digits())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        str(10**5000),
        "4300",
    ]
