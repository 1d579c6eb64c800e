"""Writes out the shorthand that would hide from the finders what a side is about."""

from __future__ import annotations

import re
from collections.abc import Callable

from bellcli.check.notation import GROUP, HEAD, SCRIPT_L, has_fraction_in_s, letters

_SCRIPT = rf"(?:{GROUP}|\\[A-Za-z]+|\w)"
_AT_THE_TIME = r"\s*\(\s*t\s*\)"
_ONE = r"(?:\\math(?:bb|bf|bbm|ds)\s*\{?\s*[1I]\s*\}?|\\chi|(?<![\w.\\])[1I])"
_D = r"(?:\\(?:mathrm|operatorname)\s*\{d\}|d)"
_I = r"(?:\\mathrm\s*\{[ij]\}|\\?[ij]{1,2})"
_INVERSE = r"\^\s*\{\s*-1\s*\}"


def _window(match: re.Match[str]) -> str:
    return (
        f" u(t - ({match['low']}))"
        if "infty" in match["high"]
        else f" (u(t - ({match['low']})) - u(t - ({match['high']})))"
    )


def _switched_on(match: re.Match[str]) -> str:
    base = match["plus"] or match["angled"]
    return f" (({base})^{match['power'] or 1} u({base}))"


def _value_of_derivative(match: re.Match[str]) -> str:
    primes = "'" * int(match["order"] or 1) if match["derived"] else ""
    return f"{match['derived'] or match['plain']}{primes}({match['barred'] or match['called']})"


def _with_primes(match: re.Match[str]) -> str:
    """(D^2 + 3)y is y'' + 3y."""
    terms = []
    for term in filter(str.strip, re.split(r"(?=[-+])", match["polynomial"])):
        power = re.search(r"D(?:\s*\^\s*\{?([0-9])\}?)?\s*$", term)
        coefficient, order = (term[: power.start()], int(power[1] or 1)) if power else (term, 0)
        terms.append(f"{coefficient} {match['unknown']}" + "'" * order)
    return "".join(terms)


def _bromwich(match: re.Match[str]) -> str:
    body, count = re.subn(
        r"(?:\\mathrm\s*\{e\}|e)\s*\^\s*\{\s*(?:[sp]\s*t|t\s*[sp])\s*\}", "(1)", match["body"]
    )
    return rf"\mathcal{{L}}^{{-1}}\{{{body}\}}" if count == 1 else match[0]


