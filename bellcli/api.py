"""The public Python interface: one function for each engine. Every other module is private.

A formula may be a string in any syntax that the command line reads, a whole number, a `Fraction`, or a
SymPy expression. Bad input raises `BellError`; a claim that cannot be judged is an entry of its `Report`.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from bellcli.bell import polynomials, sequences
from bellcli.bell.algorithms import ALGORITHMS
from bellcli.bell.request import Request, single
from bellcli.bell.values import from_items, read_power
from bellcli.check import run
from bellcli.constants.display import to_expression
from bellcli.constants.field import Scalar
from bellcli.errors import BellError
from bellcli.laplace import transform
from bellcli.notes import collect_notes
from bellcli.numerics import points
from bellcli.ode import solve
from bellcli.render.expansion import render_expansion
from bellcli.render.polynomials import render_polynomials, value_tree
from bellcli.render.report import render_report
from bellcli.render.sequences import render_sequence
from bellcli.render.solution import remarks, render_solution
from bellcli.render.style import Style
from bellcli.syntax.equation import read_equation
from bellcli.syntax.function import read_function, read_settings, time_variable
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


@contextmanager
def _long_numbers() -> Iterator[None]:
    """Python refuses to write an integer of over 4300 digits. The caller gets that setting back."""
    previous = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(previous)


class _Rendered:
    def __init__(self, render: _Renderer, notes: list[str]) -> None:
        self._render = render
        self.notes = notes  # assumptions and conditions, which the command line writes to standard error

    @_long_numbers()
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

    def __init__(self, render: _Renderer, notes: list[str], trees: Callable[[], Node | list[Node]]) -> None:
        super().__init__(render, notes)
        self._trees = trees

    @_long_numbers()
    def to_sympy(self) -> Any:
        """A SymPy expression without any O-term, or a list for a sequence and for solutions."""
        from bellcli.constants.symbolic import to_sympy

        trees = self._trees()
        return [to_sympy(node) for node in trees] if isinstance(trees, list) else to_sympy(trees)

    def to_latex(self) -> str:
        """What `--inline` prints, with commas between the items of a list."""
        return r",\ ".join(self._text(Style("latex", inline=True)).split("\n"))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.to_latex()}$"


class Report(_Rendered):
    """The outcome of `check`. `ok` is true where the command would exit with 0."""

    def __init__(self, render: _Renderer, notes: list[str], ok: bool) -> None:
        super().__init__(render, notes)
        self.ok = ok

    def __bool__(self) -> bool:
        return self.ok


@contextmanager
def _job() -> Iterator[list[str]]:
    with _long_numbers(), collect_notes() as notes:
        yield notes


def _numbers(values: Iterable[_Formula]) -> list[Scalar]:
    if isinstance(values, str):
        raise BellError("the values must be a list, not one string")
    return from_items(values)


def _expansion(
    inverse: bool,
    function: _Formula,
    order: int | None,
    variable: str | None,
    parameters: Mapping[str, _Formula] | None,
    at: Iterable[_Formula],
    digits: int,
) -> Result:
    with _job() as notes:
        settings = read_settings(f"{name}={value}" for name, value in (parameters or {}).items())
        source = read_function(str(function), variable, settings, inverse)
        listed = at if isinstance(at, str) else ",".join(map(str, at))
        places = points.read_points(listed, points.DEFAULT_COUNT) if listed else []
        if places:
            points.require_numeric(source, places, inverse, digits)
        expansion = (
            transform.invert(source, order, time_variable(variable))
            if inverse
            else transform.laplace(source, order)
        )
        notes += [condition.remark() for condition in expansion.conditions]
        values = points.evaluate_at(expansion, places, digits) if places else None
    return Result(
        lambda style: render_expansion(expansion, style, None, values),
        notes,
        lambda: expansion.to_tree(remainders=False),
    )


def laplace(
    function: _Formula,
    order: int | None = None,
    *,
    variable: str | None = None,
    parameters: Mapping[str, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = 15,
) -> Result:
    """The Laplace transform up to 1/s^(order + 1), and its true values `at` some points."""
    return _expansion(False, function, order, variable, parameters, at, digits)


def invert(
    function: _Formula,
    order: int | None = None,
    *,
    variable: str | None = None,
    parameters: Mapping[str, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = 15,
) -> Result:
    """The series up to t^order of the inverse of a function of s, or of a function of t."""
    return _expansion(True, function, order, variable, parameters, at, digits)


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
    if algorithm not in ("auto", *ALGORITHMS):
        raise BellError(f"unknown algorithm '{algorithm}'", f"use auto, {', '.join(ALGORITHMS)}")
    with _job() as notes:
        lists = None if values is None else [_numbers(part) for part in (values if nested else [values])]
        request = Request(*single(n, k), ordinary, nested, lists)
        result = polynomials.bell(request, algorithm)
    return Result(
        lambda style: render_polynomials(result, style), notes, lambda: value_tree(result.items[0].value)
    )


def _sequence(result: sequences.Numbers, notes: list[str]) -> Result:
    return Result(
        lambda style: render_sequence(result, style),
        notes,
        lambda: [to_expression(value) for value in result.values],
    )


def convolve(
    values: Iterable[_Formula], power: _Formula, *, start: int = 0, terms: int | None = None
) -> Result:
    """A rational convolution power of the sequence that has these values from the index `start` on."""
    with _job() as notes:
        result = sequences.convolve(sequences.Numbers(start, _numbers(values)), read_power(str(power)), terms)
    return _sequence(result, notes)


def recover(k: int, values: Iterable[_Formula], *, ordinary: bool = False) -> Result:
    """x_1, x_2, ... from the values of B(k, k), B(k + 1, k), ..."""
    with _job() as notes:
        result = sequences.recover(k, _numbers(values), ordinary)
    return _sequence(result, notes)


def odesolve(equation: _Formula, *, rational: bool = False, max_degree: int = solve.DEFAULT_DEGREE) -> Result:
    """The general solutions. Where there is none, `to_dict()["status"]` tells a proof from an open search."""
    with _job() as notes:
        text = (
            f"{equation.lhs} = {equation.rhs}" if getattr(equation, "is_Equality", False) else str(equation)
        )
        solution = solve.odesolve(read_equation(text), rational, max_degree)
        notes += remarks(solution, constants=True)
    return Result(
        lambda style: render_solution(solution, style, False),
        notes,
        lambda: [family.shown for family in solution.general],
    )


def check(
    *paths: str | os.PathLike[str],
    egf: _Formula | None = None,
    jobs: int | None = None,
    timeout: float = run.DEFAULT_TIMEOUT,
    strict: bool = False,
) -> Report:
    """Verify the claims in manuscripts, claims files and, with `egf`, b-files."""
    with _job() as notes:
        results = run.check(
            [os.fspath(path) for path in paths], None if egf is None else str(egf), jobs, timeout
        )
    return Report(lambda style: render_report(results, style), notes, run.exit_code(results, strict) == 0)
