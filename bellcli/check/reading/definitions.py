"""Puts the formulas that a text has given for its functions and its constants into a side."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress

from bellcli.check.claims import Definition, PrintedClaim
from bellcli.check.judges.coefficients import as_exact
from bellcli.check.reading.parser import Named, Reading, read_side
from bellcli.check.reading.spelling import DERIVATIVE, EVALUATED
from bellcli.errors import ReadError
from bellcli.reader.settings import read_settings
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Symbol

_DEEPEST = 3  # constants that are defined by one another


def read_printed(
    text: str, printed: PrintedClaim, reading: Reading | None = None, unknown: str | None = None
) -> Node:
    """With the values that comments have set."""
    settings = {
        name: tree.rewrite(value, as_exact) for name, value in read_settings(printed.settings).items()
    }
    return tree.substitute(read_side(text, reading, unknown), settings)


def name_in_tree(text: str) -> str | None:
    r"""That of \omega_{0} is omega_0."""
    with suppress(ReadError):
        node = read_side(text)
        return node.name if isinstance(node, Symbol) else None
    return None


def has_names(side: Node) -> bool:
    return any(isinstance(node, Named) for node in tree.walk(side))


def applied(call: Named, formula: Node, variable: str) -> Node:
    """The formula, differentiated and at the argument as the call says."""
    if call.order:
        formula = Call(DERIVATIVE, formula, Symbol(variable), Number(call.order))
    if not call.children or call.children[0] == Symbol(variable):
        return formula
    return Call(EVALUATED, formula, Symbol(variable), call.children[0])


def with_functions(side: Node, definitions: Sequence[Definition]) -> Node:
    """A function that is not defined, or whose formula cannot be read, keeps its name."""

    def rule(node: Node) -> Node:
        if not isinstance(node, Named) or len(node.children) > 1:
            return node
        for name, variable, text, _ in definitions:
            if variable and name_in_tree(name) == node.stem:
                with suppress(ReadError):
                    return applied(node, read_side(text), variable)
        return node

    return tree.rewrite(side, rule)


def are_sure(side: Node, definitions: Sequence[Definition]) -> bool:
    """Whether each named function of the side surely is the one of its nearest definition."""
    nearest = {name_in_tree(each.name): each for each in reversed(definitions) if each.variable}
    return all(nearest[node.stem].is_sure for node in tree.walk(side) if isinstance(node, Named))


def values_of(names: Collection[str], definitions: Sequence[Definition]) -> dict[str, Node]:
    """The constants among these names that the text defines, each by its nearest definition."""
    values: dict[str, Node] = {}
    for name, variable, text, _ in reversed(definitions):
        if variable is None and (known := name_in_tree(name)) in names:
            with suppress(ReadError):
                if not has_names(value := read_side(text)) and known not in value.names:
                    values[str(known)] = value
    for _ in range(_DEEPEST):
        values = {name: tree.substitute(value, values) for name, value in values.items()}
    return values
