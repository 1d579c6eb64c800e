"""The series of an expansion, by itself."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import ONE, ZERO
from bellcli.constants.printing.text import to_string
from bellcli.laplace.result import Expansion, Part
from bellcli.notes import note
from bellcli.render.style import LISTINGS, Style, csv_text, json_text
from bellcli.series.blocks import Term
from bellcli.syntax.text import join_terms, symbol_text, to_text


def render_series(expansion: Expansion, style: Style) -> Iterable[str]:
    if style.format == "text":
        return [_rational_text(expansion) or to_text(expansion.to_tree()), "\n"]
    if style.format == "json":
        return json_text(expansion_data(expansion))
    if style.format == "csv":
        return _series_csv(expansion)
    if style.format in LISTINGS:
        return _listing(expansion, style)
    if style.format == "latex":
        from bellcli.render.typeset.series import series_latex

        return series_latex(expansion, style)
    from bellcli.render.series_table import series_table

    return series_table(expansion, style)


def _listing(expansion: Expansion, style: Style) -> Iterable[str]:
    from bellcli.render.listing import render_listing

    start, values = expansion.coefficients()
    if start and style.format == "list":
        first = Term(fmpq(start + expansion.is_transform), 0, ONE)
        if expansion.centre and expansion.centre.at_infinity:
            first = first._replace(power=-first.power)
        note(
            f"the list begins at the index {start}, with the coefficient of {to_text(expansion.monomial(first, ZERO))}"
        )
    hint = None
    if expansion.centre and not expansion.centre.factorials:
        hint = Advice(Option.EGF, " multiplies a(n) by n!; the format list takes any values")
    return render_listing(values, start, style, hint)


def _series_csv(expansion: Expansion) -> Iterable[str]:
    """The row of an impulse has no power and no logarithm, and its order in a last column."""
    header = ["power", "log", "coefficient"]
    if any(part.delay for part in expansion.parts) or any(impulse.delay for impulse in expansion.impulses):
        header.append("delay")
    rows = [[term.get(key, "0") for key in header] for term in _term_data(expansion)]
    if not expansion.impulses:
        return csv_text(header, rows)
    impulses = [[impulse.get(key, "") for key in (*header, "order")] for impulse in _impulse_data(expansion)]
    return csv_text([*header, "impulse"], [*impulses, *[[*row, ""] for row in rows]])


def _rational_text(expansion: Expansion) -> str | None:
    """The usual case, a rational series in whole powers of 1/s, written without building its tree."""
    if not expansion.is_transform or len(expansion.parts) != 1 or expansion.parts[0].delay:
        return None
    [part], texts, name = expansion.parts, [], symbol_text(expansion.variable)
    for power, log, coefficient in part.terms:
        if log or not (
            isinstance(coefficient, fmpq) and isinstance(power, fmpq) and power.q == 1 and power > 0
        ):
            return None
        below = name if power == 1 else f"{name}^{power}"
        texts.append(
            f"{coefficient.p}/{below}" if coefficient.q == 1 else f"{coefficient.p}/({coefficient.q}*{below})"
        )
    if part.remainder:
        texts.append(f"O({to_text(expansion.monomial(part.remainder, part.delay))})")
    return join_terms(texts)


def _size_data(term: Term, part: Part) -> dict[str, object]:
    delay = {"delay": to_string(part.delay)} if part.delay else {}
    return {"power": to_string(term.power, factored=False), "log": term.log, **delay}


def _term_data(expansion: Expansion) -> list[dict[str, object]]:
    terms = [(term, part) for part in expansion.parts for term in part.terms]
    return [{**_size_data(term, part), "coefficient": to_string(term.coefficient)} for term, part in terms]


def _impulse_data(expansion: Expansion) -> list[dict[str, object]]:
    return [
        {"delay": to_string(delay), "order": order, "coefficient": to_string(coefficient)}
        for delay, order, coefficient in expansion.impulses
    ]


def _centre_data(expansion: Expansion) -> dict[str, object]:
    centre = expansion.centre
    if centre is None:
        return {}
    side = "right" if centre.direction > 0 else "left"
    return {
        **({"expression": to_text(centre.inverse_of)} if centre.inverse_of else {}),
        "variable": expansion.variable,
        "about": to_text(centre.to_tree()),
        "base": to_text(expansion.shifted(ZERO)),
        "side": None if centre.at_infinity else side,
        "both_sides": centre.both_sides,
        "egf": centre.factorials,
        "reverted": centre.inverse_of is not None,
    }


def expansion_data(expansion: Expansion) -> dict[str, object]:
    return {
        "expression": to_text(expansion.source.expression),
        "order": expansion.order,
        "terms": _term_data(expansion),
        "remainders": [_size_data(part.remainder, part) for part in expansion.parts if part.remainder],
        "conditions": [condition.text() for condition in expansion.conditions],
        **({"impulses": _impulse_data(expansion)} if expansion.impulses else {}),
        **({"not_negative": [*map(to_text, expansion.off_cut)]} if expansion.off_cut else {}),
        **_centre_data(expansion),
        **({"digits": expansion.digits} if expansion.digits else {}),
    }
