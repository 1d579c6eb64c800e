"""A manuscript as TeX would see it: inputs in place, comments gone, macros expanded, and lines still known."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from bellcli import limits
from bellcli.check.sources.conditionals import without_dead_branches
from bellcli.check.sources.root import OUTSIDE, Root
from bellcli.errors import ReadError
from bellcli.reader.files import announce_input, read_text

MANUSCRIPT_SUFFIXES = (".tex", ".ltx", ".md", ".markdown", ".qmd", ".rmd", ".rst", ".ipynb")

_DIRECTIVE = re.compile(r"\s*%*\s*bellcli\b\s*:?\s*(.*?)\s*", re.DOTALL)
_TEX_HIDDEN = re.compile(
    r"""\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment)\}.*?(?:\\end\{\1\}|\Z)
      | \\verb\*?([^A-Za-z\s])[^\n]*?\2 | \\iffalse\b.*?(?:\\(?:fi|else)\b|\Z) | \\(?:end\{document\}|endinput\b).*
      | (?P<escape>\\[\\%]) | %(?P<comment>[^\n]*)""",
    re.DOTALL | re.VERBOSE,
)
_MARKDOWN_HIDDEN = re.compile(
    r"""^[ ]{0,3}(?P<fence>```+|~~~+)(?P<language>[^\n]*)(?P<code>\n.*?)(?:^[ ]{0,3}(?P=fence)|\Z)
      | \$`(?P<inline>[^`\n]+)`\$ | `[^`\n]+` | <!--(?P<comment>.*?)(?:-->|\Z) | ^[ ]*>+""",
    re.DOTALL | re.VERBOSE | re.MULTILINE,
)
_INPUT = re.compile(r"\\(?:input|include|subfile)(?:\s*\{\s*([^{}#\\\n]+?)\s*\}|[ ]+([\w./-]+))")
_DEFINITION = re.compile(
    r"""\\(?P<how>(?:re)?newcommand|providecommand|DeclareRobustCommand|DeclareMathOperator)\*?\s*
        \{?\s*\\(?P<name>[A-Za-z]+)\s*\}?\s*(?:\[(?P<count>[0-9])\]\s*)?(?:\[(?P<default>[^\]]*)\]\s*)?(?=\{)
      | \\[gex]?def\s*\\(?P<defined>[A-Za-z]+)\s*(?P<slots>(?:\#[0-9])*)\s*(?=\{)
      | \\(?P<used>[A-Za-z]+) | \\. | (?P<brace>[{}])""",
    re.VERBOSE,
)

# Each input and each use of a macro counts as so many bytes more, so that a flood of empty ones meets the limit.
_BYTES_PER_INPUT, _BYTES_PER_MACRO = 1000, 200
_COMMAND_LENGTH = 40  # how far before a brace the command that it belongs to is looked for


class Origin(NamedTuple):
    file: str
    line: int


class Source(NamedTuple):
    text: str
    origins: list[Origin]  # of each line
    directives: dict[Origin, str]  # the comments addressed to us
    files: frozenset[str]  # the real paths of those whose text was taken in


class Macro(NamedTuple):
    body: str
    count: int  # type: ignore[assignment]
    default: str | None


def group_end(text: str, start: int) -> int | None:
    """The position after the braces that open at `start`."""
    depth = 0
    for match in re.compile(r"\\.|[{}]", re.DOTALL).finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if depth == 0:
            return match.end()
    return None


def _visible(path: str, directives: dict[Origin, str]) -> str:
    """The file without comments and verbatim text. Those addressed to us are added to `directives`."""
    text = read_text(path)

    def hide(match: re.Match[str]) -> str:
        found = match.groupdict()
        if found.get("escape"):
            return match[0]
        if found.get("inline"):
            return f"${found['inline']}$"
        if (found.get("language") or "").strip(" {}") == "math":
            return f"$${found['code']}$$"
        if directive := _DIRECTIVE.fullmatch(found["comment"] or ""):
            directives[Origin(path, text.count("\n", 0, match.start()) + 1)] = directive[1]
        # An empty line ends inline maths, and a line that held only a comment must not.
        return "\v" + "\n" * match[0].count("\n")

    is_markdown = path.lower().endswith((".md", ".markdown"))
    return (_MARKDOWN_HIDDEN if is_markdown else _TEX_HIDDEN).sub(hide, text)


class Unread(NamedTuple):
    """An input that was not followed."""

    origin: Origin
    name: str
    reason: str


def _candidates(name: str, including: str, main: str) -> list[str]:
    return [
        os.path.normpath(os.path.join(os.path.dirname(beside), name.strip('"') + ending))
        for beside in (main, including)
        for ending in (".tex", "")
    ]


def read_source(main: str, root: Root) -> tuple[Source, list[Unread]]:
    """The manuscript, and the inputs that were not read. Whether a file outside the root exists stays unsaid."""
    lines: list[str] = []
    origins: list[Origin] = []
    directives: dict[Origin, str] = {}
    missing: list[Unread] = []
    files: set[str] = set()
    size = 0

    def include(path: str, open_files: list[str]) -> None:
        nonlocal size
        if os.path.realpath(path) in map(os.path.realpath, open_files):
            raise ReadError(f"\\input goes round in a cycle: {' -> '.join([*open_files, path])}")
        limits.NESTING.check(len(open_files), "the chain of \\input")
        text = _visible(path, directives)
        files.add(os.path.realpath(path))
        size += len(text) + _BYTES_PER_INPUT
        limits.INPUT_BYTES.check(size, f"{main} with its inputs")
        for number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
            origin, start = Origin(path, number), 0
            for match in _INPUT.finditer(line) if "\\" in line else ():
                lines.append(line[start : match.start()] + "\v")
                origins.append(origin)
                start = match.end()
                name = match[1] or match[2]
                candidates = _candidates(name, path, main)
                allowed = list(filter(root.holds, candidates))
                if found := next(filter(os.path.isfile, allowed), None):
                    include(found, [*open_files, path])
                else:
                    reason = "no such file is beside the manuscript" if allowed == candidates else OUTSIDE
                    missing.append(Unread(origin, name, reason))
                    for candidate in candidates:  # though it is not read, it is the user's
                        announce_input(candidate)
            lines.append(line[start:] + "\v" if start else line)
            origins.append(origin)

    include(main, [])
    text = without_dead_branches("\n".join(lines))
    return Source(_Expander().expand(text, 0), origins, directives, frozenset(files)), missing


class _Expander:
    """Expands macros without changing the line on which anything after them stands."""

    def __init__(self) -> None:
        self.macros = {"ensuremath": Macro("#1", 1, None), "xspace": Macro("", 0, None)}
        self.work = 0

    def expand(self, text: str, depth: int) -> str:
        parts, done, position = [], 0, 0
        groups: list[dict[str, Macro] | None] = []  # what each open group has redefined; None for an argument
        while match := _DEFINITION.search(text, position):
            position = match.end()
            if match["brace"] == "{":
                is_argument = re.search(
                    r"(?:[\]}]|\\[A-Za-z@]+\*?)[ \v]*\Z",
                    text[max(match.start() - _COMMAND_LENGTH, 0) : match.start()],
                )
                groups.append(None if is_argument else {})
                continue
            if match["brace"]:
                self.macros.update((groups.pop() if groups else None) or {})
                continue
            if name := match["name"] or match["defined"]:
                is_global = match[0].startswith((r"\gdef", r"\xdef")) or text.endswith(
                    r"\global", 0, match.start()
                )
                if groups and groups[-1] is not None and name in self.macros and not is_global:
                    groups[-1].setdefault(name, self.macros[name])
                end, replacement = self.define(match, text), ""
            elif match["used"] in self.macros:
                end, replacement = self.call(match["used"], text, position, depth)
            else:
                continue
            parts += [text[done : match.start()], replacement, "\v\n" * text.count("\n", match.start(), end)]
            done = position = end
        return "".join([*parts, text[done:]])

    def define(self, match: re.Match[str], text: str) -> int:
        end = group_end(text, match.end()) or len(text)
        body = text[match.end() + 1 : end - 1].replace("\n", " ")
        if match["how"] == "DeclareMathOperator":
            body = rf"\operatorname{{{body}}}"
        count = int(match["count"] or 0) if match["name"] else len(match["slots"]) // 2
        name = match["name"] or match["defined"]
        if match["how"] != "providecommand" or name not in self.macros:
            self.macros[name] = Macro(body, count, match["default"])
        return end

    def call(self, name: str, text: str, position: int, depth: int) -> tuple[int, str]:
        macro, arguments = self.macros[name], []
        if macro.default is not None:
            given = re.compile(r"\s*\[([^\]]*)\]").match(text, position)
            arguments.append(given[1] if given else macro.default)
            position = given.end() if given else position
        while len(arguments) < macro.count and (
            match := re.compile(r"\s*(\\[A-Za-z]+|\\.|\S)").match(text, position)
        ):
            end = group_end(text, match.start(1)) if match[1] == "{" else None
            arguments.append(text[match.end() : end - 1] if end else match[1])
            position = end or match.end()
        body = re.sub(
            r"#([1-9])",
            lambda slot: " " + "".join(arguments[int(slot[1]) - 1 : int(slot[1])]) + " ",
            macro.body,
        )
        self.work += len(body) + _BYTES_PER_MACRO
        limits.MACRO_DEPTH.check(depth, f"the macro \\{name}, which expands to itself,")
        limits.INPUT_BYTES.check(self.work, f"the expansion of the macro \\{name}")
        return position, f" {self.expand(body.replace(chr(10), ' '), depth + 1)} "
