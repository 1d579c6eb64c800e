"""`odesolve`."""

from __future__ import annotations

from bellcli.api.reading import AnyFormula, one_formula, one_or_several
from bellcli.api.results import Result, job
from bellcli.arguments import checks
from bellcli.arguments.formulas import Formulas, given_equation, text_among
from bellcli.errors import BellError
from bellcli.jobs import odesolve as odesolve_job
from bellcli.ode.solve import DEFAULT_DEGREE
from bellcli.render.solution import remarks, render_equation, render_solution


def odesolve(
    equation: AnyFormula = None,
    *,
    rational: bool = False,
    max_degree: int = DEFAULT_DEGREE,
    steps: bool = False,
    expect: AnyFormula | None = None,
    from_solution: AnyFormula | None = None,
) -> Result:
    """The general solutions. Where there is none, `to_dict()["status"]` tells a proof from an open search.

    With `from_solution` in place of an equation, it is the equation that this polynomial solves.
    """
    with job() as notes:
        rational, steps = checks.flag(rational, "rational"), checks.flag(steps, "steps")
        max_degree = checks.whole(max_degree, "max_degree", 0)
        if from_solution is not None:
            if equation is not None:
                raise BellError("give an equation or `from_solution`, not both")
            return _equation_of(from_solution, expect, notes)
        given, symbols = given_equation(one_formula(equation, "the equation"))
        claims = [text_among(claim, symbols) for claim in one_or_several(expect, "expect")]
        result = odesolve_job.run(odesolve_job.OdeRequest(given, rational, max_degree, steps, claims))
        return Result(
            lambda style: render_solution(result.solution, style, steps and not style.inline),
            [*notes, *remarks(result.solution, constants=True)],
            symbols.by_name,
            lambda: [family.shown for family in result.solution.general],
            outcome=result.outcome,
        )


def _equation_of(solution: AnyFormula, expect: AnyFormula | None, notes: list[str]) -> Result:
    polynomial = one_formula(solution, "from_solution")
    formulas = Formulas([polynomial])
    claim = None if expect is None else checks.string(expect, "the expected equation")
    result = odesolve_job.find_equation(odesolve_job.EquationRequest(formulas.text(polynomial), claim))
    return Result(
        lambda style: render_equation(result.equation, style),
        notes,
        formulas.symbols.by_name,
        result.equation.to_tree,
        outcome=result.outcome,
    )
