"""The unit step as engineers write it: 1(t), u(t-a), u_a(t), step(t) and theta(t) all become Heaviside."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from bellcli.errors import shorten
from bellcli.notes import note
from bellcli.reader import names
from bellcli.reader.tokens import BRACKETS, NAME, NUMBER, OPERATOR, Token, after_bracket
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import HALF, Call, Node, Number, Sum, Symbol

LEVEL = ("Heaviside", "sign", "floor", "ceiling", "Min", "Max")  # each is constant on some stretch
_NAMES = frozenset({"u", "U", "theta", "Theta", "step", "Step"})
_OTHER_STEPS = _NAMES | {"H", "Heaviside", "heaviside", "HeavisideTheta", "UnitStep"}
_INTEGRALS = frozenset({"∫", "int", "integral", "integrate"})
_NOT_TIME = frozenset({"s", "p", "j"})
# After one of these, a 1 is an exponent, an index, a denominator or an argument.
_TAKE_THE_ONE = frozenset({"^", "_", "/", r"\frac", r"\binom", r"\sqrt", "√", "∛"})


def name_steps(tokens: list[Token], source: str, variables: Collection[str]) -> list[Token]:
    """The tokens with every such step spelt Heaviside. Its argument must hold the time."""
    starts = [
        index
        for index, token in enumerate(tokens)
        if (token.text == "1" or token.text.partition("_")[0] in _NAMES)
        and tokens[index + 1].text in ("(", "[", "_")
        and token.text not in variables
    ]
    times = {name for name in variables if name not in _NOT_TIME and name.isalpha()}
    if not starts or not times:
        return tokens
    if any(token.text.lower() in _INTEGRALS for token in tokens):
        times.add("tau")  # the usual time of a convolution
    pairs = zip(tokens, tokens[1:])
    parameters = {token.text for token, following in pairs if following.text not in ("(", "[", "_")}
    result: list[Token] = []
    done = 0
    for index in starts:
        token = tokens[index]
        if index < done or (token.kind == NAME and token.text in parameters):
            continue
        if token.kind == NUMBER:
            found = _one(tokens, index, times, source)
        elif token.text in _NAMES and tokens[index + 1].text != "_":
            found = _named(tokens, index, {*times, "x"})
        else:
            found = _indexed(tokens, index, times)
        if found:
            argument, end = found
            written = shorten(source[token.start : tokens[end - 1].end], 40)
            if token.text.lower() != "step":
                note(f"{written} is read as a unit step; for a product, put * before the bracket")
            result += [*tokens[done:index], token._replace(kind=NAME, text="Heaviside"), *argument]
            done = end
    return result + tokens[done:]


def _one(tokens: list[Token], index: int, times: set[str], source: str) -> tuple[list[Token], int] | None:
    """1(t) and 1(t-a). Nobody writes a step as 1(t+2), 1(t-2)^2 or 1(t-2)H(t-2): those are products."""
    before = [token.text for token in tokens[max(index - 2, 0) : index]]
    if before and (before[-1] in _TAKE_THE_ONE or before in (["^", "-"], ["^", "+"])):
        return None
    end = after_bracket(tokens, index + 1)
    inside = [token.text for token in tokens[index + 2 : end - 1]]
    if times.isdisjoint(inside):
        return None
    delayed = inside[0] in times - {"x"} and inside[1:2] in ([], ["-"]) and times.isdisjoint(inside[1:])
    following = tokens[end + (tokens[end].text == "*")].text
    before_step = len(inside) > 1 and following.partition("_")[0] in _OTHER_STEPS
    if delayed and following != "^" and not before_step:
        return tokens[index + 1 : end], end
    written = shorten(source[tokens[index].start : tokens[end - 1].end], 40)
    note(f"{written} is read as 1 times the bracket; the unit step is Heaviside(...)")
    return None


def _named(tokens: list[Token], index: int, times: set[str]) -> tuple[list[Token], int] | None:
    """u(t-a). In theta(1 - exp(-t)) the letter is more likely a gain, and stays an unknown function."""
    end = after_bracket(tokens, index + 1)
    inside = [token.text for token in tokens[index + 2 : end - 1]]
    curved = any(
        text in ("^", ",") or (len(text) > 2 and text not in GREEK and names.function_spelling(text))
        for text in inside
    )
    return None if curved or times.isdisjoint(inside) else (tokens[index + 1 : end], end)


def _indexed(tokens: list[Token], index: int, times: set[str]) -> tuple[list[Token], int] | None:
    """u_a(t) is u(t-a)."""
    token = tokens[index]
    stem, _, written = token.text.partition("_")
    if written:
        opening, delay = index + 1, [token._replace(kind=NUMBER if written.isdigit() else NAME, text=written)]
    else:
        opening = after_bracket(tokens, index + 2)
        delay = tokens[index + 2 : opening]
    call = tokens[opening : opening + 3]
    if (
        stem != "u"
        or len(call) < 3
        or call[1].text not in times
        or BRACKETS.get(call[0].text) != call[2].text
    ):
        return None
    words = [part.text for part in delay if part.kind == NAME]
    if len(words) > 1 or any(len(word) > 1 and not _is_letter(word) for word in words):  # u_in(t) is an input
        return None
    if not {*times, "s"}.isdisjoint(words):
        return None
    return [*call[:2], token._replace(kind=OPERATOR, text="-"), *delay, call[2]], opening + 3


def _is_letter(word: str) -> bool:
    stem = word.rstrip("_0123456789")
    return len(stem) == 1 or stem in GREEK


def with_value_at_zero(step: Node, value: Node, given: Collection[str]) -> Node:
    """Heaviside(z, value). The value counts only if z may be 0 outright, once the `given` names have values.

    Our step is 1/2 at 0, so 4 H(z) H(-z) is 1 there and 0 elsewhere.
    """
    argument = step.children[0]
    if not may_rest_at_zero(argument, given):
        return step
    excess = tree.add(value, tree.negate(HALF))
    return tree.add(step, tree.multiply(Number(4), excess, step, Call("Heaviside", tree.negate(argument))))


def may_rest_at_zero(argument: Node, given: Collection[str]) -> bool:
    """Whether it may be 0 at more than single points, as floor(t) - 1, |t| - t and a*t with a = 0 are.

    >>> [may_rest_at_zero(parse(text), {"a"}) for text in ("floor(t) - 1", "a*t", "t - a", "abs(t) - 1")]
    [True, True, False, False]
    """
    nodes = list(tree.walk(argument))
    counts = Counter(node.name for node in nodes if isinstance(node, Symbol) and node.names)
    alone = [name for name, count in counts.items() if count == 1 and name not in given]
    return not any(_moves_with(argument, name, given) for name in alone)


def _moves_with(node: Node, name: str, given: Collection[str]) -> bool:
    """For a name that occurs once. A level stretch or a factor that may be 0 could hide it."""
    while not isinstance(node, Symbol):
        inner = next(child for child in node.children if name in child.names)
        others = [part for child in node.children if child is not inner for part in tree.walk(child)]
        may_vanish = any(part == tree.ZERO or not part.names.isdisjoint(given) for part in others)
        if tree.is_call(node, *LEVEL) or (may_vanish and not isinstance(node, Sum)):
            return False
        node = inner
    return True
