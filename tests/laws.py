"""Laws that every expansion obeys, on random functions with cuts, complex inner values, abs and steps.

A function is a nested tuple. It is written as text for bellcli, and evaluated by mpmath on its own.
Each law returns whether it could be applied. `python tests/laws.py COUNT [FIRST_SEED]` makes a long run.
"""

import json
import random
import re
import signal
import sys
from collections import Counter

import mpmath
import sympy
from support import call

NUMBERS = "1 -1 2 -2 1/2 -1/2 3 -3/2 I -I 2*I -2*I 1+I -1+I -1-I".split()
REAL_VALUES = "7/3 -7/3 2/5 -2/5 13/2 -13/2".split()
COMPLEX_VALUES = "3*I/7 -5*I/3 5*I/3 2/3+I/5 -4/3-I/7 -3/5+2*I".split()
EXPONENTS = "1/2 1/2 -1/2 1/3 3/2 2 -1 I".split()
FUNCTIONS = {
    **{name: getattr(mpmath, name) for name in "exp log sqrt sin cos sinh cosh tan erf".split()},
    **{name: getattr(mpmath, name) for name in "asin acos atan asinh atanh acot asec acoth".split()},
    "acosh": lambda z: mpmath.log(z + mpmath.sqrt(z + 1) * mpmath.sqrt(z - 1)),  # keeps a tiny Im z
    "Abs": abs,
    "Ei": mpmath.ei,
    "Ci": mpmath.ci,
    "Chi": mpmath.chi,
    "LambertW": mpmath.lambertw,
    "elliptic_k": mpmath.ellipk,
    "Li2": lambda z: mpmath.polylog(2, z),
    "Y0": lambda z: mpmath.bessely(0, z),
    "J1": lambda z: mpmath.besselj(1, z),
    "Heaviside": lambda z, _=None: (mpmath.sign(mpmath.re(z)) + 1) / 2,  # SymPy adds the value at 0
    "sign": lambda z: mpmath.sign(mpmath.re(z)),
    "floor": mpmath.floor,
    "ceiling": mpmath.ceil,
    "frac": mpmath.frac,
}
JUMPS = ("Heaviside", "sign", "floor", "ceiling", "frac")
EXTREMES = {"Min": lambda x, y: min(x, y, key=mpmath.re), "Max": lambda x, y: max(x, y, key=mpmath.re)}
OUTER = [name for name in FUNCTIONS if name not in JUMPS] + ["sqrt", "log", "Abs", "Ei"] * 3
ARITHMETIC = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "^": lambda x, y: x**y,
}


def text(function):
    if isinstance(function, str):
        return function if function.isalnum() else f"({function})"
    head, *parts = function
    if head in EXTREMES:
        return f"{head}({text(parts[0])}, {text(parts[1])})"
    return f"({text(parts[0])}{head}{text(parts[1])})" if head in ARITHMETIC else f"{head}({text(parts[0])})"


def renamed(function, old, new):
    if isinstance(function, str):
        return new if function == old else function
    return (function[0], *[renamed(part, old, new) for part in function[1:]])


def number(formula, **values):
    """A constant in SymPy's syntax, at the working precision."""
    exact = sympy.sympify(formula).subs({name: sympy.sympify(value) for name, value in values.items()})
    return evaluate(exact)


def evaluate(expression):
    if expression.is_Atom:
        real, imaginary = expression.evalf(mpmath.mp.dps + 10).as_real_imag()
        return without_noise(mpmath.mpc(str(real), str(imaginary)))
    parts = [evaluate(argument) for argument in expression.args]
    name = type(expression).__name__
    special = {
        "Add": lambda *terms: mpmath.fsum(terms),
        "Mul": lambda *factors: mpmath.fprod(factors),
        "Pow": mpmath.power,
        "Re": mpmath.re,
        "elliptic_e": mpmath.ellipe,
        "polygamma": mpmath.psi,
    }
    return without_noise((special.get(name) or FUNCTIONS.get(name) or getattr(mpmath, name))(*parts))


