"""Reads the names of sequences, polynomials and elliptic functions. Plain input never loads this module.

All of them are good names for parameters too. A word such as `prime` is a function only before a bracket. A letter
such as `sigma` or `d` is one only if the bracket holds an index and nothing that is not whole.
"""

from __future__ import annotations

from functools import cache, partial

from bellcli.errors import ReadError
from bellcli.functions import FUNCTIONS, RARE
from bellcli.reader import names
from bellcli.reader.factors import is_factor
from bellcli.reader.grammar import Grammar
from bellcli.reader.names import Builders
from bellcli.reader.numbers import read_number
from bellcli.reader.tokens import NAME, NUMBER, Token, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import Call, Node

_LETTERS = {
    "sigma": ("divisor_sigma", "the sum of divisors"),
    "phi": ("totient", "Euler's totient"),
    "mu": ("mobius", "the Möbius function"),
    "d": ("divisor_count", "the count of divisors"),
    "tau": ("divisor_count", "the count of divisors"),
    "omega": ("primenu", "the count of distinct prime factors"),
    "Omega": ("primeomega", "the count of all prime factors"),
    "Catalan": ("catalan", "a Catalan number"),
    "C": ("binomial", "a binomial coefficient"),
}
# These keep the reading that they have everywhere.
_LOOKALIKES = {
    "H": "H(...) is read as the unit step Heaviside; the harmonic numbers are harmonic(...)",
    "pi": "pi(...) is read as pi times the bracket; the count of primes is primepi(...)",
}
_AMBIGUOUS = {
    "F": "the Fibonacci numbers are fibonacci(n)",
    "L": "the Lucas numbers are lucas(n)",
    "C": "the Catalan numbers are catalan(n)",
    "B": "write bernoulli(n) or bell(n)",
    "p": "write partition(n) or prime(n)",
}


def _stirling(n: Node, k: Node, kind: Node) -> Node:
    """PARI's stirling(n, k, kind)."""
    if not (tree.is_number(kind, 1) or tree.is_number(kind, 2)):
        raise ReadError("the kind of a Stirling number is 1 or 2", "write stirling2(n, k)", kind.place)
    return Call(f"stirling{kind.label}", n, k)


@cache
def _words() -> dict[str, Builders]:
    """By their spellings in lower case."""
    table: dict[str, Builders] = {f"bessel_{letter}": names.SPELLINGS[f"bessel{letter}"] for letter in "jiyk"}
    for record in (FUNCTIONS[name] for name in FUNCTIONS if name in RARE):
        for word in (record.name, *record.aliases):
            table.setdefault(word.lower(), {})[record.arity] = partial(Call, record.name)
        for (word, count), build in record.shorthands.items():
            table.setdefault(word.lower(), {})[count] = build
    table["bernoulli"][1] = table["bernfrac"][1]  # B_1 is -1/2 in the OEIS, the DLMF, PARI and Mathematica
    table["stirling"] = {2: partial(Call, "stirling2"), 3: _stirling}
    return table


def builders_at(parser: Grammar, token: Token) -> Builders | None:
    """Just after a name: how to build its call, or None if it is no rare function here."""
    name = token.text
    if parser.source.startswith("Symbol(", token.start):
        return None
    if name in _LETTERS or len(name) == 1 or name.partition("_")[0] in GREEK:
        return _letter(parser, token)
    builders = _words().get(name.lower() if len(name) > 2 else name)
    wrapped = parser.token.text == "{"  # SymPy's LaTeX: \operatorname{totient}{\left(n\right)}
    if builders is None or name in names.CONSTANTS or (wrapped and parser.peek().text != "("):
        return None
    _remark_on_conventions(parser, name)
    return builders


def _remark_on_conventions(parser: Grammar, name: str) -> None:
    """Where other systems give the same spelling another meaning."""
    word, content = name.lower(), bracket_content(parser.tokens, parser.position)
    commas = content.count(",")
    is_even = content[:1] == ["2"] and {"+", "-", "/", "^"}.isdisjoint(content)
    if word == "bernoulli" and not commas and not is_even:
        said = "bernoulli(1) is -1/2, as in the OEIS; for SymPy's 1/2, write bernoulli(n, 1)"
    elif word == "stirling" and commas == 1:
        said = "stirling(n, k) is of the second kind, as in SymPy; PARI's is stirling1(n, k)"
    elif f"jacobi_{word[-2:]}" in RARE and word[:-2] in ("", "jacobi", "jacobi_"):
        is_plain = word[:-2] == "jacobi_" or parser.token.text == "["  # Maxima's and Mathematica's
        if (
            commas != 1
            or content[-1:] == ["m"]
            or content[-2:] == ["^", "2"]
            or (is_plain and content[-1:] != ["k"])
        ):
            return
        said = f"the second argument of {name} is the parameter m; for the modulus k, write {name}(u, k^2)"
    else:
        return
    parser.doubts.say(word, said)


