"""Turns the many spellings of print into one each, before a side is read."""

from __future__ import annotations

import re

from bellcli.check.notation import GREEK, GROUP, MATRIX, OPERATOR
from bellcli.errors import ReadError

# Words that no author writes. They become tokens of their own.
TRANSFORM, INVERSE, DERIVATIVE, LIMIT, EVALUATED = (
    "opLaplace",
    "opInverse",
    "opDerive",
    "opLimit",
    "opBetween",
)

_SCRIPT = rf"\s*(?:{GROUP}|\\[A-Za-z]+|\w)"
_FONT = r"\\(?:text(?:rm|it|up)?|mathrm|operatorname\*?|mbox|mathit|mathop)"
_SPACE = r"(?:\s|\\[,;:! ]|~)"
_D = rf"(?:{_FONT}\s*\{{\s*d\s*\}}|\{{\s*\\rm\s+d\s*\}}|\\partial|\\dd?(?![A-Za-z])|d)"
_LETTER = rf"(?:\\(?:{GREEK})(?![A-Za-z])|[A-Za-z])"

_FOREIGN = {
    **{"sen": "sin", "senh": "sinh", "sh": "sinh", "ch": "cosh", "th": "tanh", "cth": "coth", "tgh": "tanh"},
    **{"arctg": "arctan", "arcsen": "arcsin", "arcctg": "arccot", "arccotg": "arccot", "cotg": "cot"},
    **{"Heav": "Heaviside", "Heavi": "Heaviside", "ustep": "Heaviside", "fer": "erf"},
}
_WORDS = "|".join(sorted(_FOREIGN, key=len, reverse=True))
_FOREIGN_WORD = re.compile(rf"(?:\\|(?<![A-Za-z_])(?<!_\{{))(?P<word>{_WORDS})(?![A-Za-z])(?P<call>\s*\()?")
_PLAIN_FUNCTIONS = r"arctan|arcsin|arccos|sinh|cosh|tanh|senh|sin|sen|cos|tan|exp|ln|log"

_STEP_LETTER = (
    r"(?:\\math(?:cal|scr|bb|bf|rm|ds|sf)|\\operatorname|\\text(?:bf)?|\\bm|\\boldsymbol)\s*(?:\{\s*[uUH1]\s*\}|[uUH1])"
    r"|\\(?:(?:var)?epsilon|sigma|vartheta|Upsilon|mu|eta)(?![A-Za-z])|[εϵσ]"
)
_TIME_SHIFTED = r"\(\s*[tx]\s*(?:[-+][^()]*(?:\([^()]*\)[^()]*)?)?\)"

