"""Finds the pairs in a table of transforms.

A column is one of time or one of transforms by its heading, or else by the letters in its cells. The pairs are
sure if the headings name the transform, or name one function in both columns.
"""

from __future__ import annotations

import enum
import re
from collections.abc import Iterator
from typing import NamedTuple

from bellcli.check.claims import Formula
from bellcli.check.finders.arrows import concrete_sides, frequency_in
from bellcli.check.finders.heads import head_of
from bellcli.check.finders.prose import Prose, Topic, Topics
from bellcli.check.finders.statements import CONDITION, Region, regions, statements
from bellcli.check.notation import OPERATOR, letters, transform_of

_BEGIN = re.compile(
    r"\\begin\{(?P<name>(?:long|super|xt|Nice)?[tT]ab(?:ular|le|u)(?<!\{table)[x*y]?|(?:long)?tblr|array|matrix)\}"
    r"(?:\s*\[[^][]*\])?(?:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}(?<!matrix\})){0,2}"
)
_MARK = re.compile(r"\\(?:begin|end)\{[^{}]*\}|\\\\|\\tabularnewline|\\.|[&{}]", re.DOTALL)
_RULES = re.compile(
    r"^\s*\*?\s*\[[-0-9.]+\s*[a-z]{2}\]|\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)(?![A-Za-z])"
    r"|\\(?:cline|rule(?:\[[^]]*\])?\{[^{}]*\}|rowcolor|[hv]space\*?)\s*\{[^{}]*\}"
)
_SPAN = re.compile(r"\\multicolumn\s*\{?([0-9])")
_TYPED = re.compile(r"(?:[-+*/^()0-9.! ]|sinh?|cosh?|exp|sqrt|[A-Za-z](?![A-Za-z]{2})|[α-ω²³ⁿ·−])+")
_WORD = re.compile(r"(?<![\\A-Za-z{])[^\W\d_]{3,}")
_HEADINGS = {
    "other": re.compile(
        r"(?i)fourier|\bz\b[-$ ]*(?:trans|dom|ber)|transform\w* (?:en )?\$?z\b"
        r"|\(\s*(?:z|[fnk]|[ji]?\s*\\omega|kT|nT)\s*\)|\[\s*[nk]\s*\]|\broc\b"
        r"|conver|region|condi|bedingung|cal\s*\{?[FZ]"
    ),
    "inverse": re.compile(r"(?i)invers|\^\s*\{\s*-1\s*\}|original|оригинал"),
    "transform": re.compile(
        r"(?i)laplace|transform|\bbild|image|\bs\W*(?:dom|ber|plan)|изображ|\(\s*[sp]\s*\)"
    ),
    "time": re.compile(r"(?i)time|zeit|tiempo|temp[os]|\bt\W*dom|\(\s*t\s*\)"),
}
_TWO_SIDED = re.compile(r"(?:(?<![A-Za-z\\])[sp]|\\sigma)[\s)}\]\\]*(?:right\W+)?(?:<|\\l[et])")
_LEAST_ROWS = 3  # of a table without headings, to be sure of it


class Role(enum.Enum):
    TIME = enum.auto()
    FREQUENCY = enum.auto()


class Cell(NamedTuple):
    start: int
    text: str
    sides: list[str]  # of its first formula
    conditions: str
    has_words: bool  # before that formula


class Pair(NamedTuple):
    start: int
    end: int
    name: str
    subject: Formula
    claimed: str
    conditions: str


class Table(NamedTuple):
    region: Region
    pairs: list[Pair]


