"""Cuts the maths of a manuscript into statements: chains of sides with relations between them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from bellcli import limits

_ENVIRONMENTS = "equation|align|alignat|flalign|aligned|multline|split|gather|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_MATHS = re.compile(
    rf"""\\begin\{{(?P<name>(?:{_ENVIRONMENTS})\*?)\}}(?P<a>.*?)(?:\\end\{{(?P=name)\}}|\Z)
      | \$\$(?P<b>.*?)(?:\$\$|\Z) | \\\[(?P<c>.*?)(?:(?<!\\)\\\]|\Z) | \\\((?P<d>.*?)(?:\\\)|\Z)
      | \$(?P<e>(?:[^$\\\n]|\\.|\n(?![ \t]*\n))++)\$ | \\.""",
    re.DOTALL | re.VERBOSE,
)
_NUMBERING = re.compile(r"\\(?:tag\*?|label)\s*\{\s*\(?([^{}]*?)\)?\s*\}|\\l?eqno\s*\(?([\w.]+)\)?")
_LAYOUT = re.compile(
    rf"""{_NUMBERING.pattern} | \\begin\{{(?:array|alignat\*?|alignedat|IEEEeqnarray\*?)\}}(?:\[\w\])?\{{[^{{}}]*\}}
      | \\(?:begin|end)\{{[\w*]+\}}(?:\[[tbc]\])? | \\(?:left|right|[bB]igg?[lrm]?)(?![A-Za-z])(?:\s*\.)?
      | \\(?:nonumber|notag|(?:display|text)style|(?:no)?limits|displaybreak
          |hline|boxed|lefteqn|shove(?:left|right))(?![A-Za-z])
      | \\(?:[hv]space\*?|[hv]?phantom|color)\s*\{{[^{{}}]*\}} | (?<=\\\\)\*?\[[-0-9.]+[a-z]{{2}}\]
      | (?<![\\0-9])\\[,;:!\ ] | (?<=[0-9])\\[,;:!\ ](?![0-9]{{3}}(?![0-9])) | \{{\}}(?!_) | [~\v]""",
    re.VERBOSE,
)
_MARK = re.compile(
    r"""(?P<joined>\\backslash\s*\\\\\s*&?\s*(?:\\q?quad)?|[0-9]\{,\}[0-9]|\\,|\\;)
      | (?P<weak>\\\\|&|\\q?quad(?![A-Za-z])) | (?P<open>\\\{|[({\[]) | (?P<close>\\\}|[)}\]])
      | (?P<relation>:=|=:|=|[≈≃∼]|\\(?:simeq|sim|approx|cong|equiv|coloneqq|triangleq|n?eq|ne)(?![A-Za-z]))
      | (?P<strong>[,;]|(?<!\.)\.(?![.0-9])|\\(?:(?:Long)?[Rr]ightarrow|Leftrightarrow|implies|iff)(?![A-Za-z])
           |\\(?:inter)?(?:text(?:rm|it)?|mbox)\s*\{(?:[^{}]*\s[^{}]*|and|for|as|if|where|with|when)\})
      | \\[A-Za-z]+ | \\.""",
    re.VERBOSE | re.DOTALL,
)
_OPERATOR = r"(?:[-+−*/·×]|\\(?:times|cdot|pm|mp)(?![A-Za-z]))"
_CONDITION = re.compile(r"[<>]|\\(?:to|rightarrow|[lg]eq?|in|gg|ll|forall)(?![A-Za-z])")
_EQUATION_NUMBER = re.compile(r"\(\s*([A-Z]?\.?[0-9]+(?:\.[0-9]+)*[a-z]?)\s*\)")
_HEAD = re.compile(r"\\int|\\math(?:cal|scr)|\\(?:wide)?hat|[BY]\s*_")

EQUAL, ASYMPTOTIC, OTHER = "=", "~", ":="

_HUGE_FORMULA, _HEAD_OF_HUGE = 100_000, 20_000  # characters
# Of a long text, only so many characters at its end are searched.
_OPERATOR_TAIL, _NUMBER_TAIL, _FORMULA_TAIL = 200, 100, 40
_CHAINS_AFTER, _TEXT_AFTER = 3, 200  # how much of what follows a statement may be its condition

_Segment = tuple[str, int, str]  # the mark before it, its position, and its text


class Region(NamedTuple):
    """The inside of one formula, and its place in the text."""

    start: int
    end: int
    text: str


class Statement(NamedTuple):
    """A chain such as a = b ~ c."""

    start: int
    end: int
    sides: list[str]
    relations: list[str]
    number: str | None
    after: str  # what follows in the same formula, such as a condition


def regions(text: str) -> Iterator[Region]:
    """Every formula. One that goes on in the next display counts as one."""
    pending: Region | None = None
    for match in _MATHS.finditer(text):
        group = next((name for name in "abcde" if match[name] is not None), None)
        if group is None:
            continue
        start, end = match.span(group)
        gap = text[pending.end : start] if pending else ""
        if (
            pending
            and re.fullmatch(r"(?:\s|\$|\\[\[\]]|\\(?:begin|end)\{[\w*]+\})*", gap)
            and group not in "de"
        ):
            first = match[group].lstrip()
            if first.startswith(("&\\quad", "&\\qquad", "+", "-")) or pending.text.rstrip().endswith(
                ("+", "-")
            ):
                pending = Region(
                    pending.start, end, pending.text + "\\\\" + " " * (len(gap) - 2) + match[group]
                )
                continue
        if pending:
            yield pending
        pending = Region(start, end, match[group])
    if pending:
        yield pending


def _segments(text: str) -> Iterator[_Segment]:
    """What stands between the marks outside all brackets.

    A mark is a relation, a strong break such as a comma, or a weak one such as a new row.
    """
    depth, start, before = 0, 0, "strong"
    for match in _MARK.finditer(text):
        kind = match.lastgroup
        depth = max(depth + (kind == "open") - (kind == "close"), 0)
        if depth > limits.NESTING.bound:
            raise limits.NESTING.refusal("a formula")
        if depth == 0 and kind in ("weak", "strong", "relation"):
            yield before, start, text[start : match.start()]
            start, before = match.end(), match[0] if kind == "relation" else kind
    yield before, start, text[start:]


def _relation(mark: str) -> str:
    if mark == "=":
        return EQUAL
    return ASYMPTOTIC if re.search(r"sim|approx|cong|[≈≃∼]", mark) else OTHER


def statements(region: Region) -> Iterator[Statement]:
    r"""The chains in a formula that have a relation.

    >>> [region] = regions(r"$a = b \sim c, \quad s > 0$")
    >>> [(found.sides, found.relations, found.after.strip()) for found in statements(region)]
    [(['a', 'b', 'c'], ['=', '~'], 's > 0')]
    """
    if len(region.text) > _HUGE_FORMULA:
        # Endless nesting shows in the head, and is refused before the rest is read.
        list(_segments(region.text[:_HEAD_OF_HUGE]))
    tags = [(match.start(), match[1] or match[2]) for match in _NUMBERING.finditer(region.text)]
    text = _LAYOUT.sub(lambda match: " " * len(match[0]), region.text)
    text = re.sub(r"([-−]\s*\\\\(?:\s|&|\\q?quad)*)[-−]", r"\1 ", text)  # a sign on both sides of a break
    chains = _chains(text)
    for index, chain in enumerate(chains):
        sides, relations = _sides(chain)
        if not relations:
            continue
        start, end = _extent(chain)
        following = chains[index + 1 : index + 1 + _CHAINS_AFTER]
        after = "".join(part for later in following for _, _, part in later)[:_TEXT_AFTER]
        # An author may type the number by hand: right after the last side, or after a \quad.
        typed = re.search(rf"(?<=[}})])\s+{_EQUATION_NUMBER.pattern}\s*$", sides[-1][-_NUMBER_TAIL:])
        if typed:
            sides[-1] = sides[-1].removesuffix(typed[0])
        elif re.search(r"quad\s*\([\w.]+\)\s*$", text[-_FORMULA_TAIL:]):
            typed = _EQUATION_NUMBER.search(text[end:][-_FORMULA_TAIL:])
        own_tags = (tag for at, tag in tags if at >= start or len(tags) == 1)
        number = next(own_tags, typed[1] if typed else None)
        yield Statement(region.start + start, region.start + end, sides, relations, number, after)


def _chains(text: str) -> list[list[_Segment]]:
    """A strong break begins a new chain. So does a weak one, if what follows does not continue the last side."""
    segments = [
        (mark, start, part) for mark, start, part in _segments(text) if mark != "weak" or part.strip()
    ]
    chains: list[list[_Segment]] = []
    related = False  # whether the chain has a relation yet
    for index, (mark, start, part) in enumerate(segments):
        before = chains[-1][-1][2] if chains else ""
        if mark == "weak" and before.strip():
            next_mark = segments[index + 1][0] if index + 1 < len(segments) else "strong"
            if _stands_alone(part.strip(), before, next_mark, related):
                mark = "strong"
        if mark == "strong":
            chains.append([])
            related = False
        elif mark != "weak":
            related = True
        chains[-1].append((mark, start, part))
    return chains


def _stands_alone(part: str, before: str, next_mark: str, related: bool) -> bool:
    """Whether the text after a weak break is a number, a condition or a new statement."""
    if _EQUATION_NUMBER.fullmatch(part):
        return True
    if re.match(_OPERATOR, part) or re.search(rf"{_OPERATOR}\s*$", before[-_OPERATOR_TAIL:]):
        return False
    if _HEAD.match(part):
        return True
    has_relation = next_mark not in ("weak", "strong") or "=" in part or bool(_CONDITION.search(part))
    return related and has_relation


def _extent(chain: list[_Segment]) -> tuple[int, int]:
    """Where its text starts and ends, without the white space round it."""
    starts = (at + len(part) - len(part.lstrip()) for _, at, part in chain if part.strip())
    _, last_start, last_part = chain[-1]
    return next(starts, chain[0][1]), last_start + len(last_part.rstrip())


def _sides(chain: list[_Segment]) -> tuple[list[str], list[str]]:
    sides: list[list[str]] = [[]]
    relations: list[str] = []
    for mark, _, part in chain:
        if mark not in ("weak", "strong") and (sides[-1] or not relations):  # "= \\ =" is one relation
            sides.append([])
            relations.append(_relation(mark))
        if part := part.strip():
            sides[-1].append(part)
    return [" ".join(side) for side in sides], relations
