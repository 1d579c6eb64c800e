r"""Reads the commands that define others: \def, \let, \newcommand, \NewDocumentCommand and their kin."""

from __future__ import annotations

import re
from collections.abc import Callable

from bellcli.check.sources.cursor import BLANK, TOKEN, Cursor, NoMatch
from bellcli.check.sources.lines import GAP, on_one_line
from bellcli.check.sources.macros import NO_VALUE, Form, Macro, Meaning, Parameter, Primitive
from bellcli.check.sources.meanings import Meanings
from bellcli.check.sources.vocabulary import INNER_ENVIRONMENTS, MATHS_ENVIRONMENTS, TABLE_ENVIRONMENTS

# A document may restyle these, but the finders need to see them, and they go on meaning the same.
_STRUCTURE = re.compile(
    rf"""begin|end|input|include|part|chapter|(?:sub)*section|paragraph|item|label|tag|caption|hline|par|[\\\[\]{{}}]
      | boxed|(?:under|over)brace|(?:text)?color|left|right
      | \{{(?:{MATHS_ENVIRONMENTS}|{INNER_ENVIRONMENTS}|{TABLE_ENVIRONMENTS}|document|itemize|enumerate)\*?\}}""",
    re.VERBOSE,
)
_PLAIN = Parameter(Form.PLAIN)
_STAR_AND_SIZE = (
    Parameter(Form.FLAG, "*", numbered=False),
    Parameter(Form.OPTIONAL, "[", "]", numbered=False),
)
_BRACKETS = {"o": ("[", "]"), "g": ("{", "}")}  # of the optional arguments of xparse
_PARAMETER_TEXT = re.compile(r"(?:[^\\{}]|\\.){0,200}+(?=\{)")


def environment_key(name: str) -> str:
    """The name under which an environment stands among the commands."""
    return f"{{{name}}}"


