"""Reads a condition that picks among the values of an index, such as gcd(k, n) = 1, as Iverson's bracket.

The bracket is 1 where the condition holds, and 0 elsewhere. It is written 0^|d| for d = 0, so the engines need
nothing new: a term is multiplied by it, and a factor is raised to it.
"""

from __future__ import annotations

from bellcli.reader import names
from bellcli.reader.grammar import Grammar
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power

DIVIDES = ("|", "∣", "divides")
KINDS = ("prime", "odd", "even", "squarefree")
MODULO = "modulo"  # stands for the mod of a congruence, which belongs to both of its sides
_COMPARISONS = ("=", "≠", "<", "<=", ">", ">=")


def _vanishes(value: Node) -> Node:
    return Power(tree.ZERO, Call("Abs", value))


def _remainder(number: Node, divisor: Node) -> Node:
    return names.SPELLINGS["Mod"][2](number, divisor)


def of_kind(kind: str, value: Node) -> Node:
    if kind == "prime":
        return Call("primepi", value) - Call("primepi", value - 1)
    if kind == "squarefree":
        return Call("mobius", value) ** 2
    if kind == "nonzero":
        return tree.ONE - _vanishes(value)
    return _vanishes(_remainder(value + int(kind == "odd"), Number(2)))


def _compared(sign: str, gap: Node) -> Node:
    """The bracket of `gap` against 0. It is at most 0 just where it cancels its modulus."""
    gap = -gap if sign in ("<", ">=") else gap
    bracket = _vanishes(gap if sign in ("=", "≠") else gap + Call("Abs", gap))
    return bracket if sign in ("=", "<=", ">=") else tree.ONE - bracket


def read_test(parser: Grammar) -> Node:
    """A comparison or a chain of them, a congruence, a divisibility, or a word such as odd."""
    left = parser.expression()
    if parser.token.text in KINDS:
        return of_kind(parser.advance().text, left)
    if parser.token.text in DIVIDES:
        parser.advance()
        return _vanishes(_remainder(parser.expression(), left))
    if parser.token.text not in _COMPARISONS:
        raise parser.unexpected()
    brackets = []
    while parser.token.text in _COMPARISONS:
        sign, right = parser.advance().text, parser.expression()
        is_congruence = sign in ("=", "≠") and parser.accept(MODULO)
        brackets.append(
            _compared(sign, _remainder(left - right, parser.factor()) if is_congruence else left - right)
        )
        left = right
    return tree.multiply(*brackets)
