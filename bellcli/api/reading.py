"""Takes the formulas among the arguments of a call. An earlier result is one too."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from bellcli.api.results import Result
from bellcli.arguments import checks
from bellcli.arguments.formulas import Formula, Formulas, accept
from bellcli.errors import BellError

AnyFormula: TypeAlias = Any  # SymPy's expressions have no static type


def one_formula(value: AnyFormula, what: str) -> Formula:
    return value._as_formula(what) if isinstance(value, Result) else accept(value, what)


def optional_formula(value: AnyFormula | None, what: str) -> Formula | None:
    return None if value is None else one_formula(value, what)


def all_formulas(*groups: Iterable[Formula | None]) -> Formulas:
    """All those of a call that were given."""
    return Formulas(formula for group in groups for formula in group if formula is not None)


def one_or_several(value: Any, what: str) -> list[Formula]:
    if value is None:
        return []
    several = value if isinstance(value, list | tuple) else [value]
    if not several:
        raise BellError(f"{what} is an empty list")
    return [one_formula(item, what) for item in several]


def parameter_values(parameters: Any) -> dict[Any, Formula]:
    given = checks.mapping(parameters, "parameters")
    return {key: one_formula(value, "the value of a parameter") for key, value in given.items()}