_SHORTHAND: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (rf"{_ONE}\s*_\s*\{{\s*[][(](?P<low>[^,;]+)[,;](?P<high>[^,;]+?)[][)]\s*\}}(?:{_AT_THE_TIME})?", _window),
    (
        rf"{_ONE}\s*_\s*\{{\s*(?:\\\{{)?\s*t\s*(?:>|\\geq?)\s*([\w./]+)\s*(?:\\\}})?\s*\}}(?:{_AT_THE_TIME})?",
        r" u(t - \1)",
    ),
    (rf"(?<![\w.\\])1\s*_\s*([0-9a-c]){_AT_THE_TIME}", r" u(t - \1)"),
    (rf"\\delta\s*_\s*\{{?\s*([0-9.]+|[a-c]|[0-9]*\\pi)\s*\}}?{_AT_THE_TIME}", r"\\delta(t - \1)"),
    (
        r"(?:\((?P<plus>\s*t\s*-[^()]*)\)\s*_\s*(?:\+|\{\+\})|\\langle(?P<angled>\s*[tx]\s*-[^,|]{1,20}?)\\rangle(?=\s*\^\s*\{?[0-9]))"
        rf"(?:\s*\^\s*(?P<power>{_SCRIPT}))?",
        _switched_on,
    ),
    (r"\\(?:bar|overline|underline)\s*(?:\{\s*([oO])\s*\}|([oO]))\s*(?=\()", r" \1\2"),
    (r"\\(?:pm|mp)\s*(?=\\[lc]?dots|\.\.\.)", "+"),
    (r"([0-9.]+)\s*(?:\^\s*(?:\\circ|\{\s*\\circ\s*\})|°)", r"(\\frac{\1 \\pi}{180})"),
    (r"\\(?:operatorname|mathop)\s*\{\s*(?:Lap|\\math(?:cal|scr)\s*\{?L\}?)\s*\}", r"\\mathcal{L}"),
    (rf"^\(\s*((?:{SCRIPT_L})(?:{_INVERSE})?)\s*([A-Za-z](?:_\w)?)\s*\)", r"\1\\{\2\\}"),
    (
        rf"^(?:\\[dt]?frac\s*\{{\s*{_D}\s*(?:\^\{{?(?P<order>[0-9])\}}?)?\s*(?P<derived>[a-z])\s*\}}\s*{GROUP}|(?P<plain>[a-z]'*)(?=\s*\|))"
        r"\s*(?:\|\s*_\s*\{\s*[tx]\s*=\s*(?P<barred>[0-9]+)\s*\}|\((?P<called>[0-9]+)\))$",
        _value_of_derivative,
    ),
    (r"^\((?P<polynomial>[^()]*D\s*\^[^()]*)\)\s*(?P<unknown>[xy])$", _with_primes),
    (
        rf"^\\[dt]?frac\s*\{{?1\}}?\s*\{{\s*2\s*(?:\\pi\s*{_I}|{_I}\s*\\pi)\s*\}}\s*\\int\s*_\s*\{{[^=]*?\\infty\s*\}}"
        rf"\s*\^\s*\{{[^=]*?\\infty\s*\}}(?P<body>.+?){_D}\s*[sp]$",
        _bromwich,
    ),
]
_RULES = [(re.compile(pattern), replacement) for pattern, replacement in _SHORTHAND]
_MAY_HAVE_SHORTHAND = re.compile(
    r"[1I)a}i]\s*_|\\(?:langle|bar|overline|underline|pm|mp|circ|int)|°|L|\|\s*_|D\s*\^|\}\s*\([0-9]"
)
_BARE_OPERAND = re.compile(
    rf"(?P<sign>(?:{SCRIPT_L})(?P<inverse>{_INVERSE})?)\s*(?P<operand>(?!\\\{{|\\lbrace)[\\\w].*)", re.DOTALL
)


def written_out(sides: list[str]) -> list[str]:
    r"""The sides of one statement.

    >>> written_out([r"\mathcal{L} \delta_2(t)", "e^{-2s}"])
    ['\\mathcal{L}\\{\\delta(t - 2)\\}', 'e^{-2s}']
    """
    return [
        _with_brackets(_without_shorthand(side), sides[-1]) if _is_worth_it(side) else side for side in sides
    ]


def _is_worth_it(side: str) -> bool:
    return len(side) < HEAD and bool(_MAY_HAVE_SHORTHAND.search(side))


def _without_shorthand(side: str) -> str:
    for pattern, replacement in _RULES:
        side = pattern.sub(replacement, side)
    return side.strip()


def _with_brackets(side: str, last: str) -> str:
    """L f with no bracket is more often a differential operator, so the other side must look like a transform."""
    match = _BARE_OPERAND.fullmatch(side)
    if not match or match["operand"].startswith("_") or re.search(SCRIPT_L, match["operand"]):
        return side
    operand = re.sub(r"(?<=^[a-z])\s*\([sp]\)$", "", match["operand"])
    is_single = not re.search(r"[-+]", re.sub(rf"{GROUP}|\([^()]*\)", "", operand))
    transform, function = (operand, last) if match["inverse"] else (last, operand)
    looks_like_one = has_fraction_in_s(transform) or "e^{-" in transform and "s" in letters(transform)
    if is_single and looks_like_one and "t" not in letters(transform) and "s" not in letters(function):
        return rf"{match['sign']}\{{{operand}\}}"
    return side
