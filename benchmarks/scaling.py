"""How time and memory grow at ten times the order, the nesting and the number of claims."""

from measure import Process, bellcli, measure, print_table, scratch_file


def nested(depth: int) -> Process:
    return bellcli("laplace", "sin(" * depth + "t" + ")" * depth, "-n", 50)


def claims(count: int) -> Process:
    entries = (
        f'[[laplace]]\nfunction = "exp({k}*sin(t))"\ncoefficients = [1, {k}, {k * k}]\n' for k in range(count)
    )
    return bellcli("check", scratch_file(f"{count}.toml", "".join(entries)))


def main() -> None:
    pairs = {
        "order of `exp(J1(sin(t)))`, 200 to 2000": [
            bellcli("laplace", "exp(J1(sin(t)))", "-n", n) for n in (200, 2000)
        ],
        "nested sines at order 50, 20 to 200": [nested(20), nested(200)],
        "claims, 500 to 5000": [claims(500), claims(5000)],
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
