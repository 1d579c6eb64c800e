"""The public Python interface: one function for each command. Every other module is private.

A formula may be a string in any syntax that the command line reads, a number, a SymPy expression, or an
earlier result. Bad input raises `BellError`; a claim that cannot be judged is an entry of its `Report`.
"""

from __future__ import annotations

import json
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from bellcli.arguments import checks
from bellcli.arguments.formulas import Earlier, Formula, Formulas, accept, given_equation, text_among
from bellcli.bell.request import single
from bellcli.bell.sequences import Numbers
from bellcli.check.outcome import OK, Outcome, require_verdict
from bellcli.constants.algebra.trees import to_expression
from bellcli.errors import BellError
from bellcli.jobs import bell as bell_job
from bellcli.jobs import check as check_job
from bellcli.jobs import convolve as convolve_job
from bellcli.jobs import expansion as expansion_job
from bellcli.jobs import odesolve as odesolve_job
from bellcli.jobs import recover as recover_job
from bellcli.jobs.given import GivenSequence, Items, Rule
from bellcli.jobs.problem import DEFAULT_DIGITS, ExpansionRequest
from bellcli.laplace.result import Expansion, NoSeries
from bellcli.notes import collect_notes
from bellcli.ode.solve import DEFAULT_DEGREE
from bellcli.reader.function import read_settings
from bellcli.render.expansion import render_expansion
from bellcli.render.polynomials import render_comparison, render_polynomials, value_tree
from bellcli.render.report import outcome_data, render_report, worded_findings, worded_outcome
from bellcli.render.sequences import render_sequence
from bellcli.render.solution import remarks, render_equation, render_solution
from bellcli.render.style import Style
from bellcli.render.wording import reword, with_keywords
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
    """Takes the turn, and words any error with the API's keywords.

    Python refuses to write an integer of over 4300 digits. The caller gets that setting back.
    """
    with _turn:
        previous = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            yield
        except BellError as error:
            reword(error, with_keywords)
            raise
        except (RecursionError, MemoryError) as error:
            raise reword(BellError.wrapping(error), with_keywords) from None
        finally:
            sys.set_int_max_str_digits(previous)


class _Rendered:
    """What can be shown in the formats of the command line."""

    def __init__(self, render: _Renderer, notes: list[str]) -> None:
        self._render = render
        # Assumptions and conditions, which the command line writes to standard error.
        self.notes = [worded for text in notes if (worded := with_keywords(text))]

    @_working()
    def _text(self, style: Style) -> str:
        return "".join(self._render(style)).rstrip("\n")

    def __repr__(self) -> str:
        """What the command prints as text."""
        return self._text(Style("text"))

    def to_dict(self) -> dict[str, Any]:
        """What the command prints as JSON."""
        return dict(json.loads(self._text(Style("json"))))


class Result(_Rendered):
    """An exact result: one expression, or a list of them.

    `verdict` says how the claim of `expect` fared, and is None without one. `ok` is true where the command
    would exit with 0.
    """

    def __init__(
        self,
        render: _Renderer,
        notes: list[str],
        symbols: Mapping[str, Any],
        trees: Callable[[], Node | list[Node]],
        with_remainders: Callable[[], Node] | None = None,
        *,
        outcome: Outcome | None = None,
        consistent: bool = True,
    ) -> None:
        super().__init__(render, notes)
        self.verdict: dict[str, Any] | None = None
        self.ok = consistent
        if outcome is not None:
            require_verdict(outcome)
            self.verdict = outcome_data(worded_outcome(outcome, with_keywords))
            self.ok = consistent and outcome.status == OK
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
        """LaTeX with no environment, with commas between the items of a list."""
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


def _optional_formula(value: _Formula | None, what: str) -> Formula | None:
    return None if value is None else _formula(value, what)


def _formulas(*groups: Iterable[Formula | None]) -> Formulas:
    """All those of a call that were given."""
    return Formulas(formula for group in groups for formula in group if formula is not None)


def _values(values: Iterable[_Formula]) -> list[Formula]:
    return [_formula(item, "a value") for item in checks.items(values, "the values")]


def _one_or_several(value: Any, what: str) -> list[Formula]:
    if value is None:
        return []
    several = value if isinstance(value, list | tuple) else [value]
    if not several:
        raise BellError(f"{what} is an empty list")
    return [_formula(item, what) for item in several]


