"""The conditions on its parameters under which a constant is real."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

from flint import fmpq

from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import IMAGINARY_UNIT, ONE, Constant, Scalar, generator, parameters
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.constants.decision.conditions import Condition, positive
from bellcli.constants.decision.order import is_less
from bellcli.functions import FUNCTIONS, cuts_of
from bellcli.functions.record import Cut
from bellcli.named_tuple import NamedTuple
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Call, Node, Number

Proviso: TypeAlias = frozenset[Condition] | None  # sufficient conditions; None if none are known
ALWAYS: frozenset[Condition] = frozenset()


class Axis(NamedTuple):
    """Something is real, or purely imaginary, where the conditions hold."""

    imaginary: bool
    conditions: frozenset[Condition]


def jointly(provisos: Iterable[Proviso]) -> Proviso:
    result = ALWAYS
    for proviso in provisos:
        if proviso is None:
            return None
        result = result | proviso if result else proviso
    return result


def real_if(value: Scalar) -> Proviso:
    """A constant is real if each of its atoms is: `a + sqrt(b)` for real a and b > 0.

    This misses a constant whose imaginary parts cancel, such as exp(I*a) + exp(-I*a).
    """
    if isinstance(value, fmpq) or all(atom.real for atom in value.ring.atoms):
        return ALWAYS
    return jointly(atom_real_if(atom, has_root(value, atom)) for atom in value.atoms())


def axis_of(value: Scalar) -> Axis | None:
    conditions = real_if(value)
    if conditions is not None:
        return Axis(False, conditions)
    if isinstance(value, Constant) and rings.IMAGINARY in value.ring.degrees:
        conditions = real_if(value * IMAGINARY_UNIT)
    return None if conditions is None else Axis(True, conditions)


def has_root(value: Constant, atom: Atom) -> bool:
    """Whether a fractional power of the atom occurs."""
    degree, index = value.ring.degrees[atom], value.ring.atoms.index(atom)
    if degree == 1:
        return False
    return any(powers[index] % degree for part in (value.top, value.bottom) for powers in part.monoms())


@cache
def atom_real_if(atom: Atom, root: bool) -> Proviso:
    if not atom.expression.names:
        return ALWAYS if atom.real else None
    if atom.content is not None:
        needed = frozenset([positive(atom.content)]) if atom.kind is Kind.RADICAL else ALWAYS
        return jointly([real_if(atom.content), needed])
    if root:
        return jointly([atom_real_if(atom, False), frozenset([positive(generator(atom))])])
    if atom.kind is Kind.PARAMETER:
        return frozenset([Condition(Relation.REAL, generator(atom))])
    call = atom.expression
    assert isinstance(call, Call)
    if call.name == "Abs":
        return ALWAYS
    cuts = real_cuts(call)
    return jointly([*map(real_if, atom.arguments), *[beside(cut, atom.arguments[-1]) for cut in cuts]])


def real_cuts(call: Call) -> list[Cut]:
    """Where a function of real arguments is not real."""
    real_on_cut = call.name in FUNCTIONS and FUNCTIONS[call.name].real_on_cut
    return [] if real_on_cut else [cut for cut in cuts_of(call) if not cut.imaginary]


def end_value(end: Node) -> Scalar:
    """The ends of cuts are rational, but for the -1/e of Lambert's W."""
    if isinstance(end, Number):
        return end.value
    return -generator(rings.atom(Kind.EXPONENTIAL, Number(1), ONE), -ONE)


def beside(cut: Cut, point: Scalar) -> Proviso:
    """That a real number lies off a cut. Of two sides, the right one is chosen."""
    if cut.high is not None:
        gap = point - end_value(cut.high)
    else:
        assert cut.low is not None
        gap = end_value(cut.low) - point
    return frozenset([positive(gap)]) if parameters(gap) or is_less(0, gap) else None
