"""What is shown of the general solutions of an equation, and of its single polynomial solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from bellcli.errors import shorten
from bellcli.jobs.odesolve_result import OdeResult
from bellcli.named_tuple import NamedTuple
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Family, Particular, Solution, Step
from bellcli.reader.unknown import Letters
from bellcli.syntax.statements import Statement
from bellcli.syntax.text import quote, to_text
from bellcli.syntax.tree import Node, Symbol

_CONSTANTS_NAMED = 4


class View(NamedTuple):
    """The title and the data are in the user's letters, and the rest in the engines'."""

    title: str
    kind: str  # of each solution, in a table
    sought: str  # as in "no polynomial solution"
    status: str
    remarks: list[str]
    data: Callable[[], dict[str, object]]
    steps: Callable[[], Iterable[Step]]
    constants: Sequence[Node] = ()  # the constant solutions
    constraints: Sequence[Node] = ()
    conditions: Sequence[Statement] = ()


def title(what: str, equation: Node, result: OdeResult) -> str:
    return ", ".join([f"{what} of {quote(result.problem.letters.tree(equation))} = 0", *result.values()])


def _texts(nodes: Iterable[Node], letters: Letters) -> list[str]:
    return [to_text(letters.tree(node)) for node in nodes]


def _shown(families: Iterable[Family]) -> list[Node]:
    return [family.shown for family in families]


def _constraints(families: Iterable[Family]) -> list[Node]:
    return list(dict.fromkeys(family.constraint for family in families if family.constraint))


def _conditions(constraints: Iterable[Node], has_parameters: bool, nonzero: Iterable[Node]) -> list[str]:
    lines = [f"where {to_text(node)} = 0" for node in constraints]
    if has_parameters:
        assumed = ", ".join(map(quote, nonzero))
        lines.append("the parameters are generic" + (f"; assumed non-zero: {assumed}" if assumed else ""))
    return lines


def general_view(result: OdeResult, solution: Solution, constants: bool) -> View:
    """With `constants`, the remarks name the constant solutions."""
    constraints = _constraints([*solution.general, *solution.constant_solutions])
    remarks = [f"{solution.status}: {solution.reason}"] if solution.reason else []
    if solution.status == SOLVED:
        remarks += [
            f"the factor {quote(v.factor.to_tree())} gives {v.status}: {v.reason}"
            for v in solution.verdicts
            if v.reason
        ]
    if constants and solution.constant_solutions:
        first = [shorten(to_text(family.shown)) for family in solution.constant_solutions[:_CONSTANTS_NAMED]]
        more = len(solution.constant_solutions) - len(first)
        rest = f", and {more} more in the JSON" if more else ""
        remarks.append("constant solutions: y = " + ", y = ".join(first) + rest)
    kind = "rational" if solution.rational else "polynomial"
    return View(
        title(f"{kind.capitalize()} solutions", solution.equation.to_tree(), result),
        "general",
        f"{kind} general solution",
        solution.status,
        [*remarks, *_conditions(constraints, bool(solution.equation.parameters), solution.nonzero)],
        lambda: _general_data(solution, result.problem.letters),
        lambda: _general_steps(solution),
        _shown(solution.constant_solutions),
        constraints,
    )


def _general_steps(solution: Solution) -> Iterator[Step]:
    for verdict in solution.verdicts:
        yield Step(
            "The equation is F = 0." if len(solution.verdicts) == 1 else "A factor is F = 0.",
            [(Symbol("F"), verdict.factor.to_tree())],
        )
        yield from verdict.steps
        found = [(Symbol("y"), family.shown) for family in verdict.families]
        yield Step(
            "The general solution follows." if found else f"Result: {verdict.status}; {verdict.reason}.",
            found,
        )


def _general_data(solution: Solution, letters: Letters) -> dict[str, object]:
    return {
        "equation": to_text(letters.tree(solution.equation.to_tree())),
        "status": solution.status,
        "general": _texts(_shown(solution.general), letters),
        "constant_solutions": _texts(_shown(solution.constant_solutions), letters),
        "reason": solution.reason and letters.text(solution.reason),
        "constraints": _texts(_constraints([*solution.general, *solution.constant_solutions]), letters),
        "assumed_nonzero": _texts(solution.nonzero, letters),
        "factors": [
            {
                "factor": to_text(letters.tree(v.factor.to_tree())),
                "status": v.status,
                "general": _texts(_shown(v.families), letters),
                "reason": v.reason and letters.text(v.reason),
            }
            for v in solution.verdicts
        ],
    }


def particular_view(result: OdeResult, particular: Particular) -> View:
    """In the data, the keys of the general solutions keep their meaning. With values, they speak of those that meet them."""
    letters, solution, equation = result.problem.letters, result.solution, particular.equation.to_tree()
    status = SOLVED if particular.families else NONE if particular.complete else UNDECIDED
    sought = "polynomial solution" + " with these values" * bool(result.problem.values)
    if not particular.complete:
        verdict = f"{'the list may be incomplete' if particular.families else status}: {particular.reason}"
    else:
        verdict = "the list is complete" if particular.families else f"none: {particular.reason}"
    constraints = _constraints(particular.families)

    def data() -> dict[str, object]:
        found = _texts(_shown(particular.families), letters)
        general = solution or Solution(
            particular.equation,
            status,
            particular.families,
            [],
            None if found else verdict.partition(": ")[2],
            [],
            [],
            False,
        )
        others = _constraints([*general.general, *general.constant_solutions])
        return {
            **_general_data(general, letters),
            "constraints": _texts(dict.fromkeys([*constraints, *others]), letters),
            "assumed_nonzero": _texts(dict.fromkeys([*particular.nonzero, *general.nonzero]), letters),
            "particular": found,
            "complete": particular.complete,
            "remarks": [letters.text(line) for line in (verdict, *particular.remarks)],
        }

    def steps() -> Iterator[Step]:
        yield Step("The equation is F = 0.", [(Symbol("F"), equation)])
        yield from particular.steps
        yield Step(f"Result: {verdict}.", [(Symbol("y"), node) for node in _shown(particular.families)])

    has_parameters = bool(particular.equation.parameters or particular.nonzero)
    remarks = [verdict, *particular.remarks, *_conditions(constraints, has_parameters, particular.nonzero)]
    return View(
        title("Solutions", equation, result),
        "particular",
        sought,
        status,
        remarks,
        data,
        steps,
        (),
        constraints,
    )
