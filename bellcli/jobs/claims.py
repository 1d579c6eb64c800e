"""Judges one claim. A table of a claims file becomes the request that its command would make with a claim."""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

from bellcli.bell.request import single
from bellcli.check.claims import (
    BellClaim,
    BFileClaim,
    Claim,
    ExpansionClaim,
    NotRead,
    OdeClaim,
    PrintedClaim,
    Relation,
    SeriesClaim,
    Unreadable,
)
from bellcli.check.judges.b_file import judge_b_file
from bellcli.check.judges.printed import judge_printed
from bellcli.check.outcome import ERROR, SKIPPED, Outcome
from bellcli.errors import BellError
from bellcli.jobs import bell, expansion, odesolve, series
from bellcli.jobs.given import GivenSequence, Items, Listed, Rule
from bellcli.notes import collect_notes
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import BIG_O, Call, Node, Symbol


def judge(claim: Claim) -> Outcome | None:
    """None if it turns out to be no claim. Any failure is an outcome of this claim alone.

    >>> judge(Claim("a.toml", 1, "sine", SeriesClaim("sin(t)", False, "1/s^2", Relation.TRUNCATION))).status
    'ok'
    >>> judge(Claim("a.toml", 1, "sine", SeriesClaim("sin(t)", False, "1/s^2", Relation.EQUALITY))).status
    'mismatch'
    """
    try:
        with collect_notes():
            return _judge(claim)
    except Exception as failure:
        error = BellError.wrapping(failure)
        # A manuscript may hold any mathematics, so a plain refusal there is not the author's fault.
        is_foreign = isinstance(claim.content, PrintedClaim) and type(failure) is BellError
        return Outcome(SKIPPED if is_foreign else ERROR, hint=error.hint, reason=error.message)


def _judge(claim: Claim) -> Outcome | None:
    match content := claim.content:
        case SeriesClaim():
            return expansion.verify(_expansion_request(content))
        case ExpansionClaim():
            return series.verify(_series_request(content))
        case BellClaim():
            return bell.verify(_bell_request(content))
        case OdeClaim():
            return odesolve.run(_ode_request(content)).outcome
        case BFileClaim():
            return judge_b_file(content, series.read_function(content.function, None, {}), claim.file)
        case PrintedClaim():
            return judge_printed(content)
        case Unreadable():
            return Outcome(ERROR, reason=content.reason)
        case NotRead():
            return Outcome(SKIPPED, reason=content.reason)
        case _:
            assert_never(content)


def _expansion_request(claim: SeriesClaim) -> expansion.ExpansionRequest:
    request = expansion.ExpansionRequest(
        claim.function,
        claim.inverse,
        variable=claim.variable,
        settings=claim.settings,
        expect_equality=claim.relation is Relation.EQUALITY,
    )
    if isinstance(claim.claimed, str):
        return request._replace(expect=claim.claimed)
    return request._replace(expect=_series_of(claim.claimed, request.result_variable))


def _series_of(coefficients: Sequence[str], variable: str) -> Node:
    """With an O-term, so that zeros at the end are claimed too."""

    def monomial(n: int) -> Node:
        return tree.power(Symbol(variable), -n - 1 if variable == FREQUENCY else n)

    terms = [tree.multiply(parse(text), monomial(n)) for n, text in enumerate(coefficients)]
    return tree.add(*terms, Call(BIG_O, monomial(len(terms))))


def _series_request(claim: ExpansionClaim) -> series.SeriesRequest:
    return series.SeriesRequest(
        claim.function,
        about=claim.about,
        egf=claim.egf,
        revert=claim.revert,
        variable=claim.variable,
        settings=claim.settings,
        expect=claim.claimed,
        expect_equality=claim.relation is Relation.EQUALITY,
    )


def _bell_request(claim: BellClaim) -> bell.BellRequest:
    sequences: list[GivenSequence] | None = None
    if claim.rule is not None:
        sequences = [Rule(claim.rule)]
    elif claim.values is not None:
        sequences = [Listed(given) if isinstance(given, str) else Items(given) for given in claim.values]
    n, k = single(claim.n, claim.k)
    return bell.BellRequest(n, k, claim.ordinary, claim.nested, sequences, expect=claim.claimed)


def _ode_request(claim: OdeClaim) -> odesolve.OdeRequest:
    request = odesolve.OdeRequest(
        claim.equation,
        claim.rational,
        expect=claim.solutions,
        variable=claim.variable,
        settings=claim.settings,
        particular=claim.particular,
        series=claim.series,
        closed=claim.closed,
        about=claim.about,
        hints=False,
    )
    return request if claim.max_degree is None else request._replace(max_degree=claim.max_degree)
