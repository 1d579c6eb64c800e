"""The loop that both directions share: take the hardest term that is left, and apply a rule to it."""

from __future__ import annotations

from collections.abc import Iterator

from bellcli.closed.algebra.polynomials import partial_fractions
from bellcli.closed.algebra.terms import Term, merged, name_of, split_for_rules
from bellcli.closed.working import Unreached, Working
from bellcli.constants.algebra.field import Scalar

_SPARE_ROUNDS = 40  # an entry that is a sum puts terms back, and two such entries could take turns for ever


def difficulty(term: Term) -> tuple[int, list[str], bool, int]:
    """Any order would do that puts special functions first, and is the same for a term and for an entry."""
    names = sorted(name_of(atom) for atom, _ in term.calls)
    return len(names) - names.count("log"), names, bool(term.exponent), len(term.powers)


class Pending:
    """The terms that are still to be transformed."""

    def __init__(self, terms: list[Term], x: str, working: Working) -> None:
        self.terms, self.x, self.working = terms, x, working

    def can_take(self, surplus: Scalar) -> bool:
        """An entry that is a sum is of use only if its other special functions are here to cancel."""
        kernels = [term.kernel for term in self.terms]
        return all(term.kernel in kernels for term in split_for_rules(surplus, self.x) if difficulty(term)[0])

    def take_away(self, surplus: Scalar) -> None:
        self.terms = merged([*self.terms, *split_for_rules(-surplus, self.x)])

    def __iter__(self) -> Iterator[Term]:
        first = max(self.terms, key=difficulty, default=None)
        for _ in range(2 * len(self.terms) + _SPARE_ROUNDS):
            if not self.terms:
                return
            self.working.spend()
            term = max(self.terms, key=difficulty)
            self.terms = [other for other in self.terms if other is not term]
            yield term
        assert first is not None
        raise Unreached(first.value(self.x), self.x)


def fractions_of(term: Term, x: str) -> list[Term]:
    """The kernel times each partial fraction of the rational factor."""
    whole, fractions = partial_fractions(term.rational, x, real_roots=True)
    return [term._replace(rational=part) for part in (whole, *[item.value for item in fractions]) if part]
