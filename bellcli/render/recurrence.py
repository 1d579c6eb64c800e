"""A recurrence with its first terms, and the index from which it holds."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, count

from bellcli.constants.algebra.field import Scalar, looks_negative
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.printing.text import to_string
from bellcli.dfinite.polynomials import by_power, factored
from bellcli.dfinite.recurrence import Recurrence
from bellcli.dfinite.relation import INDEX
from bellcli.render.style import Style, csv_text, json_text, latex_text
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Call, Node, Number, Symbol


def _letters(recurrence: Recurrence) -> tuple[str, Symbol]:
    """Those of the sequence and of its index, which the function does not use."""
    expansion = recurrence.expansion
    taken = {*expansion.source.expression.names, expansion.variable}
    taken |= expansion.centre.to_tree().names if expansion.centre else set()

    def free(letters: str) -> str:
        return next(
            name for name in chain(letters, (f"{letters[0]}{k}" for k in count(1))) if name not in taken
        )

    return free("acuv"), Symbol(free("nkmj"))


def _polynomial(value: Scalar, n: Symbol) -> Node:
    """In factors, each by falling powers of n."""
    content, factors = factored(value)
    nodes = []
    for factor, multiplicity in factors:
        parts = sorted(by_power(factor, INDEX).items(), reverse=True)
        sign = -1 if looks_negative(parts[0][1]) else 1
        content *= sign**multiplicity
        node = tree.add(*[to_expression(sign * c, factored=False) * n**power for power, c in parts])
        nodes.append(node**multiplicity)
    nodes.sort(key=lambda node: (any(isinstance(part, tree.Sum) for part in tree.walk(node)), to_text(node)))
    return tree.multiply(Number(content), *nodes)


def equation_sides(recurrence: Recurrence) -> tuple[Node, Node]:
    """The term with a(n), and the sum of the earlier ones that it equals."""
    name, n = _letters(recurrence)
    earlier = [_polynomial(-factor, n) * Call(name, n - j) for j, factor in recurrence.factors.items() if j]
    return _polynomial(recurrence.factors[0], n) * Call(name, n), tree.add(*earlier)


def _general_term(recurrence: Recurrence, value: Node, n: Symbol) -> Node:
    """The term of the series that has the coefficient a(n)."""
    expansion = recurrence.expansion
    centre, base = expansion.centre, Symbol(expansion.variable)
    if expansion.is_transform:
        return value / base ** (n + 1)
    if centre is None:
        return value * base**n
    term = value / base**n if centre.at_infinity else value * centre.base(base) ** n
    return term / Call("factorial", n) if centre.factorials else term


def render_recurrence(recurrence: Recurrence, style: Style) -> Iterable[str]:
    if style.format == "latex":
        return _latex(recurrence, style)
    name, n = _letters(recurrence)
    equation = " = ".join(map(to_text, equation_sides(recurrence)))
    claim = f"{equation} for {to_text(n)} >= {recurrence.start}"
    values = [(k, to_string(value)) for k, value in enumerate(recurrence.values, recurrence.first)]
    if style.format == "text":
        return [f"{claim}\n", *[f"{name}({k}) = {value}\n" for k, value in values]]
    factors = [(j, to_text(_polynomial(factor, n))) for j, factor in recurrence.factors.items()]
    if style.format == "csv":
        rows = [*[("factor", *row) for row in factors], ("start", recurrence.start, "")]
        return csv_text(["kind", "index", "value"], [*rows, *[("initial", *row) for row in values]])
    term = to_text(_general_term(recurrence, Call(name, n), n))
    expansion = recurrence.expansion
    source = to_text(expansion.source.expression)
    if style.format == "json":
        data = {
            "expression": source,
            "sequence": name,
            "index": n.name,
            "term": term,
            "recurrence": equation,
            "factors": [{"shift": j, "factor": factor} for j, factor in factors],
            "start": recurrence.start,
            "initial": [{"index": k, "value": value} for k, value in values],
            "conditions": [condition.text() for condition in expansion.conditions],
        }
        return json_text(data)
    from bellcli.render.table import table

    cells = [[str(k), value] for k, value in values]
    lead = [f"The general term is {term}, where", claim]
    return table(
        style, f"Recurrence for {source}", [n.name, f"{name}({n.name})"], cells, right=[0], lead=lead
    )


def _latex(recurrence: Recurrence, style: Style) -> Iterable[str]:
    from bellcli.render.display import DisplayedEquation, pieces
    from bellcli.render.latex import Box, row, symbol_box, to_latex
    from bellcli.render.typeset.conditions import condition_box, conditions_suffix

    name, n = _letters(recurrence)
    left, right = equation_sides(recurrence)
    start = row(symbol_box(n.name), Box(rf" \geq {recurrence.start}", 25))
    suffix = conditions_suffix([start, *map(condition_box, recurrence.expansion.conditions)])
    first = [
        (Call(name, Number(k)), to_expression(value))
        for k, value in enumerate(recurrence.values, recurrence.first)
    ]
    if style.inline:  # unlike a series, a recurrence means nothing without its left side and its range
        assert suffix is not None
        claim, *values = (f"{to_latex(a).text} = {to_latex(b).text}" for a, b in [(left, right), *first])
        return [r",\quad ".join([claim + suffix.text, *values]) + "\n"]
    equations = [DisplayedEquation(pieces(term), value) for term, value in first]
    return latex_text([DisplayedEquation(pieces(left), right, suffix=suffix), *equations], style)
