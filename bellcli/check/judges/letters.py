"""Letters that mean one thing to the reader of expressions, and often another in print."""

from __future__ import annotations

import re

from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Power, Symbol

_ELLIPTIC = {"elliptic_e": "E", "elliptic_k": "K"}


def with_usual_constants(claim: Node, subject: Node) -> Node:
    """In print, gamma is Euler's constant, and i or j the imaginary unit, unless the subject has such a parameter."""
    usual = {"gamma": Symbol("EulerGamma"), "i": Symbol("I"), "j": Symbol("I")}
    spelt = {name.replace("_", ""): Symbol(name) for name in subject.names}  # a1 is a_1
    renamed = {name: spelt[name.replace("_", "")] for name in claim.names if name.replace("_", "") in spelt}
    return tree.substitute(claim, {**usual, **renamed})


def _written(node: Node) -> str:
    return node.place.source[node.place.start : node.place.end] if node.place else ""


def _called_letter(node: Node) -> str | None:
    """E or K, if the node is an elliptic integral that was written with that letter alone."""
    letter = _ELLIPTIC.get(str(node.label))
    return letter if letter and re.match(rf"{letter}(?![A-Za-z])", _written(node)) else None


def _bare_letters(side: Node) -> set[str]:
    """E is also the tree's name for Euler's number, so the text tells which was written."""
    return {
        node.name
        for node in tree.walk(side)
        if isinstance(node, Symbol) and node.name in _ELLIPTIC.values() and _written(node) != "e"
    }


def with_gains(first: Node, second: Node) -> tuple[Node, Node]:
    """Two sides in which K(...) and E(...) are products, if the letter stands bare or is called on both sides."""
    called = [{_called_letter(node) for node in tree.walk(side)} for side in (first, second)]
    gains = (_bare_letters(first) | _bare_letters(second) | (called[0] & called[1])) - {None}

    def visit(node: Node) -> Node:
        raised = isinstance(node, Power) and _written(node).startswith(_written(node.base))  # K(1 + s)^2
        call = node.children[0] if raised else node
        if (letter := _called_letter(call)) and letter in gains:
            exponent = visit(node.children[1]) if raised else tree.ONE
            return tree.multiply(Symbol(letter), tree.power(visit(call.children[0]), exponent))
        return node.with_children(map(visit, node.children)) if node.children else node

    return (visit(first), visit(second)) if gains else (first, second)
