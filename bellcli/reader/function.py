"""Reads the function that `laplace` and `invert` work on, and settles what its variable is."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import TypeVar

from bellcli.advice import Advice, Option
from bellcli.errors import ReadError, closest, shorten
from bellcli.notes import collect_notes, note
from bellcli.reader import glued, names, pasted
from bellcli.reader.doubts import remark_on_letters
from bellcli.reader.lines import require_one_formula
from bellcli.reader.parser import parse
from bellcli.reader.tokens import is_latex
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Call, Node, Symbol, substitute, walk

T = TypeVar("T")


def read_name(text: str, purpose: str) -> str:
    if names.is_not_finite(text):  # where a name is asked for, inf is no number
        return text
    try:
        node = parse(text, ())
    except ReadError:
        node = None
    if not isinstance(node, Symbol) or not node.names:
        raise ReadError(f"'{shorten(text)}' cannot be {purpose}", "use a free name such as a, nu or x1")
    return node.name


def read_settings(assignments: Iterable[str]) -> dict[str, Node]:
    """Values of parameters, from texts such as `a=2`. A value may use the other settings."""
    settings: dict[str, Node] = {}
    for assignment in assignments:
        for part in re.split(r",(?=[^,=]*=)", assignment):
            left, equals, right = part.partition("=")
            if not equals or not right.strip():
                raise ReadError(f"'{shorten(part)}' does not give a parameter a value", "write a=2")
            name, value = read_name(left, "a parameter"), parse(right)
            if settings.setdefault(name, value) != value:
                raise ReadError(f"{name} is given two different values")
    for _ in settings:
        settings = {name: substitute(value, settings) for name, value in settings.items()}
        if circular := sorted(name for name, value in settings.items() if name in value.names):
            raise ReadError(f"the value of {circular[0]} depends on {circular[0]} itself")
    return settings


def time_variable(variable: str | None) -> str:
    return read_name(variable, "the variable") if variable and variable != FREQUENCY else "t"


def frequency_variable(frequency: str | None, variable: str | None) -> str:
    """The user's name for the variable of the transform. `variable` is the one given for time."""
    if not frequency:
        return FREQUENCY
    name = read_name(frequency, "the variable of the transform")
    if name == time_variable(variable):
        hint = Advice("give time another name with ", Option.VARIABLE)
        raise ReadError(f"{name} cannot be both time and the variable of the transform", hint)
    if name != FREQUENCY and variable == FREQUENCY:
        raise ReadError(f"s cannot be time, even where the transform is in {name}", "use another letter")
    return name


def in_engine_frequency(expression: Node, frequency: str) -> Node:
    """With s for the variable of the transform, as the engines want it. So s is not free for a parameter."""
    if frequency == FREQUENCY:
        return expression
    if FREQUENCY in expression.names:
        hint = Advice("rename it, say to s0; if it is the variable, leave out ", Option.FREQUENCY)
        raise ReadError(f"s cannot be a parameter, even where the transform is in {frequency}", hint)
    return substitute(expression, {frequency: Symbol(FREQUENCY)})


def read_formula(source: str, variables: Collection[str], frequency: str = FREQUENCY) -> Node:
    """An expression, or the right side of a formula pasted with its left side and its conditions."""
    return _either_reading(
        source, variables, (), lambda: _pasted_formula(source, variables, frequency), lambda node: node
    )


def _either_reading(
    source: str,
    variables: Collection[str],
    given: Collection[str],
    plain: Callable[[], T],
    finish: Callable[[Node], T],
) -> T:
    """As a pasted formula, or else with its clauses. So V(t) = V(1 - exp(-t)) is no equation for V."""
    if "=" not in source and "g.f" not in source.lower():
        return plain()
    from bellcli.reader import clauses, statement

    found = statement.cut(source)
    if not clauses.may_have_clauses(found):
        return plain()
    if not clauses.is_surely_meant(found):
        with collect_notes() as notes:
            try:
                return plain()
            except ReadError:
                notes.clear()
    return finish(clauses.read_in(found, variables, given))


def _pasted_formula(source: str, variables: Collection[str], frequency: str) -> Node:
    start, end = pasted.right_side(source)
    require_one_formula(source[:end], start)
    expression = parse(source[:end], variables, start=start)
    # A claim about a function of time may well be a constant such as Kt/J; one about a transform is not.
    if frequency in variables or any(isinstance(node, Call) and node.names for node in walk(expression)):
        return glued.split_at_variable(expression, variables)
    return expression


def read_function(
    source: str,
    variable: str | None = None,
    settings: Mapping[str, Node] | None = None,
    either_side: bool = False,
    frequency: str | None = None,
    impulses: bool = False,
) -> Function:
    """A function of time, or with `either_side` also a transform, which is returned as a function of s.

    `frequency` is the name of the transform's variable in the text, if the user gave one. With `impulses`,
    a constant is a transform too, and not a function of time.
    """
    variable = variable and read_name(variable, "the variable")
    values = settings or {}
    written = frequency or FREQUENCY
    candidates = {variable or "t", written} if either_side else {variable or "t"}

    def settle(expression: Node) -> Function:
        return settle_variable(
            with_settings(expression, values, candidates), variable, either_side, written, impulses
        )

    plain = partial(_pasted_function, source, variable, values, candidates, either_side, frequency, impulses)
    return _either_reading(source, candidates, values, plain, settle)


