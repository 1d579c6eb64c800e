r"""A macro, however it was defined: how it takes its arguments, and what it puts in their place."""

from __future__ import annotations

import re
from enum import Enum, auto
from string import ascii_lowercase
from typing import NamedTuple

from bellcli.check.sources.cursor import Cursor, NoMatch
from bellcli.check.sources.lines import joined

NO_VALUE, TRUE, FALSE = "-NoValue-", r"\BooleanTrue", r"\BooleanFalse"

_SLOT = re.compile(r"(\\[\\#]|##|#[1-9])")


class Form(Enum):
    PLAIN = auto()  # a token or a group
    OPTIONAL = auto()  # between `opening` and `closing`, if it is there
    DELIMITED = auto()  # all up to `closing`
    FLAG = auto()  # whether the token `opening` is there
    LITERAL = auto()  # the token `opening`, which must be there
    BODY = auto()  # all up to the end of the environment named `closing`


class Parameter(NamedTuple):
    form: Form
    opening: str = ""
    closing: str = ""
    default: str = NO_VALUE
    numbered: bool = True  # whether it counts among #1, #2, ...


class Macro(NamedTuple):
    body: str
    parameters: tuple[Parameter, ...] = ()
    from_package: bool = False
    end: str = ""  # of an environment, the code for its \end


class Primitive(NamedTuple):
    r"""The meaning that LaTeX itself gives to a name. After \let, another name may have it."""

    name: str


Meaning = Macro | Primitive


def read_arguments(macro: Macro, cursor: Cursor) -> list[str]:
    """The arguments of a use. If they stand on several lines, each begins with the mark of its own."""
    arguments, starts = [], []
    for parameter in macro.parameters:
        if parameter.form is Form.PLAIN:
            cursor.skip_blanks()
        start = cursor.place
        argument = _read_argument(parameter, cursor)
        if parameter.numbered:
            arguments.append(argument)
            starts.append(start)
    if cursor.changed_line:
        return [cursor.mark(start) + argument for start, argument in zip(starts, arguments)]
    return arguments


def _read_argument(parameter: Parameter, cursor: Cursor) -> str:
    if parameter.form is Form.PLAIN:
        return cursor.argument()
    if parameter.form is Form.DELIMITED:
        return _without_braces(cursor.until(parameter.closing))
    if parameter.form is Form.BODY:
        return _read_body(parameter.closing, cursor)
    if parameter.form is Form.OPTIONAL:
        if cursor.peek() != parameter.opening:
            return parameter.default
        if parameter.opening == "{":
            return cursor.argument()
        cursor.token()
        return _without_braces(cursor.until(parameter.closing))
    is_there = cursor.accept(parameter.opening)
    if parameter.form is Form.LITERAL and not is_there:
        raise NoMatch
    return TRUE if is_there else FALSE


def _without_braces(argument: str) -> str:
    """TeX takes the braces off a delimited argument that is one group."""
    if not argument.startswith("{"):
        return argument
    cursor = Cursor()
    cursor.push(argument, sealed=True)
    inside = cursor.argument()
    return argument if cursor.peek() else inside


def _read_body(name: str, cursor: Cursor) -> str:
    passed: list[str] = []
    depth = 1
    for match in cursor.search(re.compile(rf"\\(begin|end)\s*\{{{re.escape(name)}\}}"), passed):
        depth += 1 if match[1] == "begin" else -1
        if depth == 0:
            return joined([*passed, cursor.take(match.start())])
    raise NoMatch


def filled(body: str, arguments: list[str]) -> list[str]:
    r"""The pieces of a body with the arguments in their slots.

    >>> print(joined(filled(r"\sin#1 \def\a##1{#2}", ["t", "u"])))
    \sin t \def\a#1{u}
    """
    values = {f"#{number}": argument for number, argument in enumerate(arguments, 1)}
    values["##"] = "#"
    return [values.get(piece, piece) for piece in _SLOT.split(body)]


def as_command_name(name: str) -> str:
    r"""The name that \csname makes, with its other characters spelt in letters so that it is one token.

    >>> as_command_name("align*")
    'align@ec@'
    """

    def spelt(match: re.Match[str]) -> str:
        return "@" + "".join(ascii_lowercase[int(digit)] for digit in str(ord(match[0]))) + "@"

    return re.sub("[^A-Za-z@]", spelt, name) or "relax"
