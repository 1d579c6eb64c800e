"""The result of `laplace`, `invert` and `series` that holds a recurrence."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from bellcli.api.results import Result
from bellcli.jobs.problem import ExpansionRequest
from bellcli.jobs.recurrence import of_series, of_transform
from bellcli.jobs.series import SeriesRequest
from bellcli.render.recurrence import equation_sides, render_recurrence


def recurrence_result(
    request: ExpansionRequest | SeriesRequest,
    notes: list[str],
    symbols: Mapping[str, Any],
    closed: bool = False,
) -> Result:
    """Its expression is the left side less the right, as SymPy's `rsolve` takes it."""
    found = of_series(request) if isinstance(request, SeriesRequest) else of_transform(request, closed)
    left, right = equation_sides(found)
    return Result(partial(render_recurrence, found), notes, symbols, lambda: left - right)