def _items(values: list[Formula], formulas: Formulas) -> Items:
    return Items([formulas.given(value) for value in values])


def _points(at: Iterable[_Formula]) -> str | None:
    """As one list with commas, or None if there are none."""
    items = [at] if isinstance(at, str) else checks.items(at, "at", ordered=False)
    given = [_formula(item, "a point") for item in items]
    return ",".join(map(Formulas(given).point, given)) or None


def _expansion(
    function: _Formula,
    order: int | None,
    variable: _Formula | None,
    parameters: Mapping[Any, _Formula] | None,
    at: Iterable[_Formula],
    digits: int,
    assume: str | Iterable[str],
    points: int | None,
    expect: _Formula | None,
    *,
    inverse: bool = False,
    method: str = "auto",
    steps: bool = False,
    frequency: _Formula | None = None,
    closed: bool = False,
) -> Result:
    with _job() as notes:
        formula, claim = _formula(function, "the function"), _optional_formula(expect, "expect")
        values = {
            key: _formula(value, "the value of a parameter")
            for key, value in checks.mapping(parameters, "parameters").items()
        }
        formulas = _formulas([formula, claim], values.values())
        name = None if variable is None else formulas.name(variable, "variable")
        frequency_name = None if frequency is None else formulas.name_frequency(frequency)
        settings = [
            f"{formulas.name(key, 'a parameter')}={formulas.text(value)}" for key, value in values.items()
        ]
        set_names = read_settings(settings).keys()
        request = ExpansionRequest(
            formulas.given(formula, set_names),
            inverse,
            checks.optional_whole(order, "order"),
            name,
            settings,
            assumptions=[formulas.assumption(text) for text in checks.texts(assume, "assume")],
            declarations=formulas.symbols.declarations(),
            method=checks.string(method, "method"),
            steps=checks.flag(steps, "steps"),
            at=_points(at),
            points=checks.optional_whole(points, "points", 1),
            digits=checks.whole(digits, "digits", 1),
            expect=None if claim is None else formulas.given(claim, set_names),
            frequency=frequency_name,
        )
        symbols = formulas.symbols.by_name
        if isinstance(formula, Earlier):  # a transform and its inverse lead back to the caller's own variable
            variables = formula.symbols.keys() & {"t", frequency_name or FREQUENCY}
            symbols = {name: formula.symbols[name] for name in variables} | symbols
        if checks.flag(closed, "closed"):
            return _closed_form(request, notes, symbols)
        result = expansion_job.run(request)
        if isinstance(result.expansion, NoSeries):
            notes.append(result.expansion.remark)
        return Result(
            lambda style: render_expansion(
                result.expansion, style, None if style.inline else result.layers, result.values
            ),
            notes,
            symbols,
            lambda: _series_tree(result.expansion, remainders=False),
            lambda: _series_tree(result.expansion, remainders=True),
            outcome=result.outcome,
        )


def _series_tree(expansion: Expansion | NoSeries, remainders: bool) -> Node:
    if isinstance(expansion, NoSeries):
        raise BellError(expansion.remark, 'the values are in to_dict()["values"]')
    return expansion.to_tree(remainders)


def _closed_form(request: ExpansionRequest, notes: list[str], symbols: Mapping[str, Any]) -> Result:
    from bellcli.jobs import closed
    from bellcli.render.closed import render_closed

    form, values, outcome = closed.run(request)
    return Result(
        lambda style: render_closed(form, style, request.steps, values),
        notes,
        symbols,
        lambda: form.expression,
        outcome=outcome,
    )


