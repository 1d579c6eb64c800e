"""The job of `convolve`: a rational power of a sequence, under the product of its generating function."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.bell import values
from bellcli.bell.sequences import Numbers, convolve, convolve_rule
from bellcli.jobs.given import GivenSequence, InFile, Rule


class ConvolveRequest(NamedTuple):
    sequence: GivenSequence
    power: str
    start: int | None = None  # the first index; by default that of a b-file, or else 0
    terms: int | None = None


def run(request: ConvolveRequest) -> Numbers:
    """The power. The square of 1, 1, 1, ... counts the ways to write an index as a sum of two:

    >>> run(ConvolveRequest(Rule("1"), "2", terms=4)).values
    [1, 2, 3, 4]
    """
    sequence, start = request.sequence, request.start
    exponent = values.read_power(request.power)
    if isinstance(sequence, Rule):
        return convolve_rule(values.from_rule(sequence.text), start or 0, exponent, request.terms)
    if isinstance(sequence, InFile):
        first_index, given = values.from_file(sequence.path, None)
        if start is None:
            start = first_index
    else:
        given = sequence.read()
    return convolve(Numbers(start or 0, given), exponent, request.terms)
