"""The terms of an expansion as a table, with their decimal values."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.advice import with_letter
from bellcli.constants.printing.decimals import decimal
from bellcli.constants.printing.text import to_string
from bellcli.laplace.result import Centre, Expansion, NoSeries, is_formal
from bellcli.render.style import Style
from bellcli.render.table import table
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import quote, to_text

_ASYMPTOTIC = "The series is asymptotic for large s, and need not converge."


def heading(expansion: Expansion | NoSeries) -> str:
    if isinstance(expansion, Expansion) and (centre := expansion.centre):
        subject = quote(expansion.source.expression)
        if centre.inverse_of:
            subject = f"the inverse of {quote(centre.inverse_of)}"
        return f"Series of {subject} about {expansion.variable} = {to_text(centre.to_tree())}"
    if expansion.is_transform:
        what = "Laplace transform"
    else:
        what = (
            "Inverse Laplace transform" if expansion.source.variable != expansion.variable else "Approximant"
        )
    return f"{what} of {quote(expansion.source.expression)}"


def _exactness(expansion: Expansion) -> str:
    return "But for rounding, the sum is exact" if expansion.digits else "The sum is exact"


def _range_of_validity(expansion: Expansion, centre: Centre) -> str:
    variable, point = expansion.variable, to_text(centre.to_tree())
    if is_formal(expansion.source.expression) and not expansion.is_exact:
        return "The series is formal, and need not converge."
    if centre.at_infinity:
        if expansion.is_exact:
            return f"{_exactness(expansion)} for {variable} {'>' if centre.direction > 0 else '<'} 0."
        return f"The series is asymptotic as {variable} tends to {point}, and need not converge."
    side = "right" if centre.direction > 0 else "left"
    if expansion.is_exact:
        return (
            f"{_exactness(expansion)}."
            if centre.both_sides
            else f"{_exactness(expansion)} to the {side} of {point}."
        )
    sides = "either side" if centre.both_sides else f"the {side}"
    return f"The series holds as {variable} tends to {point} from {sides}."


def _footer(expansion: Expansion) -> str:
    if centre := expansion.centre:
        scale = "The coefficient of each power n is multiplied by n!. " if centre.factorials else ""
        return scale + _range_of_validity(expansion, centre)
    if expansion.impulses:
        impulses = to_text(tree.add(*expansion.impulse_trees()))
        return f"Add the impulses {impulses}. {_footer(expansion._replace(impulses=()))}"
    if reason := expansion.no_transform:
        return f"No transform exists: {reason}. So the series is only formal, and not asymptotic for large s."
    if expansion.is_exact and expansion.is_transform:
        return f"{_exactness(expansion)}. In general the series is asymptotic for large s."
    if expansion.is_exact:
        return f"{_exactness(expansion)}."
    if expansion.is_transform:
        return _ASYMPTOTIC
    return f"The series is asymptotic for small {expansion.variable} > 0, as its transform is for large s."


def _frequency(expansion: Expansion) -> str:
    """The name of the transform's variable. An approximant has none of its own."""
    if expansion.is_transform:
        return expansion.variable
    return FREQUENCY if expansion.source.variable == expansion.variable else expansion.source.variable


def series_table(expansion: Expansion, style: Style, lead: Sequence[str] = ()) -> list[str]:
    """The lines of `lead` stand above the terms."""
    rows = []
    for part in expansion.parts:
        delay = expansion.delay_factor(part.delay)
        for term in part.terms:
            monomial = to_text(tree.multiply(expansion.monomial(term, part.delay), delay))
            rows.append(
                [monomial, to_string(term.coefficient), "" if expansion.digits else decimal(term.coefficient)]
            )
        if part.remainder:
            size = tree.multiply(expansion.monomial(part.remainder, part.delay), delay)
            rows.append([f"O({to_text(size)})", "", ""])
    header = ["power", "coefficient", "decimal"]
    footer = [with_letter(_footer(expansion), FREQUENCY, _frequency(expansion))]
    if expansion.digits:
        footer.append(f"The coefficients are rounded to {expansion.digits} significant digits.")
        return table(
            style,
            heading(expansion),
            header[:2],
            [row[:2] for row in rows or [["1", "0"]]],
            footer,
            (1,),
            lead,
        )
    return table(style, heading(expansion), header, rows or [["1", "0", "0"]], footer, (1, 2), lead)