# Each rule is applied to the whole side, in this order.
_RULES = [
    (re.compile(pattern, re.DOTALL), replacement)
    for pattern, replacement in [
        (r"\\(?:left|right|[bB]igg?[lrm]?)(?![A-Za-z])(?:\s*\.)?|\\(?:no)?limits(?![A-Za-z])", " "),
        (r"\\(?:mathstrut|strut|checkmark|square|blacksquare|qed(?:here)?|medspace)(?![A-Za-z])|[✓✔]", " "),
        (r"\\lbrace", r"\\{"),
        (r"\\rbrace", r"\\}"),
        (r"\\sfrac", r"\\frac"),
        (r"\\mathrm\s+([A-Za-z])", r"\\mathrm{\1}"),
        (rf"\\cancelto\s*({GROUP})\s*{GROUP}|\\[bx]?cancel(?![A-Za-z])", r" \1"),
        (r"(?<![A-Za-z])E\s*_\s*(?:1|\{1\})\s*(?=\()", r"\\operatorname{E1}"),
        (r"(?<![}A-Za-z^_])\{\s*\}(?!\s*[_^])", " "),
        (rf"{_FONT}\s*\{{\s*((?:{_FONT}\s*\{{[^{{}}]*\}}|\\[a-z]{{2,}}))\s*\}}", r" \1 "),
        (
            r"(?<![0-9,_{\[\]])(?<![_^]\{\()(?<!in\()(?<!in \()([0-9]+),([0-9]+)(?![0-9]*,)"
            r"|(?<=[^_]\{)([0-9]+),([0-9]+)(?![0-9]*,)",
            r"\1\3.\2\4",
        ),
        (r"\\(?:jmath|jj?|im)(?![A-Za-z])", " j "),  # these and the next are often defined out of our sight
        (r"\\(?:ii?|iu)(?![A-Za-z])", " i "),
        (r"\\(?:ee?|eu|euler|me)(?![A-Za-z])", " e"),
        (r"(?<=[A-Za-z)}])\.(?=\s*[A-Za-z(\\])|(?<=[0-9])\.(?=[A-Za-z(\\])", r"\\cdot "),
        (rf"(\\int\s*(?:\^{_SCRIPT}\s*)?_\s*\{{)\s*{_LETTER}\s*=", r"\1"),
        (r"(?<![A-Za-z])Heav(?![A-Za-z]|\}?\s*\()", "Heav(t)"),
        (rf"\\(?:dd?|diff?|ud|rd)(?![A-Za-z])(?:\s*\{{\s*({_LETTER})\s*\}})?", r"\\,d \1"),
        (
            rf"(?<!frac)(?<![}}^_])\{{\s*(d\s*{_LETTER})\s*\}}(?!\s*\{{)|\bd\s*\{{({_LETTER})\}}",
            lambda match: rf"\,{match[1] or 'd ' + match[2]}",
        ),
        (r"(?<=[0-9])\{,\}(?![0-9]{3}(?![0-9]))|(?<=\b0)\{,\}", "."),
        (rf"{_FONT}\s*\{{{_SPACE}*([A-Za-z]+){_SPACE}*\}}", r"\\operatorname{\1}"),
        (rf"{_FONT}\s*\{{\s*([A-Za-z]+)\s*(\((?:[^{{}}]|{GROUP})*\))\s*\}}", r"\\operatorname{\1}\2"),
        (r"\{\s*\\rm\s+([A-Za-z]+)\s*\}", r"\\operatorname{\1}"),
        (rf"\\operatorname\{{({_WORDS})\}}", r"\\\1 "),
        (rf"(?<![A-Za-z\\{{])([A-Za-z]??)({_PLAIN_FUNCTIONS})(?=\s*[(^\\0-9]|\s+[a-z])", r"\1 \\\2 "),
        (r"\\(erf[ci]?|sgn|sinc|rect|step)(?![A-Za-z])", r"\\operatorname{\1}"),
        (rf"(?<![}}^_])(?<!frac)\{{\s*({_LETTER})\s*\}}(?=\s*_)", r" \1"),  # {\omega}_0
        (r"(?<![A-Za-z\\])([A-Za-z]+)(?=[A-Za-z]\s*\()", lambda match: _apart(match)),
        (r"(?<![A-Za-z])u\s*_\s*(?:\{\s*-1\s*\}|s|\{\s*s\s*\})\s*(?=\()", " u"),
        (r"(?<![A-Za-z])u\s*_\s*(?:0|\{\s*0\s*\})\s*(?=\()", " u"),
        (rf"(?:{_STEP_LETTER})\s*(?={_TIME_SHIFTED})", r" u"),
        (r"\\Gamma\s*(?=\(\s*t\s*(?:-[^()]*)?\))", " u"),
        (rf"(?:{_STEP_LETTER}|(?<![A-Za-z])[HU])\s*(?=_{_SCRIPT}\s*\(\s*t\s*\))", " u"),
        # sin 2(t - 1) is the sine of a product.
        (
            rf"(\\(?:sin|cos|sen)h?(?![A-Za-z])|\\operatorname\{{(?:sin|cos)h?\}})\s*((?:[0-9.]+|\\pi|\\sqrt{_SCRIPT}|{_LETTER}(?:_{_SCRIPT})?(?<![tx]))+?\s*)({_TIME_SHIFTED})",
            r"\1(\2 \\cdot \3)",
        ),
        (
            rf"\\[dt]?frac\s*\{{{_SPACE}*{_D}\s*(?:\^{_SCRIPT})?{_SPACE}*((?:[^{{}}]|{GROUP})*?){_SPACE}*\}}"
            rf"\s*\{{{_SPACE}*{_D}{_SPACE}*({_LETTER})\s*(?:\^({_SCRIPT}))?\s*\}}".replace(
                _FONT, r"\\operatorname"
            ),
            lambda match: _derivative(*match.groups()),
        ),
        (
            rf"\\(d{{1,3}})ot(?![A-Za-z])\s*(?:\{{\s*({_LETTER})\s*\}}|({_LETTER}))(\s*_{_SCRIPT})?",
            lambda match: _dotted(match),
        ),
        (r"\^\s*(?:\{((?:\s*\\prime)+)\s*\}|(\\prime))", lambda match: "'" * match[0].count("prime")),
        (r"\\lim\s*_", rf"\\operatorname{{{LIMIT}}}_"),
        (
            rf"(?:\||\\r?vert(?![A-Za-z])|\\mid(?![A-Za-z])|(\]))\s*(?=(?:\^{_SCRIPT}\s*)?_)",
            rf"\1\\operatorname{{{EVALUATED}}}",
        ),
        (r"\\(?:to|(?:long)?rightarrow|mapsto)(?![A-Za-z])|→", "="),  # it stands only in scripts by now
    ]
]
_WORD_BEFORE_BRACKET = re.compile(
    r"(?i:a(?:rc?)?)?(?i:s[ie]n[hc]?|cosh?|tanh?|coth?|c?tg|sec|csc)|exp|log|ln|sqrt|erf[ci]?|[SCEABL]i|[sc]h|step|Heav\w*"
    r"|sign|sgn|abs|floor|max|min|rect|delta|Gamma|Dirac\w*|op[A-Z]\w+"
)