class Definitions:
    r"""
    >>> cursor, meanings = Cursor(), Meanings()
    >>> cursor.push(r"{\half}[1]{#1/2}", sealed=True)
    >>> Definitions(cursor, meanings, str).commands["newcommand"]("newcommand")
    >>> meanings.of("half").body
    '#1/2'
    """

    def __init__(self, cursor: Cursor, meanings: Meanings, expanded: Callable[[str], str]) -> None:
        self.cursor, self.meanings, self.expanded = cursor, meanings, expanded
        self.in_package = False
        self.always_global = False  # as in MathJax
        self.next_is_global = False
        readers = {
            "def gdef edef xdef": self._def,
            "let LetLtxMacro NewCommandCopy RenewCommandCopy DeclareCommandCopy": self._let,
            "global": self._global,
            "newif": self._switch,
            "newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd": self._command,
            "newenvironment renewenvironment NewEnviron RenewEnviron": self._environment,
            "DeclareMathOperator": self._operator,
            "DeclarePairedDelimiter DeclarePairedDelimiterX": self._delimiters,
        }
        self.commands = {name: reader for names, reader in readers.items() for name in names.split()}
        for verb in ("New", "Renew", "Provide", "Declare"):
            for kind in ("DocumentCommand", "ExpandableDocumentCommand", "DocumentEnvironment"):
                self.commands[verb + kind] = self._document_command

    def _define(self, command: str, name: str, meaning: Meaning) -> None:
        is_global = self.always_global or self.next_is_global or command in ("gdef", "xdef")
        self.next_is_global = False
        if command.lower().startswith("provide") and name in self.meanings.table:
            return
        if isinstance(meaning, Macro):
            body, end = on_one_line(meaning.body), on_one_line(meaning.end)
            meaning = Macro(body, meaning.parameters, self.in_package, end)
        if not _STRUCTURE.fullmatch(name):
            self.meanings.define(name, meaning, is_global)

    def _new_name(self) -> str:
        name = self.cursor.name()
        if not (name.startswith("\\") and TOKEN.fullmatch(name)):
            raise NoMatch
        return name[1:]

    def _global(self, command: str) -> None:
        following = self.cursor.peek()[1:]
        self.next_is_global = following in ("def", "edef", "let", "long") or following.endswith(
            ("true", "false")
        )

    def _def(self, command: str) -> None:
        name = self._new_name()
        self.cursor.skip_blanks()
        match = _PARAMETER_TEXT.match(self.cursor.frame.text, self.cursor.position)
        if not match:
            raise NoMatch
        pattern = self.cursor.take(match.end())
        body = self.cursor.argument()
        if command in ("edef", "xdef"):
            body = self.expanded(body)
        self._define(command, name, Macro(body, _tex_parameters(pattern)))

    def _let(self, command: str) -> None:
        name = self._new_name()
        self.cursor.accept("=")
        other = self.cursor.token() if command == "let" else self.cursor.name()
        if other in ("{", "}"):
            other = r"\bgroup" if other == "{" else r"\egroup"
        self._define(command, name, self.meanings.of(other[1:]) if other.startswith("\\") else Macro(other))

    def _switch(self, command: str) -> None:
        name = self._new_name()
        self.meanings.define(name, Primitive("iffalse"), self.always_global)
        for value in ("true", "false"):
            setter = Macro(f"\\let\\{name}\\if{value}")
            self.meanings.define(name.removeprefix("if") + value, setter, self.always_global)

    def _latex_parameters(self) -> tuple[Parameter, ...]:
        """From the `[2][default]` that may come next."""
        count = on_one_line(self.cursor.optional("[", "]") or "0").strip()
        if not re.fullmatch("[0-9]", count):
            raise NoMatch
        default = self.cursor.optional("[", "]")
        if default is None:
            return (_PLAIN,) * int(count)
        return (Parameter(Form.OPTIONAL, "[", "]", on_one_line(default)), *[_PLAIN] * (int(count) - 1))

    def _command(self, command: str) -> None:
        takes_overlay = self.cursor.optional("<", ">") is not None  # in beamer
        self.cursor.accept("*")
        name = self._new_name()
        parameters = self._latex_parameters()
        body = self.cursor.argument()
        if takes_overlay:
            parameters = (Parameter(Form.OPTIONAL, "<", ">", numbered=False), *parameters)
            body = body.replace(f"#{len(parameters)}", "")
        self._define(command, name, Macro(body, parameters))

    def _environment(self, command: str) -> None:
        self.cursor.accept("*")
        name = self.cursor.name()
        parameters = self._latex_parameters()
        body = self.cursor.argument()
        if command.endswith("Environ"):
            parameters = (*parameters, Parameter(Form.BODY, closing=name))
            body = re.sub(r"\\BODY(?![A-Za-z@])", f"#{len(parameters)}", body)
            end = self.cursor.optional("[", "]") or ""
        else:
            end = self.cursor.argument()
        self._define(command, environment_key(name), Macro(body, parameters, end=end))

    def _operator(self, command: str) -> None:
        self.cursor.accept("*")
        name = self._new_name()
        self._define(command, name, Macro(rf"\operatorname{{{self.cursor.argument()}}}"))

    def _delimiters(self, command: str) -> None:
        name = self._new_name()
        has_body = command.endswith("X")
        parameters = self._latex_parameters() if has_body else (_PLAIN,)
        left, right = self.cursor.name() or ".", self.cursor.name() or "."
        inside = self.cursor.argument() if has_body else "#1"
        self._define(
            command, name, Macro(rf"\left{left} {inside} \right{right}", _STAR_AND_SIZE + parameters)
        )

    def _document_command(self, command: str) -> None:
        is_environment = command.endswith("Environment")
        name = self.cursor.name() if is_environment else self._new_name()
        letters, body = self.cursor.name(), self.cursor.argument()
        end = self.cursor.argument() if is_environment else ""
        try:
            meaning: Meaning = Macro(body, _xparse_parameters(letters, name), end=end)
        except NoMatch:
            meaning = Primitive(name)
        self._define(command, environment_key(name) if is_environment else name, meaning)


def _tex_parameters(pattern: str) -> tuple[Parameter, ...]:
    r"""From what stands between the name and the body of a \def.

    >>> [(found.form.name, found.opening + found.closing) for found in _tex_parameters("(#1,#2)#3")]
    [('LITERAL', '('), ('DELIMITED', ','), ('DELIMITED', ')'), ('PLAIN', '')]
    """
    prefix, *delimiters = re.split("#[1-9]", on_one_line(re.sub(rf"{GAP}{BLANK}", "", pattern)))
    parameters = [
        Parameter(Form.LITERAL, token, numbered=False) for token in TOKEN.findall(prefix) if token != " "
    ]
    for delimiter in delimiters:
        parameters.append(
            Parameter(Form.DELIMITED, closing=delimiter.strip() or " ") if delimiter else _PLAIN
        )
    return tuple(parameters)


def _xparse_parameters(letters: str, name: str) -> tuple[Parameter, ...]:
    """From a specification such as `s O{1} m`."""
    cursor = Cursor()
    cursor.push(letters, sealed=True)
    parameters = []
    while cursor.peek():
        letter = cursor.token()
        if letter == "m":
            parameters.append(_PLAIN)
        elif letter == "b":
            parameters.append(Parameter(Form.BODY, closing=name))
        elif letter in ("s", "t"):
            parameters.append(Parameter(Form.FLAG, "*" if letter == "s" else cursor.token()))
        elif letter.lower() in ("o", "g", "d", "r"):
            opening, closing = _BRACKETS.get(letter.lower()) or (cursor.token(), cursor.token())
            default = cursor.argument() if letter.isupper() else NO_VALUE
            parameters.append(Parameter(Form.OPTIONAL, opening, closing, default))
        elif letter not in ("+", "!"):
            raise NoMatch
    return tuple(parameters)
