"""The results of `bell`. Text, JSON and CSV stream, so their size is not bounded by memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from flint import fmpq

from bellcli.bell.monomials import Notation
from bellcli.bell.request import Polynomial, Polynomials, Request, Symbolic
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.printing.text import to_string
from bellcli.render.style import Style, csv_text, json_text, latex_text
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Number, Symbol

if TYPE_CHECKING:
    from bellcli.bell.comparison import Comparison
    from bellcli.render.display import Piece

_LARGEST_TABLE = 200_000  # characters; laying out more takes longer than computing it


def _power_text(prefix: str, j: int, r: int) -> str:
    return f"*{prefix}{j}^{r}" if r > 1 else f"*{prefix}{j}"


# Each factor brings its own sign of multiplication, so that a product can follow a coefficient as it is.
_AS_TEXT = Notation("", _power_text)


def value_chunks(value: Scalar | Symbolic) -> Iterator[str]:
    if not isinstance(value, Symbolic):
        yield to_string(value, factored=False)
        return
    joint = ""
    for batch in value.batches(_AS_TEXT):
        if batch:  # a coefficient 1 is left out, and the first * with it
            yield joint + " + ".join(
                [f"{c}{text}" if c > 1 or not text else text[1:] for c, _, text in batch]
            )
            joint = " + "
    if not joint:
        yield "0"


def value_tree(value: Scalar | Symbolic) -> Node:
    if not isinstance(value, Symbolic):
        return to_expression(value, factored=False)

    @cache
    def power(prefix: str, j: int, r: int) -> tuple[Node, ...]:
        return (tree.power(Symbol(f"{prefix}{j}"), r),)

    terms = value.monomials(Notation((), power))
    return tree.add(*[tree.multiply(Number(coefficient), *factors) for coefficient, _, factors in terms])


def label(request: Request, n: object, k: object) -> str:
    name = f"Y^[{request.nested - 1}]" if request.nested else "B"
    return f"{'ordinary ' * request.ordinary}{name}({n}{'' if k is None else f',{k}'})"


def render_polynomials(result: Polynomials, style: Style) -> Iterable[str]:
    if style.format == "latex":
        return _latex(result, style)
    if style.format == "table":
        return _table(result, style)
    return _stream(result.items, style.format)


def _stream(items: list[Polynomial], form: str) -> Iterator[str]:
    """A value holds no character that JSON would escape, and a comma only if it is not symbolic."""
    yield {"json": '{"polynomials": [', "csv": "n,k,value\n", "text": ""}[form]
    for index, (n, k, value) in enumerate(items):
        chunks: Iterable[str] = value_chunks(value)
        if form == "json":
            yield f'{", " * bool(index)}{{"n": {n}, "k": {"null" if k is None else k}, "value": "'
        elif form == "csv":
            yield f"{n},{'' if k is None else k},"
            if not isinstance(value, Symbolic):
                chunks = [f'"{text}"' if "," in text else text for text in chunks]
        yield from chunks
        yield '"}' if form == "json" else "\n"
    yield "]}\n" * (form == "json")


def _grid(result: Polynomials, texts: list[str]) -> list[list[str]] | None:
    """Rows n and columns k, empty above the diagonal; None unless both indices are ranges."""
    request = result.request
    if request.second is None or len(request.second) < 2 or len(request.first) < 2:
        return None
    cells = iter(texts)
    return [
        [str(n), *[text if k <= n else "" for k, text in zip(request.second, cells)]] for n in request.first
    ]


def _table(result: Polynomials, style: Style) -> Iterator[str]:
    import shutil

    from bellcli.render.table import table

    texts, size = [], 0
    for item in result.items:
        chunks = []
        for chunk in value_chunks(item.value):
            chunks.append(chunk)
            size += len(chunk)
            if size > _LARGEST_TABLE:
                for n, k, value in result.items:
                    yield label(result.request, n, k) + " = "
                    yield from value_chunks(value)
                    yield "\n"
                return
        texts.append("".join(chunks))
    if rows := _grid(result, texts):
        header = ["n\\k", *map(str, result.request.second or ())]
        width = sum(max(map(len, column)) + 3 for column in zip(header, *rows))
        if not style.terminal or width <= shutil.get_terminal_size().columns:
            yield from table(style, label(result.request, "n", "k"), header, rows, right=range(len(header)))
            return
    rows = [[label(result.request, n, k), text] for (n, k, _), text in zip(result.items, texts)]
    yield from table(style, "", ["polynomial", "value"], rows)


def _left_side(request: Request, n: object, k: object, count: int) -> list[Piece]:
    """The name, with the values if there are any: for nested ones f1, g1; f2, g2; ... as in the papers."""
    from bellcli.render.display import enclose, pieces, whole
    from bellcli.render.latex import Box, digits, row, script

    letter = "Y" if request.nested else "B"
    head = row(
        Box(rf"\hat{{{letter}}}" if request.ordinary else letter, 8),
        script("_", digits(f"{n}" if k is None else f"{n},{k}")),
    )
    if request.nested:
        head = row(head, script("^", digits(f"[{request.nested - 1}]")))
    if request.values is None and not request.leading_zeros:
        return whole(head)
    prefixes, count = request.prefixes(), max(count, 1)
    parts: list[Piece] = []
    for j in range(count):
        for depth, prefix in enumerate(prefixes):
            innermost = depth == len(prefixes) - 1
            if request.values is not None:
                node = to_expression([*request.values[depth], fmpq(0)][j], factored=False)
            else:
                node = tree.ZERO if innermost and j < request.leading_zeros else Symbol(f"{prefix}{j + 1}")
            mark = ")" if innermost and j == count - 1 else "; " if innermost and request.nested else ", "
            parts += enclose(Box("", 0), pieces(node), Box(mark, 4.5))
    return enclose(row(head, Box("(", 4)), parts, Box("", 0))


def _latex(result: Polynomials, style: Style) -> Iterable[str]:
    from bellcli.render.display import LINE, Equation
    from bellcli.render.latex import to_latex

    request = result.request
    trees = [value_tree(item.value) for item in result.items]
    if not style.inline and len(request.first) <= 36 and _grid(result, [""] * len(trees)):
        boxes = [to_latex(node) for node in trees]
        columns = len(request.second or ())
        width = 40 + sum(max(10, *[box.width for box in boxes[k::columns]]) + 10 for k in range(columns))
        title = _left_side(request, "n", "k", request.values_needed())
        if width <= LINE and sum(piece.width for piece in title) <= LINE:
            rows = _grid(result, [box.text for box in boxes]) or []
            lines = [" & ".join([r"n \backslash k", *map(str, request.second or ())]) + r" \\ \hline"]
            lines += [" & ".join(cells) + r" \\" for cells in rows]
            array = "\n".join([rf"\begin{{array}}{{r|{'r' * columns}}}", *lines, r"\end{array}"])
            heading = "".join(piece.text for piece in title)
            return latex_text([], style, [f"\\begin{{gather*}}\n{heading} \\\\\n{array}\n\\end{{gather*}}\n"])
    equations = [
        Equation(_left_side(request, n, k, n if k is None else n - k + 1 if k else 0), node)
        for (n, k, _), node in zip(result.items, trees)
    ]
    return latex_text(equations, style)


def render_comparison(comparison: Comparison, style: Style) -> Iterable[str]:
    trials = comparison.trials
    if style.format == "json":
        values = [
            {"n": n, "k": k, "value": "".join(value_chunks(value))} for n, k, value in comparison.result.items
        ]
        return json_text({"polynomials": values, "comparison": [trial._asdict() for trial in trials]})
    if style.format == "csv":
        return csv_text(trials[0]._fields, trials)
    header = ["algorithm", "seconds", "agrees", "operations", "paper"]
    rows = [
        [
            trial.algorithm,
            "skipped" if trial.seconds is None else f"{trial.seconds:.4f}",
            {True: "yes", False: "NO", None: ""}[trial.agrees],
            "" if trial.operations is None else str(trial.operations),
            f"{trial.formula} = {trial.predicted}" if trial.formula else "",
        ]
        for trial in trials
    ]
    footer = [
        f"{t.algorithm} was skipped: it would take very long here." for t in trials if t.seconds is None
    ]
    if style.format == "latex":
        from bellcli.render.display import tabular

        return latex_text([], style._replace(inline=False), tabular(header, rows, footer))
    from bellcli.render.table import table

    return table(
        style, "", header, rows, [*footer, "series runs inside FLINT, where nothing is counted."], (1, 3, 4)
    )
