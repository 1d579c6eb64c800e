"""The public Python interface: one function for each engine. Every other module is private.

A formula may be a string in any syntax that the command line reads, a number, a SymPy expression, or an
earlier result. Bad input raises `BellError`; a claim that cannot be judged is an entry of its `Report`.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from bellcli.arguments import checks
from bellcli.arguments.formulas import Earlier, Formula, Formulas, accept, equation_tree
from bellcli.bell import polynomials, sequences
from bellcli.bell.algorithms import ALGORITHMS
from bellcli.bell.request import Request, single
from bellcli.bell.values import read_power
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.trees import to_expression
from bellcli.errors import BellError
from bellcli.jobs import check as run
from bellcli.laplace import transform
from bellcli.laplace.given import assuming
from bellcli.notes import collect_notes, note
from bellcli.numerics import points
from bellcli.ode import solve
from bellcli.reader.assumptions import read_assumptions
from bellcli.reader.function import read_settings, time_variable
from bellcli.render.expansion import render_expansion
from bellcli.render.polynomials import render_polynomials, value_tree
from bellcli.render.report import render_report
from bellcli.render.sequences import render_sequence
from bellcli.render.solution import remarks, render_solution
from bellcli.render.style import Style
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import Node

__all__ = [
    "BellError",
    "Report",
    "Result",
    "bell",
    "check",
    "convolve",
    "invert",
    "laplace",
    "odesolve",
    "recover",
]

_Formula: TypeAlias = Any  # SymPy's expressions have no static type
_Renderer: TypeAlias = Callable[[Style], Iterable[str]]

_turn = threading.RLock()  # FLINT's precision and Python's limit on digits are global, so calls take turns


def _renew_turn() -> None:
    """The thread that held the lock does not exist in a forked process."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_turn)


@contextmanager
def _working() -> Iterator[None]:
    """Python refuses to write an integer of over 4300 digits. The caller gets that setting back."""
    with _turn:
        previous = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            yield
        except (RecursionError, MemoryError) as error:
            raise BellError.wrapping(error) from None
        finally:
            sys.set_int_max_str_digits(previous)


class _Rendered:
    def __init__(self, render: _Renderer, notes: list[str]) -> None:
        self._render = render
        self.notes = notes  # assumptions and conditions, which the command line writes to standard error

    @_working()
    def _text(self, style: Style) -> str:
        return "".join(self._render(style)).rstrip("\n")

    def __repr__(self) -> str:
        """What `-f text` prints."""
        return self._text(Style("text"))

    def to_dict(self) -> dict[str, Any]:
        """What `-f json` prints."""
        import json

        return dict(json.loads(self._text(Style("json"))))


class Result(_Rendered):
    """An exact result: one expression, or a list of them."""

    def __init__(
        self,
        render: _Renderer,
        notes: list[str],
        symbols: Mapping[str, Any],
        trees: Callable[[], Node | list[Node]],
        with_remainders: Callable[[], Node] | None = None,
    ) -> None:
        super().__init__(render, notes)
        self._symbols = symbols  # the caller's, by their names in the trees
        self._trees = trees
        self._whole = with_remainders or trees

    @_working()
    def to_sympy(self) -> Any:
        """A SymPy expression without any O-term, or a list for a sequence and for solutions."""
        import sympy

        from bellcli.constants.decision.symbolic import to_sympy

        own = {sympy.Symbol(name): symbol for name, symbol in self._symbols.items()}
        trees = self._trees()
        if isinstance(trees, list):
            return [to_sympy(node).xreplace(own) for node in trees]
        return to_sympy(trees).xreplace(own)

    def to_latex(self) -> str:
        """What `--inline` prints, with commas between the items of a list."""
        return r",\ ".join(self._text(Style("latex", inline=True)).split("\n"))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.to_latex()}$"

    def _as_formula(self, what: str) -> Earlier:
        whole = self._whole()
        trees = whole if isinstance(whole, list) else [whole]
        if len(trees) != 1:
            raise BellError(f"{what} must be one formula, but this result holds {len(trees)}")
        return Earlier(trees[0], self._symbols)


