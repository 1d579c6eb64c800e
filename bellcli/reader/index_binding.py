"""Binds each index of a sum or a product to its range."""

from __future__ import annotations

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.reader import binding
from bellcli.reader.grammar import Grammar
from bellcli.reader.index_ranges import ENDLESS, HINT, Index
from bellcli.reader.index_tests import of_kind
from bellcli.syntax import tree
from bellcli.syntax.tree import SUM, Call, Node, Number, Symbol


def bind(parser: Grammar, operator: str, node: Node, indices: list[Index]) -> Node:
    """The first index is the outermost. Primes, and odd or even numbers, are counted off by the same letter."""
    for position, (name, low, high, kind, test) in reversed(list(enumerate(indices))):
        node = _picked(operator, node, test)
        k, later = Symbol(name), {each.letter for each in indices[position + 1 :]} - parser.indices
        if any(end is not None and end.names & later for end in (low, high)):
            raise parser.error(
                f"the limits of {name} hold an index that comes later", "change their order", parser.peek(-1)
            )
        if kind == "divisor" and high is not None and low is None:
            node = binding.over_divisors(operator, node, name, high)
            continue
        if kind == "prime" and high in (None, ENDLESS) and (low is None or isinstance(low, Number)):
            skipped = 0 if low is None else _primes_below(low)
            node, low, high = tree.substitute(node, {name: Call("prime", k)}), Number(skipped + 1), ENDLESS
        elif kind in ("odd", "even") and (low is not None or kind == "odd"):
            shift = int(kind == "odd")
            node = tree.substitute(node, {name: 2 * k + shift})
            low = tree.ZERO if low is None else _halved(low, shift, "ceiling")
            high = _halved(high or ENDLESS, shift, "floor")
        elif kind == "nonzero" and low in (None, -ENDLESS) and high in (None, ENDLESS):
            halves = [
                binding.over_range(operator, part, name, tree.ONE, ENDLESS)
                for part in (node, tree.substitute(node, {name: -k}))
            ]
            node = tree.add(*halves) if operator == SUM else tree.multiply(*halves)
            continue
        elif kind == "prime" and high is not None:
            node, low = _picked(operator, node, of_kind(kind, k)), low or tree.ONE
        elif kind == "squarefree" or (kind == "nonzero" and low is not None and high is not None):
            node, low, high = _picked(operator, node, of_kind(kind, k)), low or tree.ONE, high or ENDLESS
        elif kind or low is None or high is None:
            raise parser.error(
                f"the range of {name} is incomplete, or of a kind that is not known", HINT, parser.peek(-1)
            )
        node = binding.over_range(operator, node, name, low, high)
    return node


def _picked(operator: str, node: Node, test: Node) -> Node:
    return test * node if operator == SUM and test != tree.ONE else tree.power(node, test)


def _primes_below(low: Number) -> int:
    limits.VALUES.check(low.value.ceil(), "the first prime of a sum")
    return sum(bool(fmpz(n).is_prime()) for n in range(2, int(low.value.ceil())))


def _halved(end: Node, shift: int, rounding: str) -> Node:
    if end in (ENDLESS, -ENDLESS):
        return end
    if isinstance(end, Number):
        half = (end.value - shift) * fmpq(1, 2)
        return Number(half.floor() if rounding == "floor" else half.ceil())
    return Call(rounding, (end - shift) / 2)
