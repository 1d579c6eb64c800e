r"""Expands macros as TeX does, in one pass from left to right. What it does not know, it leaves as written."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from bellcli import limits
from bellcli.check.sources.choices import CHOICES, chosen
from bellcli.check.sources.conditionals import Conditionals
from bellcli.check.sources.cursor import COMMAND, Cursor, NoMatch, Use
from bellcli.check.sources.definitions import Definitions, environment_key
from bellcli.check.sources.lines import GAP, Marks, Unread, joined, on_one_line
from bellcli.check.sources.macros import Form, Macro, Primitive, as_command_name, filled, read_arguments
from bellcli.check.sources.meanings import Meanings
from bellcli.check.sources.prelude import predefined
from bellcli.check.sources.vocabulary import (
    INNER_ENVIRONMENTS,
    MATHS_ENVIRONMENTS,
    TABLE_ENVIRONMENTS,
    TAKE_ONE,
    TAKE_TWO,
)
from bellcli.notes import note

# Stands for a macro that was given up. No reader of formulas knows it, so a formula with it is never judged.
NOT_EXPANDED = r"\notexpanded "

_TOKEN = re.compile(rf"{COMMAND}|[{{}}]")
_ENVIRONMENT_NAME = re.compile(r"\s*\{([^{}\\\n]*)\}")
_OPENS_FORMULA = (
    rf"\\(?:begin\s*\{{|csname\s*)?(?:{MATHS_ENVIRONMENTS}|{INNER_ENVIRONMENTS}|{TABLE_ENVIRONMENTS})\b"
    r"|\\\[|\\\(|\\left\b|\A[^$]*(?:\$\$?)[^$]*\Z"
)
_GROUP_OPENERS, _GROUP_CLOSERS = ("begingroup", "bgroup", "["), ("endgroup", "egroup", "]")
# Each use of a macro counts as so many characters more, so that a flood of empty ones meets the limits:
# that on one macro, and that on the whole manuscript.
_COST_IN_MACRO, _COST_IN_MANUSCRIPT = 200, 30
_LONGEST_NUMERATOR = 2000  # characters; after a longer one, a denominator without braces is not looked for


class Runaway(Exception):
    """An expansion has met a limit. `depth` is the place of the macro at fault among those being expanded."""

    def __init__(self, uses: tuple[Use, ...], limit: limits.Limit) -> None:
        name, count = Counter(use.name for use in uses).most_common(1)[0]
        if count > 1:
            self.depth = [use.name for use in uses].index(name)
        else:  # one that only has the culprit in its argument is not at fault
            calls = (depth for depth, (outer, inner) in enumerate(pairwise(uses)) if inner.name in outer.body)
            self.depth = next(calls, len(uses) - 1)
        self.use = uses[self.depth]
        name = self.use.name
        subject = f"the macro \\{name}, which expands to itself," if count > 1 else f"the macro \\{name}"
        self.reason = limit.refusal(subject).message


class Expander:
    r"""
    >>> print(Expander(Marks()).expanded(r"\def\pair(#1,#2){#2/#1}\pair(s,1)").strip())
    1/s
    """

    def __init__(self, marks: Marks) -> None:
        self.marks = marks
        self.cursor, self.meanings = Cursor(), Meanings()
        self.meanings.table.update(predefined())
        self.definitions = Definitions(self.cursor, self.meanings, self.expanded)
        self.conditionals = Conditionals(self.cursor, self.meanings, self.expanded)
        self.output: list[str] = []
        self.unread: list[Unread] = []
        self.is_shown = True  # whether the present text is wanted, so that faults in it are reported
        self.uses: tuple[Use, ...] = ()  # the macros that the present command comes from
        self.at_document: Callable[[], None] = lambda: None  # hears of \begin{document}
        self._given_up: set[Macro] = set()
        self._work_in_macro = self._work = 0
        # Each reads its arguments, and may return text for the output.
        self.commands: dict[str, Callable[[str], str | None]] = {
            **self.definitions.commands,
            **dict.fromkeys(CHOICES, self._choose),
            **dict.fromkeys((*TAKE_ONE, *TAKE_TWO), self._brace_arguments),
            **dict.fromkeys((*_GROUP_OPENERS, *_GROUP_CLOSERS), self._group),
            "begin": self._begin,
            "end": self._end,
            "end@environment": self._close_environment,
            "else": lambda _: self.conditionals.otherwise(),
            "fi": lambda _: self.conditionals.end(),
            "csname": self._csname,
            "expandafter": self._expand_after,
            "endinput": self._end_input,
            "noexpand": lambda _: self.cursor.token(),
        }

    def run(self, text: str, uses: tuple[Use, ...] = ()) -> None:
        """Expand a text to its end, and add the result to the output."""
        cursor, start, outer_uses = self.cursor, self.cursor.place, self.uses
        changed_line = cursor.changed_line
        cursor.push(text, uses, sealed=True)
        while (name := self._next_command()) is not None:
            self.uses, cursor.changed_line = cursor.frame.uses, False
            try:
                self._obey(name)
            except Runaway as runaway:
                if runaway.depth < len(uses):
                    raise
                self._give_up(runaway)
        cursor.go_to(start)
        self.uses, cursor.changed_line = outer_uses, changed_line

    def expanded(self, text: str) -> str:
        """A text with its macros expanded, apart from the output."""
        first = len(self.output)
        self.run(text, self.uses)
        result = joined(self.output[first:])
        del self.output[first:]
        return result

    def expanded_name(self, text: str) -> str:
        """The name of a file or a command. In prose the space after a macro is kept, but here it must go."""
        if "\\" in text:
            text = self.expanded(re.sub(r"(\\[A-Za-z@]+) +", r"\1\\empty{}", on_one_line(text)))
        return on_one_line(text).replace("{}", "").strip()

    def report(self, name: str, reason: str) -> None:
        if self.is_shown and (mark := self.cursor.mark()):
            self.unread.append(Unread(self.marks.origin(mark), name, reason))

    def _next_command(self) -> str | None:
        """Copy the input to the output up to the next command that needs work, and return its name."""
        cursor, meanings, commands = self.cursor, self.meanings, self.commands
        while True:
            text = cursor.frame.text
            for match in _TOKEN.finditer(text, cursor.position):
                token = match[0]
                if token == "{":
                    meanings.open_group()
                elif token == "}":
                    meanings.close_group()
                elif (name := token[1:]) in meanings.table or name in commands or name.startswith("if"):
                    self.output.append(text[cursor.position : match.start()])
                    cursor.position = match.end()
                    return name
            self.output.append(cursor.take(len(text)))
            if not cursor.leave_frame():
                return None

    def _obey(self, name: str) -> None:
        cursor, meaning, start = self.cursor, self.meanings.of(name), self.cursor.place
        result: str | None
        try:
            if isinstance(meaning, Macro):
                result = self._call(name, meaning)
            elif meaning.name in self.commands:
                result = self.commands[meaning.name](meaning.name)
            elif self.conditionals.is_test(meaning.name, cursor.peek() == "{"):
                result = self.conditionals.begin(meaning.name)
            else:
                result = f"\\{meaning.name}"
        except NoMatch:
            cursor.go_to(start)
            result = f"\\{meaning.name if isinstance(meaning, Primitive) else name}"
        self.output.append(GAP if result is None else result)
        if cursor.changed_line:
            self.output.append(cursor.mark())

    def _call(self, name: str, macro: Macro) -> str:
        if not self.meanings.can_follow(macro):
            raise NoMatch
        if macro in self._given_up:
            return f"\\{name}" if macro.from_package else NOT_EXPANDED
        if macro.parameters and name[-1].isalpha() and macro.parameters[0].form is Form.DELIMITED:
            self.cursor.skip_blanks()  # they only end the name
        self._push(name, macro.body, read_arguments(macro, self.cursor))
        return ""

    def _push(self, name: str, body: str, arguments: list[str]) -> None:
        """Put an expansion in front of the input."""
        cursor, meanings = self.cursor, self.meanings
        use = Use(name, body, cursor.place, len(self.output), len(meanings.groups), len(meanings.branchings))
        uses = (*self.uses, use)
        pieces = filled(body, arguments) if "#" in body else [body]
        size = sum(map(len, pieces))
        self._work_in_macro = (self._work_in_macro if self.uses else 0) + size + _COST_IN_MACRO
        if len(uses) > limits.MACRO_DEPTH.value:
            raise Runaway(uses, limits.MACRO_DEPTH)
        if self._work_in_macro > limits.EXPANSION.value:
            raise Runaway(uses, limits.EXPANSION)
        self._work += size + _COST_IN_MANUSCRIPT
        limits.INPUT_BYTES.check(self._work, "the expansion of the macros")
        self.push(joined(pieces), uses)

    def push(self, text: str, uses: tuple[Use, ...]) -> None:
        """Have a text read next. After it, the line is again that of the input."""
        cursor = self.cursor
        cursor.push(text + cursor.mark() if cursor.changed_line else text, uses)
        cursor.changed_line = False

    def _give_up(self, runaway: Runaway) -> None:
        """Take back what a macro has expanded to, and go on after its arguments."""
        use = runaway.use
        self.cursor.go_to(use.after)
        del self.output[use.pieces :]
        self.meanings.close_down_to(use.groups, use.branches)
        self._work_in_macro = 0
        macro = self.meanings.of(use.name)
        if isinstance(macro, Macro):
            self._given_up.add(macro)
        if not (isinstance(macro, Macro) and macro.from_package) and self.is_shown:
            self.report(f"\\{use.name}", runaway.reason)
            note(runaway.reason)
        self.output += [NOT_EXPANDED, self.cursor.mark()]

    def _end_input(self, command: str) -> None:
        """A guard against a second reading, whose test is undecided, must not cost the first."""
        if self.meanings.is_certain:
            self.cursor.skip_file()

    def _choose(self, command: str) -> str:
        self._push(command, "#1", [chosen(command, self.cursor)])
        return ""

    def _csname(self, command: str) -> str:
        name = self.expanded_name(self.cursor.until(r"\endcsname"))
        self.push(f"\\{as_command_name(name)}", self.uses)
        return ""

    def _expand_after(self, command: str) -> str:
        first, second = self.cursor.token(), self.cursor.peek()
        meaning = self.meanings.of(second[1:]) if second.startswith("\\") else None
        uses = self.uses
        if isinstance(meaning, Macro) or (
            meaning and meaning.name in ("csname", "expandafter", "else", "fi")
        ):
            self.cursor.token()
            self._obey(second[1:])
        self.push(first, uses)
        return ""

    def _brace_arguments(self, command: str) -> str:
        r"""A macro that is the argument of \frac is so as a whole, and needs braces once it is expanded."""
        cursor = self.cursor
        if command in TAKE_TWO and cursor.peek() == "{":
            ahead = Cursor()
            ahead.push(cursor.frame.text[cursor.position : cursor.position + _LONGEST_NUMERATOR], sealed=True)
            ahead.argument()
            if not self._is_bare_macro(ahead.peek()):
                raise NoMatch
        elif command in TAKE_ONE and not self._is_bare_macro(cursor.peek()):
            raise NoMatch
        arguments = [self._whole_argument() for _ in range(2 if command in TAKE_TWO else 1)]
        self.push("".join(arguments), self.uses)
        return f"\\{command}"

    def _is_bare_macro(self, token: str) -> bool:
        return token.startswith("\\") and isinstance(self.meanings.of(token[1:]), Macro)

    def _whole_argument(self) -> str:
        """The next argument as it is written, or in braces with its own arguments if it is a macro."""
        cursor = self.cursor
        token = cursor.peek()
        if token == "{":
            return f"{{{cursor.argument()}}}"
        meaning = self.meanings.of(token[1:]) if token.startswith("\\") else None
        if not isinstance(meaning, Macro):
            return f" {cursor.argument()} "
        cursor.token()
        if not self.meanings.can_follow(meaning):
            raise NoMatch
        return f"{{{joined(filled(meaning.body, read_arguments(meaning, cursor)))}}}"

    def _group(self, command: str) -> str:
        if command in _GROUP_OPENERS:
            self.meanings.open_group()
        else:
            self.meanings.close_group()
        return f"\\{command}"

    def _environment_name(self) -> str:
        match = _ENVIRONMENT_NAME.match(self.cursor.frame.text, self.cursor.position)
        if not match:
            return self.expanded_name(self.cursor.argument())
        self.cursor.take(match.end())
        return on_one_line(match[1])

    def _begin(self, command: str) -> str:
        name = self._environment_name()
        written = rf"\begin{{{name}}}"
        if name == "document":
            self.at_document()
            return written
        self.meanings.open_group()
        key = environment_key(name)
        macro = self.meanings.of(key)
        if not isinstance(macro, Macro) or macro in self._given_up:
            return written
        opens_formula = bool(re.search(_OPENS_FORMULA, macro.body))
        if not self.meanings.can_follow(macro):
            return written
        start = self.cursor.place
        try:
            arguments = read_arguments(macro, self.cursor)
        except NoMatch:
            self.cursor.go_to(start)
            return written
        # The finders see where an exercise begins and ends, but a formula must stand in one environment only.
        end = on_one_line(joined(filled(macro.end, arguments)))
        closing = rf"{end}\end@environment{{{'' if opens_formula else name}}}"
        self.meanings.define(f"end{key}", Macro(closing.replace("#", "##")))
        self.output.append(GAP if opens_formula else written)
        self._push(key, macro.body, arguments)
        return ""

    def _end(self, command: str) -> str:
        name = self._environment_name()
        if name == "document":
            self.cursor.skip_file()
            return GAP
        key = f"end{environment_key(name)}"
        macro = self.meanings.of(key)
        if isinstance(macro, Macro):
            return self._call(key, macro)
        self.meanings.close_group()
        return rf"\end{{{name}}}"

    def _close_environment(self, command: str) -> str:
        name = self.cursor.name()
        self.meanings.close_group()
        return rf"\end{{{name}}}" if name else GAP
