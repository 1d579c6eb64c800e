"""The group of commands, and the one place where errors become exit codes."""

from __future__ import annotations

import importlib
import os
import sys
from typing import Any

import click

from bellcli import __version__
from bellcli.cli.output import writing_stdout
from bellcli.errors import BellError, closest
from bellcli.render.diagnostic import render_error
from bellcli.render.wording import reword, with_flags

COMMANDS = ("laplace", "invert", "series", "bell", "convolve", "recover", "odesolve", "check", "completion")
COULD_NOT_RUN = 2


class Commands(click.Group):
    """Imports a command only when it is run, so that a small job starts at once."""

    def main(self, *args: Any, **options: Any) -> Any:
        try:
            with writing_stdout():  # Click itself prints the help, the version and completions
                return super().main(*args, **options)
        except BellError as error:
            sys.stderr.write(render_error(error))
            sys.exit(COULD_NOT_RUN)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"bellcli.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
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
            failure = error.with_traceback(None)  # frees the job's memory, which may have run out
            failure.__context__ = None
        sys.stderr.write(render_error(reword(BellError.wrapping(failure), with_flags)))
        ctx.exit(COULD_NOT_RUN)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="bellcli", message="%(prog)s %(version)s")
def cli() -> None:
    """Example: bellcli laplace 'exp(J1(sin(t)))' -n 4

    Exact Bell polynomials, Laplace series of nested functions and their inverses, polynomial solutions
    of ODEs, and a checker for published coefficients. A series in 1/s is asymptotic for large s.
    """
