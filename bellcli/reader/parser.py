"""The one reader of expressions: tokens to a tree, by recursive descent. It evaluates nothing."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import TypeVar

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.errors import Place, ReadError, shorten
from bellcli.functions import FUNCTIONS
from bellcli.reader import glued, names, pasted, unit_step
from bellcli.reader.doubts import Doubts
from bellcli.reader.tokens import (
    BRACKETS,
    END,
    NAME,
    NUMBER,
    OPERATOR,
    Token,
    bracket_content,
    is_latex,
    tokenize,
)
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import DOTS, HALF, LIST, MINUS_ONE, Call, Node, Number, Power, Product, Sum, Symbol

T = TypeVar("T")

# A level of nesting takes a dozen frames here, and about as many in the engines that walk the tree.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 30 * limits.NESTING.bound))

_LONG = 200_000  # characters
_OPERAND_STARTS = {*BRACKETS, r"\frac", r"\binom", r"\sqrt", "√", "∛"}
_TAKE_AN_INDEX = ("J", "I", "Y", "K", "Li", "log", "psi")
# Letters that people use for functions: a bracket after one of these is never read as a product.
_FUNCTION_LETTERS = {*"fghuyFGSCU", "theta", "Theta", "delta", "phi", "Phi", "Psi", "chi"}


def parse(
    source: str,
    variables: Collection[str] = ("t",),
    latex: bool | None = None,
    start: int = 0,
    given: Collection[str] = (),
) -> Node:
    """Read one expression. A name in `variables` before a bracket is a factor, as in t(1-t).

    The names in `given` will get values, so each is one name however it is spelt.
    """
    latex = is_latex(source) if latex is None else latex

    def read(text: str, first: int = 0) -> Node:
        parser = Parser(text, variables, latex, first, given)
        return parser.whole(parser.expression)

    if len(source) > _LONG:
        from bellcli.reader import sums

        with suppress(ReadError):  # endless nesting shows in the head, and is refused before the rest is read
            read(re.sub(r"\\[A-Za-z]*\Z", "", source[: start + _LONG // 10]), start)
        if not latex and sums.can_be_cut(source):
            return sums.read_long_sum(source, start, read)
    return read(source, start)


def parse_list(source: str, variables: Collection[str] = ()) -> list[Node]:
    """Read expressions that are separated by commas."""
    parser = Parser(source, variables)
    return parser.whole(parser.expressions)


def unbracketed(text: str) -> str:
    """A list without the brackets that it was pasted with."""
    return re.sub(r"^\s*[\[{]([^\[\]{}]*)[\]}]\s*$", r"\1", text)


def read_number(text: str) -> Number:
    """An integer or a decimal, exactly. FLINT converts it, as Python refuses more than 4300 digits."""
    limits.NUMBER_DIGITS.check(len(text), text)
    if text.isdigit():
        return Number(fmpz(text))
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    scale = fmpz(exponent.lstrip("+") or "0") - len(decimals)
    limits.NUMBER_DIGITS.check(abs(scale), text)
    unit = fmpq(10) ** int(scale)
    return Number(fmpz(whole + decimals) * unit, unit)


class Parser:
    def __init__(
        self,
        source: str,
        variables: Collection[str],
        latex: bool | None = None,
        start: int = 0,
        given: Collection[str] = (),
    ) -> None:
        self.source = source
        self.variables = frozenset(variables)
        self.latex = is_latex(source) if latex is None else latex
        self.given = given
        tokens = tokenize(source, start, self.latex)
        pasted.refuse_stray_operator(tokens, source)
        tokens = glued.split_before_e(tokens, source, {*variables, *given})
        self.tokens = unit_step.name_steps(tokens, source, self.variables)
        self.doubts = Doubts(self)
        self.position = 0
        self.depth = 0
        self.open_bars = 0

    # Moving over the tokens

    @property
    def token(self) -> Token:
        return self.tokens[self.position]

    def peek(self, distance: int = 1) -> Token:
        return self.tokens[min(self.position + distance, len(self.tokens) - 1)]

    def advance(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def accept(self, text: str) -> bool:
        if self.tokens[self.position].text != text:
            return False
        self.position += 1
        return True

    def error(self, message: str, hint: str | None = None, token: Token | None = None) -> ReadError:
        token = token or self.token
        return ReadError(message, hint, Place(self.source, token.start, token.end))

    def placed(self, node: Node, first: Token) -> Node:
        node.place = Place(self.source, first.start, self.tokens[self.position - 1].end)
        return node

    def whole(self, rule: Callable[[], T]) -> T:
        if self.token.kind == END:
            raise ReadError("the expression is empty", "give a formula such as exp(sin(t))")
        if self.latex:
            self.doubts.latex_words()
        result = rule()
        if self.token.text in (".", ",", ";") and self.peek().kind == END:  # the end of a sentence
            self.advance()
        if self.token.kind != END:
            raise self.unexpected()
        return result

    def unexpected(self) -> ReadError:
        text = self.token.text
        if self.token.kind == END:
            return self.error("the expression ends too early", "something must follow the last sign")
        if text in BRACKETS.values():
            return self.error(
                f"unexpected '{text}'", "it closes no bracket, or one with nothing to finish it"
            )
        hints = {
            ",": "a decimal is written with a point, as in 0.5",
            "=": "give an expression, not an equation",
        }
        return self.error(f"unexpected '{shorten(text)}'", hints.get(text))

    def close(self, opening: Token) -> None:
        closing = BRACKETS.get(opening.text, "|")
        if self.accept(closing):
            return
        if self.token.kind == END:
            raise self.error(f"the bracket '{opening.text}' is never closed", f"add '{closing}'", opening)
        if self.token.text in BRACKETS.values():
            raise self.error(f"'{self.token.text}' does not match '{opening.text}'", f"write '{closing}'")
        raise self.unexpected()

    # The grammar, loosest binding first

    def expressions(self) -> list[Node]:
        items = [self.expression()]
        while self.token.text == "," and self.peek().kind != END:
            self.advance()
            items.append(self.expression())
        return items

    def expression(self) -> Node:
        first = self.token
        terms = [self.term()]
        while self.token.text in ("+", "-", "..."):
            if self.latex and self.token.text == self.peek().text == "-":
                raise self.error(
                    "two minus signs in a row", "a sign repeated after a line break is ambiguous"
                )
            terms.append(self.term())
        node = self.placed(Sum(terms), first) if len(terms) > 1 else terms[0]
        return tree.divide(node, self.expression()) if self.accept(r"\over") else node

    def signs(self) -> bool:
        """Pass over signs; true if they amount to a minus."""
        negative = False
        while self.token.text in ("+", "-"):
            negative ^= self.advance().text == "-"
        return negative

    def term(self) -> Node:
        negative = self.signs()
        first = self.token
        if self.accept("..."):
            return self.placed(Call(DOTS), first)
        parts = [self.factor()]
        while True:
            operator = self.token
            if operator.text in ("*", "/"):
                self.advance()
                while self.latex and operator.text == "*" and self.accept("*"):  # repeated after a line break
                    pass
                start, part = self.token, self.signed_factor()
                parts.append(part if operator.text == "*" else self.placed(Power(part, MINUS_ONE), operator))
                if operator.text == "/":
                    self.doubts.denominator(start)
            elif self.starts_operand():
                if operator.kind == NUMBER and self.peek(-1).kind == NUMBER and not self.latex:
                    raise self.error("two numbers in a row", "put an operator between them")
                parts.append(self.factor())
            else:
                break
        node = self.placed(Product(parts), first) if len(parts) > 1 else parts[0]
        return self.placed(tree.negate(node), first) if negative else node

    def starts_operand(self) -> bool:
        token = self.token
        if token.kind == OPERATOR:
            return (
                token.text in _OPERAND_STARTS or (token.text == "|" and not self.open_bars) or self.at_pfq()
            )
        return token.kind != END

    def signed_factor(self) -> Node:
        negative = self.signs()
        return tree.negate(self.factor()) if negative else self.factor()

    def factor(self) -> Node:
        first = self.token
        self.depth += 1
        if self.depth > limits.NESTING.bound:
            limits.NESTING.check(self.depth, "the input")
        entered = self.depth
        node = self.primary()
        while self.token.text in ("!", "!!", "^") and self.depth <= limits.NESTING.bound:
            self.depth += 1
            operator = self.advance().text
            if operator != "^":
                node = Call("factorial" if operator == "!" else "factorial2", node)
            else:
                start, exponent = self.token, self.exponent()
                self.doubts.exponent(node, exponent, start)
                of_e = isinstance(node, Symbol) and node.name == "E"
                node = Call("exp", exponent) if of_e else Power(node, exponent)
            self.placed(node, first)
        if self.depth > limits.NESTING.bound:
            limits.NESTING.check(self.depth, "the input")
        self.depth = entered - 1
        return node

    def exponent(self) -> Node:
        if self.token.text == "{":
            return self.primary()
        if self.token.kind == NUMBER and self.peek().text not in ("^", "!"):
            return self.primary()
        negative = self.signs()
        node: Node
        if self.token.kind == NAME and self.peek().text in BRACKETS and not self.is_function(self.token.text):
            if len(self.token.text) > 1 and self.token.text not in GREEK:
                raise self.unknown_function(self.token.text, self.token)
            node = names.symbol(self.advance().text)  # t^a(1+t): the bracket is the next factor
        else:
            node = self.factor()
        return tree.negate(node) if negative else node

    def primary(self) -> Node:
        first = self.token
        if self.at_pfq():
            return self.placed(self.pfq(), first)
        if first.kind == NUMBER:
            return self.placed(read_number(self.advance().text), first)
        if first.kind == NAME:
            return self.placed(self.named(), first)
        if first.text in BRACKETS or first.text == "|":
            self.advance()
            outer_bars, self.open_bars = self.open_bars, int(first.text == "|")
            node = self.expression()
            self.close(first)
            self.open_bars = outer_bars
            return self.placed(Call("Abs", node), first) if first.text == "|" else node
        if self.accept(r"\frac"):
            numerator, second = self.macro_argument(), self.token
            reciprocal = self.placed(Power(self.macro_argument(), MINUS_ONE), second)
            return self.placed(Product((numerator, reciprocal)), first)
        if self.accept(r"\binom"):
            return self.placed(Call("binomial", self.macro_argument(), self.macro_argument()), first)
        if self.accept(r"\sqrt"):
            index = self.primary() if self.token.text == "[" else Number(2)
            return self.placed(names.SPELLINGS["root"][2](self.macro_argument(), index), first)
        if self.accept("√") or self.accept("∛"):
            radicand = self.primary() if self.token.text in BRACKETS else self.factor()
            return self.placed(Power(radicand, HALF if first.text == "√" else Number(fmpq(1, 3))), first)
        raise self.unexpected()

    def macro_argument(self) -> Node:
        r"""A group or a single character, as in \frac12."""
        token = self.token
        if token.kind == NUMBER and len(token.text) > 1 and "." not in token.text[:2]:
            self.tokens[self.position] = token._replace(text=token.text[1:], start=token.start + 1)
            return read_number(token.text[0])
        if self.latex and token.kind == NAME and re.fullmatch(r"[A-Za-z][0-9]+", token.text):
            self.tokens[self.position] = Token(NUMBER, token.text[1:], token.start + 1, token.end)
            return names.symbol(token.text[0])
        if token.kind == NAME and not (self.is_function(token.text) and len(token.text) > 1):
            return names.symbol(self.advance().text)
        if token.text in BRACKETS or token.kind == NUMBER:
            return self.primary()
        return self.factor()

    # Names and calls

    def is_function(self, name: str) -> bool:
        return name not in self.variables and bool(
            names.function_spelling(name) or names.BESSEL_WITH_ORDER.fullmatch(name.replace("_", ""))
        )

    def named(self) -> Node:
        token = self.advance()
        name = token.text
        if name in self.variables and self.token.text != "_":
            return Symbol(name)
        if indexed := self.indexed_function(token):
            return indexed
        spelling = names.function_spelling(name)
        if spelling and (not names.needs_brackets(name) or self.call_follows(name)):
            return self.call(token, names.SPELLINGS[spelling])
        if self.accept("_"):
            name += self.subscript()
        node = names.symbol(name)
        if self.token.text in ("(", "[") and name not in self.variables:
            if node.names:
                self.require_product(name, token)
            self.doubts.name_before_bracket(name, token)
        return node

    def call_follows(self, name: str) -> bool:
        if self.token.text == "^" and len(name) > 1 and name not in ("gamma", "psi", "Psi"):  # \Gamma^2(t)
            skipped = 2 if self.peek().text != "{" else 4
            return self.peek(skipped).text == "("
        if self.token.text not in ("(", "["):
            return False
        if name == "I":  # I(1+t) is a product, I(0, t) a Bessel function
            return "," in bracket_content(self.tokens, self.position)
        return not (self.latex and name in ("gamma", "Zeta"))  # \gamma (1 + t): the function is \Gamma

    def require_product(self, name: str, token: Token) -> None:
        """A short name before a sum in brackets is a factor, a(1+t); otherwise it is a function."""
        stem = re.split(r"[_0-9]", name)[0]
        content = bracket_content(self.tokens, self.position)
        short = (len(stem) == 1 or stem in GREEK) and name not in _FUNCTION_LETTERS
        spaced = self.peek(-1).end < self.token.start and short
        if "," in content or not (spaced or (short and {"+", "-"} & set(content[1:]))):
            raise self.unknown_function(name, token)

    def unknown_function(self, name: str, token: Token) -> ReadError:
        return self.error(f"unknown function '{shorten(name)}'", names.hint_for_function(name), token)

    def subscript(self) -> str:
        """The rest of a name: a_1, x_{10}, and f_{2,3} for f2_3."""
        if self.token.text != "{":
            if self.token.kind not in (NAME, NUMBER):
                raise self.error("a subscript is missing after '_'")
            return "_" + self.advance().text
        opening, text = self.advance(), ""
        while self.token.kind in (NAME, NUMBER) or self.token.text in (",", "(", ")"):
            text += self.advance().text.strip("()")
        if not re.fullmatch(r"\w+(,\w+)?", text) or (self.token.text != "}" and self.token.kind != END):
            raise self.error("this subscript cannot be part of a name", "use letters and digits", opening)
        self.close(opening)
        return text.replace(",", "_") if "," in text else "_" + text

    def indexed_function(self, token: Token) -> Node | None:
        """J1(t), J_nu(t), J_{1/2}(t), Li_2(t), log_2 t; None if the name is no such call."""
        start = self.position
        stem, _, index = token.text.partition("_")
        order: Node
        if match := names.BESSEL_WITH_ORDER.fullmatch(token.text):
            stem, order = match[1], read_number(match[2])
        elif stem in _TAKE_AN_INDEX and index:
            order = read_number(index) if index.isdigit() else names.symbol(index)
        elif stem in _TAKE_AN_INDEX and self.accept("_"):
            order = self.primary() if self.token.kind == NUMBER else self.macro_argument()
        else:
            return None
        if stem not in ("J", "log", "Li") and not self.argument_follows(stem):
            self.position = start  # I0 or K_1 on its own is a parameter
            return None
        if stem == "log":
            return self.call(token, {1: lambda z: names.SPELLINGS["log"][2](z, order)})
        build = names.SPELLINGS["polygamma" if stem == "psi" else stem][2]
        return self.call(token, {1: lambda z: build(order, z)})

    def argument_follows(self, stem: str) -> bool:
        if self.token.text == "^":
            return self.peek(2 if self.peek().text != "{" else 4).text == "("
        return self.token.text in ("(", "[") or (stem == "I" and self.token.text in self.variables)

    def call(self, token: Token, builders: dict[int, Callable[..., Node]]) -> Node:
        exponent = None
        if self.accept("^"):  # sin^2(t)
            negative = self.signs()
            exponent = self.primary() if self.token.kind == NUMBER else self.macro_argument()
            exponent = tree.negate(exponent) if negative else exponent
        if self.token.text == "{" and self.peek().text in ("(", "["):  # \sin{\left(t\right)}
            arguments = [self.primary()]
        elif self.token.text in BRACKETS:
            arguments = self.arguments(lists=builders is names.SPELLINGS.get(self.hyper_spelling(token)))
        elif self.starts_operand() or self.token.text == "-":
            start, arguments = self.token, [self.bare_argument()]
            self.doubts.bare_argument(arguments[0], start)
        else:
            raise self.error(f"{token.text} needs an argument", f"write {token.text}(t)", token)
        if len(arguments) not in builders:
            wanted = " or ".join(map(str, sorted(builders)))
            plural = "" if wanted == "1" else "s"
            raise self.error(
                f"{token.text} takes {wanted} argument{plural}, not {len(arguments)}", None, token
            )
        node = builders[len(arguments)](*arguments)
        if isinstance(node, Call) and node.name == "LambertW" and len(node.children) > 1:
            raise self.error("only the principal branch of LambertW is known", None, token)
        self.doubts.call(node, token)
        if tree.is_call(node, "Heaviside") and (arguments[1:] or token.text == "UnitStep"):
            node = unit_step.with_value_at_zero(node, arguments[1] if arguments[1:] else tree.ONE, self.given)
        if exponent is None:
            return node
        if not tree.is_number(exponent, -1):
            return Power(self.placed(node, token), exponent)
        if isinstance(node, Call) and f"a{node.name}" in FUNCTIONS:
            return Call(f"a{node.name}", *arguments)
        raise self.error(f"{token.text}^-1 could be an inverse or a reciprocal", "write 1/f(t)", token)

    @staticmethod
    def hyper_spelling(token: Token) -> str:
        spelling = names.function_spelling(token.text) or ""
        return spelling if spelling in ("hyper", *FUNCTIONS["hyper"].aliases) else ""

    def arguments(self, lists: bool = False) -> list[Node]:
        opening = self.advance()
        outer_bars, self.open_bars = self.open_bars, 0
        items: list[Node] = []
        while self.token.text != BRACKETS[opening.text] and self.token.kind != END:
            if lists and len(items) < 2:
                if self.token.text not in BRACKETS:
                    raise self.error("a list of parameters is missing", "write hyper([a, b], [c], t)")
                items.append(Call(LIST, *self.arguments()))
            else:
                items.append(self.expression())
            if not self.accept(","):
                break
        self.close(opening)
        self.open_bars = outer_bars
        return items

    def bare_argument(self) -> Node:
        """The argument in sin 2t or sin ωt. It ends before a function, and once the variable is past."""
        first = self.token
        parts = [self.signed_factor()]
        while self.starts_operand() and not isinstance(parts[0], Call):
            text = self.token.text
            past_variable = any(part.names & {*self.variables, "x"} for part in parts)
            if text in ("e", "E") or (self.token.kind == NAME and self.is_function(text) and len(text) > 1):
                break
            if past_variable and (
                self.token.kind != NAME or text in self.variables or self.is_function(text)
            ):
                break
            if text in BRACKETS and isinstance(parts[-1], Number):
                break
            parts.append(self.factor())
        return self.placed(Product(parts), first) if len(parts) > 1 else parts[0]

    # pFq as it is printed

    def at_pfq(self) -> bool:
        token = self.token
        if token.kind == NUMBER:  # 2F1(
            following = self.peek()
            return following.text[:1] == "F" and following.text[1:].isdigit() and self.peek(2).text == "("
        return token.text == "_" and "F" in (self.peek(2).text, self.peek(4).text)

    def pfq(self) -> Node:
        """2F1(a, b; c; z) or {}_2F_1(a, b; c; z); an empty list may be a dash."""
        first, counts = self.token, []
        while self.token.text not in ("(", "[", ""):
            counts += re.findall(r"[0-9]+", self.advance().text)
        if self.token.kind == END or len(counts) != 2 or len("".join(counts)) > 4:
            raise self.error("a hypergeometric function cannot be read", "write 2F1(a, b; c; t)", first)
        opening, items = self.advance(), []
        while self.token.text not in (")", "]", ""):
            if self.token.text == "-" and self.peek().text == ";":
                self.advance()
            elif not (self.accept(",") or self.accept(";")):
                items.append(self.expression())
        self.close(opening)
        upper, lower = map(int, counts)
        if len(items) != upper + lower + 1:
            raise self.error(
                f"{upper}F{lower} takes {upper + lower + 1} arguments, not {len(items)}", None, first
            )
        return Call("hyper", Call(LIST, *items[:upper]), Call(LIST, *items[upper:-1]), items[-1])
