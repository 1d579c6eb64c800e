"""Names that are written together, as in te^(-t) or K/(Ts+1): when they are products, and when one parameter."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from bellcli.errors import shorten
from bellcli.notes import note
from bellcli.reader import names
from bellcli.reader.tokens import NAME, Token, after_bracket
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import Node, Power, Symbol

_LONGEST = 40  # characters; a longer name is no run of letters
_MOST_NOTES = 5
# The patterns are kept as text. Few inputs need them, and `re` compiles each at its first use.
_GREEK = "|".join(sorted(GREEK, key=lambda word: (-len(word), word)))
_LETTER = rf"(?:{_GREEK}|[A-Za-z])(?:_?[0-9]+|_[A-Za-z])?"
# Most words are known by their vowels. These are not, since iwt, kat and abt are products.
_SHORT_WORDS = r"(?i)(?:eps|est|sat|int|opt|tmp|std|rms|cst|one|age)[_0-9]*"
_SHORT_STEP = r"(?i)1|u(?!nit)|step|\\?theta|θ"
_BEFORE_POWER_OF_E = r"\w*[eE]\s*(?:\^|\.?\*\*|\.\^|[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵗˣˢ])"


def letters_of(name: str) -> list[str]:
    """The letters that a name is made of, each with its index. A word stays whole.

    >>> letters_of("omega0t"), letters_of("rate")
    (['omega0', 't'], ['rate'])
    """
    parts: list[str] = re.findall(_LETTER, name[:_LONGEST])
    if "".join(parts) != name or re.fullmatch(_SHORT_WORDS, name):
        return [name]
    is_word = (len(parts) > 3 and _has_inner_vowel(parts)) or re.search(r"_[A-Za-z]{3}", name)
    return [name] if is_word or (len(parts) == 3 and not {*"eou"}.isdisjoint(parts[1:])) else parts


def _has_inner_vowel(letters: list[str]) -> bool:
    return any(letter.rstrip("_0123456789") in ("a", "e", "i", "o", "u") for letter in letters[1:])


def factors_with(name: str, variable: str, known: Collection[str] = ()) -> list[str] | None:
    """The factors of a name that holds the variable. A `known` name is not cut further, as RC in RCs."""
    if name == variable or name in names.CONSTANTS or _function_in(name, variable):
        return None
    parts = letters_of(name)
    if parts.count(variable) != 1:
        return None
    index = parts.index(variable)
    rest = "".join(parts[:index] + parts[index + 1 :])
    return [rest, variable] if rest in known else parts


def _function_in(name: str, variable: str) -> str | None:
    """sin(w*t) for sinwt, and t*cos(...) for tcos."""
    match = re.fullmatch(r"(\w??)((?:arc)?(?:sin|cos|tan)h?|exp|log|ln|sqrt)([0-9]*)(\w*)", name)
    if match is None:
        return None
    before, function, number, rest = match.groups()
    inside = letters_of(rest) if rest else []
    if inside[-1:] != [variable] and (before != variable or rest):
        return None
    argument = "*".join(filter(None, [number, *inside])) or "..."
    return f"{before}*{function}({argument})".lstrip("*")


def likely_meaning(name: str, variable: str) -> str | None:
    """What a name such as `at` or `sint` probably stands for."""
    parts = factors_with(name, variable)
    return "*".join(parts) if parts else _function_in(name, variable)


def remark_on_kept_names(present: Collection[str], variable: str) -> None:
    meanings = [(name, meant) for name in sorted(present) if (meant := likely_meaning(name, variable))]
    for name, meant in meanings[:_MOST_NOTES]:
        note(f"{name} is read as one parameter; did you mean {meant}?")


# A letter before e^


def split_before_e(tokens: list[Token], source: str, whole: Collection[str]) -> list[Token]:
    """te^(-t) is t*e^(-t). The names in `whole`, and those that also stand without a power, are not cut."""
    bases = [
        index
        for index, token in enumerate(tokens)
        if token.kind == NAME and token.text[-1] in "eE" and token.text[1:] and tokens[index + 1].text == "^"
    ]
    if not bases:
        return tokens
    unraised = {token.text for token, following in zip(tokens, tokens[1:]) if following.text != "^"}
    pieces: dict[int, list[Token]] = {}
    for index in bases:
        token = tokens[index]
        name, stem = token.text, token.text[:-1]
        quoted = source[token.start : token.end] != name
        if quoted or name in whole or names.function_spelling(name) or stem.endswith("_"):
            continue
        parts = letters_of(stem)
        is_word = (len(parts) > 2 and _has_inner_vowel(parts)) or re.fullmatch(_SHORT_WORDS, name)
        if is_word or not re.fullmatch(_LETTER, parts[0]):  # rate^t
            if not _has_plain_exponent(tokens, index):
                note(
                    f"{shorten(name)} is read as one parameter; for a power of e, write {shorten(stem)}*e^..."
                )
        elif name in unraised or (_has_plain_exponent(tokens, index) and not {"t", *whole} & set(parts)):
            note(f"{name} is read as one parameter; for a power of e, write {'*'.join(parts)}*e^...")
        else:
            note(f"{name}^... is read as {'*'.join(parts)}*e^...; for one parameter, write Symbol('{name}')")
            pieces[index] = list(_tokens_of([*parts, "e"], token.start))
    return [piece for index, token in enumerate(tokens) for piece in pieces.get(index, [token])]


def _has_plain_exponent(tokens: list[Token], index: int) -> bool:
    """Ke^2 and Ke^(3/2) are powers of a motor's constant, as our own output writes them. Ke^2t is not."""
    end = after_bracket(tokens, index + 2)
    exponent = "".join(token.text for token in tokens[index + 2 : end])
    return bool(re.fullmatch(r"[0-9]+|\([0-9]+/[0-9]+\)", exponent)) and tokens[end].kind != NAME


