"""Bell polynomials against SymPy and PARI/GP, Taghavian's Table 1, and the choices of `auto`."""

import random
import time
from unittest import mock

from flint import fmpq
from measure import Comparison, bellcli, compare, measure, pari, print_table, python, scratch_file

from bellcli.bell import modular
from bellcli.bell.algorithms import first_count, second_count
from bellcli.bell.polynomials import bell
from bellcli.bell.request import Request, Symbolic
from bellcli.render.polynomials import value_chunks

SYMPY = """
from sympy import bell, symbols
x = symbols("x1:21")
print(sum(bell(20, k, x[: 21 - k]) for k in range(1, 21)))
"""
PARI_RECURRENCE = (
    'n=45; x=vector(n,j,eval(Str("x",j))); B=vector(n+1); B[1]=1;'
    "for(m=1,n,B[m+1]=sum(j=1,m,binomial(m-1,j-1)*x[j]*B[m-j+1])); print(B[n+1])"
)
# The loop that one would write for one triangle, from the weight in its recurrence.
TRIANGLE = """
import sys
from flint import fmpz
row = [fmpz(1)]
for n in range(501):
    sys.stdout.write("\\n".join(map(str, row)) + "\\n" + "0\\n" * (500 - n))
    row = [fmpz(0), *[row[k - 1] + ({weight}) * row[k] for k in range(1, n + 1)], fmpz(1)]
"""
WEIGHTS = {"1": "k", "(j-1)!": "n", "j!": "n + k"}  # Stirling's numbers of both kinds, and Lah's


def two_digit_values(count: int) -> list[int]:
    generator = random.Random(1)
    return [generator.randint(10, 99) for _ in range(count)]


def seconds(n: int, k: int, algorithm: str, symbolic: bool, zeros: int = 0) -> float:
    """The best of three runs inside this process, as start-up would hide these times."""
    values = None if symbolic else [[fmpq(value) for value in two_digit_values(n)]]
    request = Request(range(n, n + 1), range(k, k + 1), values=values, leading_zeros=zeros)
    times = []
    while len(times) < 3 and sum(times) < 1:
        started = time.perf_counter()
        value = bell(request, algorithm).items[0].value
        if isinstance(value, Symbolic):
            list(value_chunks(value))
        times.append(time.perf_counter() - started)
    return min(times)


def table_one() -> None:
    print("Taghavian's Table 1: milliseconds for the symbolic B(20, k).\n")
    columns = (6, 8, 10, 12)
    kinds = [
        ("recurrence", 0),
        ("convolution", 0),
        ("factorized", 0),
        ("shifted", 1),
        ("shifted", 2),
        ("shifted", 3),
    ]
    rows = [
        [
            f"{name}, n0 = {zeros}" if zeros else name,
            *[f"{1000 * seconds(20, k, name, True, zeros):.2f}" if k * zeros < 20 else "NA" for k in columns],
        ]
        for name, zeros in kinds
    ]
    print_table(["algorithm", *[f"k = {k}" for k in columns]], rows)
    print("The gain of Algorithm 2 over Algorithm 1.\n")
    rows = []
    for n, k, symbolic in [*[(20, k, True) for k in columns], (100, 24, False), (200, 64, False)]:
        gain = seconds(n, k, "convolution", symbolic) / seconds(n, k, "factorized", symbolic)
        predicted = first_count(n, k) / second_count(n, k)
        rows.append(
            [f"B({n}, {k}), {'symbols' if symbolic else 'integers'}", f"{gain:.2f}", f"{predicted:.2f}"]
        )
    print_table(["polynomial", "measured", "predicted, Q1/Q2"], rows)


def choices() -> None:
    print("What `auto` chooses from, in milliseconds.\n")
    names = ["partitions", "recurrence", "convolution", "factorized", "series"]
    rows = [
        [f"B({n}, {k}), {'symbols' if symbolic else 'integers'}"]
        + [f"{1000 * seconds(n, k, name, symbolic):.2f}" for name in names]
        for n, k, symbolic in [(10, 4, True), (36, 12, True), (10, 4, False), (48, 12, False)]
    ]
    print_table(["polynomial", *names], rows)
    rows = []
    for width in (50, 100, 200, 400, 800):
        times = []
        for shortest in (10**9, 0):
            with mock.patch.object(modular, "SHORTEST", shortest):
                times.append(f"{1000 * seconds(width + width // 3, width // 3, 'series', False):.1f}")
        rows.append([str(width), *times])
    print_table(["n - k", "series over Q", "series modulo primes"], rows)


def main() -> None:
    values = two_digit_values(1521)
    path = scratch_file("values", "\n".join(map(str, values)))
    power = f"v={values}; print(polcoef(sum(j=1,#v,v[j]/j!*t^j,O(t^1522))^480,2000)*2000!/480!)"
    large = bellcli("bell", 2000, 480, "--values-file", path, label="bell 2000 480, two-digit values")
    compare(
        [
            Comparison(bellcli("bell", 20), python("SymPy", SYMPY), faster=100),
            Comparison(bellcli("bell", 45), pari(PARI_RECURRENCE), faster=8),
            Comparison(large, pari(power), faster=5),
            *[
                Comparison(
                    bellcli("bell", "0..500", "0..500", "--rule", rule),
                    python("a loop over its recurrence", TRIANGLE.format(weight=weight)),
                    within=2.5,
                )
                for rule, weight in WEIGHTS.items()
            ],
        ]
    )
    [streamed] = measure(bellcli("bell", 60))
    print(f"`bell 60` takes {streamed.seconds:.2f} s and {streamed.megabytes:.0f} MB (target: 100 MB).\n")
    [compared] = measure(bellcli("bell", 40, "--compare"))
    print(f"`bell 40 --compare` takes {compared.seconds:.2f} s.\n")
    table_one()
    choices()
