"""Watson's lemma, both ways: t^p becomes gamma(p + 1)/s^(p + 1), and logarithms are derivatives in p."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from bellcli import limits
from bellcli.constants.algebra import field
from bellcli.constants.algebra.field import ONE, Scalar
from bellcli.constants.decision.decide import tidy
from bellcli.constants.values.evaluation import EXACT_VALUES, apply
from bellcli.functions.factorials import factorial, rising
from bellcli.functions.gamma import log_gamma_terms
from bellcli.series import kernels
from bellcli.series.blocks import Term
from bellcli.series.domains.exact import EXACT


def _gamma_ratios(point: Scalar, count: int, sign: int) -> list[Scalar]:
    """The derivatives of gamma^sign at a point, over its value there."""

    series = kernels.exp(
        EXACT, EXACT.polynomial([term * sign for term in log_gamma_terms(EXACT_VALUES, point, count)]), count
    )
    return [series[k] * factorial(k) for k in range(count)]


def _convert(terms: Sequence[Term], forward: bool) -> list[Term]:
    """The terms come dominant first. Both directions are Leibniz's rule, with gamma or with 1/gamma."""
    highest = max((term.log for term in terms), default=0)
    limits.LOGARITHMS.check(highest, f"the power {highest}")  # its terms grow as the partitions of it do
    result: list[Term] = []
    point: Scalar = ONE
    weight: Scalar = ONE  # gamma(point)
    same_power: dict[int, Scalar] = {}

    def flush() -> None:
        power = point if forward else point - 1
        scaled = {
            log: tidy(value * weight if forward else value / weight) for log, value in same_power.items()
        }
        result.extend(Term(power, log, scaled[log]) for log in sorted(scaled, reverse=True) if scaled[log])
        same_power.clear()

    for power, log, coefficient in terms:
        following = power + 1 if forward else power
        if following != point:
            flush()
            steps = field.as_integer(following - point)
            weight = (
                weight * rising(point, steps)
                if steps is not None and steps > 0
                else apply("gamma", following)
            )
            point = following
        ratios = _gamma_ratios(point, log + 1, 1 if forward else -1) if log else [ONE]
        for kept in range(log + 1):
            share = (
                coefficient * ratios[log - kept] * (comb(log, kept) * (-1) ** (kept if forward else log))
                if log
                else coefficient
            )
            same_power[kept] = same_power[kept] + share if kept in same_power else share
    flush()
    return result


def to_frequency(terms: Sequence[Term]) -> list[Term]:
    """From c * t^p * log(t)^k to c * log(s)^k / s^p."""
    return _convert(terms, forward=True)


def to_time(terms: Sequence[Term]) -> list[Term]:
    """From c * log(s)^k / s^p to c * t^p * log(t)^k."""
    return _convert(terms, forward=False)
