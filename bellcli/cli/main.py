"""The entry point, and the one place where errors become exit codes."""

from __future__ import annotations

import gc
import importlib
import os
import signal
import sys

import click

from bellcli import __version__
from bellcli.errors import BellError

COMMANDS = ("laplace", "invert", "bell", "convolve", "recover", "odesolve", "check")
COULD_NOT_RUN = 2


class Commands(click.Group):
    """Imports a command only when it is run, so that a small job starts at once."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"bellcli.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
            from bellcli.errors import closest

            suggestion = closest(args[0], COMMANDS)
            ctx.fail(
                f"No such command {args[0]!r}." + (f" Did you mean {suggestion!r}?" if suggestion else "")
            )
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:
            if os.environ.get("BELLCLI_TRACEBACK"):
                raise
            from bellcli.render.diagnostic import render_error

            sys.stderr.write(render_error(BellError.wrapping(error)))
            ctx.exit(COULD_NOT_RUN)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="bellcli", message="%(prog)s %(version)s")
def cli() -> None:
    """Example: bellcli laplace 'exp(J1(sin(t)))' -n 4

    Exact Laplace series of nested functions. The series in 1/s is asymptotic for large s.
    """


def main() -> None:
    # The system's own handling ends the process at once and quietly, even in the middle of a FLINT call.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.set_int_max_str_digits(0)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    gc.set_threshold(200_000, 50, 50)  # trees and series hold no cycles, so searching for them is lost time
    try:
        cli(prog_name="bellcli")
    finally:
        gc.freeze()  # spares the interpreter a last search as it exits