def tables_of(text: str, topics: Topics) -> Iterator[Table]:
    r"""Those that have a column of each kind.

    >>> text = r"\begin{tabular}{ll} $f(t)$ & $F(s)$ \\ $t$ & $1/s^2$ \end{tabular}"
    >>> [(pair.subject.text, pair.claimed) for table in tables_of(text, Topics(text)) for pair in table.pairs]
    [('\\mathcal{L}\\{t\\}', '1/s^2')]
    """
    done = 0
    for match in _BEGIN.finditer(text):
        if match.start() < done:
            continue
        spans, end = _cut(text, match.end())
        body = text[match.end() : end]
        if not re.search(r"(?<![A-Za-z\\])[a-z]?[sp](?![A-Za-z])", body) or "&" not in body:
            continue
        in_maths = match["name"] in ("array", "matrix")
        rows = [[_cell(text, start, stop, in_maths) for start, stop in row] for row in spans]
        rows = [
            row for row in rows if not any(cell.text.strip() == "=" for cell in row)
        ]  # those are equations
        columns = [list(column) for column in zip(*rows)] if len(rows) == 2 else []
        if pairs := list(_pairs(rows, topics, match.start())) or list(_pairs(columns, topics, match.start())):
            done = end
            yield Table(Region(match.start(), end, ""), pairs)


def _cut(text: str, start: int) -> tuple[list[list[tuple[int, int]]], int]:
    """The places of the cells, and where the table ends. A cell over several columns has empty ones after it."""
    rows: list[list[tuple[int, int]]] = [[]]
    depth = 0
    for match in _MARK.finditer(text, start):
        mark = match[0]
        depth += (mark == "{" or mark.startswith(r"\begin")) - (mark == "}" or mark.startswith(r"\end"))
        if depth < 0 or (depth == 0 and mark in ("&", "\\\\", r"\tabularnewline")):
            span = _SPAN.search(text, start, match.start())
            rows[-1] += [(start, match.start()), *[(start, start)] * (int(span[1]) - 1 if span else 0)]
            start = match.end()
            if depth < 0:
                return rows, start
            rows += [[]] * (mark != "&")
    return [], start


def _cell(text: str, start: int, end: int, in_maths: bool) -> Cell:
    inside = _RULES.sub(lambda match: " " * len(match[0]), text[start:end]).replace("\v", " ")
    formulas = [Region(0, len(inside), inside)] if in_maths else list(regions(inside))
    if not formulas and _TYPED.fullmatch(inside.strip()):
        formulas = [Region(0, len(inside), re.sub(r"\^\(([^()]*)\)", r"^{\1}", inside))]
    elif (
        not formulas and re.search(r"\\[A-Za-z]|\^", inside) and not _WORD.search(inside)
    ):  # a column of maths
        formulas = [Region(0, len(inside), inside)]
    found = [statement for formula in formulas for statement in statements(formula)]
    start += len(inside) - len(inside.lstrip())
    if not found or (
        len(found[0].sides) == 1 and CONDITION.search(found[0].sides[0]) and "cases" not in inside
    ):
        return Cell(start, inside, [], inside, False)
    first, rest = found[0], inside[found[0].end :]
    has_words = bool(_WORD.search(inside[: first.start]) or re.search(r"(?i)p[eé]r[ií]od", rest))
    return Cell(start, inside, first.sides, f"{first.after}, {rest.replace('$', ' ')}", has_words)


def _heading_role(cell: Cell) -> Role | bool:
    """False if the heading is that of another kind of column, and True if it does not tell."""
    first = cell.sides[0] if cell.sides else ""
    head = head_of(first)
    if head and head.in_frequency is not None and head.variable in ("s", "p", "t", None):
        return Role.FREQUENCY if head.in_frequency else Role.TIME
    found = next((kind for kind, pattern in _HEADINGS.items() if pattern.search(cell.text)), None)
    if found in ("inverse", "time"):
        return Role.TIME
    return Role.FREQUENCY if found == "transform" else found is None


def _is_heading(row: list[Cell], is_first: bool) -> bool:
    """It has names and words, and no formula in s. A second row of headings has no formula at all."""
    firsts = [cell.sides[0] for cell in row if cell.sides]
    if not is_first and any(len(cell.sides) > 1 and concrete_sides(cell.sides) for cell in row):
        return False
    if any(frequency_in(side) and len(side) > 1 for first in firsts for side in concrete_sides([first])):
        return False
    return (is_first or all(map(head_of, firsts))) and any(_heading_role(cell) is not True for cell in row)


