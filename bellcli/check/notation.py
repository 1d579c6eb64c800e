"""What can be told from the LaTeX of a side without reading it. The finders must be quick, so they go by this."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

HEAD = 5000  # a side may be megabytes long, so a search looks only at so many characters

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, three deep at most

SCRIPT_L = (
    r"\\math(?:cal|scr|frak)\s*(?:\{\s*L\s*\}|L)|\\(?:cal|scr|frak)\s*(?:L|\{\s*L\s*\})|[ℒ𝓛𝔏£]"
    r"|\\(?:pounds|mathsterling|Lapl?|[Ll]aplace)(?![A-Za-z])(?=\s*(?:\^|\\\{|[({\[]))"
)
_PLAIN_L = (
    r"\\(?:math(?:bf|rm|bb|sf|op)|operatorname|text(?:bf|rm|it)?|bm|boldsymbol)\s*\{\s*(?:L|TL|LT)\s*\}"
    r"|\\mathcal\s*\{\s*(?:TL|LT)\s*\}|\\(?:bf|rm)\s+L|(?<![A-Z\\_])(?:TL|LT|L)(?![A-Za-z])"
)
_LETTER = f"(?P<script>{SCRIPT_L})|{_PLAIN_L}"
_GROUPED = rf"\{{\s*(?:(?P<grouped>{SCRIPT_L})|{_PLAIN_L})\s*\}}"
_SUBSCRIPT = r"_\s*(?:\{[^{}]*\}|[a-z+-])\s*"
_INVERSE = r"(?:\^\s*(?:\{\s*\(?[-−]\s*1\)?\s*\}|[-−]1)|⁻¹)\s*"
# The sign of a transform or of its inverse. The bracket of its operand is not part of the match.
OPERATOR = re.compile(
    rf"(?:(?<![}}^_])(?<!frac){_GROUPED}|{_LETTER})\s*(?P<early>{_SUBSCRIPT})?(?P<inverse>{_INVERSE})?(?P<late>{_SUBSCRIPT})?"
    r"(?=\\\{|\\lbrace|[({\[]|$)"
)
KERNEL_INTEGRAL = re.compile(r"(?:\\int|∫)(?![A-Za-z])(?=\s*[_^]).*?(?:e\s*\}?\s*\^|exp)", re.DOTALL)
MATRIX = re.compile(
    r"\\begin\s*\{(?P<matrix>[pbvVB]matrix|smallmatrix)\*?\}|(?:[(\[|]|\\vert)\s*\\begin\s*\{(?P<array>array|matrix)\}"
)
FRACTION_IN_S = re.compile(
    r"\\[dt]?frac(?:\s*\{(?:[^{}]|\{[^{}]*\})*\}|\s*\w)\s*\{[^{}]*(?:\{[^{}]*)?(?<![A-Za-z\\])[a-z]?[sp](?![a-z])"
)
DOTS = re.compile(r"\\[lc]?dots[a-z]?|\.\.\.|[…⋯]")
O_TERM = re.compile(
    r"(?<![A-Za-z\\_])(?:[Oo]|\\math(?:cal|scr|rm)\s*\{?\s*[Oo]\s*\}?)\s*\(|\\(?:var)?epsilon(?:_\w)?\s*\([xhu]\)"
)
ENDLESS_SUM = re.compile(r"\\sum.{0,40}?(?:\\infty|\\geq?(?![A-Za-z])|∞)", re.DOTALL)
INEQUALITY = re.compile(r"[<>≤≥≠∈]|\\(?:[lg]eq?(?:slant)?|[lg]t|in|gg|ll|neq?|forall)(?![A-Za-z])")

GREEK = (
    "alpha|beta|gamma|delta|epsilon|varepsilon|zeta|eta|theta|vartheta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|varphi"
    "|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Sigma|Phi|Psi|Omega"
)
_FUNCTION_WORDS = (
    r"(?:[Aa]rc?|a(?=sin|cos|tan))?(?:sinc|s[ie]nh?|cosh?|tanh?|coth?|tg|ctg|sec|csc)|exp|log|ln|sqrt|erf[ci]?|step|Heav(?:iside)?"
    r"|sign|sgn|rect|abs|Si|Ci|Ei|pi|[sct]h(?=\s*\()"
)
_NO_LETTERS = re.compile(
    rf"""\\(?:begin|end)\s*\{{\w+\*?\}}(?:\{{[^{{}}]*(?:\{{[^{{}}]*(?:\{{[^{{}}]*\}})?\}}[^{{}}]*)*\}}(?<=[lcr|]\}}))?
      | \\(?:text\w*|mbox|operatorname|mathrm)\s*\{{\s*(?![a-z]\s*\}})[^{{}}$]*\}}
      | t[0-9] | [tspx]?_\s*(?:\{{[^{{}}]*\}}|\\[A-Za-z]+|\w)
      | \\(?!(?:{GREEK})(?![A-Za-z]))[A-Za-z]+ | (?P<greek>\\[A-Za-z]+) | {_FUNCTION_WORDS}""",
    re.VERBOSE,
)
_STEP_OR_SPECIAL = r"[uUHJKE]|\\(?:delta|(?:var)?theta|(?:var)?epsilon|sigma|Gamma|gamma|psi|zeta|mu|eta)"
_OPEN_FUNCTION = re.compile(
    rf"""(?!(?:{_STEP_OR_SPECIAL})\s*\(\s*[tx]|\\Gamma|[ts]\s*\()(?<![\\A-Za-z]{{2}})(?:[A-Za-z]|\\(?:{GREEK}))\s*\(\s*[tspx]\s*\)
      | [fghyFGY]\s*\( | [xX]\s*\(\s*(?:[ts0]|\\tau)
      | (?<!\\delt)[A-Za-z]\s*(?:'|\^\s*\{{\s*(?:\\prime|\([a-z0-9]+\)\s*\}}\s*\())""",
    re.VERBOSE,
)
_RESOLVENT = re.compile(
    r"[sp]\s*(?:\\[a-z]+\s*\{?\s*)?[IE](?:_\w)?\s*\}?\s*[-+]\s*(?:\\[a-z]+\s*\{?\s*)?[A-Z]"
)  # sI - A
_FOURIER_INTEGRAL = re.compile(
    r"^(?!.*-\s*[sp]\s*[tx]).*\\int.*\^\s*\{\s*-?\s*(?:2\s*\\pi\s*)?(?:\\?ii?|\\?jj?|\\mathrm\s*\{[ij]\})\s*(?:s|k|\\omega|\\xi)\s*[tx]\s*\}",
    re.DOTALL,
)
_DERIVATIVE_OF_NAME = re.compile(
    r"frac\s*\{\s*(?:d|\\partial|\\mathrm\{d\})\s*(?:\^\s*\{?\w\}?)?\s*[A-Za-z](?:_\w)?\s*\}\s*\{\s*(?:d|\\partial|\\mathrm)"
)
_SUM_OF_NAMES = re.compile(
    r"\\(?:sum|prod)(?![A-Za-z]).{0,200}?[^mdJs ]\s*_\s*\{?\s*(?:[nkmij]|\\[mn]u)(?![A-Za-z])\s*(?![=:\s]|\\geq?)",
    re.DOTALL,
)


def _bare(text: str) -> str:
    """Without commands, words and subscripts. Greek letters stay, with a space on each side."""
    return _NO_LETTERS.sub(lambda match: f" {match[0]} " if match["greek"] else " ? ", text[:HEAD])


@lru_cache(maxsize=4096)
def letters(text: str) -> frozenset[str]:
    r"""The variables and parameters, roughly.

    >>> sorted(letters(r"\frac{a_0 \sin \omega t}{s} \text{ volts}"))
    ['a', 'omega', 's', 't']
    """
    return frozenset(word.lstrip("\\") for word in re.findall(r"\\[A-Za-z]+|[A-Za-z]", _bare(text)))


@lru_cache(maxsize=4096)
def is_general(text: str) -> bool:
    r"""Whether it holds a function that has a name and no formula.

    >>> is_general(r"sF(s) - f(0)"), is_general(r"\sin(t) u(t - 1)")
    (True, False)
    """
    if any(
        pattern.search(text, 0, HEAD)
        for pattern in (MATRIX, _RESOLVENT, _FOURIER_INTEGRAL, _DERIVATIVE_OF_NAME, _SUM_OF_NAMES)
    ):
        return True
    text = re.sub(r"(?<=[}\])])\s*\(\s*[st]\s*\)\s*$", "", OPERATOR.sub(" ? ", text[:HEAD]))
    text = re.sub(r"[JIYKuHLE]_\s*(?:\{[^{}]*\}|\\[a-z]+|\w)\s*(?=\((?!\s*s\s*\)))", " ? ", text)
    return bool(_OPEN_FUNCTION.search(re.sub(r"\s+", " ", _bare(re.sub(r"_\s*(?:\{[^{}]*\}|\w)", "", text)))))


def has_operator(text: str) -> bool:
    """Whether it holds a transform, an inverse, or an integral with an exponential."""
    head = text[:HEAD]
    return any(match.end() < len(head) for match in OPERATOR.finditer(head)) or bool(
        KERNEL_INTEGRAL.search(head)
    )


def has_fraction_in_s(text: str) -> bool:
    return bool(FRACTION_IN_S.search(text[:HEAD]) or re.search(r"/\s*\(?[sp]\b", text[:HEAD]))


def is_script(operator: re.Match[str]) -> bool:
    return bool(operator["script"] or operator["grouped"])


def is_enclosed(text: str) -> bool:
    """Whether the bracket that opens the text is the one that closes it."""
    depth = 0
    for index, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ")]}":
            return index == len(text) - 1
    return True


def ends_openly(text: str) -> bool:
    """Whether it has dots, an O-term or an endless sum."""
    ends = text if len(text) < 2 * HEAD else text[:HEAD] + text[-HEAD:]
    return bool(DOTS.search(ends) or O_TERM.search(ends) or ENDLESS_SUM.search(ends))


def limits_the_time(condition: str, time: str = "t") -> bool:
    r"""Whether what follows a formula bounds the time by anything but 0.

    >>> limits_the_time(r"0 \le t < 1"), limits_the_time(r"t \ge 0")
    (True, False)
    """
    sign = r"\s*(?:[<>≤≥]|\\(?:[lg]eq?(?:slant)?|in|ll|gg|to|rightarrow)(?![A-Za-z]))\s*"
    bounded = rf"(?<![A-Za-z\\]){time}{sign}(?!\s|0(?![.,]?[0-9])|\\infty|\\mathbb)|[^0\s]{sign}{time}\b"
    return bool(
        re.search(rf"{bounded}|(?<![A-Za-z\\]){time}\s*(?:<|≤|\\le)", condition.replace(r"< \infty", ""))
    )


class Regime(NamedTuple):
    """What the conditions say of a variable."""

    is_small: bool
    is_large: bool
    is_negative: bool


def regime_of(variable: str, conditions: str) -> Regime:
    r"""
    >>> regime_of("x", r"x \to -\infty")
    Regime(is_small=False, is_large=True, is_negative=True)
    """
    name = rf"(?<![A-Za-z]){variable}\s*"
    tends = rf"{name}(?:\\to|\\(?:long)?rightarrow|→)\s*"
    patterns = (
        rf"{tends}0|{name}(?:\|?\s*\\ll|\|\s*(?:<|\\le))",
        rf"{tends}[-+]?\s*(?:\\infty|∞)|{name}(?:\|?\s*\\gg|\|\s*(?:>|\\ge)\s*[1-9])",
        rf"{tends}(?:-|0\s*\^?\{{?-)|(?<![<\s])\s*{name}<\s*0(?![.0-9])|^\s*{name}<\s*0(?![.0-9])",
    )
    return Regime(*[bool(re.search(pattern, conditions)) for pattern in patterns])


def transform_of(text: str, inverse: bool = False) -> str:
    """The LaTeX for the transform of a formula, or for its inverse."""
    return rf"\mathcal{{L}}{'^{-1}' if inverse else ''}\{{{text}\}}"