def laplace(
    function: _Formula,
    order: int | None = None,
    *,
    variable: _Formula | None = None,
    parameters: Mapping[Any, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = DEFAULT_DIGITS,
    assume: str | Iterable[str] = (),
    points: int | None = None,
    expect: _Formula | None = None,
    method: str = "auto",
    steps: bool = False,
    frequency: _Formula | None = None,
    closed: bool = False,
) -> Result:
    """The Laplace transform up to 1/s^(order + 1) or in `closed` form, and its true values `at` some points.

    >>> laplace("exp(J1(sin(t)))", 2)
    1/s + 1/(2*s^2) + 1/(4*s^3) + O(1/s^4)
    >>> laplace("sin(t)", expect="1/(s^2 + 1)").ok
    True
    >>> laplace("sin(t)", closed=True)
    1/(s^2 + 1)
    """
    return _expansion(
        function,
        order,
        variable,
        parameters,
        at,
        digits,
        assume,
        points,
        expect,
        method=method,
        steps=steps,
        frequency=frequency,
        closed=closed,
    )


def invert(
    function: _Formula,
    order: int | None = None,
    *,
    variable: _Formula | None = None,
    parameters: Mapping[Any, _Formula] | None = None,
    at: Iterable[_Formula] = (),
    digits: int = DEFAULT_DIGITS,
    assume: str | Iterable[str] = (),
    points: int | None = None,
    expect: _Formula | None = None,
    steps: bool = False,
    frequency: _Formula | None = None,
    closed: bool = False,
) -> Result:
    """The series up to t^order of the inverse of a function of s, or of a function of t.

    >>> invert("1/(s^2 + 1)", 3)
    t - t^3/6 + O(t^4)
    >>> invert("1/(s^2 + 1)", closed=True)
    sin(t)
    """
    return _expansion(
        function,
        order,
        variable,
        parameters,
        at,
        digits,
        assume,
        points,
        expect,
        inverse=True,
        steps=steps,
        frequency=frequency,
        closed=closed,
    )


def bell(
    n: int,
    k: int | None = None,
    *,
    values: Sequence[_Formula] | None = None,
    ordinary: bool = False,
    nested: int | None = None,
    algorithm: str = "auto",
    rule: _Formula | None = None,
    leading_zeros: int = 0,
    symbol: str | None = None,
    compare: bool = False,
    expect: _Formula | None = None,
) -> Result:
    """A complete, partial or nested Bell polynomial. With `nested`, `values` has one list for each function.

    >>> bell(4, 2)
    4*x1*x3 + 3*x2^2
    >>> bell(5, rule="1")
    52
    """
    with _job() as notes:
        if values is not None and rule is not None:
            raise BellError("give `values` or `rule`, not both")
        nested = checks.optional_whole(nested, "nested")
        lists = []
        if values is not None:
            for_each_function = checks.items(values, "the values") if nested else [values]
            lists = [_values(sequence) for sequence in for_each_function]
        rules, claim = _one_or_several(rule, "rule"), _optional_formula(expect, "expect")
        formulas = _formulas(*lists, rules, [claim])
        sequences: list[GivenSequence] = [_items(sequence, formulas) for sequence in lists]
        sequences += [Rule(formulas.text(formula)) for formula in rules]
        request = bell_job.BellRequest(
            *single(checks.whole(n, "n"), checks.optional_whole(k, "k")),
            ordinary=checks.flag(ordinary, "ordinary"),
            nested=nested,
            sequences=None if values is None and rule is None else sequences,
            algorithm=checks.string(algorithm, "algorithm"),
            leading_zeros=checks.whole(leading_zeros, "leading_zeros", 0),
            symbol=None if symbol is None else checks.string(symbol, "symbol"),
            compare=checks.flag(compare, "compare"),
            expect=None if claim is None else formulas.text(claim),
        )
        result = bell_job.run(request)

        def render(style: Style) -> Iterable[str]:
            if result.comparison is None or style.inline:
                return render_polynomials(result.polynomials, style)
            return render_comparison(result.comparison, style)

        return Result(
            render,
            notes,
            formulas.symbols.by_name,
            lambda: value_tree(result.polynomials.items[0].value),
            outcome=result.outcome,
            consistent=result.algorithms_agree,
        )


def _sequence(result: Numbers, notes: list[str], formulas: Formulas) -> Result:
    return Result(
        lambda style: render_sequence(result, style),
        notes,
        formulas.symbols.by_name,
        lambda: [to_expression(value) for value in result.values],
    )


def convolve(
    values: Iterable[_Formula] | None = None,
    power: _Formula = None,
    *,
    start: int = 0,
    terms: int | None = None,
    rule: _Formula | None = None,
) -> Result:
    """A rational convolution power of the sequence that has these values, or this rule, from `start` on.

    >>> convolve([1, -4], "1/2", terms=4).to_sympy()
    [1, -2, -2, -4]
    """
    with _job() as notes:
        if (values is None) == (rule is None):
            raise BellError("give the values by exactly one of `values` and `rule`")
        exponent = _formula(power, "the power")
        given = [_formula(rule, "rule")] if values is None else _values(values)
        formulas = Formulas(given)
        request = convolve_job.ConvolveRequest(
            Rule(formulas.text(given[0])) if values is None else _items(given, formulas),
            Formulas([exponent]).text(exponent),
            checks.whole(start, "start"),
            checks.optional_whole(terms, "terms", 1),
        )
        return _sequence(convolve_job.run(request), notes, formulas)


def recover(k: int, values: Iterable[_Formula], *, ordinary: bool = False) -> Result:
    """x_1, x_2, ... from the values of B(k, k), B(k + 1, k), ..."""
    with _job() as notes:
        given = _values(values)
        formulas = Formulas(given)
        request = recover_job.RecoverRequest(
            checks.whole(k, "k"), _items(given, formulas), checks.flag(ordinary, "ordinary")
        )
        return _sequence(recover_job.run(request), notes, formulas)


def odesolve(
    equation: _Formula = None,
    *,
    rational: bool = False,
    max_degree: int = DEFAULT_DEGREE,
    steps: bool = False,
    expect: _Formula | None = None,
    from_solution: _Formula | None = None,
) -> Result:
    """The general solutions. Where there is none, `to_dict()["status"]` tells a proof from an open search.

    With `from_solution` in place of an equation, it is the equation that this polynomial solves.
    """
    with _job() as notes:
        rational, steps = checks.flag(rational, "rational"), checks.flag(steps, "steps")
        max_degree = checks.whole(max_degree, "max_degree", 0)
        if from_solution is not None:
            if equation is not None:
                raise BellError("give an equation or `from_solution`, not both")
            return _equation_of(from_solution, expect, notes)
        given, symbols = given_equation(_formula(equation, "the equation"))
        claims = [text_among(claim, symbols) for claim in _one_or_several(expect, "expect")]
        result = odesolve_job.run(odesolve_job.OdeRequest(given, rational, max_degree, steps, claims))
        return Result(
            lambda style: render_solution(result.solution, style, steps and not style.inline),
            [*notes, *remarks(result.solution, constants=True)],
            symbols.by_name,
            lambda: [family.shown for family in result.solution.general],
            outcome=result.outcome,
        )


def _equation_of(solution: _Formula, expect: _Formula | None, notes: list[str]) -> Result:
    polynomial = _formula(solution, "from_solution")
    formulas = Formulas([polynomial])
    claim = None if expect is None else checks.string(expect, "the expected equation")
    result = odesolve_job.find_equation(odesolve_job.EquationRequest(formulas.text(polynomial), claim))
    return Result(
        lambda style: render_equation(result.equation, style),
        notes,
        formulas.symbols.by_name,
        result.equation.to_tree,
        outcome=result.outcome,
    )


def check(
    *paths: str | os.PathLike[str],
    egf: _Formula | None = None,
    jobs: int | None = None,
    timeout: float = check_job.DEFAULT_TIMEOUT,
    strict: bool = False,
    root: str | os.PathLike[str] | None = None,
    ogf: _Formula | None = None,
    exclude: str | Sequence[str] = (),
    allow_empty: bool = False,
) -> Report:
    """Verify the claims in manuscripts, claims files and, with `egf` or `ogf`, b-files.

    A path may be a folder or a glob. With none, the working folder is checked.
    """

    def text(value: _Formula | None, what: str) -> str | None:
        formula = _optional_formula(value, what)
        return None if formula is None else Formulas([formula]).text(formula)

    with _job() as notes:
        request = check_job.CheckRequest(
            [checks.path(path, "a path") for path in paths],
            text(egf, "egf"),
            checks.optional_whole(jobs, "jobs", 0),
            checks.seconds(timeout, "timeout"),
            None if root is None else checks.path(root, "root"),
            checks.flag(strict, "strict"),
            text(ogf, "ogf"),
            checks.texts(exclude, "exclude"),
            checks.flag(allow_empty, "allow_empty"),
        )
        result = check_job.run(request)
    findings = worded_findings(result.findings, with_keywords)
    return Report(lambda style: render_report(findings, style), notes, result.exit_code == 0)
