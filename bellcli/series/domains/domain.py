"""What a coefficient domain provides, and polynomials over one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol, TypeAlias

from flint import fmpq

from bellcli.errors import UndecidedError
from bellcli.named_tuple import NamedTuple

# An element has + - * / and whole powers, also with rational numbers, which every domain takes as they are.
# It is false only if it is plainly zero.
Element: TypeAlias = Any


class Inexact(ABC):
    """An element that is known only within bounds, so that it can decide nothing about the shape of a series."""

    __slots__ = ()

    @abstractmethod
    def imaginary_sign(self) -> int | None:
        """None if the bounds leave it open."""

    @abstractmethod
    def conjugate(self) -> Inexact: ...


class NeedExactTerms(Exception):  # noqa: N818
    """An inexact element stands where an exact one is needed. The job is repeated with more exact terms."""


class Polynomial(Protocol):
    """The methods of `fmpq_poly` that every domain's polynomials have."""

    def __getitem__(self, index: int, /) -> Element: ...

    def length(self) -> int: ...

    def coeffs(self) -> list[Element]: ...

    def truncate(self, length: int, /) -> Polynomial: ...

    def left_shift(self, count: int, /) -> Polynomial: ...

    def right_shift(self, count: int, /) -> Polynomial: ...

    def derivative(self) -> Polynomial: ...

    def integral(self) -> Polynomial: ...


class ListPolynomial:
    """A polynomial over any domain, lowest coefficient first."""

    __slots__ = ("domain", "items")

    def __init__(self, domain: Domain, items: list[Element]) -> None:
        self.domain = domain
        self.items = items

    def __getitem__(self, index: int) -> Element:
        return self.items[index] if index < len(self.items) else fmpq(0)

    def length(self) -> int:
        return len(self.items)

    def coeffs(self) -> list[Element]:
        return self.items

    def truncate(self, length: int) -> Polynomial:
        return self if length >= len(self.items) else self.domain.polynomial(self.items[: max(length, 0)])

    def left_shift(self, count: int) -> Polynomial:
        return ListPolynomial(self.domain, [*[fmpq(0)] * count, *self.items])

    def right_shift(self, count: int) -> Polynomial:
        return self.domain.polynomial(self.items[count:])

    def derivative(self) -> Polynomial:
        return self.domain.polynomial([item * power for power, item in enumerate(self.items[1:], 1)])

    def integral(self) -> Polynomial:
        return ListPolynomial(
            self.domain, [fmpq(0), *[item / power for power, item in enumerate(self.items, 1)]]
        )


# f(c + h) for a power series h without a constant term, cut at a length.
Local: TypeAlias = Callable[["Domain", Polynomial, int], Polynomial]


class Native(Protocol):
    """A library's own polynomials, which do in one call what the generic algorithms do term by term.

    Each method is the function of the same name in `series/dense.py` or `series/kernels.py`.
    """

    def add(self, first: Any, second: Any) -> Polynomial: ...

    def scale(self, values: Any, factor: Element) -> Polynomial: ...

    def multiply(self, first: Any, second: Any, length: int) -> Polynomial: ...

    def evaluate(self, values: Any, point: int) -> Element: ...

    def support(self, values: Any) -> list[int]: ...

    def inflate(self, values: Any, step: int) -> Polynomial: ...

    def deflate(self, values: Any, step: int) -> Polynomial: ...

    def elementary(self, name: str, argument: Any, length: int) -> Polynomial:
        """exp, log, sin, cos, tan, sinh, cosh, tanh, sqrt, rsqrt or inv of a power series."""

    def require_room(self, h: Any, length: int) -> None:
        """Refuse a function of h whose coefficients would outgrow the limits."""


class Size(NamedTuple):
    """Of a polynomial, for forecasts."""

    terms: int  # in the coefficients that the native arithmetic does not hold
    digits: int  # in those terms
    work: int  # of making it, in operations on short numbers


class Domain(ABC):
    """A field of coefficients. A new one must say only what zero is and how to hold a polynomial."""

    @abstractmethod
    def is_zero(self, element: Element) -> bool | None:
        """True and False are proofs. None is unknown."""

    def require_nonzero(self, element: Element) -> None:
        """For an element that `is_zero` left unknown, and that must be divided by."""
        raise UndecidedError(f"cannot decide whether {element} is zero")

    def polynomial(self, coefficients: Sequence[Element]) -> Polynomial:
        items = list(coefficients)
        while items and not items[-1]:
            items.pop()
        return ListPolynomial(self, items)

    def native(self, *operands: Polynomial | Element) -> Native | None:
        """The fast arithmetic that takes all these polynomials and elements, if there is one."""
        return None

    def split(self, values: Polynomial, most: int) -> list[tuple[Element, Polynomial]] | None:
        """A polynomial as a sum of at most so many elements times native polynomials, if it is one."""
        return None

    def compose(self, outer: Sequence[Element], inner: Polynomial, length: int) -> Polynomial | None:
        """As in `series/dense.py`, if a library does it faster."""
        return None

    def apply(self, local: Local, h: Polynomial, length: int, given: int | None = None) -> Polynomial:
        """A function of a power series. A domain that is made of others runs it in each of them.

        `given` counts the function's exact Taylor coefficients, if some of them are `Inexact`.
        """
        return local(self, h, length)

    def held(self, values: Sequence[Element]) -> list[Element]:
        """A sequence of exact constants, as the domain would hold them if they were coefficients."""
        return list(values)

    def exact_terms(self, beginnings: Sequence[Polynomial], length: int) -> int:
        """How many of so many coefficients to find exactly, for series that begin like these."""
        return length

    def exact(self, element: Element) -> Element:
        """For an element that decides a shape. An `Inexact` one raises `NeedExactTerms`."""
        return element

    def tidy(self, element: Element) -> Element:
        """The same number, in the form in which it is shown."""
        return element

    def total(self, elements: Iterable[Element]) -> Element:
        return sum(elements, fmpq(0))

    def dot(self, first: Iterable[Element], second: Iterable[Element]) -> Element:
        """The sum of products, which is the inner loop of every generic algorithm."""
        return sum([a * b for a, b in zip(first, second)], fmpq(0))

    def undisguised(self, element: Element) -> Element:
        """The rational number that an element provably is, or else the element."""
        return element

    def size(self, values: Polynomial) -> Size:
        return Size(0, 0, values.length() ** 2)
