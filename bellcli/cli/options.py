"""What the commands share: arguments that begin with a minus, input, and the options of the output."""

from __future__ import annotations

import functools
import re
import sys
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

import click

from bellcli import limits
from bellcli.cli import output
from bellcli.cli.memory import cap_memory
from bellcli.cli.overwrite import guarding_inputs
from bellcli.cli.progress import showing_progress, start_progress, stop_progress
from bellcli.errors import BellError, shorten
from bellcli.notes import collect_notes, note
from bellcli.reader.files import read_text
from bellcli.render.style import Style, printable
from bellcli.render.wording import with_flags

FORMATS = ("table", "text", "latex", "json", "csv")

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

# Options that say what to compute or to check, with the way to ask for several things.
_QUESTIONS = {
    "--expect": "give one claim; bellcli check takes a file of them",
    "--at": "give one list, as in --at 1,2",
    "--values": "give one list, as in --values 1,2",
    **dict.fromkeys(
        ["--file", "--values-file", "--rule", "--egf", "--from-solution"], "run one job for each"
    ),
}
_REMARKS = "bellcli.remarks"  # the key in Click's context of the notes on the arguments


def _repeats(given: dict[click.Option, list[str]]) -> list[str]:
    """Notes on options that were given several values, of which Click keeps only the last.

    Scripts repeat a number or a choice to override it, so that needs no note. Dropping a question would
    leave a claim unchecked or a point out, so that is an error.
    """
    remarks = []
    for option, values in given.items():
        name = max(option.opts, key=len)
        if option.multiple or len(set(values)) == 1:
            continue
        if name in _QUESTIONS:
            raise BellError(f"{name} is given more than once, with different values", _QUESTIONS[name])
        if isinstance(option.type, click.types.StringParamType | click.Path):
            remarks.append(f"{name} is given more than once; only the last, {shorten(values[-1])}, is used")
    return remarks


class MathCommand(click.Command):
    """Takes -t^2 as an expression. Only what is spelt like one of the options is an option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if ctx.resilient_parsing:
            return super().parse_args(ctx, args)
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        by_name = {name: option for option in options for name in option.opts}
        flags: list[str] = []
        operands: list[str] = []
        given: dict[click.Option, list[str]] = {}
        rest = iter(args)
        for word in rest:
            if word == "--":
                operands.extend(rest)
            elif option := by_name.get(word):
                values = [] if option.is_flag else list(islice(rest, 1))
                if not (option.is_flag or values):
                    raise click.BadOptionUsage(word, f"Option '{word}' requires an argument.", ctx)
                flags += [max(option.opts, key=len), *values]  # Click imports difflib to read a short name
                if values:
                    given.setdefault(option, []).extend(values)
            elif re.fullmatch(
                r"--[a-z][a-z-]+(=.*)?|-[nj]-?[0-9]+|-f[a-z]{3,}|-o[\w./-]+\.[a-z]+", word, re.DOTALL
            ):
                flags.append(word)
                name, _, value = word.partition("=") if word.startswith("--") else (word[:2], "", word[2:])
                if name in by_name:
                    given.setdefault(by_name[name], []).append(value)
            else:
                operands.append(word)
        with output.writing_stdout():  # --help prints here
            left = super().parse_args(ctx, [*flags, "--", *operands])
        ctx.meta[_REMARKS] = _repeats(given)
        return left

    def get_short_help_str(self, limit: int = 45) -> str:
        return " ".join((self.help or "").split("\n\n")[1].split()).split(". ")[0].rstrip(".") + "."


def options(*decorators: Decorator) -> Decorator:
    return lambda function: functools.reduce(
        lambda wrapped, add: add(wrapped), reversed(decorators), function
    )


def expression_input(name: str) -> Decorator:
    return options(
        click.argument("expression", metavar=name, required=False),
        click.option("--file", "path", type=click.Path(readable=False), help=f"Read {name} from a file."),
    )


def read_expression(expression: str | None, path: str | None, name: str = "an expression") -> str:
    if expression is not None and path is not None:
        raise BellError(f"give {name} or --file, not both")
    if path is not None or expression == "-":
        stop_progress()  # waiting for someone to type is no work
        text = read_text(path or "-")
        start_progress()
        return text
    if expression is None:
        raise BellError(
            f"{name} is missing", "give it as an argument, as - for standard input, or with --file"
        )
    return expression


class Output:
    """The chosen style and destination."""

    def __init__(self, style: Style, path: str | None) -> None:
        self.style = style
        self.path = path

    def require_room_for_steps(self) -> None:
        if self.style.format == "csv" or self.style.inline:
            raise BellError("--steps does not fit into CSV or inline LaTeX", "use -f table, latex or json")

    def write(self, chunks: Iterable[str]) -> None:
        if self.path is None:
            if self.style.terminal:
                stop_progress()
            output.write_stdout(chunks)
        else:
            output.write_file(self.path, (chunk.encode(errors="replace") for chunk in chunks))


def _open_output(chosen: str | None, path: str | None, inline: bool, standalone: bool) -> Output:
    if inline and standalone:
        raise BellError("--inline and --standalone exclude each other")
    if (inline or standalone) and chosen not in (None, "latex"):
        raise BellError("--inline and --standalone go with -f latex")
    path = None if path == "-" else path
    if path is not None:
        output.require_writable(path)
    terminal = path is None and sys.stdout.isatty()
    chosen = chosen or ("latex" if inline or standalone else "table" if terminal else "text")
    return Output(Style(chosen, inline, standalone, terminal), path)


def with_output(formats: tuple[str, ...] = FORMATS) -> Decorator:
    """Gives the command an `Output` first, shows the notes that it makes, and exits with what it returns."""

    def decorate(command: Callable[..., int | None]) -> Callable[..., Any]:
        @functools.wraps(command)
        def run(
            chosen: str | None,
            destination: str | None,
            inline: bool,
            standalone: bool,
            no_limits: bool,
            **given: Any,
        ) -> None:
            token = limits.lifted.set(no_limits)
            cap_memory()
            with collect_notes() as notes:
                for remark in click.get_current_context().meta.get(_REMARKS, ()):
                    note(remark)
                try:
                    with showing_progress(), guarding_inputs():
                        status = command(_open_output(chosen, destination, inline, standalone), **given)
                finally:
                    limits.lifted.reset(token)
                    sys.stderr.writelines(f"note: {printable(with_flags(text))}\n" for text in notes)
            if status:
                click.get_current_context().exit(status)

        return options(
            click.option(
                "-f",
                "--format",
                "chosen",
                type=click.Choice(formats),
                help="[default: table on a terminal, else text]",
            ),
            click.option(
                "-o",
                "--output",
                "destination",
                type=click.Path(readable=False),
                help="Write to this file, whole or not at all.",
            ),
            click.option("--inline", is_flag=True, help="LaTeX with no environment."),
            click.option("--standalone", is_flag=True, help="LaTeX as a whole document."),
            click.option("--no-limits", is_flag=True, help="Lift the limits that are only about cost."),
        )(run)

    return decorate
