"""Every entry of the table: that it is true wherever it claims to be, and that the rules reach it."""

import itertools
import re

import mpmath
import pytest
import sympy
from more_pairs import agree, close, closed, integral, numeric, read, value
from support import s, t

from bellcli.closed.table import matching
from bellcli.closed.table.entries import PAIRS
from bellcli.closed.table.pair import Use

# Each letter takes the first of its values that the conditions allow.
ORDINARY = {"a": "7/10", "b": "13/10 2/5", "mu": "2/7", "nu": "17/12 5/12 3"}
NEGATIVE = {"a": "-7/10 6/5", "b": "-13/10 3/5", "mu": "-3/7 1/7", "nu": "-17/12 -5/8 -2/9 2/7 -2 2"}
COMPLEX = {"a": "-3/5+4*I/5 1/2", "b": "-1/3+I/2 -3 1/2", "mu": "1/5-I/3", "nu": "1/3+I/2 5/7 1"}
LETTER = re.compile(r"\b(?:a|b|mu|nu)\b")
POINT = 8.5  # of s: so far right that the functions which wave ever faster are gone before they do


def name(pair):
    return pair.time.replace(" ", "")


def holds(condition, values):
    if condition.endswith(" integer"):
        return values[condition.split()[0]].is_integer
    left, right = (read(side.replace("Re(", "re("), values) for side in condition.split(">"))
    return (left - right).is_positive


def allowed(pair, choices):
    letters = sorted(set(LETTER.findall(pair.time)))
    for numbers in itertools.product(*(map(sympy.sympify, choices[letter].split()) for letter in letters)):
        values = dict(zip(letters, numbers))
        if all(holds(condition, values) for condition in pair.conditions.split(", ") if condition):
            return values
    raise AssertionError(f"none of the values meets {pair.conditions}")


def with_numbers(text, values):
    return LETTER.sub(lambda letter: f"({values[letter[0]]})", text)


def sides(pair):
    """Of a finite part, the difference at two values of s, which is an ordinary integral."""
    if not pair.finite_part:
        return pair.time, pair.transform
    moved = re.sub(r"\bs\b", "(s + 1/3)", pair.transform)
    return f"({pair.time})*(1 - exp(-t/3))", f"({pair.transform}) - ({moved})"


def growth(function):
    """The exponential rate of the envelope, from two distant stretches of time."""
    at = numeric(function, t)
    with mpmath.workdps(200 if function.has(sympy.log) else 20):  # for log(1 + tiny)
        near, far = (max(abs(at(start + mpmath.mpf(1.7) * k**2)) for k in range(4)) for start in (150, 300))
        return mpmath.log(far / near) / 150


@pytest.mark.parametrize("pair", PAIRS, ids=name)
def test_entry_agrees_with_quadrature(pair):
    for choices in (ORDINARY, NEGATIVE, COMPLEX):
        values = allowed(pair, choices)
        if choices is not ORDINARY and all(number.is_positive for number in values.values()):
            continue  # the conditions allow nothing of this kind
        function, transform = (read(side, values) for side in sides(pair))
        waves = [wave.args[0] * t for wave in function.atoms(sympy.sin, sympy.cos)]
        if waves and not waves[0].has(t):  # they crowd towards t = 0, and are regular in 1/t
            turned = numeric((function * sympy.exp(-POINT * t) * t**2).subs(t, 1 / t), t)
            far = mpmath.quadosc(turned, [8, mpmath.inf], omega=float(waves[0]))
            found = mpmath.quad(turned, [0, 1, 8]) + far
        else:
            found = integral(function, POINT)
        assert close(found, value(transform, s, POINT), 1e-7), values


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if pair.abscissa], ids=name)
def test_abscissa_is_the_rate_of_growth(pair):
    for choices in (ORDINARY, COMPLEX):
        values = allowed(pair, choices)
        stated = max(sympy.re(read(part, values)) for part in pair.abscissa.split(","))
        rate = growth(read(pair.time, values))
        assert rate < -20 if stated == -sympy.oo else abs(rate - float(stated)) < 0.07, values


@pytest.mark.parametrize("pair", PAIRS, ids=name)
def test_marks_tell_the_behaviour_at_zero(pair):
    time = mpmath.mpf(10) ** -12
    size = abs(value(read(pair.time, allowed(pair, ORDINARY)), t, time))
    assert pair.flat == (size < time**20)
    assert pair.finite_part == (size * time > 0.01)


DIRECTIONS = [
    pytest.param(pair, command, id=f"{command}-{name(pair)}")
    for pair in PAIRS
    for use, command in ((Use.FORWARD, "laplace"), (Use.INVERSE, "invert"))
    if use in pair.use
]


@pytest.mark.parametrize(("pair", "command"), DIRECTIONS)
def test_entry_is_reached(pair, command, monkeypatch):
    used, other_side = [], matching.other_side

    def recording(match, *rest):
        used.append(match.pair)
        return other_side(match, *rest)

    monkeypatch.setattr(matching, "other_side", recording)
    function, transform = sides(pair)
    given, wanted, variable = (function, transform, s) if command == "laplace" else (transform, function, t)
    # A simpler entry or a rule may take some values first, and leave this one the others, or the letters.
    for choices, in_letters in ((ORDINARY, False), (ORDINARY, True), (COMPLEX, False)):
        values = allowed(pair, choices)
        text = given if in_letters else with_numbers(given, values)
        if answer := closed(command, text, pair.conditions if in_letters else ""):
            found = answer["closed_form"]
            assert agree(read(found, values), read(wanted, values), variable), (text, found)
            if pair in used:
                return
        used.clear()
    pytest.fail(f"{given} never comes to this entry")
