"""Many columns of partial Bell polynomials at rational values: by a short recurrence, or else in integers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from flint import fmpq, fmpz, fmpz_poly

from bellcli import limits
from bellcli.bell.cost import estimate_cost
from bellcli.bell.problem import Element
from bellcli.bell.request import Request, Triangle
from bellcli.bell.short_recurrence import find_recurrence
from bellcli.notes import report_progress

_SERIES_OVER_RECURRENCE = 30  # the cost of an entry by products of series, against one by a recurrence


def triangle(request: Request) -> Triangle | None:
    """None if neither method serves. A recurrence gives its rows as they are read, and holds only a few.

    >>> ones = [fmpq(1)] * 40
    >>> next(triangle(Request(range(4, 41), range(1, 9), values=[ones])).rows())
    (4, [1, 7, 6, 1])
    """
    assert request.values is not None and request.second is not None
    first, second, top = request.first, request.second, request.first[-1]
    values: list[Element] = request.values[0][: request.values_needed()]
    if not all(isinstance(value, fmpq) for value in values):
        return None
    last = min(second[-1], top)
    if recurrence := find_recurrence(values, top, request.ordinary):
        computed = top if recurrence.looks_right else last
        if computed <= _SERIES_OVER_RECURRENCE * (last - second[0] + 1):

            def rows() -> Iterator[tuple[int, list[Element]]]:
                for n, row in islice(enumerate(recurrence.rows(top, last)), first[0], None):
                    yield n, row[second[0] : min(n, last) + 1]

            return Triangle(request, rows)
    if any(value.q != 1 for value in values) or second[0] > len(second):
        return None
    limits.OPERATIONS.check(
        estimate_cost(request, "series", limits.OPERATIONS.value), "the algorithm series here"
    )
    table = _integer_rows([value.p for value in values], first, range(second[0], last + 1), request.ordinary)
    return Triangle(request, lambda: iter(table.items()))


def _integer_rows(
    values: Sequence[fmpz], rows: range, columns: range, ordinary: bool
) -> dict[int, list[fmpz]]:
    """Each column from the one before it, by one product of polynomials over the integers.

    Column k is held as the sum of B(n, k) z^(n-k) top!/n!, whose coefficients are whole. So every division is
    exact, and no fraction needs to be reduced. The ordinary polynomials have no factorials.

    >>> _integer_rows([fmpz(1)] * 4, range(3, 5), range(1, 4), False)
    {3: [1, 3, 1], 4: [1, 7, 6]}
    """
    top = rows[-1]
    scales = [fmpz(1)] * (top + 1)  # top!/n!
    if not ordinary:
        for n in range(top, 0, -1):
            scales[n - 1] = scales[n] * n
    base, base_scale = fmpz_poly([value * scales[j] for j, value in enumerate(values, 1)]), scales[0]
    column = fmpz_poly([scales[0]])
    table: dict[int, list[fmpz]] = {n: [] for n in rows}
    for k in range(columns.stop):
        if k:
            width = min(top - k + 1, len(values))
            base = base.truncate(width)
            if not ordinary:  # the shorter base needs only width! as its denominator
                spare = base_scale // fmpz.fac_ui(fmpz(width))
                base, base_scale = base // spare, base_scale // spare
            column = column.mul_low(base, width)
            if not ordinary:
                column //= base_scale * k
        if k in columns:
            for n in range(max(k, rows[0]), top + 1):
                table[n].append(column[n - k] // scales[n])
        report_progress(k, columns[-1], "columns")
    return table