def _letter(parser: Grammar, token: Token) -> Builders | None:
    """sigma(n), sigma_2(n), sigma[2](n), mu^2(n), C(n, k). In a manuscript a letter is the author's own function."""
    stem, _, written = token.text.partition("_")
    tokens, start = parser.tokens, parser.position
    subscripted = _after_subscript(parser) if token.text == "sigma" else start
    is_raised = tokens[subscripted].text == "^" and stem in GREEK
    opening = after_bracket(tokens, subscripted + 1) if is_raised else subscripted
    if not parser.formal or (written and stem != "sigma") or not _holds_index(parser, opening):
        return None
    parser.position = opening
    is_product = stem == "Catalan" or is_raised or is_factor(parser, token.text)
    is_call = not is_product or _is_call(parser, stem)
    parser.position = start
    if stem in _LOOKALIKES and not is_raised:
        parser.doubts.say("sequence", _LOOKALIKES[stem])
    if stem in _AMBIGUOUS and not is_product and "," not in bracket_content(tokens, opening):
        raise parser.error(f"unknown function '{stem}'", _AMBIGUOUS[stem], token)
    if stem not in _LETTERS or _is_parameter_elsewhere(parser, token.text):
        return None
    name, meaning = _LETTERS[stem]
    if not is_call:
        parser.doubts.say("sequence", f"{stem} is read as a factor; for {meaning}, write {name}(...)")
        return None
    if stem != "C":
        parser.doubts.say(stem, f"{stem}(...) is read as {meaning}, {name}; for a factor, write {stem}*(...)")
    if written or subscripted > start:
        power = _power_of_divisors(parser, written)
        return {1: lambda n: Call(name, n, power)}
    return names.SPELLINGS[name]


def _after_subscript(parser: Grammar) -> int:
    """The index after the _{2} or the [2] here, if there is one."""
    tokens, start = parser.tokens, parser.position
    if parser.token.text == "_":
        return after_bracket(tokens, start + 1)
    end = after_bracket(tokens, start)
    return end if parser.token.text == "[" and tokens[end].text == "(" else start


def _power_of_divisors(parser: Grammar, written: str) -> Node:
    if written:
        return read_number(written) if written.isdigit() else names.symbol(written)
    parser.accept("_")
    return parser.macro_argument()


def _inside(parser: Grammar, opening: int) -> list[Token]:
    return parser.tokens[opening + 1 : after_bracket(parser.tokens, opening) - 1]


def _holds_index(parser: Grammar, opening: int) -> bool:
    """Whether a bracket opens here that holds a name which takes single values, and no variable."""
    found = {token.text for token in _inside(parser, opening)}
    varying = parser.variables.difference(parser.given)
    is_bracket = parser.tokens[opening].text in ("(", "[")
    return is_bracket and not found.isdisjoint(parser.given) and found.isdisjoint(varying)


def _is_call(parser: Grammar, stem: str) -> bool:
    """At a bracket that would make a product: it is a call if it is glued on, and whole at each index of a sum.

    In a rule, d(j - 1) is as likely a step of a progression, so only Catalan(j) is a call there.
    """
    indices = set(parser.indices)
    if stem == "Catalan":
        indices |= parser.variables.intersection(parser.given)
    inside = _inside(parser, parser.position)
    is_whole = all(
        token.text in indices or names.bracketed_spelling(token.text)
        if token.kind == NAME
        else token.text.isdigit() or (token.kind != NUMBER and token.text not in ("/", r"\frac"))
        for token in inside
    )
    is_glued = parser.peek(-1).end == parser.token.start or stem == "Catalan"
    return is_glued and is_whole and any(token.text in indices for token in inside)


def _is_parameter_elsewhere(parser: Grammar, name: str) -> bool:
    tokens = parser.tokens
    following = (
        tokens[after_bracket(tokens, index + 2) if tokens[index + 1].text == "^" else index + 1]
        for index, token in enumerate(tokens)
        if token.text == name
    )
    return name in parser.given or any(token.text not in ("(", "[", "_") for token in following)
