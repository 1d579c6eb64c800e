"""Reads a rule: the j-th value of a sequence as a formula in j, where m_j stands for m_1, m_2, ..."""

from __future__ import annotations

import re

from bellcli.errors import Place, ReadError
from bellcli.named_tuple import NamedTuple
from bellcli.notes import note
from bellcli.reader import glued
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol

INDEX = "j"


class Rule(NamedTuple):
    formula: Node
    indexed: list[str]  # the names that end in _j

    def at(self, j: int) -> Node:
        """The formula with the subscripts filled in. A j that stands alone is left to the caller."""
        if self.indexed and j < 0:
            raise ReadError(f"{self.indexed[0]} cannot have a negative subscript", "start at 0 or later")
        numbered = {name: Symbol(name.removesuffix(INDEX) + str(j)) for name in self.indexed}
        return tree.substitute(self.formula, numbered)


def read_rule(text: str) -> Rule:
    formula = parse(text, (INDEX,), given=(INDEX,))
    indexed = sorted(name for name in formula.names if re.fullmatch(rf"[^_]+_{INDEX}", name))
    others = formula.names - {INDEX, *indexed}
    for node in tree.walk(formula):
        if isinstance(node, Symbol) and node.name in others:
            _refuse_hidden_index(node, INDEX in formula.names)
    for match in re.finditer(rf"(?<![\w\\])([A-DF-GL-NP-VXZa-df-ik-z])\s*[(\[]\s*{INDEX}\s*[)\]]", text):
        if match[1] == "d" and "d" not in formula.names:  # it was read as the count of divisors
            continue
        hint = f"write {match[1]}_j for the j-th symbol, or {match[1]}*j for a product"
        raise ReadError(f"{match[0]} could be an index or a product", hint, Place(text, *match.span()))
    glued.remark_on_kept_names(others, INDEX)
    meant_as_index = sorted(name for name in others if re.fullmatch(r"(?:\w+_)?[ikn]", name))
    if meant_as_index and INDEX not in formula.names and not indexed:
        note(f"the index of a rule is j; {meant_as_index[0]} is read as a parameter")
    elif "i" in others:
        note("i is read as a parameter; the imaginary unit is I")
    return Rule(formula, indexed)


def _refuse_hidden_index(symbol: Symbol, index_stands_alone: bool) -> None:
    """a_{2j} and a lone xj surely change with j, so neither may pass as one constant."""
    in_subscript = re.search(rf"_[0-9]*{INDEX}+[0-9]*(?![A-Za-z])|{INDEX}_[0-9]", symbol.name[1:])
    if in_subscript or (not index_stands_alone and glued.factors_with(symbol.name, INDEX)):
        hint = "a subscript must be j alone, as in m_j; write a product with *"
        raise ReadError(f"it is not clear how {symbol.name} depends on j", hint, symbol.place)
