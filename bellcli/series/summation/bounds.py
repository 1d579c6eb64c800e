"""Proves lower bounds for formulas in the indices of sums, and that they grow without end.

An index k >= K is written as K + u, with an unknown u >= 0. A part that is no polynomial becomes a polynomial
below it plus an unknown of its own: 2^k is 2^K (1 + u/2) + v, and floor(y) is y - 1 + w with 0 <= w <= 1. If no
coefficient of the result is negative, its constant term is a lower bound. So for k >= 3, k^2 - 3k + 1 is
1 + 3u + u^2, which is at least 1 and grows. And 3^k - 2^k is 2^k (3/2)^k - 2^k. The test fails
where other large parts cancel, as in 2^k - k^2.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from math import factorial
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra.field import ONE, ZERO, parameters
from bellcli.constants.decision.decide import ceiling, is_evidently_real, is_zero
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

Form = dict[tuple[int, ...], fmpq]  # a polynomial, whose monomials list the numbers of their unknowns

_HIGHEST_DEGREE = 12
_LARGEST_TANGENT = 40  # a fast function is bounded by its tangent here, if its argument starts further on
_POSITIVE = ("factorial", "factorial2", "gamma")


class _Unknown(NamedTuple):
    is_signed: bool = False  # nothing at all is known of it; any other is at least 0
    is_small: bool = False  # at most 1
    grows: bool = False  # without end, with the index


def _plus(first: Form, second: Form, factor: fmpq = ONE) -> Form:
    result = dict(first)
    for monomial, value in second.items():
        result[monomial] = result.get(monomial, ZERO) + factor * value
    return {monomial: value for monomial, value in result.items() if value}


def _times(first: Form, second: Form) -> Form:
    result: Form = {}
    for left, a in first.items():
        for right, b in second.items():
            monomial = tuple(sorted(left + right))
            result[monomial] = result.get(monomial, ZERO) + a * b
    return {monomial: value for monomial, value in result.items() if value}


def _constant(value: fmpq | int) -> Form:
    return {(): fmpq(value)} if value else {}


def _over_least_bases(total: Sum) -> list[Node]:
    """The terms, with a^e as b^e (a/b)^e, where b is the least base above 1 that has this exponent."""
    powers = {
        factor: (factor.base.value, factor.exponent)
        for term in total.children
        for factor in tree.factors(term)
        if isinstance(factor, Power) and isinstance(factor.base, Number) and factor.base.value > 1
    }

    def split(factor: Node) -> Node:
        if not isinstance(factor, Power) or factor not in powers:
            return factor
        base, exponent = powers[factor]
        least = min(other for other, shared in powers.values() if shared == exponent)
        return factor if base == least else Number(least) ** exponent * Number(base / least) ** exponent

    return [tree.multiply(*map(split, tree.factors(term))) for term in total.children]


class Bounds:
    """For whole numbers, each from its start up. `index` names the one that grows.

    >>> bounds = Bounds("k", {"k": 3})
    >>> bounds.lower(parse("k^2 - 3*k + 1")), bounds.grows(parse("2^k - k")), bounds.grows(parse("1 + (-1)^k"))
    (1, True, False)
    """

    def __init__(self, index: str, starts: Mapping[str, int]) -> None:
        self.index = index
        self.starts = dict(starts)
        self.unknowns: list[_Unknown] = []
        self.forms: dict[Node, Form] = {}

    def new_index(self) -> Symbol:
        """One more, from 0 up."""
        name = f"{self.index}{len(self.starts)}"
        self.starts[name] = 0
        return Symbol(name)

    def lower(self, node: Node) -> fmpq | None:
        return self._lower(self.form(node))

    def is_at_least(self, node: Node, bound: int) -> bool:
        return (low := self.lower(node)) is not None and low >= bound

    def is_positive(self, node: Node) -> bool:
        if (low := self.lower(node)) is not None and low > 0:
            return True
        if isinstance(node, Power):
            return self.is_positive(node.base) and self._is_real(node.exponent)
        if tree.is_call(node, "exp"):
            return self._is_real(node.children[0])
        if isinstance(node, Sum | Product) or tree.is_call(node, *_POSITIVE):
            return all(map(self.is_positive, node.children))
        return False

    def is_nonzero(self, node: Node) -> bool:
        """A parameter is taken as generic only where it stands apart from the indices."""
        if node.names.isdisjoint(self.starts) and not tree.is_call(node, tree.PRODUCT):
            return not self.is_zero(node)
        if isinstance(node, Product):
            return all(map(self.is_nonzero, node.children))
        if isinstance(node, Power) or tree.is_call(node, tree.PRODUCT):
            return self.is_nonzero(node.children[0])
        return tree.is_call(node, "exp", *_POSITIVE) or self.is_positive(node) or self.is_positive(-node)

    def is_zero(self, node: Node) -> bool:
        """For all values of the indices."""
        if not self.form(node):
            return True
        if not node.names.isdisjoint(self.starts):
            return False
        return is_zero(evaluate(node))

    def is_whole(self, node: Node) -> bool:
        if isinstance(node, Number | Symbol):
            return node.value.q == 1 if isinstance(node, Number) else node.name in self.starts
        if isinstance(node, Power):
            return all(map(self.is_whole, node.children)) and self.is_at_least(node.exponent, 0)
        return isinstance(node, Sum | Product) and all(map(self.is_whole, node.children))

    def grows(self, node: Node) -> bool:
        """Whether it tends to infinity with the index, whatever the other indices are."""
        return self._grows(self.form(node))

    def _is_real(self, node: Node) -> bool:
        return not any(self.unknowns[k].is_signed for monomial in self.form(node) for k in monomial)

    def _lower(self, form: Form) -> fmpq | None:
        low = ZERO
        for monomial, value in form.items():
            if any(self.unknowns[k].is_signed for k in monomial):
                return None
            if value < 0 and not all(self.unknowns[k].is_small for k in monomial):
                return None
            low += value if value < 0 or not monomial else 0
        return low

    def _grows(self, form: Form) -> bool:
        rising = any(monomial and all(self.unknowns[k].grows for k in monomial) for monomial in form)
        return rising and self._lower(form) is not None

    def _unknown(self, **known: bool) -> Form:
        self.unknowns.append(_Unknown(**known))
        return {(len(self.unknowns) - 1,): ONE}

    def _above(self, form: Form) -> Form:
        return _plus(form, self._unknown())

    def form(self, node: Node) -> Form:
        if node not in self.forms:
            found = self._form(node)
            self.forms[node] = self._unknown(is_signed=True) if found is None else found
        return self.forms[node]

    def _form(self, node: Node) -> Form | None:
        if isinstance(node, Number):
            return _constant(node.value)
        if isinstance(node, Sum | Product):
            form = reduce(_plus if isinstance(node, Sum) else _times, map(self.form, node.children))
            if isinstance(node, Sum) and self._lower(form) is None:
                split = reduce(_plus, map(self.form, _over_least_bases(node)))
                return form if self._lower(split) is None else split
            return form
        if node.names.isdisjoint(self.starts):
            return self._of_constant(node)
        if isinstance(node, Symbol):
            return _plus(_constant(self.starts[node.name]), self._unknown(grows=node.name == self.index))
        return self._of_power(node) if isinstance(node, Power) else self._of_call(node)

    def _of_constant(self, node: Node) -> Form | None:
        try:
            value = evaluate(node)
        except BellError:
            return None
        if isinstance(value, fmpq):
            return _constant(value)
        if parameters(value) or not is_evidently_real(value):
            return None
        unit = fmpq(1, 1024)
        return _plus(_constant((ceiling(value / unit) - 1) * unit), self._unknown(is_small=True), unit)

    def _of_power(self, node: Power) -> Form | None:
        base, exponent = self.form(node.base), self.form(node.exponent)
        low, least = self._lower(base), self._lower(exponent)
        fixed = exponent.get((), ZERO) if exponent.keys() <= {()} else None
        if fixed is not None and fixed.q == 1 and 0 <= fixed <= _HIGHEST_DEGREE:
            return reduce(_times, [base] * int(fixed.p), _constant(1))
        if base == _constant(-1) and self.is_whole(node.exponent):
            return _plus(base, self._unknown(is_small=True), fmpq(2))
        if low is None or low < 0:
            return None
        if low > 1 and least is not None and least >= 1 and fixed is None and base.keys() != {()}:
            return self._above(_times(base, self.form(Power(Number(low), node.exponent - 1))))
        if low > 1 and least is not None and least >= 0 and fixed is None:  # since log(b) >= 1 - 1/b
            point = min(int(least.floor()), _LARGEST_TANGENT)
            slope = _plus(_constant(1), _plus(exponent, _constant(-point)), 1 - 1 / low)
            return self._above(_plus({}, slope, low**point))
        if low >= 1 and least is not None and least >= 1:
            return self._above(base)
        if low >= 1 and fixed is not None and fixed > 0:
            root = low.floor().root(int(fixed.q)) ** int(fixed.p) if fixed.q <= _HIGHEST_DEGREE else 1
            return _plus(_constant(fmpq(root)), self._unknown(grows=self._grows(base)))
        if low >= 1 and self.is_at_least(-node.exponent, 0):
            return self._unknown(is_small=True)
        return self._unknown() if self._is_real(node.exponent) else None

    def _of_call(self, node: Node) -> Form | None:
        if tree.is_call(node, *tree.BINDERS, tree.LIST):
            return None
        first, *others = node.children
        inner = self.form(first)
        low = self._lower(inner)
        if tree.is_call(node, "floor", "ceiling"):
            return _plus(
                _plus(inner, _constant(-1 if node.label == "floor" else 0)), self._unknown(is_small=True)
            )
        if tree.is_call(node, "Abs"):
            sides = [side for side in (first, -first) if self.is_at_least(side, 0)]
            return self.form(sides[0]) if sides else self._unknown()
        if tree.is_call(node, "Max"):
            sides = sorted(node.children, key=self.grows)
            return self._above(self.form(sides[-1])) if all(map(self._is_real, sides)) else None
        if low is None or low < 0:
            return None
        if tree.is_call(node, "binomial"):
            return self._of_binomial(first, others[0])
        if tree.is_call(node, "factorial") and self.is_whole(first):
            point = min(int(low.ceil()), _LARGEST_TANGENT)
            return self._above(
                _plus(
                    {}, _plus(inner, _constant(1 - point)) if point else _constant(1), fmpq(factorial(point))
                )
            )
        if tree.is_call(node, "factorial2") and self.is_whole(first):
            return self._above(inner)
        record = FUNCTIONS.get(str(node.label))
        if record and record.at_least and not others and low >= 1:
            return self._above(self.form(record.at_least(first)))
        return None

    def _of_binomial(self, top: Node, bottom: Node) -> Form | None:
        if isinstance(bottom, Number) and bottom.value.q == 1 and 0 <= bottom.value <= _HIGHEST_DEGREE:
            count = int(bottom.value.p)
            return self.form(tree.multiply(*[top - k for k in range(count)]) / factorial(count))
        if not (self.is_whole(top) and self.is_whole(bottom)):
            return None
        is_inside = self.is_at_least(bottom, 1) and self.is_at_least(top - bottom, 1)
        return self._above(self.form(top)) if is_inside else self._unknown()


def product_of(body: Node, index: Node, count: Node) -> Node:
    """A stand-in for the product of so many values of the body, which is zero only if one of them is."""
    return Call(tree.PRODUCT, body, index, tree.ZERO, count - 1)
