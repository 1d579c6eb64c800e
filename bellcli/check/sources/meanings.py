"""What each command means at present. Groups undo definitions, and undecided conditionals put them in doubt."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from bellcli.check.sources.macros import Macro, Meaning, Primitive

# No reader of formulas knows these commands, so a formula with one is never judged.
IN_DOUBT, UNDECIDED = r"\undecided ", Primitive("ifundecided")

_COMMAND_NAME = re.compile(r"\\([A-Za-z@]+)")
_LOW_LEVEL = re.compile(
    r"futurelet|afterassignment|aftergroup|catcode|(?:upper|lower)case|[hv]align|setbox|write|every[a-z]+|loop"
)
# The internals of LaTeX that are followed all the same.
_KNOWN_INTERNALS = {"@", "@ifstar", "@ifnextchar", "@empty"}

Saved = dict[str, Meaning | None]


@dataclass
class Branching:
    """A conditional that is open."""

    decided: bool
    before: Saved = field(default_factory=dict)  # of an undecided one: what its present branch has replaced
    first: Saved = field(default_factory=dict)  # and what its first branch defined, once that is over


class Meanings:
    """
    >>> meanings = Meanings()
    >>> meanings.define("n", Macro("1"))
    >>> meanings.open_group()
    >>> meanings.define("n", Macro("2"))
    >>> meanings.close_group()
    >>> meanings.of("n").body
    '1'
    """

    def __init__(self) -> None:
        self.table: dict[str, Meaning] = {}
        self.groups: list[Saved] = []  # what each open group has replaced
        self.branchings: list[Branching] = []
        self._undecided: list[Branching] = []  # those among them
        self._savers: dict[str, list[Saved]] = {}  # the groups that have replaced a name
        self._followed: dict[Macro, bool] = {}

    def of(self, name: str) -> Meaning:
        return self.table.get(name) or Primitive(name)

    @property
    def is_certain(self) -> bool:
        """Whether TeX surely comes to the present place."""
        return not self._undecided

    def define(self, name: str, meaning: Meaning, is_global: bool = False) -> None:
        if self._undecided:
            self._undecided[-1].before.setdefault(name, self.table.get(name))
        if is_global:
            for saved in self._savers.pop(name, []):
                del saved[name]
        elif self.groups and name not in self.groups[-1]:
            self.groups[-1][name] = self.table.get(name)
            self._savers.setdefault(name, []).append(self.groups[-1])
        self.table[name] = meaning

    def _restore(self, saved: Saved) -> None:
        for name, meaning in saved.items():
            if meaning is None:
                self.table.pop(name, None)
            else:
                self.table[name] = meaning

    def open_group(self) -> None:
        self.groups.append({})

    def close_group(self) -> None:
        if self.groups and (saved := self.groups.pop()):
            self._restore(saved)

    def open_branching(self, decided: bool) -> None:
        self.branchings.append(Branching(decided))
        if not decided:
            self._undecided.append(self.branchings[-1])

    def other_branch(self) -> None:
        """The second branch of an undecided conditional starts from where the first did."""
        branching = self.branchings[-1]
        branching.first.update({name: self.table.get(name) for name in branching.before})
        self._restore(branching.before)

    def close_branching(self) -> None:
        branching = self.branchings.pop()
        if branching.decided:
            return
        self._undecided.pop()
        for name, before in branching.before.items():
            self._restore({name: _either(branching.first.get(name, before), self.table.get(name))})
            if self._undecided:
                self._undecided[-1].before.setdefault(name, before)

    def close_down_to(self, groups: int, branchings: int) -> None:
        while len(self.branchings) > branchings:
            self.close_branching()
        while len(self.groups) > groups:
            self.close_group()

    def can_follow(self, macro: Macro) -> bool:
        """Whether to expand a macro. One that a package builds on the internals of LaTeX is left as written."""
        if not macro.from_package:
            return True
        if macro not in self._followed:
            self._followed[macro] = not self._needs_internals(macro)
        return self._followed[macro]

    def _needs_internals(self, macro: Macro) -> bool:
        waiting = _COMMAND_NAME.findall(f"{macro.body} {macro.end}")
        seen = set(_KNOWN_INTERNALS)
        while waiting:
            name = waiting.pop()
            if _LOW_LEVEL.fullmatch(name):
                return True
            if "@" in name and name not in seen:
                seen.add(name)
                meaning = self.of(name)
                if isinstance(meaning, Macro):
                    waiting += _COMMAND_NAME.findall(meaning.body)
                elif "@" in meaning.name:
                    return True
        return False


def _either(first: Meaning | None, second: Meaning | None) -> Meaning | None:
    """The meaning after a conditional whose branches leave these two."""
    if first is None or second is None or first == second:
        return second or first
    if isinstance(second, Macro):
        return second._replace(body=IN_DOUBT + second.body.removeprefix(IN_DOUBT))
    return UNDECIDED if second.name.startswith("if") else Macro(IN_DOUBT)
