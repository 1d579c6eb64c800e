"""What a small job leaves unloaded, and that the short cuts give what the long ways would."""

from __future__ import annotations

import inspect
import platform
import subprocess
import sys
import typing

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bellcli.cli.main import COMMANDS, cli
from bellcli.cli.stand_ins import INSPECT, PLATFORM
from bellcli.named_tuple import NamedTuple


def imported(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "bellcli", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip() for line in report.splitlines()}


def test_the_list_of_commands_repeats_their_help():
    context = click.Context(cli)
    assert {name: cli.get_command(context, name).get_short_help_str() for name in COMMANDS} == COMMANDS


def test_the_list_of_commands_loads_no_job():
    assert not [name for name in imported("--help") if name.startswith("bellcli.jobs")]


def test_a_small_job_loads_nothing_for_long_series():
    modules = imported("laplace", "exp(J1(sin(t)))", "-n", "10")
    assert "bellcli.series.kernels" in modules
    assert not modules & {"bellcli.series.domains.newton", "bellcli.series.domains.products"}


@pytest.mark.parametrize("name", [name for name in vars(type(INSPECT)) if name.startswith("CO_")])
def test_the_flags_are_those_of_inspect(name):
    assert getattr(INSPECT, name) == getattr(inspect, name)


@given(st.text("a. \t\n\f"))
def test_the_stand_in_tidies_as_inspect_does(text):
    assert INSPECT.cleandoc(text) == inspect.cleandoc(text)


def test_a_named_tuple_is_like_that_of_typing():
    def described(base):
        class Point(base):
            """A place."""

            x: int
            y: int = 2

            @property
            def size(self):
                return self.x + self.y

        point = Point(1)._replace(x=5)
        return point, repr(point), point.size, Point.__doc__, Point.__module__, Point.__match_args__

    assert described(NamedTuple) == described(typing.NamedTuple)


def test_a_field_without_a_default_may_not_follow_one_with_it():
    with pytest.raises(TypeError):

        class Point(NamedTuple):
            x: int = 1
            y: int


def test_the_stand_in_for_platform_answers_as_it_does():
    assert (PLATFORM.system(), PLATFORM.machine()) == (platform.system(), platform.machine())