def without_noise(z):
    """Rounding must not push a real number off the axis, to one side of a cut."""
    z, noise = mpmath.mpc(z), abs(z) * mpmath.mpf(10) ** (-mpmath.mp.dps * 3 // 4)
    return z.real if abs(z.imag) <= noise else mpmath.mpc(0, z.imag) if abs(z.real) <= noise else z


def value(function, names):
    if isinstance(function, str):
        if function not in names:
            names[function] = number(function)
        return names[function]
    head, *parts = function
    rule = ARITHMETIC.get(head) or EXTREMES.get(head) or FUNCTIONS[head]
    return without_noise(rule(*[value(part, names) for part in parts]))


def random_constant(rng, symbolic):
    if not symbolic or rng.random() < 0.4:
        return rng.choice(NUMBERS)
    return rng.choice(["a", "a", "a", ("*", rng.choice(NUMBERS), "a"), ("+", "a", rng.choice(NUMBERS)), ("sqrt", "a"), ("*", "a", "a")])  # fmt: skip


def random_function(rng, symbolic, depth=None):
    if depth is None and rng.random() < 0.25:
        return random_function_on_a_cut(rng, symbolic)
    depth = rng.choice([1, 1, 2, 2, 2]) if depth is None else depth
    if depth == 0:
        power = rng.choice(
            ["t", "t", "t", "t", ("^", "t", "2"), ("^", "t", "5"), ("sqrt", "t"), ("sin", "t")]
        )
        term = ("*", random_constant(rng, symbolic), power) if rng.random() < 0.6 else power
        if rng.random() < 0.2:
            term = ("+", term, ("*", random_constant(rng, symbolic), ("^", "t", rng.choice("237"))))
        return ("+", random_constant(rng, symbolic), term) if rng.random() < 0.7 else term
    inner = random_function(rng, symbolic, depth - 1)
    if depth > 1 and rng.random() < 0.6:
        inner = (rng.choice("+*"), random_constant(rng, symbolic and rng.random() < 0.3), inner)
    return ("^", inner, rng.choice(EXPONENTS)) if rng.random() < 0.2 else (rng.choice(OUTER), inner)


def random_function_on_a_cut(rng, symbolic):
    """The argument tends to a point of a cut, and whether it leaves the axis shows only in a late term."""
    point = rng.choice(
        [("*", "-1", "a"), "a", "-2"] if symbolic else ["-2", "-1/2", "2", "-1", "1", "2*I", "0"]
    )
    late = ("*", ("^", "t", rng.choice("1356")), random_function(rng, symbolic, 1))
    return (rng.choice(OUTER), ("+", ("+", point, ("*", rng.choice(["0", "1", "-1", "I"]), "t")), late))


def random_signal(rng, depth=3):
    """Built so that its transform is often a finite sum, and seems to be one more often still."""
    if depth == 0 or rng.random() < 0.15:
        power = rng.choice(
            ["t", "t", "t", "t", ("^", "t", "2"), ("sqrt", "t"), ("^", "t", "3"), ("log", "t")]
        )
        return (rng.choice("+--"), power, rng.choice(["1", "2", "1/2", "3"]))
    inner, kind = random_signal(rng, depth - 1), rng.random()
    if kind < 0.05:  # an endless switch, which a step may end
        stairs = (rng.choice(["floor", "ceiling", "frac"]), ("*", rng.choice(["1", "-1", "2/3"]), "t"))
        return ("*", stairs, rng.choice([inner, ("Heaviside", ("-", "2", "t"))]))
    if kind < 0.15:
        return (rng.choice([*EXTREMES]), inner, rng.choice(["0", "1", "t"]))
    if kind < 0.55:
        return (rng.choice(["Abs", "Abs", "Heaviside", "sign"]), inner)
    if kind < 0.6:
        return rng.choice([("sqrt", ("^", inner, "2")), ("Abs", ("*", "I", inner)), ("exp", ("log", inner))])
    return (rng.choice("+-*"), rng.choice(["1", "2", "t", random_signal(rng, depth - 1)]), inner)


def expansion(command, function, order, *flags):
    """None if bellcli refuses."""
    result = call(command, f"{text(function)}", "-n", order, "--var", "t", "-f", "json", *flags)
    assert result.exit_code in (0, 2)
    return json.loads(result.stdout) if result.exit_code == 0 else None


def up_to(found, last):
    """The undelayed terms up to a power."""
    return [term for term in found["terms"] if "delay" not in term and sympy.sympify(term["power"]) <= last]


def coefficients(found, last, **values):
    return {
        (term["power"], term["log"]): number(term["coefficient"], **values) for term in up_to(found, last)
    }


def assert_close(first, second, context):
    for key in {*first, *second}:
        x, y = first.get(key, 0), second.get(key, 0)
        assert abs(x - y) <= 1e-25 * (1 + abs(x)), (context, key, x, y)


def is_allowed(found, a):
    """Whether a value meets the stated conditions."""
    for condition in found["conditions"]:
        if mpmath.im(number(a)) and "arg" not in condition:
            return False
        if " > " in condition:
            gap = number("({}) - ({})".format(*condition.split(" > ")), a=a)
            if mpmath.im(gap) or not gap > 0:
                return False
    distances = [number(distance, a=a) for distance in found.get("not_negative", [])]
    return not (mpmath.im(number(a)) and any(not mpmath.im(x) and x < 0 for x in distances))


def the_remainder_is_true(rng):
    """The function less its series falls as the O-term says, by mpmath's values of the function."""
    function, order = random_function(rng, False), rng.randint(0, 2)
    found = expansion("invert", function, order)
    if found is None:
        return False
    [rest] = [size for size in found["remainders"] if "delay" not in size] or [{"power": order + 1, "log": 0}]
    with mpmath.workdps(220):
        terms, ratios = coefficients(found, order), []
        for t in (mpmath.mpf(10) ** -8, mpmath.mpf(10) ** -16):
            series = mpmath.fsum(
                c * t ** number(power) * mpmath.log(t) ** log for (power, log), c in terms.items()
            )
            size = t ** number(rest["power"]) * abs(mpmath.log(t)) ** rest["log"]
            ratios.append(abs(value(function, {"t": t}) - series) / size)
    assert ratios[1] <= 3 * ratios[0] + 1e-20, (text(function), order, ratios)
    return True


def a_lower_order_is_a_prefix(rng):
    function, order = random_function(rng, rng.random() < 0.25), rng.randint(0, 1)
    short = expansion("invert", function, order)
    long = short and expansion("invert", function, order + 8)
    if not long:
        return False
    if up_to(long, order) != up_to(short, order):
        with mpmath.workdps(60):
            for a in (a for a in REAL_VALUES if is_allowed(short, a) and is_allowed(long, a)):
                assert_close(coefficients(short, order, a=a), coefficients(long, order, a=a), text(function))
    return True


def a_value_commutes_with_expanding(rng):
    function, order = random_function(rng, True), rng.randint(0, 2)
    given = rng.choice([[], [], [], ["a>0"], ["a<0"], ["a real"], ["a>1"]])
    if "a" not in re.findall(r"\w+", text(function)):
        return False
    general = expansion("invert", function, order, *[f"--assume={fact}" for fact in given])
    if general is None or any("a" in re.findall(r"\w+", term["power"]) for term in general["terms"]):
        return False  # a power with the parameter has no place among the others until that has a value
    general["conditions"] += [fact.replace("a<0", "0>a").replace(">", " > ") for fact in given]
    with mpmath.workdps(60):
        allowed = [a for a in REAL_VALUES + COMPLEX_VALUES if is_allowed(general, a)]
        applied = False
        for a in rng.sample(allowed, min(len(allowed), 3)):
            if special := expansion("invert", function, order, "--set", f"a={a}"):
                assert_close(
                    coefficients(general, order, a=a),
                    coefficients(special, order),
                    (text(function), a, given),
                )
                applied = True
    return applied


def a_name_changes_nothing(rng):
    function, name = random_function(rng, True), rng.choice(["omega", "b", "z", "k2", "alpha", "q"])
    first, second = (expansion("laplace", renamed(function, "a", new), 1) for new in ("a", name))
    assert (first is None) == (second is None), (text(function), name)
    if first is not None:
        shapes = [
            [(term["power"], term["log"], "delay" in term) for term in found["terms"]]
            for found in (first, second)
        ]
        assert shapes[0] == shapes[1], (text(function), name)
        second = json.loads(re.sub(rf"\b{name}\b", "a", json.dumps(second)))
        with mpmath.workdps(60):
            for a in REAL_VALUES + COMPLEX_VALUES[:2]:
                assert is_allowed(first, a) == is_allowed(second, a), (text(function), name, a)
                if first["terms"] != second["terms"] and is_allowed(first, a):
                    assert_close(
                        coefficients(first, 2, a=a), coefficients(second, 2, a=a), (text(function), name)
                    )
    return True


def kinks(function, end):
    """Where an argument of abs, a step, a root or a logarithm changes its sign, by scanning and bisection."""
    if isinstance(function, str):
        return []
    found = [time for part in function[1:] for time in kinks(part, end)]
    if function[0] in EXTREMES:
        return kinks(("Abs", ("-", *function[1:])), end)
    if function[0] in ("floor", "ceiling", "frac"):
        return [mpmath.mpf(k) / 2 for k in range(1, 20)]  # an exact result has ended them by then
    if function[0] in ("Abs", "Heaviside", "sign", "log", "^", "*"):
        names = {}

        def is_positive(t):
            return mpmath.re(value(function[-1] if function[0] == "*" else function[1], names | {"t": t})) > 0

        value(function, names := {"t": mpmath.mpf("0.123")})
        grid = [end * (mpmath.mpf(k) / 149.3) ** 3 for k in range(1, 150)]
        grid = sorted(grid + [time * (1 + side * 1e-9) for time in set(found) for side in (-1, 1)])
        signs = [is_positive(t) for t in grid]
        for low, high, first, second in zip(grid, grid[1:], signs, signs[1:]):
            for _ in range(45 if first != second else 0):
                low, high = (
                    ((low + high) / 2, high)
                    if is_positive((low + high) / 2) == first
                    else (low, (low + high) / 2)
                )
            found += [low] * (first != second)
    return found


def an_exact_result_is_the_integral(rng):
    function = random_signal(rng, rng.randint(1, 3))
    found = expansion("laplace", function, 30)
    if found is None or found["remainders"]:
        return False
    with mpmath.workdps(20):
        # At s = 1 the powers of s are 1 and its logarithm is 0.
        terms = [term for term in found["terms"] if not term["log"]]
        total = mpmath.fsum(
            number(term["coefficient"]) * mpmath.exp(-number(term.get("delay", 0))) for term in terms
        )
        value(function, names := {"t": mpmath.mpf("0.123")})
        edges = sorted({0, 90, *kinks(function, 90)})
        integral, error = mpmath.quad(
            lambda t: value(function, names | {"t": t}) * mpmath.exp(-t), edges, error=True, maxdegree=5
        )
    assert abs(total - integral) <= 1e-9 * (1 + abs(total)) + 100 * error, (text(function), total, integral)
    return error < 1e-8


LAWS = [
    the_remainder_is_true,
    a_lower_order_is_a_prefix,
    a_value_commutes_with_expanding,
    a_name_changes_nothing,
    an_exact_result_is_the_integral,
]


class TooSlow(BaseException):
    pass


def long_run(count, first_seed=0):
    """Prints each failure with its seed, and the counts. A case that takes over three seconds is passed over."""

    def give_up(*_):
        raise TooSlow

    signal.signal(signal.SIGALRM, give_up)
    counts = Counter()
    for seed in range(first_seed, first_seed + count):
        law = LAWS[seed % len(LAWS)]
        try:
            signal.alarm(3)
            outcome = "held" if law(random.Random(seed)) else "did not apply"
            signal.alarm(0)
        except TooSlow:
            outcome = "too slow"
        except Exception as error:
            signal.alarm(0)
            outcome = "failed"
            print(seed, law.__name__, repr(error)[:400], flush=True)
        counts[law.__name__, outcome] += 1
    for (name, outcome), total in sorted(counts.items()):
        print(f"{name}: {total} {outcome}")


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    long_run(*map(int, sys.argv[1:]))
