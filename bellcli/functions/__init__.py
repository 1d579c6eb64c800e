"""The functions that bellcli knows: one record for each, in a module for each family.

A record teaches the reader, the engines and the renderers all that they need. To add a function, write
its record in its family's module and list it in that module's `RECORDS`.
"""

from __future__ import annotations

from bellcli.functions import (
    bessel,
    circular,
    elementary,
    gamma,
    hypergeometric,
    integrals,
    inverse,
    lambert,
    lommel,
    polylog,
    steps,
)
from bellcli.functions.record import Cut
from bellcli.syntax.tree import Call

_FAMILIES = (
    elementary,
    circular,
    inverse,
    hypergeometric,
    bessel,
    lommel,
    integrals,
    gamma,
    lambert,
    polylog,
    steps,
)
FUNCTIONS = {record.name: record for family in _FAMILIES for record in family.RECORDS}


def cuts_of(call: Call) -> tuple[Cut, ...]:
    """The branch cuts of a call in its last argument."""
    record = FUNCTIONS.get(call.name)
    if record is None or (record.is_single_valued and record.is_single_valued(*call.children[:-1])):
        return ()
    return record.cuts
