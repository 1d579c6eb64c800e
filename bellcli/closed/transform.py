"""The way in: a transform or an inverse in closed form, with its conditions, and confirmed by a value."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TypeVar

from bellcli.closed.algebra.normal import opened_terms
from bellcli.closed.algebra.terms import split
from bellcli.closed.algebra.variables import FREQUENCY, INDEX, TIME
from bellcli.closed.confirm import Claim, confirm
from bellcli.closed.generic import generic_case, require_no_zero_below, without_hidden_zeros
from bellcli.closed.inverse.original import Original, added
from bellcli.closed.inverse.rational import invert_rational, is_rational
from bellcli.closed.inverse.signals import to_signal
from bellcli.closed.result import ClosedForm, NoClosedForm, Step
from bellcli.closed.textbook.polynomials import shortest, signed_sum
from bellcli.closed.textbook.spellings import in_best_spelling
from bellcli.closed.working import Formula, OutOfEffort, Unreached, Working
from bellcli.constants.algebra.field import Scalar, total
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.adoption import to_statements
from bellcli.constants.decision.conditions import current, supposing
from bellcli.errors import BellError
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.laplace.pieces import OPERATORS
from bellcli.laplace.result import Side
from bellcli.laplace.written_out import as_formula
from bellcli.syntax import function as syntax
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Symbol

QUICK = 12  # steps: an effort that nobody feels
_QUICK_NODES = 80  # of a tree that is worth a quick look
_VALUES, _QUICK_VALUES = 30_000, 1_000  # of the function, that the confirmation may take
_UNCONFIRMED = "The integral could not be summed quickly, so the result rests on the rules alone."

_Found = TypeVar("_Found")


def closed_laplace(function: Function, effort: int | None = None, explain: bool = False) -> ClosedForm:
    """Raises `NoClosedForm`. With an `effort`, it gives up after so many steps.

    >>> form = closed_laplace(read_function("t*exp(-a*t)"))
    >>> to_text(form.expression), to_text(form.abscissa)
    ('1/(s + a)^2', '-Re(a)')
    """
    from bellcli.closed.forward.abscissa import abscissa
    from bellcli.closed.forward.signals import Transformer

    names = _names(function.variable)
    source = without_hidden_zeros(
        tree.substitute(as_formula(function).expression, {function.variable: Symbol(TIME)})
    )
    with _search(source, effort, names) as working, supposing() as assumptions:

        def attempt() -> tuple[Transformer, Scalar]:
            signal = Transformer(working)
            return signal, signal.of(source)

        signal, transform = _with_settled_conditions(attempt, working)
        result = in_best_spelling(transform, FREQUENCY)
        if signal.repeating:  # a common denominator may not pay
            parts = [transform - total(signal.repeating), *signal.repeating]
            result = shortest([result, signed_sum(in_best_spelling(part, FREQUENCY) for part in parts)])
        require_no_zero_below(result)
        assumptions.adopted += generic_case(result, source)
        if _can_be_summed(source):
            _confirm(
                Claim(source, to_expression(signal.impulses), result, signal.breaks, signal.periods), working
            )
        else:
            working.note(_UNCONFIRMED)
        return ClosedForm(
            function,
            Side.FREQUENCY,
            syntax.FREQUENCY,
            tree.substitute(result, names),
            to_statements(assumptions.adopted),
            abscissa(signal),
            _steps(working, names) if explain else [],
        )


def closed_invert(
    function: Function, variable: str = "t", effort: int | None = None, explain: bool = False
) -> ClosedForm:
    """The function of time, for t > 0 and with its impulses.

    >>> to_text(closed_invert(read_function("1/(s^2 + 2s + 5)", either_side=True)).expression)
    'exp(-t)*sin(2*t)/2'
    """
    names = _names(variable)
    source = without_hidden_zeros(
        tree.substitute(as_formula(function).expression, {syntax.FREQUENCY: Symbol(FREQUENCY)})
    )
    if variable in source.names:
        raise BellError(f"the transform has a parameter {variable}, which is the name of time")
    with _search(source, effort, names) as working, supposing() as assumptions:
        original = _with_settled_conditions(lambda: _original(source, working), working)
        result, parts, impulses = to_signal(original, source, working)
        require_no_zero_below(result)
        assumptions.adopted += generic_case(result, source)
        periods = [(part.delay, part.repetition.length) for part in parts if part.repetition]
        _confirm(
            Claim(result, to_expression(impulses), source, [part.delay for part in parts], periods), working
        )
        return ClosedForm(
            function,
            Side.TIME,
            variable,
            tree.substitute(result, names),
            to_statements(assumptions.adopted),
            None,
            _steps(working, names) if explain else [],
        )


def _original(transform: Node, working: Working) -> Original:
    """A rational function needs neither the rules nor the series, which take time to load."""
    terms = opened_terms(transform, FREQUENCY)
    if all(map(is_rational, terms)):
        return added([invert_rational(term, working) for term in terms])
    from bellcli.closed.inverse.rules import Rules

    return Rules(terms, working).invert()


def _with_settled_conditions(attempt: Callable[[], _Found], working: Working) -> _Found:
    """A search that adopted a condition is made again, since log(a^2) is simpler once a > 0 is known."""
    found = attempt()
    if not current().adopted:
        return found
    working.notes, working.spent = [], 0
    return attempt()


def _names(time: str) -> Mapping[str, Node]:
    return {TIME: Symbol(time), FREQUENCY: Symbol(syntax.FREQUENCY), INDEX: Symbol("k")}


@contextmanager
def _search(source: Node, effort: int | None, names: Mapping[str, Node]) -> Iterator[Working]:
    """Words the failures of a search for the user, in whose own names the variables are."""
    try:
        if effort is not None and sum(1 for _ in tree.walk(source)) > _QUICK_NODES:
            raise OutOfEffort
        yield Working(effort)
    except OutOfEffort:
        raise NoClosedForm("no closed form was found quickly") from None
    except Unreached as failure:
        part = quote(tree.substitute(_culprit(failure, source), names))
        if failure.fault:
            raise BellError(f"{part} {failure.fault}") from None
        wanted = "inverse" if failure.x == FREQUENCY else "transform"
        raise NoClosedForm(f"no closed form is known for the {wanted} of {part}") from None
    except BellError as error:
        for inner, name in names.items():
            error.message = error.message.replace(inner, str(name.label))
        error.args = (error.message,)
        raise


def _culprit(failure: Unreached, source: Node) -> Node:
    """The term of the user's sum that the failure lies in, as it was written."""
    if isinstance(failure.part, Node):
        return failure.part
    summands = flat_terms(source)
    kernels = [term.kernel for term in split(failure.part, failure.x)]
    with suppress(BellError):
        for summand in summands if len(summands) > 1 else []:
            if any(term.kernel in kernels for term in opened_terms(summand, failure.x)):
                return summand
    return source