def _pasted_function(
    source: str,
    variable: str | None,
    settings: Mapping[str, Node],
    candidates: set[str],
    either_side: bool,
    frequency: str | None,
    impulses: bool,
) -> Function:
    written = frequency or FREQUENCY
    start, end = pasted.right_side(source)
    latex = is_latex(source[:end])
    if operator := pasted.enclosing_operator(source[:end], start):
        pasted.require_fit(operator, either_side, time_variable(variable), written)
        note("the L round the expression is read as the transform's operator; for a parameter, write L*(...)")
        start, end = operator.start, operator.end
        latex = "\\" in source[:start] or is_latex(source[start:end])
    require_one_formula(source[:end], start)

    def read(variables: Collection[str]) -> Node:
        expression = parse(source[:end], variables, latex, start, settings)
        return glued.split_at_variable(expression, variables, settings)

    with collect_notes() as notes:
        expression = read(candidates)
        implied = None if variable else _implied_variable(expression, settings, either_side, impulses)
        if frequency and implied in ("p", frequency):
            implied = None
        if implied:  # the notes of the first reading took it for a parameter
            notes.clear()
            expression = read({implied})
    expression = with_settings(expression, settings, candidates)
    if implied == "p":
        note(
            Advice(
                "p is read as the variable of the transform, s; to take it as time, add ",
                Option.VARIABLE,
                " p",
            )
        )
        glued.remark_on_kept_names(expression.names, "p")
        expression = substitute(expression, {"p": Symbol(FREQUENCY)})
    if operator and operator.inverse and written not in expression.names and not impulses:
        hint = Advice(
            f"write the transform in {written}; the inverse of a constant is an impulse, which ",
            Option.CLOSED,
            " gives",
        )
        raise ReadError(f"the inverse transform needs a function of {written}", hint, operator.place)
    function = settle_variable(expression, variable, either_side, written, impulses)
    named = pasted.left_side_variable(source, start)
    if named != function.variable and named in function.expression.names:
        note(
            Advice(
                f"{named} is read as a parameter, though the left side names it; ",
                Option.VARIABLE,
                f" {named} makes it time",
            )
        )
    return function


def _implied_variable(
    expression: Node, settings: Mapping[str, Node], either_side: bool, impulses: bool
) -> str | None:
    """With no t and no s, the only name x is time, and p is the transform's variable, as in many books."""
    free = substitute(expression, settings).names
    if free == {"x"} and "x" in expression.names:
        return "x"
    is_lone = "p" in free and "p" not in settings and free.isdisjoint({"t", "x", FREQUENCY})
    return "p" if either_side and is_lone and (impulses or not isinstance(expression, Symbol)) else None


def with_settings(expression: Node, settings: Mapping[str, Node], variables: set[str]) -> Node:
    for name, value in settings.items():
        if name in variables or value.names & variables:
            raise ReadError(
                f"the setting of {name} involves the variable", "only parameters can be set, to constants"
            )
        if name not in expression.names:
            suggestion = closest(name, expression.names)
            raise ReadError(
                f"the expression has no parameter {name}", suggestion and f"did you mean {suggestion}?"
            )
    return substitute(expression, settings)


def settle_variable(
    expression: Node,
    variable: str | None,
    either_side: bool,
    frequency: str = FREQUENCY,
    impulses: bool = False,
) -> Function:
    """Decides whether an expression is a function of time or a transform, as `read_function` describes."""
    present = expression.names
    time = time_variable(variable)
    renamed = in_engine_frequency(expression, frequency)
    is_in_time = time in present or (variable is None and present == {"x"})
    if impulses and not is_in_time and frequency not in present:
        _remark_on_constant(present, frequency)
        return Function(expression, FREQUENCY)
    if frequency in present or variable == FREQUENCY:
        if not either_side:
            hint = f"rename it; for a function of {frequency}, use bellcli invert"
            raise ReadError(
                f"{frequency} is the variable of the transform, and cannot be in the function", hint
            )
        if time in present:
            raise ReadError(
                f"the expression holds both {frequency} and {time}", "give a function of one of them"
            )
        time = frequency
    elif variable is None and "t" not in present and present:
        if present == {"x"}:
            return Function(substitute(expression, {"x": Symbol("t")}), "t")
        if not (isinstance(expression, Symbol) and len(expression.name) == 1):
            raise _unclear_variable(present, either_side, frequency)
    if time not in present and (present or either_side):
        note(f"the expression is taken as a constant function of {time}")
    if either_side and time in ("p", "z") and time in present and time != frequency and not impulses:
        other = (
            Advice("for a transform in p, leave out ", Option.VARIABLE)
            if time == "p"
            else "z-transforms are not supported"
        )
        note(
            Advice(f"{time} is taken as time, so this is the Taylor series in {time} and no inverse; ", other)
        )
    glued.remark_on_kept_names(present, time)
    remark_on_letters(expression, time)
    return Function(renamed, FREQUENCY if time == frequency else time)


def _remark_on_constant(present: frozenset[str], frequency: str) -> None:
    if present:
        said = f"the expression has no {frequency}, so it is a constant transform; to name its variable, use "
        note(Advice(said, Option.FREQUENCY))
    glued.remark_on_kept_names(present, frequency)


def _unclear_variable(present: frozenset[str], either_side: bool, frequency: str) -> ReadError:
    meanings = (glued.likely_meaning(name, "t") for name in sorted(present))
    hint: str = Advice(
        "name the variable with ", Option.VARIABLE, " (", Option.VARIABLE, " t for a constant)"
    )
    if meant := next(filter(None, meanings), None):
        hint = f"did you mean {meant}?"
    elif either_side:
        hint = Advice(
            f"write a transform in {frequency}, or name its variable with ",
            Option.FREQUENCY,
            "; for a function of time, ",
            hint,
        )
    listed = shorten(", ".join(sorted(present)))
    return ReadError(f"the variable is unclear: the expression has no t, only {listed}", hint)
