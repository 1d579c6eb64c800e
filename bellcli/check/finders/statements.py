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


class Region(NamedTuple):
    start: int
    end: int
    text: str


class Statement(NamedTuple):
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


def _segments(text: str) -> Iterator[tuple[str, int, str]]:
    """What stands between the marks outside all brackets: the mark before it, its position, and its text."""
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
    return EQUAL if mark == "=" else ASYMPTOTIC if re.search(r"sim|approx|cong|[≈≃∼]", mark) else OTHER


def statements(region: Region) -> Iterator[Statement]:
    if (
        len(region.text) > 100_000
    ):  # endless nesting shows in the head, and is refused before the rest is read
        list(_segments(region.text[:20_000]))
    tags = [(match.start(), match[1] or match[2]) for match in _NUMBERING.finditer(region.text)]
    text = _LAYOUT.sub(lambda match: " " * len(match[0]), region.text)
    text = re.sub(r"([-−]\s*\\\\(?:\s|&|\\q?quad)*)[-−]", r"\1 ", text)  # a sign on both sides of a break
    segments = [
        (mark, start, part) for mark, start, part in _segments(text) if mark != "weak" or part.strip()
    ]
    chains: list[list[tuple[str, int, str]]] = []
    related = False
    for index, (mark, start, part) in enumerate(segments):
        if mark == "weak" and chains and chains[-1][-1][2].strip():
            ahead = segments[index + 1][0] if index + 1 < len(segments) else "strong"
            stripped = part.strip()
            bound = re.match(_OPERATOR, stripped) or re.search(rf"{_OPERATOR}\s*$", chains[-1][-1][2][-200:])
            own = (
                ahead not in ("weak", "strong")
                or _HEAD.match(stripped)
                or _CONDITION.search(part)
                or "=" in part
            )
            if _EQUATION_NUMBER.fullmatch(stripped) or (
                own and not bound and (related or _HEAD.match(stripped))
            ):
                mark = "strong"
        if mark == "strong":
            chains.append([])
        related = mark != "strong" and (related or mark != "weak")
        chains[-1].append((mark, start, part))
    for index, chain in enumerate(chains):
        sides, relations = _sides(chain)
        if not relations:
            continue
        start = next(
            (at + len(part) - len(part.lstrip()) for _, at, part in chain if part.strip()), chain[0][1]
        )
        end = chain[-1][1] + len(chain[-1][2].rstrip())
        after = "".join(part for later in chains[index + 1 : index + 4] for _, _, part in later)[:200]
        loose = re.search(rf"(?<=[}})])\s+{_EQUATION_NUMBER.pattern}\s*$", sides[-1][-100:])
        sides[-1] = sides[-1].removesuffix(loose[0]) if loose else sides[-1]
        numbered = (
            loose or _EQUATION_NUMBER.search(text[end:][-40:])
            if loose or re.search(r"quad\s*\([\w.]+\)\s*$", text[-40:])
            else None
        )
        number = next(
            (tag for at, tag in tags if at >= start or len(tags) == 1), numbered[1] if numbered else None
        )
        yield Statement(region.start + start, region.start + end, sides, relations, number, after)


def _sides(chain: list[tuple[str, int, str]]) -> tuple[list[str], list[str]]:
    sides: list[list[str]] = [[]]
    relations: list[str] = []
    for mark, _, part in chain:
        if mark not in ("weak", "strong") and (sides[-1] or not relations):  # "= \\ =" is one relation
            sides.append([])
            relations.append(_relation(mark))
        if part := part.strip():
            sides[-1].append(part)
    return [" ".join(side) for side in sides], relations
