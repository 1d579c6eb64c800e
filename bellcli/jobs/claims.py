"""Gives each claim to its engine, and turns any failure into an outcome of that claim alone."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from bellcli import limits
from bellcli.bell.request import Request, single
from bellcli.bell.values import from_items, from_list, from_rule
from bellcli.check.judges import printed_polynomials, printed_series
from bellcli.check.judges.coefficients import Pair, compare
from bellcli.check.judges.series import judge_series
from bellcli.check.judges.solutions import judge_solution
from bellcli.check.outcome import ERROR, SKIPPED, Claim, Fields, Outcome, up_to_order
from bellcli.check.polynomials import judge_polynomial, read_polynomial
from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.laplace.transform import laplace
from bellcli.notes import collect_notes
from bellcli.ode.solve import DEFAULT_DEGREE, odesolve
from bellcli.reader.columns import read_column
from bellcli.reader.equation import read_equation
from bellcli.reader.function import read_formula, read_function, read_settings, time_variable
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import BIG_O, Call, Symbol


def _series(fields: Fields, inverse: bool) -> Outcome:
    settings = read_settings(f"{name}={value}" for name, value in fields.get("set", {}).items())
    function = read_function(str(fields["function"]), fields.get("var"), settings, either_side=inverse)
    variable = time_variable(fields.get("var")) if inverse else FREQUENCY
    if "coefficients" not in fields:
        claim = read_formula(str(fields.get("series", fields.get("equals"))), (variable,))
    else:
        powers = [
            tree.power(Symbol(variable), n if inverse else -n - 1)
            for n in range(len(fields["coefficients"]) + 1)
        ]
        terms = [
            tree.multiply(parse(str(value)), power) for value, power in zip(fields["coefficients"], powers)
        ]
        claim = tree.add(*terms, Call(BIG_O, powers[-1]))
    return judge_series(function, tree.substitute(claim, settings), variable, "equals" in fields)


def _values(given: object) -> list[Scalar]:
    return from_items(given) if isinstance(given, list) else from_list(str(given))


def _bell(fields: Fields) -> Outcome:
    n, k, depth = fields["n"], fields.get("k"), fields.get("nested")
    limits.ORDER.check(n, f"the index {n}")
    request = Request(*single(n, k), fields.get("ordinary", False), depth)
    if "rule" in fields:
        limits.NESTING.check(depth or 1, "nested")
        given = list(map(from_rule(str(fields["rule"])), range(1, n + 1)))
        request = request._replace(values=[given] * (depth or 1))
    elif "values" in fields:
        given = fields["values"]
        request = request._replace(
            values=[_values(part) for part in (given if depth and isinstance(given, list) else [given])]
        )
    return judge_polynomial(request, read_polynomial(str(fields["equals"])))


def _odesolve(fields: Fields) -> Outcome:
    equation, claims = read_equation(fields["equation"]), fields["solution"]
    solution = odesolve(equation, fields.get("rational", False), fields.get("max_degree", DEFAULT_DEGREE))
    return judge_solution(
        solution, [str(claim) for claim in (claims if isinstance(claims, list) else [claims])]
    )


def _b_file(fields: Fields) -> Outcome:
    """a(n) is derivative n of the generating function at 0."""
    column = read_column(fields["text"], fields["file"])
    if column.first_index is None or column.first_index < 0:
        raise BellError("this is no b-file", "each line holds an index from 0 up, a space and a value")
    last = column.first_index + len(column.cells) - 1
    transform = laplace(read_function(fields["egf"]), last)
    ends = [part.remainder.power for part in transform.parts if part.remainder and not part.delay]
    if any(isinstance(end, fmpq) and end <= last + 1 for end in ends):
        raise BellError("the b-file goes past the O-term of the generating function")
    terms = [term for part in transform.parts if not part.delay for term in part.terms]
    if any(term.log or not isinstance(term.power, fmpq) or term.power.q != 1 for term in terms):
        raise BellError("the generating function is no power series")
    derivatives = {str(term.power - 1): term.coefficient for term in terms}
    lines = {f"a({n})": cell.line for n, cell in enumerate(column.cells, column.first_index)}
    outcome = compare(
        Pair(f"a({n})", evaluate(column.read(cell)), derivatives.get(str(n), ZERO))
        for n, cell in enumerate(column.cells, column.first_index)
    )
    if outcome.differences:
        return outcome._replace(line=lines[outcome.differences[0].term])
    return outcome._replace(evidence=up_to_order(last))


_JUDGES: dict[str, Callable[[Fields], Outcome | None]] = {
    "laplace": lambda fields: _series(fields, inverse=False),
    "invert": lambda fields: _series(fields, inverse=True),
    "bell": _bell,
    "odesolve": _odesolve,
    "b-file": _b_file,
    "printed integral": printed_series.integral,
    "printed transform": printed_series.transform,
    "printed inverse": printed_series.inverse,
    "printed mixture": printed_series.mixture,
    "printed polynomial": printed_polynomials.polynomial,
    "unreadable": lambda fields: Outcome(ERROR, reason=fields["reason"]),
    "not read": lambda fields: Outcome(SKIPPED, reason=fields["reason"]),
}


def judge(claim: Claim) -> Outcome | None:
    """None if it turns out to be no claim."""
    try:
        with collect_notes():
            return _JUDGES[claim.kind](claim.fields)
    except Exception as failure:
        error = BellError.wrapping(failure)
        unreadable = claim.kind.startswith("printed") and type(failure) is BellError
        return Outcome(SKIPPED if unreadable else ERROR, hint=error.hint, reason=error.message)
