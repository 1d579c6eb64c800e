"""The polynomial solutions of each factor of an equation, degree by degree, and whether none can be missing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, dot, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.errors import BellError, LimitError, UndecidedError
from bellcli.ode.equation import Equation
from bellcli.ode.indicial import Degrees
from bellcli.ode.particular import members
from bellcli.ode.particular.ansatz import of_degree
from bellcli.ode.particular.elimination import eliminate
from bellcli.ode.particular.linear import linear_solutions
from bellcli.ode.particular.shapes import simplified
from bellcli.ode.particular.system import Branch, Work, size
from bellcli.ode.result import Step

Value = tuple[int, Scalar, Scalar]  # the order of a derivative, a point, and its value there


def _polynomial(items: list[Scalar], name: str) -> Scalar:
    """Horner's rule would cancel a common factor at every step."""
    return dot(items, [parameter(name) ** k for k in range(len(items))])


class Search:
    """Gathers the solutions that take the `values`, and at which none of the `divisors` vanishes."""

    def __init__(
        self, max_degree: int, values: Sequence[Value] = (), divisors: Sequence[Equation] = ()
    ) -> None:
        self.max_degree, self.values, self.divisors = max_degree, values, divisors
        self.families: list[Branch] = []
        self.gaps: list[str] = []  # why solutions may be missing
        self.assumed: list[Scalar] = []
        self.steps: list[Step] = []
        self._budget = limits.ELIMINATION.value

    def add(self, equation: Equation) -> None:
        try:
            degrees = Degrees(equation.terms)
            self.steps.append(Step(degrees.explanation(equation.parameters | {equation.variable}), []))
            self.assumed += degrees.nonzero()
            if equation.is_linear:
                self._collect(equation, self._linear(equation), Work(self._budget), shifted=False)
            else:
                self._nonlinear(equation, degrees)
        except (LimitError, UndecidedError) as error:
            self.gaps.append(error.message)

    def _linear(self, equation: Equation) -> Iterator[Branch]:
        name, right = equation.variable, equation.polynomial
        operator = []
        for derivative in equation.names[1:]:
            right, *factor = coefficient_list(right, derivative) or [ZERO]
            operator.append(coefficient_list(factor[0], name) if factor else [])
        space = linear_solutions(operator, coefficient_list(-right, name))
        self.assumed += space.nonzero
        self.steps.append(
            Step("The equation is linear, so a recurrence gives the coefficients from the top down.", [])
        )
        if space.particular is not None:
            branch = Branch(_polynomial(space.particular, name))
            for items in space.basis:
                branch, constant = branch.with_unknown()
                solution = _polynomial(items, name)
                self.assumed.append(denominator(solution))
                branch = branch._replace(value=branch.value + constant * numerator(solution))
            yield branch

    def _nonlinear(self, equation: Equation, degrees: Degrees) -> None:
        """Each degree may spend half of the budget that is left, so that a hard one does not hide the others."""
        if degrees.bounded:
            wanted = sorted({0, *degrees.possible})
        else:
            wanted = [n for n in range(self.max_degree + 1) if not n or degrees.allows(n)]
            self.gaps.append(
                f"the highest terms cancel at every degree, so only those up to {self.max_degree} were searched"
            )
        autonomous = equation.variable not in parameters(equation.polynomial)
        failed: dict[str, list[int]] = {}
        for n in wanted:
            allowed = self._budget if n == wanted[-1] else self._budget // 2
            work, before = Work(allowed), len(self.families)
            shifted = (
                autonomous and n > 1
            )  # a shift of x removes the second coefficient, and is put back afterwards
            try:
                self._collect(equation, of_degree(equation, n, shifted, work), work, shifted)
                outcome = "has solutions" if len(self.families) > before else "has no solution"
                self.steps.append(Step(f"At degree {n}, the system for the coefficients {outcome}.", []))
            except BellError as error:
                failed.setdefault(error.message, []).append(n)
            self._budget -= allowed - max(work.left, 0)
        self.gaps += [f"at degree {', '.join(map(str, where))}, {why}" for why, where in failed.items()]

    def _collect(self, equation: Equation, branches: Iterator[Branch], work: Work, shifted: bool) -> None:
        name = equation.variable
        for branch in branches:
            work.charge(size(branch.value) if equation.parameters else 0)
            if not members.vanishes(equation.at(branch.value), branch, name, work):
                raise UndecidedError("a candidate could not be confirmed by substitution")
            if shifted:
                branch, shift = branch.with_unknown()
                branch = branch._replace(value=work.replace(branch.value, name, parameter(name) + shift))
            conditions = [
                members.derivative_at(branch.value, k, point, name) - value for k, point, value in self.values
            ]
            for part in eliminate(branch.with_equations(*conditions), work) if conditions else [branch]:
                for family in members.explicit(part, work):
                    if not any(
                        members.vanishes(other.at(family.value), family, name, work)
                        for other in self.divisors
                    ):
                        self.families.append(simplified(family, name))
                        self.assumed.append(denominator(family.value))
        self.assumed += work.assumed