def _role(heading: Cell | None, cells: list[Cell]) -> Role | None:
    """The cells must bear the heading out."""
    said = _heading_role(heading) if heading else True
    formulas = [cell.sides[-1] for cell in cells if cell.sides]
    in_time = sum(bool({"t", "x"} & letters(text)) and "s" not in letters(text) for text in formulas)
    in_frequency = sum(bool(frequency_in(text)) for text in formulas)
    if said is Role.TIME and formulas and in_frequency <= in_time:
        return Role.TIME
    if said is Role.FREQUENCY and in_frequency >= in_time and formulas:
        return Role.FREQUENCY
    if said is False or 2 * max(in_time, in_frequency) < max(len(formulas), 1):
        return None
    return Role.TIME if in_time > in_frequency else Role.FREQUENCY


def _pairs(rows: list[list[Cell]], topics: Topics, position: int) -> Iterator[Pair]:
    rows = [row for row in rows if sum(bool(cell.text.strip()) for cell in row) > 1]
    headings: list[Cell] = []
    while rows and _is_heading(rows[0], is_first=not headings):
        headings = rows.pop(0)
    width = max(map(len, rows), default=0)
    roles = {
        column: role
        for column in range(width)
        if (role := _role(_at(headings, column), [row[column] for row in rows if column < len(row)]))
    }
    topic = topics.at(position)
    for first, second, is_only_choice in _paired_columns(roles):
        titles = [cell for column in (first, second) if (cell := _at(headings, column))]
        is_named = any(re.search(r"[Ll]aplace", cell.text) or _has_transform(cell) for cell in titles)
        keys = [head.key for cell in titles if cell.sides and (head := head_of(cell.sides[0]))]
        is_titled = any(_heading_role(cell) is Role.FREQUENCY for cell in titles)
        is_plain = (len(keys) == 2 and keys[0] == keys[1]) or (
            not keys and (len(rows) >= _LEAST_ROWS or is_titled) and topic is Topic.LAPLACE
        )
        if not is_named and (topic is Topic.RIVAL or not (is_plain or topic is Topic.LAPLACE)):
            continue
        has_other_names = len(set(keys)) == 2 or any(
            re.search(r"(?i)respon|antwort|output", cell.text) for cell in titles
        )
        is_sure = (
            is_only_choice
            and not has_other_names
            and (is_named or (is_plain and not topics.is_mixed(position)))
        )
        doubt = None if is_sure else "it is only likely that these columns hold a function and its transform"
        for row in rows:
            if second < len(row):
                yield from _pairs_in_row(row, first, second, roles[first] is Role.FREQUENCY, doubt)


def _has_transform(cell: Cell) -> bool:
    return any(
        match.end() < len(side) and side[match.end()] != "("
        for side in cell.sides
        for match in OPERATOR.finditer(side)
    )


def _at(row: list[Cell], column: int) -> Cell | None:
    return row[column] if column < len(row) else None


def _paired_columns(roles: dict[int, Role]) -> Iterator[tuple[int, int, bool]]:
    """Neighbours of different kinds, and whether the kinds take turns throughout."""
    columns = sorted(roles)
    takes_turns = len(columns) % 2 == 0 and all(
        roles[a] != roles[b] for a, b in zip(columns[::2], columns[1::2])
    )
    while len(columns) > 1:
        first = columns.pop(0)
        if roles[first] != roles[columns[0]]:
            yield first, columns.pop(0), takes_turns


def _pairs_in_row(
    row: list[Cell], first: int, second: int, inverse: bool, doubt: str | None
) -> Iterator[Pair]:
    left, right = row[first], row[second]
    subjects, claimed = concrete_sides(left.sides), concrete_sides(right.sides)
    if not subjects:
        return
    beside = [
        cell.text
        for cell in [*row[first + 1 : second], *row[second + 1 : second + 3]]
        if not cell.sides or CONDITION.search(cell.text)
    ]
    conditions = ", ".join([left.conditions, right.conditions, *beside]).replace("$", " ")
    if _TWO_SIDED.search(conditions):
        doubt = "its region of convergence is that of a two-sided transform"
    elif left.has_words or right.has_words or any(Prose(cell.text).speaks_of_period for cell in row):
        doubt = doubt or "the words in the row may change its meaning"
    for side in claimed:
        subject = Formula(transform_of(subjects[-1], inverse), doubt)
        yield Pair(left.start, right.start + len(right.text.strip()), subjects[-1], subject, side, conditions)
