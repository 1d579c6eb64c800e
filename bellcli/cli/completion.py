"""The command `completion`."""

from __future__ import annotations

import click

from bellcli.cli.output import write_stdout
from bellcli.cli.parsing import MathCommand


@click.command("completion", cls=MathCommand)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Example: bellcli completion bash >> ~/.bashrc

    Print the script that completes commands, flags and choices in a shell.
    """
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer is not None
    write_stdout(
        [completer(context.find_root().command, {}, "bellcli", "_BELLCLI_COMPLETE").source().strip() + "\n"]
    )
