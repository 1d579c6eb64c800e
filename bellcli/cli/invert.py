from __future__ import annotations

from typing import Any

import click

from bellcli.cli.expansion import Job, expansion_options, run
from bellcli.cli.options import MathCommand, Output, with_output
from bellcli.laplace.transform import invert
from bellcli.reader.function import time_variable


@click.command("invert", cls=MathCommand)
@expansion_options
@with_output()
def command(output: Output, **given: Any) -> int:
    """Example: bellcli invert 'exp(-2/s)/s' -n 5

    Turn a transform back into a series in t. EXPR is a series in 1/s, a closed form in s, or a function
    of t, and may be - for standard input.

    The series is asymptotic for small t, as that of the transform is for large s.
    """
    job = Job(**given)
    return run(
        output, job, True, lambda function: (invert(function, job.order, time_variable(job.variable)), None)
    )
