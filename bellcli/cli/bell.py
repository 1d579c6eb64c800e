from __future__ import annotations

import re

import click

from bellcli import limits
from bellcli.bell import values
from bellcli.bell.algorithms import ALGORITHMS
from bellcli.bell.polynomials import bell
from bellcli.bell.request import Request
from bellcli.cli.expect import expect_option, report
from bellcli.cli.options import MathCommand, Output, require_one_source, values_file_option, with_output
from bellcli.errors import BellError, shorten
from bellcli.reader.function import read_name
from bellcli.render.polynomials import render_comparison, render_polynomials


def _indices(text: str) -> range:
    match = re.fullmatch(r"\s*(-?[0-9]{1,30})\s*(?:\.\.\s*(-?[0-9]{1,30}))?\s*", text)
    if not match:
        raise BellError(f"'{shorten(text)}' is not an index", "give a whole number, or a range such as 1..10")
    first, last = int(match[1]), int(match[2] or match[1])
    if first > last >= 0:
        raise BellError(f"the range {text} is empty", f"write {last}..{first}")
    limits.ORDER.check(last, f"the index {last}")
    return range(min(first, last), max(first, last) + 1)


@click.command("bell", cls=MathCommand)
@click.argument("n")
@click.argument("k", required=False)
@click.option("--ordinary", is_flag=True, help="Ordinary polynomials in place of exponential ones.")
@click.option("--nested", type=int, metavar="M", help="The N-th derivative of M nested functions.")
@click.option(
    "--values", "lists", multiple=True, metavar="LIST", help="x1,x2,...; once for each nested function."
)
@values_file_option("files", multiple=True)
@click.option("--rule", "rules", multiple=True, metavar="EXPR", help="x_j as a formula in j.")
@click.option("--algorithm", type=click.Choice(["auto", *ALGORITHMS]), default="auto", show_default=True)
@click.option("--leading-zeros", type=click.IntRange(0), default=0, metavar="N0", help="x1 to xN0 are zero.")
@click.option("--symbol", metavar="NAME", help="The letter of the variables.  [default: x]")
@click.option("--compare", is_flag=True, help="Run all algorithms side by side.")
@expect_option
@with_output()
def command(
    output: Output,
    n: str,
    k: str | None,
    ordinary: bool,
    nested: int | None,
    lists: tuple[str, ...],
    files: tuple[str, ...],
    rules: tuple[str, ...],
    algorithm: str,
    leading_zeros: int,
    symbol: str | None,
    compare: bool,
    expect: str | None,
) -> int:
    """Example: bellcli bell 6 3

    Compute complete, partial or nested Bell polynomials. N alone gives the complete polynomial, N and K
    the partial one; either may be a range such as 1..10.
    """
    if symbol is not None and nested is not None:
        raise BellError("--symbol does not go with --nested, whose variables are f, g and h")
    second = None if k is None else _indices(k)
    request = Request(
        _indices(n),
        second,
        ordinary,
        nested,
        None,
        min(leading_zeros, 10**9),
        read_name(symbol or "x", "a symbol"),
    )
    if lists or files or rules:
        require_one_source(values=lists, values_file=files, rule=rules)
        count = request.values_needed()
        given = [values.from_list(text) for text in lists] + [
            values.from_file(path, 1, count)[1] for path in files
        ]
        given += [list(map(values.from_rule(text), range(1, count + 1))) for text in rules]
        if nested is None and len(given) > 1:
            raise BellError("several lists of values need --nested")
        limits.NESTING.check(nested or 1, "--nested")
        request = request._replace(values=given * (nested or 1) if len(rules) == 1 else given)
    outcome = None
    if expect is not None:
        from bellcli.check.polynomials import judge_polynomials

        outcome = judge_polynomials(request, expect)
    if compare:
        from bellcli.bell import comparison

        compared = comparison.compare(request)
        output.write(render_comparison(compared, output.style))
        return max(report(outcome), any(trial.agrees is False for trial in compared.trials))
    output.write(render_polynomials(bell(request, algorithm), output.style))
    return report(outcome)