class Report(_Rendered):
    """The outcome of `check`. `ok` is true where the command would exit with 0."""

    def __init__(self, render: _Renderer, notes: list[str], ok: bool) -> None:
        super().__init__(render, notes)
        self.ok = ok

    def __bool__(self) -> bool:
        return self.ok


@contextmanager
def _job() -> Iterator[list[str]]:
    with _working(), collect_notes() as notes:
        yield notes


def _formula(value: _Formula, what: str) -> Formula:
    return value._as_formula(what) if isinstance(value, Result) else accept(value, what)


def _numbers(*lists: Iterable[_Formula]) -> tuple[list[list[Scalar]], Mapping[str, Any]]:
    """The values in each list, and the caller's symbols in them."""
    given = [[_formula(item, "a value") for item in checks.items(values, "the values")] for values in lists]
    formulas = Formulas(item for values in given for item in values)
    numbers = [[formulas.value(item) for item in values] for values in given]
    return numbers, formulas.symbols.by_name


def _read_points(at: Iterable[_Formula]) -> list[Scalar]:
    items = [at] if isinstance(at, str) else checks.items(at, "at", ordered=False)
    given = [_formula(item, "a point") for item in items]
    listed = ",".join(map(Formulas(given).point, given))
    return points.read_points(listed, points.DEFAULT_COUNT) if listed else []


def _expansion(
    inverse: bool,
    function: _Formula,
    order: int | None,
    variable: _Formula | None,
    parameters: Mapping[Any, _Formula] | None,
    at: Iterable[_Formula],
    digits: int,
    assume: str | Iterable[str],
) -> Result:
    with _job() as notes:
        order, digits = checks.optional_whole(order, "order"), checks.whole(digits, "digits", 1)
        formula = _formula(function, "the function")
        given = {
            key: _formula(value, "the value of a parameter")
            for key, value in checks.mapping(parameters, "parameters").items()
        }
        formulas = Formulas([formula, *given.values()])
        name = None if variable is None else formulas.name(variable, "variable")
        settings = read_settings(
            f"{formulas.name(key, 'a parameter')}={formulas.text(value)}" for key, value in given.items()
        )
        source = formulas.function(formula, name, settings, inverse)
        places = _read_points(at)
        if places:
            points.require_numeric(source, places, inverse, digits)
        facts = formulas.assumptions(checks.texts(assume, "assume"), source, settings)
        with assuming(read_assumptions(facts), source, settings):
            expansion = (
                transform.invert(source, order, time_variable(name))
                if inverse
                else transform.laplace(source, order)
            )
        for remark in expansion.remarks:
            note(remark)
        values = points.evaluate_at(expansion, places, digits) if places else None
    symbols = formulas.symbols.by_name
    if isinstance(formula, Earlier):  # a transform and its inverse lead back to the caller's own variable
        symbols = {
            name: formula.symbols[name] for name in formula.symbols.keys() & {"t", FREQUENCY}
        } | symbols
    return Result(
        lambda style: render_expansion(expansion, style, None, values),
        notes,
        symbols,
        lambda: expansion.to_tree(remainders=False),
        expansion.to_tree,
    )


