"""The options that give a sequence: --values, --values-file and --rule."""

from __future__ import annotations

from collections.abc import Sequence

import click

from bellcli.bell import values
from bellcli.errors import BellError
from bellcli.jobs.given import GivenSequence, InFile, Listed, Rule

values_file_option = click.option(
    "--values-file",
    "paths",
    multiple=True,
    type=click.Path(readable=False),
    help="The same from a file, or - for standard input.",
)


def given_sequences(
    lists: Sequence[str], paths: Sequence[str], rules: Sequence[str] | None = None
) -> list[GivenSequence]:
    """All must come by one option, as Click keeps no order among several. `rules` is None without --rule."""
    if sum(bool(given) for given in (lists, paths, rules)) != 1:
        flags = "--values and --values-file" if rules is None else "--values, --values-file and --rule"
        raise BellError(f"give the values by exactly one of {flags}")
    return [*map(Listed, lists), *map(InFile, paths), *map(Rule, rules or ())]


def only_sequence(
    command: str, lists: Sequence[str], paths: Sequence[str], rules: Sequence[str] | None = None
) -> GivenSequence:
    """For a command that takes one sequence."""
    sequences = given_sequences(lists, paths, rules)
    values.only_sequence([*lists, *paths, *(rules or ())], command)
    return sequences[0]