def _tokens_of(parts: list[str], start: int) -> Iterator[Token]:
    for part in parts:
        yield Token(NAME, part, start, start + len(part))
        start += len(part)


def split_into(
    tokens: list[Token], source: str, letters: Collection[str], whole: Collection[str]
) -> list[Token]:
    """kx is k*x, where each of its letters is an index, the variable or a function that a clause defines."""
    result: list[Token] = []
    for token in tokens:
        name = token.text
        is_run = (
            token.kind == NAME and 1 < len(name) == len({*name}) and all(part in letters for part in name)
        )
        is_taken = name in whole or name in letters or name in GREEK or name in names.CONSTANTS
        is_differential = name[:1] == "d" and len(name) == 2
        if is_run and not (is_taken or is_differential or names.function_spelling(name)):
            result += _tokens_of([*name], token.start) if source[token.start : token.end] == name else [token]
        else:
            result.append(token)
    return result


# A letter beside the variable


def stands_alone(node: Node, variable: str) -> bool:
    """Whether the variable is written by itself. That in te^(-at) or e^(-at)u(t) says nothing about `at`."""
    if variable not in node.names:
        return False
    place = node.place
    if isinstance(node, Symbol):
        return place is None or not re.compile(_BEFORE_POWER_OF_E).match(place.source, place.end)
    if tree.is_call(node, "Heaviside") and place and re.compile(_SHORT_STEP).match(place.source, place.start):
        return False
    return any(stands_alone(child, variable) for child in node.children)


def split_at_variable(expression: Node, variables: Collection[str], whole: Collection[str] = ()) -> Node:
    """Where no variable stands alone, e^(-at) can only be e^(-a*t). The names in `whole` are not cut."""
    known = {*expression.names, *whole}
    products = {
        name: parts
        for name in expression.names.difference(whole)
        for variable in sorted(variables)
        if (parts := factors_with(name, variable, known))
    }
    if not products or any(stands_alone(expression, variable) for variable in variables):
        return expression

    def factors(node: Node) -> list[Node] | None:
        if not isinstance(node, Symbol) or node.name not in products:
            return None
        if node.place and node.place.source[node.place.start : node.place.end] != node.name:  # Symbol('at')
            return None
        parts = products[node.name]
        note(f"{node.name} is read as {'*'.join(parts)}; for one parameter, write Symbol('{node.name}')")
        return [names.symbol(part) for part in parts]

    def split(node: Node) -> Node:
        if node.names.isdisjoint(products):
            return node
        if parts := factors(node):
            return tree.multiply(*parts)
        if _binds_to_last_letter(node) and (parts := factors(node.children[0])):
            last = node.with_children([parts[-1], *map(split, node.children[1:])])
            return tree.multiply(*parts[:-1], last)
        return node.with_children(map(split, node.children)) if node.children else node

    return split(expression)


def _binds_to_last_letter(node: Node) -> bool:
    """Ts^2 is T*s^2, but (Ts)^2 is not. The tree has no brackets, so the places tell them apart."""
    if not (isinstance(node, Power) or tree.is_call(node, "factorial")):
        return False
    inner = node.children[0].place
    return node.place is not None and inner is not None and node.place.start == inner.start