def laplace(
    function: _Formula,
    order: int | None = None,
    *,
    variable: _Formula | None = None,
    parameters: Mapping[Any, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = 15,
    assume: str | Iterable[str] = (),
) -> Result:
    """The Laplace transform up to 1/s^(order + 1), and its true values `at` some points."""
    return _expansion(False, function, order, variable, parameters, at, digits, assume)


def invert(
    function: _Formula,
    order: int | None = None,
    *,
    variable: _Formula | None = None,
    parameters: Mapping[Any, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = 15,
    assume: str | Iterable[str] = (),
) -> Result:
    """The series up to t^order of the inverse of a function of s, or of a function of t."""
    return _expansion(True, function, order, variable, parameters, at, digits, assume)


def bell(
    n: int,
    k: int | None = None,
    *,
    values: Sequence[_Formula] | None = None,
    ordinary: bool = False,
    nested: int | None = None,
    algorithm: str = "auto",
) -> Result:
    """A complete, partial or nested Bell polynomial. With `nested`, `values` has one list for each function."""
    with _job() as notes:
        if not isinstance(algorithm, str):
            raise checks.wrong("algorithm", "a string", algorithm)
        if algorithm not in ("auto", *ALGORITHMS):
            raise BellError(f"unknown algorithm '{algorithm}'", f"use auto, {', '.join(ALGORITHMS)}")
        indices = single(checks.whole(n, "n"), checks.optional_whole(k, "k"))
        request = Request(
            *indices, checks.flag(ordinary, "ordinary"), checks.optional_whole(nested, "nested")
        )
        symbols: Mapping[str, Any] = {}
        if values is not None:
            lists, symbols = _numbers(*(checks.items(values, "the values") if request.nested else [values]))
            request = request._replace(values=lists)
        result = polynomials.bell(request, algorithm)
    return Result(
        lambda style: render_polynomials(result, style),
        notes,
        symbols,
        lambda: value_tree(result.items[0].value),
    )


def _sequence(result: sequences.Numbers, notes: list[str], symbols: Mapping[str, Any]) -> Result:
    return Result(
        lambda style: render_sequence(result, style),
        notes,
        symbols,
        lambda: [to_expression(value) for value in result.values],
    )


def convolve(
    values: Iterable[_Formula], power: _Formula, *, start: int = 0, terms: int | None = None
) -> Result:
    """A rational convolution power of the sequence that has these values from the index `start` on."""
    with _job() as notes:
        start, terms = checks.whole(start, "start"), checks.optional_whole(terms, "terms", 1)
        exponent = _formula(power, "the power")
        [numbers], symbols = _numbers(values)
        result = sequences.convolve(
            sequences.Numbers(start, numbers), read_power(Formulas([exponent]).text(exponent)), terms
        )
    return _sequence(result, notes, symbols)


def recover(k: int, values: Iterable[_Formula], *, ordinary: bool = False) -> Result:
    """x_1, x_2, ... from the values of B(k, k), B(k + 1, k), ..."""
    with _job() as notes:
        [numbers], symbols = _numbers(values)
        result = sequences.recover(checks.whole(k, "k"), numbers, checks.flag(ordinary, "ordinary"))
    return _sequence(result, notes, symbols)


def odesolve(equation: _Formula, *, rational: bool = False, max_degree: int = solve.DEFAULT_DEGREE) -> Result:
    """The general solutions. Where there is none, `to_dict()["status"]` tells a proof from an open search."""
    with _job() as notes:
        rational, max_degree = checks.flag(rational, "rational"), checks.whole(max_degree, "max_degree", 0)
        expression, symbols = equation_tree(_formula(equation, "the equation"))
        solution = solve.odesolve(expression, rational, max_degree)
        notes += remarks(solution, constants=True)
    return Result(
        lambda style: render_solution(solution, style, False),
        notes,
        symbols.by_name,
        lambda: [family.shown for family in solution.general],
    )


def check(
    *paths: str | os.PathLike[str],
    egf: _Formula | None = None,
    jobs: int | None = None,
    timeout: float = run.DEFAULT_TIMEOUT,
    strict: bool = False,
    root: str | os.PathLike[str] | None = None,
) -> Report:
    """Verify the claims in manuscripts, claims files and, with `egf`, b-files."""
    with _job() as notes:
        strict = checks.flag(strict, "strict")
        formula = None if egf is None else _formula(egf, "egf")
        results = run.check(
            [checks.path(path, "a path") for path in paths],
            None if formula is None else Formulas([formula]).text(formula),
            checks.optional_whole(jobs, "jobs", 0),
            checks.seconds(timeout, "timeout"),
            root=None if root is None else checks.path(root, "root"),
        )
    return Report(lambda style: render_report(results, style), notes, run.exit_code(results, strict) == 0)