def _can_be_summed(source: Node) -> bool:
    """The quadrature does not see the jumps inside an integral, nor the impulses inside a sum."""
    for node in tree.walk(source):
        hidden = (IMPULSE, *SWITCHES) if tree.is_call(node, tree.INTEGRAL) else (IMPULSE,)
        if tree.is_call(node, *OPERATORS) and any(tree.is_call(part, *hidden) for part in tree.walk(node)):
            return False
    return True


def _confirm(claim: Claim, working: Working) -> None:
    verdict = confirm(claim, _VALUES if working.effort is None else _QUICK_VALUES)
    if verdict is False:
        raise NoClosedForm(
            "the rules gave a closed form that did not agree with the integral, so it is withheld"
        )
    working.note("The result agrees with the integral at a sample point." if verdict else _UNCONFIRMED)


def _tree(formula: Formula, x: str) -> Node:
    return formula if isinstance(formula, Node) else in_best_spelling(formula, x)


def _steps(working: Working, names: Mapping[str, Node]) -> list[Step]:
    def shown(formula: Formula, x: str) -> Node:
        return tree.substitute(_tree(formula, x), names)

    return [
        Step(text, [(shown(function, TIME), shown(transform, FREQUENCY)) for function, transform in pairs])
        for text, pairs in working.notes
    ]