_CASES = re.compile(
    r"(?:\\begin\s*\{[dr]?cases\*?\}|\\\{\s*\\begin\s*\{(?:array\}\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|(?:aligned|matrix|split)\}))"
    r"(?P<rows>.*?)\\end\s*\{\w+\*?\}",
    re.DOTALL,
)
_OTHERWISE = re.compile(r"(?i)otherwise|else|sonst|sinon|otro|contr[aá]rio|altrimenti|ailleurs|resto|иначе")
_JOINING = re.compile(r"(?i)\b(?:or|ou|oder|o)\b|\b(?P<both>and|y|et|und|e)\b")
_PROSE = re.compile(r"\\(?:text\w*|mbox|mathrm|operatorname)\s*\{([^{}]*)\}")
_LEADING_WORD = re.compile(r"(?i)^[\s,;:.]*(?:(?:if|for|when|si|se|para|pour|per|f[üu]r|falls|wenn|при)\b)?")


def _apart(match: re.Match[str]) -> str:
    """tu(t) is t times u(t), where the general reader would look for a function of that name."""
    word = match.string[match.start() : match.end() + 1]
    return match[0] if len(word) > 3 or _WORD_BEFORE_BRACKET.fullmatch(word) else " ".join(match[0]) + " "


def _derivative(numerator: str, variable: str, order: str | None) -> str:
    is_letter = re.fullmatch(rf"{_LETTER}(?:_{_SCRIPT})?", numerator)
    operand = f"({numerator}({variable}))" if is_letter else f"({numerator})" if numerator else ""
    return rf"\operatorname{{{DERIVATIVE}}}{{{variable}}}{{{order or 1}}}{operand} "


def _dotted(match: re.Match[str]) -> str:
    dots, in_braces, bare, subscript = match.groups()
    return f" {in_braces or bare}{subscript or ''}" + "'" * len(dots)


def _case(row: str) -> str:
    """One row of a definition by cases, with its words in English and its condition in one cell."""
    formula, _, condition = re.sub(r"^\s*\[[-0-9.]+[a-z]{2}\]", "", row).strip().lstrip("&").partition("&")
    if not condition.strip():
        return row
    if _OTHERWISE.search(condition):
        return rf"{formula} & \text{{otherwise}}"

    def words(match: re.Match[str]) -> str:
        if joining := _JOINING.fullmatch(match[1].strip(" ,")):
            return r"\text{ and }" if joining["both"] else r"\text{ or }"
        return _LEADING_WORD.sub(" ", match[1])

    return f"{formula} & {_LEADING_WORD.sub(' ', _PROSE.sub(words, condition.replace('&', ' ')))}"


def _cases(match: re.Match[str]) -> str:
    rows = (_case(row) for row in match["rows"].split("\\\\") if row.strip())
    return r"\begin{cases}" + r" \\ ".join(rows) + r" \end{cases}"


def _operator(match: re.Match[str]) -> str:
    is_factor = not (match["script"] or match["grouped"] or match["inverse"]) and match.string.startswith(
        "(", match.end()
    )
    if is_factor and match.string[: match.start()].strip():  # an inductance, as in R + L(s + 1)
        return match[0]
    return rf" \operatorname{{{INVERSE if match['inverse'] else TRANSFORM}}}"


def _foreign(match: re.Match[str]) -> str:
    """Without a backslash or a bracket, sh is s times h."""
    if not (match[0].startswith("\\") or match["call"] or len(match["word"]) > 2):
        return match[0]
    return rf"\operatorname{{{_FOREIGN[match['word']]}}}{match['call'] or ' '}"


def respell(text: str) -> str:
    r"""The side in the spellings that `PrintedParser` knows.

    >>> print(*respell(r"\text{sen } 2t \cdot \varepsilon(t)").split())
    \operatorname{sin} 2t \cdot u(t)
    """
    if MATRIX.search(text):
        raise ReadError("a matrix is not read")
    first, *later = _RULES
    text = _CASES.sub(_cases, first[0].sub(first[1], text))  # type: ignore[call-overload]
    text = OPERATOR.sub(_operator, text.strip())
    for pattern, replacement in later:
        text = pattern.sub(replacement, text)  # type: ignore[call-overload]
    return _FOREIGN_WORD.sub(_foreign, text)
