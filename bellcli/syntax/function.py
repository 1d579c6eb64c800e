"""Reads the function that `laplace` and `invert` work on, and settles what its variable is."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from bellcli.errors import ReadError, closest, shorten
from bellcli.notes import note
from bellcli.syntax import names
from bellcli.syntax.parser import parse
from bellcli.syntax.tree import Node, Symbol, substitute

FREQUENCY = "s"

# The left side of a pasted formula: f(t) =, \tilde{L}(s) \simeq, or an integral or a transform.
_RELATION = r"(?:=|≈|≃|\\(?:simeq|sim|approx)(?![A-Za-z]))"
_CONDITION = r"(?:,[\s&\\]{0,200})?(?:\\?q?quad\s*){1,9}[^=,&]{1,200}>"
_LABEL = (
    rf"(?:[\s$&]++|\\\[|\\begin\{{\w+\*?\}})*+[\\{{}}A-Za-z_0-9]++\s*[(\[][a-z]_?[)\]]\s*:?&?\s*{_RELATION}"
)


class Function(NamedTuple):
    expression: Node
    variable: str  # FREQUENCY for a transform


def read_name(text: str, purpose: str) -> str:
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
                raise ReadError(f"'{shorten(part)}' does not give a parameter a value", "write --set a=2")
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


def read_formula(source: str, variables: Collection[str]) -> Node:
    """An expression, or the right side of a formula pasted with its left side and its conditions."""
    start = 0
    if re.search(r"\\int|\\mathcal\s*\{?L", source) or re.match(_LABEL, source):
        start = max((match.end() for match in re.finditer(_RELATION, source)), default=0)
    if ">" in source and (condition := re.compile(_CONDITION).search(source, start)):
        source = source[: condition.start()]
    return parse(source, variables, start=start)


def read_function(
    source: str,
    variable: str | None = None,
    settings: Mapping[str, Node] | None = None,
    either_side: bool = False,
) -> Function:
    """A function of time, or with `either_side` also a function of s."""
    variable = variable and read_name(variable, "the variable")
    candidates = {variable or "t", FREQUENCY} if either_side else {variable or "t"}
    expression = read_formula(source, candidates)
    for name, value in (settings or {}).items():
        if name in candidates or value.names & candidates:
            raise ReadError(f"--set {name} involves the variable", "only parameters can be set, to constants")
        if name not in expression.names:
            suggestion = closest(name, expression.names)
            raise ReadError(
                f"the expression has no parameter {name}", suggestion and f"did you mean {suggestion}?"
            )
    return settle_variable(substitute(expression, settings or {}), variable, either_side)


def settle_variable(expression: Node, variable: str | None, either_side: bool) -> Function:
    present = expression.names
    time = time_variable(variable)
    if FREQUENCY in present or variable == FREQUENCY:
        if not either_side:
            hint = "rename it; for a function of s, use bellcli invert"
            raise ReadError("s is the variable of the transform, and cannot be in the function", hint)
        if time in present:
            raise ReadError(f"the expression holds both s and {time}", "give a function of one of them")
        time = FREQUENCY
    elif variable is None and "t" not in present and present:
        if present == {"x"}:
            return Function(substitute(expression, {"x": Symbol("t")}), "t")
        if not (isinstance(expression, Symbol) and len(expression.name) == 1):
            listed = shorten(", ".join(sorted(present)))
            glued = next(filter(None, (_unglued(name, "t") for name in sorted(present))), None)
            hint = (
                f"did you mean {glued}?" if glued else "name the variable with --var (--var t for a constant)"
            )
            raise ReadError(f"the variable is unclear: the expression has no t, only {listed}", hint)
    if time not in present and (present or either_side):
        note(f"the expression is taken as a constant function of {time}")
    for name in sorted(present):
        if glued := _unglued(name, time):
            note(f"{name} is read as one parameter; did you mean {glued}?")
    return Function(expression, time)


def _unglued(name: str, variable: str) -> str | None:
    """What a name such as `at` or `sint` probably stands for."""
    stem = name.removesuffix(variable)
    if stem in (name, "") or name in names.GREEK:
        return None
    if len(stem) == 1 or stem in names.GREEK or stem in names.CONSTANTS:
        return f"{stem}*{variable}"
    return f"{stem}({variable})" if names.function_spelling(stem) else None
