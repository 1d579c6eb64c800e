"""`each`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any

from bellcli.api.expansions import series
from bellcli.api.reading import AnyFormula
from bellcli.api.results import Result, job
from bellcli.api.transforms import invert, laplace
from bellcli.arguments import checks
from bellcli.errors import BellError
from bellcli.jobs.each import idle_parameters, read_lines, sharing_parameters


def each(
    command: Callable[..., Result],
    formulas: Iterable[AnyFormula] | os.PathLike[str],
    order: int | None = None,
    **options: Any,
) -> list[Result | BellError]:
    """`laplace`, `invert` or `series` of each formula in a list or a file. A bad one gives its error in its place.

    >>> each(laplace, ["sin(a*t)", "t^2", "sin("], parameters={"a": 2}, closed=True)[:2]
    [2/(s^2 + 4), 2/s^3]
    """
    if command not in (laplace, invert, series):
        raise BellError("the command must be one of the functions laplace, invert and series")
    if isinstance(formulas, str):
        raise BellError("formulas must be a list or a path, not a string", "for a file, pass a pathlib.Path")
    with job() as notes:
        if isinstance(formulas, os.PathLike):
            formulas = [line.formula for line in read_lines(os.fspath(formulas))]
        given = checks.items(formulas, "formulas")
    results: list[Result | BellError] = []
    lacked = []
    for formula in given:
        with sharing_parameters() as lacking:
            try:
                results.append(command(formula, order, **options))
            except BellError as error:
                results.append(error)
        lacked.append(lacking)
    notes += idle_parameters(lacked)
    for result in results:
        if isinstance(result, Result):
            result.notes += notes
    return results
