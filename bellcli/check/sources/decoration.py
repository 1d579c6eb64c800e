r"""Takes off what only changes the look of a formula: boxes, colours, braces with notes, bold type and overlays.

The content takes the place of the command. It keeps braces only where they matter, as in an exponent, since they
would hide an `=` or a `\\` from the finders. Every line stays where it is.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from bellcli.check.sources.lines import GAP, gap_for, joined
from bellcli.check.sources.lookahead import Lookahead
from bellcli.check.sources.overlays import SPECIFICATION, shown_last
from bellcli.check.sources.vocabulary import INNER_ENVIRONMENTS, MATHS_ENVIRONMENTS, TAKE_ONE, TAKE_TWO


def _each(names: str, arguments: int) -> dict[str, int]:
    return dict.fromkeys(names.split(), arguments)


# Each command has so many arguments in braces. The last is its content.
_MATHS_ONLY = _each(
    "boxed Aboxed tcbhighmath tcboxmath bbox ensuremath", 1
)  # they start a formula if they stand in prose
_BOLD = _each("mathbf boldsymbol bm pmb", 1)
_BRACES = _each("underbrace underbracket overbrace overbracket", 1)
_WRAPPERS = {
    **_each("underline uline smash alert structure uncover visible onslide only action", 1),
    **_each("textcolor mathcolor alt", 2),
    **_MATHS_ONLY,
    **_BOLD,
    **_BRACES,
}
_TEXTS = _each("text textrm textnormal textup textit textbf mbox hbox intertext shortintertext", 1)
_BOXES = {**_each("fbox framebox makebox tcbox ovalbox shadowbox", 1), "colorbox": 2, "fcolorbox": 3}
# These have no content, and act on what follows.
_SWITCHES = {**_each("pause boldmath unboldmath normalcolor", 0), **_each("color cellcolor rowcolor", 1)}
_ARGUMENTS = {**_WRAPPERS, **_TEXTS, **_BOXES, **_SWITCHES}

_TOKEN = re.compile(
    r"""\\begin\{(?P<environment>\w+\*?)\} | \\(?P<name>[A-Za-z]+) | (?P<opening>\$\$?|\\[\[(]) | \\.
      | (?P<group>\{)(?=[\s{]{0,20}\\(?:(?:text)?color|boxed|boldmath)(?![A-Za-z]))""",
    re.VERBOSE,
)
_NAME = re.compile(r"\\([A-Za-z]+)")
_CLOSINGS = {"$$": r"\$\$", r"\[": r"(?<!\\)\\\]", r"\(": r"\\\)"}
_OPTIONS = rf"(?:\s*(?:{SPECIFICATION}|\[(?:[^\[\]{{}}]|\{{[^{{}}]{{0,200}}\}}){{0,200}}\]))*\s*"
_TOKEN_ARGUMENT = r"\\[A-Za-z]+|[^\s\\{}$]"
_TWO, _ONE = "|".join(TAKE_TWO), "|".join(TAKE_ONE)
_WANTS_ARGUMENT = rf"""(?: (?<!\\)[\^_] | \\(?:{_TWO})(?![A-Za-z])\s*(?:{_TOKEN_ARGUMENT})?
    | \\(?:{_ONE}|math[a-z]+|text[a-z]*|operatorname|x[a-z]+arrow|[bx]?cancel|[hv]?phantom|boldsymbol|bm|substack|tag)
      \*?(?:\[[^\]]*\])? )\s*\Z"""
_ONE_SYMBOL = r"\s*(?:[A-Za-z1]|\\[A-Za-z]+)\s*(?:_\s*(?:\w|\{\w*\})\s*)?"
_ACTS_ON_GROUP = r"\\(?:over|choose|atop|rm|bf|it|cal|sf)(?![A-Za-z])"
_LOOK_BACK = 60  # characters before a group, for the command that it belongs to
_DEEPEST = 50  # decoration inside more than so many others stays on


class Span(NamedTuple):
    start: int
    end: int


def without_decoration(text: str) -> str:
    r"""
    >>> print(without_decoration(r"$\boxed{a = \textcolor{red}{b+c}^2} \mbox{ if $t<1$}$"))
    $a = {b+c}^2 \text{ if }t<1$
    """
    names = set(_NAME.findall(text))
    if names.isdisjoint(_ARGUMENTS) and "empheq" not in text and "item<" not in text:
        return text
    text = _without_empheq(text)
    stripped = _Stripper(text).strip(Span(0, len(text)), in_maths=False, depth=0)
    lines = zip(text.split("\n"), stripped.split("\n"), strict=True)
    return "\n".join(new if new == old or new.strip() else GAP for old, new in lines)


def _without_empheq(text: str) -> str:
    r"""\begin{empheq}[box=\fbox]{align} is an align."""
    name = "equation"

    def plain(match: re.Match[str]) -> str:
        nonlocal name
        name = match["name"] or name
        command = r"\begin" if match["name"] else r"\end"
        return f"{command}{{{name}}}{gap_for(match[0])}"

    pattern = r"\\begin\{empheq\}\s*(?:\[(?s:.{0,500}?)\]\s*)?\{(?P<name>\w+\*?)(?:=\d+)?\}|\\end\{empheq\}"
    return re.sub(pattern, plain, text) if "{empheq}" in text else text


class _Stripper:
    def __init__(self, text: str) -> None:
        self.text = text
        self.ahead = Lookahead(text)
        self.closing: dict[int, int] = {}  # for the position of a brace, that of its partner
        self.beginning: dict[int, int] = {}  # for a closing brace, where its group or its decoration begins
        self.shown: dict[int, bool] = {}  # for the overlays of the present formula
        opened = []
        for match in re.finditer(r"\\[\\{}]|[{}]", text):
            if match[0] == "{":
                opened.append(match.start())
            elif match[0] == "}" and opened:
                self.beginning[match.start()] = opened[-1]
                self.closing[opened.pop()] = match.start()

    def strip(self, span: Span, in_maths: bool, depth: int) -> str:
        pieces = []
        done = position = span.start
        while depth < _DEEPEST and (match := _TOKEN.search(self.text, position, span.end)):
            position = match.end()
            if match["name"] in _ARGUMENTS:
                found = self._command(match, span.end, in_maths, depth + 1)
            elif match["group"]:
                found = self._coloured_group(match.start(), span.end, in_maths, depth + 1)
            elif match["name"] == "item":
                overlay = re.compile(SPECIFICATION).match(self.text, position, span.end)
                found = (r"\item" + self._breaks(*overlay.span()), overlay.end()) if overlay else None
            elif not in_maths and (inside := self._formula(match, span.end)):
                formula, end = inside
                stripped = self._strip_formula(formula, depth + 1)
                found = match[0] + stripped + self.text[formula.end : end], end
            else:
                continue
            if found:
                pieces += [self.text[done : match.start()], found[0]]
                done = position = found[1]
        return joined([*pieces, self.text[done : span.end]])

    def _strip_formula(self, span: Span, depth: int) -> str:
        written = self.text[span.start : span.end]
        if _ARGUMENTS.keys().isdisjoint(_NAME.findall(written)):
            return written
        if "\\only" in written or "\\alt" in written:
            self.shown.update({span.start + at: shown for at, shown in shown_last(written).items()})
        return self.strip(span, True, depth) or GAP

    def _formula(self, opening: re.Match[str], limit: int) -> tuple[Span, int] | None:
        """The inside of the formula that a token opens, and where its closing ends."""
        name, start = opening["environment"], opening.end()
        if opening["opening"] == "$":
            closing = self._closing_dollar(start, min(limit, self.ahead.paragraph_end(start)))
        elif opening["opening"]:
            closing = self.ahead.next(_CLOSINGS[opening[0]], start)
        elif name and re.fullmatch(rf"(?:{MATHS_ENVIRONMENTS}|{INNER_ENVIRONMENTS})\*?", name):
            closing = self.ahead.next(re.escape(rf"\end{{{name}}}"), start)
        else:
            return None
        return (Span(start, closing.start()), closing.end()) if closing and closing.end() <= limit else None

    def _closing_dollar(self, position: int, limit: int) -> re.Match[str] | None:
        """The dollars in a box belong to a formula of their own."""
        pattern = re.compile(r"\\([A-Za-z]+)|\\.|\$")
        while (match := pattern.search(self.text, position, limit)) and match[0] != "$":
            position = match.end()
            is_box = match[1] in _TEXTS or match[1] in _BOXES or match[1] == "textcolor"
            if is_box and (arguments := self._arguments(position, _ARGUMENTS[match[1]], limit)):
                position = arguments[-1].end + 1
        return match

    def _arguments(self, position: int, count: int, limit: int) -> list[Span]:
        """The insides of so many groups, with the options between them passed over. Empty if one is missing."""
        spans = []
        for _ in range(count):
            options = re.compile(_OPTIONS).match(self.text, position, limit)
            position = options.end() if options else position
            if self.closing.get(position, limit) >= limit:
                return []
            spans.append(Span(position + 1, self.closing[position]))
            position = self.closing[position] + 1
        return spans

    def _breaks(self, start: int, end: int) -> str:
        """The line breaks of text that is dropped."""
        dropped = self.text[start:end]
        return gap_for(dropped) if "\n" in dropped else ""

    def _command(
        self, match: re.Match[str], limit: int, in_maths: bool, depth: int
    ) -> tuple[str, int] | None:
        """What takes the place of a command, and where the command ends. None if it stays."""
        name, start = match["name"], match.start()
        arguments = self._arguments(match.end(), _ARGUMENTS[name], limit)
        if name in _SWITCHES or (name == "onslide" and not arguments):
            return self._switch(match, arguments, limit, in_maths, depth)
        if not arguments:
            return None
        content, end = arguments[-1], arguments[-1].end + 1
        written = self.text[content.start : content.end]
        if name in _TEXTS and not (in_maths and re.search(r"\$|\\\(|\\ensuremath", written)):
            return (self.text[start:end], end) if in_maths else None
        if name in _BOLD and re.fullmatch(_ONE_SYMBOL, written):
            return None
        if name == "alt" and not in_maths:  # each half may hold claims of its own
            halves = [self.strip(half, False, depth) for half in arguments]
            between = self._breaks(arguments[0].end, content.start) or " "
            return self._breaks(start, arguments[0].start) + between.join(halves), end
        if name == "alt" and self.shown.get(start, True):
            content = arguments[0]
        if name == "only" and not self.shown.get(start, True):
            return self._breaks(start, end), end
        if name in _BRACES:
            end = self._after_note(end, "_" if name.startswith("under") else "^", limit)
        if name in _MATHS_ONLY and not in_maths:
            inside = f"${self._strip_formula(content, depth)}$"
        elif in_maths and (name in _TEXTS or name in _BOXES or (name == "textcolor" and written[:1] == "$")):
            inside = self._box_as_maths(content, depth)
        else:
            inside = self.strip(content, in_maths, depth)
        return self._in_place(Span(start, end), content, inside, in_maths), end

    def _switch(
        self, match: re.Match[str], arguments: list[Span], limit: int, in_maths: bool, depth: int
    ) -> tuple[str, int] | None:
        start = match.start()
        if not arguments:
            if _SWITCHES.get(match["name"]):
                return None
            overlay = re.compile(rf"[+*]?{SPECIFICATION}|\[[0-9]+\]|").match(self.text, match.end(), limit)
            end = overlay.end() if overlay else match.end()
            return self._breaks(start, end) or GAP, end
        end = arguments[-1].end + 1
        if in_maths and self.closing.get(end, limit) < limit:  # many write \color{red}{x}
            content = Span(end + 1, self.closing[end])
            whole = Span(start, content.end + 1)
            return self._in_place(whole, content, self.strip(content, True, depth), True), whole.end
        return self._breaks(start, end) or ("" if in_maths else GAP), end

    def _coloured_group(self, start: int, limit: int, in_maths: bool, depth: int) -> tuple[str, int] | None:
        before = self._before(start)
        may_be_argument = not in_maths and re.search(r"(?:[\]}]|\\[A-Za-z]+\*?)\s*\Z", before)
        if self.closing.get(start, limit) >= limit or may_be_argument:
            return None
        content = Span(start + 1, self.closing[start])
        whole = Span(start, content.end + 1)
        return self._in_place(whole, content, self.strip(content, in_maths, depth), in_maths), whole.end

    def _after_note(self, position: int, sign: str, limit: int) -> int:
        """The end of the note that may stand under or over a brace."""
        note = re.compile(rf"\s*(?:\\limits\s*)?\{sign}\s*({_TOKEN_ARGUMENT})?").match(
            self.text, position, limit
        )
        if not note:
            return position
        takes_group = not note[1] or re.fullmatch(r"\\(?:text\w*|math\w+|mbox|substack)", note[1])
        group = self._arguments(note.end(), 1, limit) if takes_group else []
        return group[0].end + 1 if group else note.end()

    def _box_as_maths(self, span: Span, depth: int) -> str:
        r"""The text of a box inside a formula: its formulas bare, and its words in \text."""
        prose = self.strip(span, False, depth)
        parts = re.split(r"(?<!\\)(?:\$|\\[()])", prose)
        pieces = []
        for index, part in enumerate(parts):
            is_words = index % 2 == 0 and re.search(
                r"[^\s.,;~]", re.sub(r"\\(?:displaystyle|[lL]arge|small)", "", part)
            )
            if is_words:
                pieces.append(rf"\text{{{part}}}")
            else:
                pieces.append(part if index % 2 else re.sub(r"\\[A-Za-z]+", "", part))
        return joined(pieces)

    def _in_place(self, whole: Span, content: Span, inside: str, in_maths: bool) -> str:
        """The stripped content with the line breaks round it, in braces if it must stay a group."""
        self.beginning[whole.end - 1] = whole.start
        if in_maths and (self._is_operand(whole) or _acts_on_group(inside)):
            inside = f"{{{inside}}}"
        return self._breaks(whole.start, content.start) + inside + self._breaks(content.end, whole.end)

    def _is_operand(self, whole: Span) -> bool:
        r"""Whether it has a power or an index, or is one, or is the argument of a command such as \frac."""
        if re.compile(r"\s*[\^_']").match(self.text, whole.end):
            return True
        before = self._before(whole.start)
        if re.search(_WANTS_ARGUMENT, before, re.VERBOSE):
            return True
        first = self.beginning.get(whole.start - (len(before) - len(before.rstrip())) - 1)
        return first is not None and bool(re.search(rf"\\(?:{_TWO})\s*\Z", self._before(first)))

    def _before(self, position: int) -> str:
        return self.text[max(position - _LOOK_BACK, 0) : position]


def _acts_on_group(text: str) -> bool:
    r"""Whether a command outside all braces, such as \over or \rm, reaches as far as the group does."""
    depth = 0
    for match in re.finditer(rf"({_ACTS_ON_GROUP})|\\.|[{{}}]", text):
        if match[1] and depth == 0:
            return True
        depth += (match[0] == "{") - (match[0] == "}")
    return False
