"""How time and memory grow at ten times the order, the nesting, the number of claims and the length of a book."""

from measure import Process, bellcli, measure, print_table, scratch_file


def nested(depth: int) -> Process:
    return bellcli("laplace", "sin(" * depth + "t" + ")" * depth, "-n", 50)


def claims(count: int) -> Process:
    entries = (
        f'[[laplace]]\nfunction = "exp({k}*sin(t))"\ncoefficients = [1, {k}, {k * k}]\n' for k in range(count)
    )
    return bellcli("check", scratch_file(f"{count}.toml", "".join(entries)))


def book(sections: int) -> Process:
    """Each section is about a page, with prose, formulas that are no claims, and three claims."""
    prose = r"For any $x$ and $y(x)$ we have $(xy)' = y + x y'$, so that $u_{tt} = c^2 u_{xx}$ follows. " * 30
    pages = (
        rf"""\section{{The Laplace transform, part {k}}} {prose}
        Let $f(t) = t \sin {k}t$. Then $\mathcal{{L}}\{{f\}} = \frac{{{2 * k}s}}{{(s^2 + {k * k})^2}}$.
        The solution of $y' + {k}y = 0$, $y(0) = 1$ is $y = e^{{-{k}t}}$.
        \[ \ln(1 + {k}x) = {k}x - \frac{{{k * k}x^2}}{{2}} + O(x^3) \]"""
        for k in range(1, sections + 1)
    )
    return bellcli("check", "--strict", scratch_file(f"{sections}.tex", "\n".join(pages)))


def main() -> None:
    pairs = {
        "order of `exp(J1(sin(t)))`, 200 to 2000": [
            bellcli("laplace", "exp(J1(sin(t)))", "-n", n) for n in (200, 2000)
        ],
        "nested sines at order 50, 20 to 200": [nested(20), nested(200)],
        "claims, 500 to 5000": [claims(500), claims(5000)],
        "pages of a book, 50 to 500": [book(50), book(500)],
    }
    rows = []
    for label, processes in pairs.items():
        small, large = measure(*processes)
        cells = [f"{run.seconds:.2f} s, {run.megabytes:.0f} MB" for run in (small, large)]
        rows.append(
            [
                label,
                *cells,
                f"{large.seconds / small.seconds:.1f}x",
                f"{large.megabytes / small.megabytes:.1f}x",
            ]
        )
    print_table(["what grows", "before", "after", "time", "memory"], rows)
