"""Cuts the maths of a manuscript into statements: chains of sides with relations between them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bellcli import limits
from bellcli.check.finders.shorthand import written_out
from bellcli.check.notation import GROUP, INEQUALITY, MATRIX, OPERATOR

_ENVIRONMENTS = "equation|align|alignat|flalign|aligned|multline|split|gather|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_COLUMNS = r"(?:(?<=alignat\})|(?<=alignat\*\})|(?<=Eeqnarray\})|(?<=Eeqnarray\*\}))\s*\{[^{}]*\}"
_MATHS = re.compile(
    rf"""\\begin\{{(?P<name>(?:{_ENVIRONMENTS})\*?)\}}(?:{_COLUMNS})?(?P<a>.*?)(?:\\end\{{(?P=name)\}}|\Z)
      | \$\$(?P<b>.*?)(?:\$\$|\Z) | \\\[(?P<c>.*?)(?:(?<!\\)\\\]|\Z) | \\\((?P<d>.*?)(?:\\\)|\Z)
      | \$(?P<e>(?:[^$\\\n]|\\.|\n(?![ \t]*\n))++)\$ | \\.""",
    re.DOTALL | re.VERBOSE,
)
_NUMBERING = re.compile(r"\\(?:tag\*?|label)\s*\{\s*\(?([^{}]*?)\)?\s*\}|\\l?eqno\s*\(?([\w.]+)\)?")
_LAYOUT = re.compile(
    rf"""{_NUMBERING.pattern} | \\begin\{{(?:array|alignat\*?|alignedat|IEEEeqnarray\*?)\}}(?:\[\w\])?\s*{GROUP}
      | \\(?:begin|end)\{{[\w*]+\}}(?:\[[tbc]\])? | \\(?:left|right|[bB]igg?[lrm]?)(?![A-Za-z])(?:\s*\.)?
      | \\(?:nonumber|notag|(?:display|text)style|(?:no)?limits|displaybreak
          |IEEE(?:yes|no)(?:sub)?number|qty(?=\s*[({{\[])|hline|boxed|lefteqn|shove(?:left|right))(?![A-Za-z])
      | \\(?:[hv]space\*?|[hv]?phantom|color)\s*\{{[^{{}}]*\}} | (?<=\\\\)\*?\s*\[[-0-9.]+\s*[a-z]{{2}}\]
      | (?<![\\0-9])\\[,;:!\ ] | (?<=[0-9])\\[,;:!\ ](?![0-9]{{3}}(?![0-9])) | \{{\}}(?!_) | [~\v]
      | (?<![A-Za-z\\^_])[tspx]\s*\\mapsto(?![A-Za-z])""",
    re.VERBOSE,
)
_PLAIN_ARROW = (
    r"\\(?:(?:[Ll]ong)?(?:[Ll]eftright|[Rr]ight|[Ll]eft)arrow|rightleftarrows|leftrightarrows|rightleftharpoons"
    r"|implies|iff|to|(?:long)?mapsto|multimap(?:dotboth[AB]?)?|(?:rising|falling)dotseq|doteq(?:dot)?|sqsupset|sqsubset"
    r"|[lL]aplace(?!\s*\\\{))(?![A-Za-z])|[↔⟷⇔⟺→⟶⇒⟹←⊶⊷]"
)
# An arrow may join a function to its transform. One that points at 0 or at infinity belongs to a limit.
ARROW = (
    rf"\\x[a-z]*(?:arrow|mapsto|harpoons)\s*(?:\[[^][]*\]\s*)?{GROUP}|\\(?:overset|stackrel|underset)\s*{GROUP}\s*"
    rf"(?:\{{\s*(?:{_PLAIN_ARROW})\s*\}}|{_PLAIN_ARROW})|\\(?:circ|bullet)[-\s]*-[-\s]*\\(?:circ|bullet)(?![A-Za-z])"
    rf"|(?:{_PLAIN_ARROW})(?!\s*[-+]?\s*(?:\\infty|∞|0(?![.0-9])))"
)
_MARKED_EQUALS = re.compile(rf"\\(?:overset|stackrel|underset)\s*({GROUP})\s*(?:\{{\s*=\s*\}}|=)|\\not\s*=")
_CASES = re.compile(
    r"(?:\\begin\s*\{[dr]?cases\*?\}|(?:\\\{|\\lbrace)\s*\\begin\s*\{(?:array\}\s*"
    + GROUP
    + r"|(?:aligned|matrix|split)\}))"
    r"(?P<rows>.*?)\\end\s*\{\w+\*?\}(?:\s*\\right\s*(?:\.|\\\}))?",
    re.DOTALL,
)
_MATRIX = re.compile(
    rf"(?:{MATRIX.pattern}).*?\\end\s*\{{\w*(?:matrix|array)\*?\}}(?:\s*(?:\\right\s*)?[])|])?", re.DOTALL
)
_SYSTEM = re.compile(r"[^&,]*?&?\s*=")  # its first row is an equation
# A definition by cases is one operand, and so is a matrix.
# While a formula is cut, its signs stand in a private plane of Unicode.
_MASK = {code: 0xF0000 + code for code in range(33, 256)}
_UNMASK = {masked: code for code, masked in _MASK.items()}
_MARK = re.compile(
    rf"(?P<arrow>{ARROW})|"
    r"""(?P<joined>\\backslash\s*\\\\\s*&?\s*(?:\\q?quad)?|[0-9]\{,\}[0-9]|\\,|\\;|\\text(?:rm)?\s*\{\s*(?:s[ei]n|cos)h?\s*\}
          |(?<=\b0),(?=[0-9]+\s*[a-z\\(]))
      | (?P<weak>\\\\|&|\\q?quad(?![A-Za-z])) | (?P<open>\\\{|[({\[]) | (?P<close>\\\}|[)}\]])
      | (?P<relation>:=|=:|=|[≈≃∼]|\\(?:simeq|sim|approx|cong|equiv|coloneqq|triangleq|n?eq|ne)(?![A-Za-z]))
      | (?P<strong>[,;:]|(?<!\.)\.(?![.0-9])|\\(?:therefore|Rightarrow|implies)(?![A-Za-z])
           |\\(?:inter)?(?:text(?:rm|it|bf)?|mbox|mathrm)\s*\{(?:[^{}]*[A-Za-z][^{}]*\s[^{}]*|\s[^{}]*|[(\[][^\W\d]{3,}\.?[)\]]
                |and|or|for|as|if|where|with|when|so|para|pour|für|mit|con|avec|[VAN]|m[AV])\}
           |(?<![_^])\\text(?:rm|it|bf)?\s*\{(?![a-z]*(?:s[ei]n|cos|t[ag]))[A-Za-z]{3,}:?\}(?!\s*[({^_]))
      | \\[A-Za-z]+ | \\.""",
    re.VERBOSE | re.DOTALL,
)
_OPERATOR = r"(?:[-+−*/·×]|\\(?:times|cdot|pm|mp)(?![A-Za-z]))"
CONDITION = re.compile(rf"{INEQUALITY.pattern}|\\(?:to|rightarrow)(?![A-Za-z])|→|^\(?\s*[nmk]\s*=\s*[01]\s*,")
_TRAILING_CONDITION = re.compile(
    r"\s*\((?:[^()]|\([^()]*\))*\)\s*$|\s+(?:\\Re|\\(?:text|mathrm|operatorname)\s*\{Re\}|Re\b|\\forall|(?:[st0]|\\sigma)\s*(?=[<>]|\\[lg])).*",
    re.DOTALL,
)
_EQUATION_NUMBER = re.compile(r"\(\s*([A-Z]?\.?[0-9]+(?:\.[0-9]+)*[a-z]?)\s*\)")
_HEAD = re.compile(rf"\\int|\\math(?:cal|scr)|\\(?:wide)?hat|[BY]\s*_|{OPERATOR.pattern}")
_ONLY_A_TERM = re.compile(r"[\w\s^{}()+'-]*")  # nothing in it could be a mark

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
    """A chain such as a = b ~ c. A formula with no relation is a chain of one side."""

    start: int
    end: int
    sides: list[str]
    relations: list[str]
    number: str | None
    after: str  # what follows in the same formula, such as a condition
    places: Sequence[int] = ()  # where each side after the first begins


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

    A mark is a relation, an arrow, a strong break such as a comma, or a weak one such as a new row.
    """
    depth, start, before = 0, 0, "strong"
    for match in _MARK.finditer(text):
        kind = match.lastgroup
        depth = max(depth + (kind == "open") - (kind == "close"), 0)
        if depth > limits.NESTING.bound:
            raise limits.NESTING.refusal("a formula")
        if depth == 0 and kind in ("weak", "strong", "arrow", "relation"):
            yield before, start, text[start : match.start()]
            start, before = match.end(), match[0] if kind == "relation" else kind
    yield before, start, text[start:]


def _relation(mark: str) -> str:
    if mark == "=":
        return EQUAL
    return ASYMPTOTIC if re.search(r"sim|approx|cong|[≈≃∼]", mark) else OTHER


def statements(region: Region) -> Iterator[Statement]:
    r"""The chains in a formula.

    >>> [region] = regions(r"$a = b \sim c, \quad s > 0$")
    >>> [(found.sides, found.relations, found.after) for found in statements(region)]
    [(['a', 'b', 'c'], ['=', '~'], 's > 0'), (['s > 0'], [], '')]
    """
    if len(region.text) < _FORMULA_TAIL and _ONLY_A_TERM.fullmatch(region.text):  # most inline formulas
        yield Statement(region.start, region.end, [region.text.strip()], [], None, "")
        return
    if len(region.text) > _HUGE_FORMULA:
        # Endless nesting shows in the head, and is refused before the rest is read.
        list(_segments(region.text[:_HEAD_OF_HUGE]))
    tags = [(match.start(), match[1] or match[2]) for match in _NUMBERING.finditer(region.text)]
    text = region.text
    if r"\begin" in text:
        text = _MATRIX.sub(lambda match: match[0].translate(_MASK), _CASES.sub(_masked, text))
    text = _LAYOUT.sub(lambda match: " " * len(match[0]), text)
    text = _MARKED_EQUALS.sub(_plain_relation, text)
    text = re.sub(r"([-−]\s*\\\\(?:\s|&|\\q?quad)*)[-−]", r"\1 ", text)  # a sign on both sides of a break
    chains = _chains(text)
    for index, chain in enumerate(chains):
        sides, relations = _sides(chain)
        if not any(sides):
            continue
        start, end = _extent(chain)
        following = chains[index + 1 : index + 1 + _CHAINS_AFTER]
        after = text[end : min(_extent(following[-1])[1], end + _TEXT_AFTER)] if following else ""
        sides[-1], condition = _apart_from_condition(sides[-1], bool(relations))
        after = re.sub(r"\\q?quad|^[\s,]+", "", f"{condition} {after}").strip()
        # An author may type the number by hand: right after the last side, or after a \quad.
        typed = re.search(rf"(?<=[}})])\s+{_EQUATION_NUMBER.pattern}\s*$", sides[-1][-_NUMBER_TAIL:])
        if typed:
            sides[-1] = sides[-1].removesuffix(typed[0])
        elif re.search(r"quad\s*\([\w.]+\)\s*$", text[-_FORMULA_TAIL:]):
            typed = _EQUATION_NUMBER.search(text[end:][-_FORMULA_TAIL:])
        own_tags = (tag for at, tag in tags if at >= start or len(tags) == 1)
        number = next(own_tags, typed[1] if typed else None)
        sides = [side if side.isascii() else side.translate(_UNMASK) for side in sides]
        places = [region.start + at for mark, at, _ in chain if mark not in ("weak", "strong")]
        yield Statement(
            region.start + start, region.start + end, written_out(sides), relations, number, after, places
        )


def _masked(cases: re.Match[str]) -> str:
    """A system of equations has a brace too, and there each row is a statement."""
    if not _SYSTEM.match(cases["rows"]):
        return cases[0].translate(_MASK)
    before, after = cases.start("rows") - cases.start(), cases.end() - cases.end("rows")
    return ",".ljust(before) + cases["rows"] + ",".ljust(after)


def _plain_relation(marked: re.Match[str]) -> str:
    """A note on an equals sign leaves it one, unless the note makes it a definition or a question."""
    is_equality = marked[1] and not re.search(r"def|Delta|triangle|[?!]", marked[1])
    return ("=" if is_equality else ":=").ljust(len(marked[0]))


def _apart_from_condition(side: str, related: bool) -> tuple[str, str]:
    """A condition may follow with only a space before it. In a = b < c, the side ends at the sign."""
    offset = max(len(side) - _TEXT_AFTER, 0)
    if not (sign := CONDITION.search(side, offset) or re.search(r"\(\s*[nmk]\s*=", side[offset:])):
        return side, ""
    for match in _TRAILING_CONDITION.finditer(side, offset):
        if match.start() and CONDITION.search(match[0].strip()):
            return side[: match.start()], match[0]
    if (
        related
        and sign.re is CONDITION
        and side.count("{", 0, sign.start()) == side.count("}", 0, sign.start())
    ):
        return side[: sign.start()].strip(), ""
    return side, ""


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
        if mark not in ("weak", "strong", "arrow") and not related and _begins_row(text, start - len(mark)):
            _drop_asides(chains)
        if mark in ("strong", "arrow"):
            chains.append([])
            related, mark = mark == "arrow", "strong"
        elif mark != "weak":
            related = True
        chains[-1].append((mark, start, part))
    return chains


def _begins_row(text: str, position: int) -> bool:
    before = text[max(position - _OPERATOR_TAIL, 0) : position]
    return bool(re.search(r"(?:\\\\|intertext\s*\{[^{}]*\})[\s&]*$", before))


def _drop_asides(chains: list[list[_Segment]]) -> None:
    """A row that begins with = goes on from the last chain, whatever note or condition stands after that."""
    for index in range(len(chains) - 1, max(len(chains) - _CHAINS_AFTER - 2, -1), -1):
        if any(mark not in ("weak", "strong") for mark, _, _ in chains[index]):
            asides = [part for chain in chains[index + 1 :] for _, _, part in chain if part.strip()]
            goes_on_otherwise = any(
                CONDITION.match(part.lstrip()) for part in asides
            )  # as in a row that begins with <
            if not goes_on_otherwise and all(
                CONDITION.search(part) or part.lstrip().startswith((r"\text", r"\inter", "("))
                for part in asides
            ):
                del chains[index + 1 :]
            return


def _stands_alone(part: str, before: str, next_mark: str, related: bool) -> bool:
    """Whether the text after a weak break is a number, a condition or a new statement."""
    if _EQUATION_NUMBER.fullmatch(part):
        return True
    if re.match(_OPERATOR, part) or re.search(rf"{_OPERATOR}\s*$", before[-_OPERATOR_TAIL:]):
        return False
    if _HEAD.match(part) or CONDITION.search(part[:_TEXT_AFTER]):
        return True
    return related and (next_mark not in ("weak", "strong") or "=" in part)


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
