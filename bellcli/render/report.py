"""The results of `check`, in a compiler's manner and for CI systems. Every format ends with the counts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from bellcli.check.outcome import ERROR, MISMATCH, OK, PROVED, SKIPPED, VALUES, Outcome, Result, counts
from bellcli.errors import BellError
from bellcli.render.style import Style, json_text, latex_text, printable
from bellcli.render.wording import with_flags
from bellcli.syntax.text import unquoted

_MOST_DIFFERENCES = 20  # for people; JSON has them all


def _evidence(evidence: str) -> str:
    meaning = {PROVED: "", VALUES: " (the sides agree at several points)"}
    return f"evidence: {evidence}" + meaning.get(evidence, " (the series agree that far)")


def explanation(outcome: Outcome) -> list[str]:
    shown = outcome.differences[:_MOST_DIFFERENCES]
    lines = [unquoted(f"{term}: claimed {claimed}, correct {correct}") for term, claimed, correct in shown]
    if len(outcome.differences) > len(shown):
        lines.append(f"and {len(outcome.differences) - len(shown)} more")
    return [
        *lines,
        *([_evidence(outcome.evidence)] if outcome.evidence else []),
        *[with_flags(outcome.reason or "")] * bool(outcome.reason),
        *[f"hint: {with_flags(outcome.hint or '')}"] * bool(outcome.hint),
    ]


def summary(results: Sequence[Result]) -> str:
    total = counts(results)
    return f"{len(results)} claim{'s' * (len(results) != 1)}: " + ", ".join(
        f"{count} {status}" for status, count in total.items()
    )


def report_data(results: Sequence[Result]) -> dict[str, object]:
    entries = [
        {
            "file": result.claim.file,
            "line": result.line,
            "name": result.claim.name,
            "status": result.outcome.status,
            "differences": [difference._asdict() for difference in result.outcome.differences],
            "hint": result.outcome.hint and with_flags(result.outcome.hint),
            "reason": result.outcome.reason and with_flags(result.outcome.reason),
            "evidence": result.outcome.evidence,
        }
        for result in results
    ]
    return {"results": entries, "counts": counts(results)}


def render_report(results: Sequence[Result], style: Style) -> Iterable[str]:
    if style.format == "json":
        return json_text(report_data(results))
    if style.format == "latex":
        return latex_text([], style._replace(inline=False), _errata(results))
    if style.format == "table":
        return _table(results, style)
    return {"text": _text, "github": _github, "junit": _junit}[style.format](results)


def _text(results: Sequence[Result]) -> Iterator[str]:
    for result in results:
        name = f": {result.claim.name}" if result.claim.name else ""
        yield printable(f"{result.claim.file}:{result.line}: {result.outcome.status}{name}") + "\n"
        yield from (f"    {printable(line)}\n" for line in explanation(result.outcome))
    yield summary(results) + "\n"


def _table(results: Sequence[Result], style: Style) -> list[str]:
    from bellcli.render.table import table

    rows = []
    for result in results:
        lines = [result.claim.name, *explanation(result.outcome)][not result.claim.name :] or [""]
        rows.append([f"{result.claim.file}:{result.line}", result.outcome.status, lines[0]])
        rows += [["", "", "  " + line] for line in lines[1:]]
    return table(style, "", ["place", "status", "claim"], rows, [summary(results)])


def _github(results: Sequence[Result]) -> Iterator[str]:
    def escape(text: str, marks: str) -> str:
        return printable("".join(f"%{ord(c):02X}" if c in marks else c for c in text))

    for result in results:
        if result.outcome.status != OK:
            level = "warning" if result.outcome.status == SKIPPED else "error"
            file, title = (
                escape(text, "%\r\n:,")
                for text in (result.claim.file, result.claim.name or result.outcome.status)
            )
            message = escape("\n".join(explanation(result.outcome)), "%\r\n")
            yield f"::{level} file={file},line={result.line},title={title}::{message}\n"
    yield summary(results) + "\n"


def _junit(results: Sequence[Result]) -> Iterator[str]:
    from xml.etree import ElementTree

    def legal(text: str) -> str:
        return re.sub(
            "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", lambda match: repr(match[0])[1:-1], text
        )

    total = counts(results)
    sums = {
        "tests": len(results),
        "failures": total[MISMATCH],
        "errors": total[ERROR],
        "skipped": total[SKIPPED],
    }
    root = ElementTree.Element("testsuites", {key: str(value) for key, value in sums.items()})
    suite = ElementTree.SubElement(root, "testsuite", {"name": "bellcli check", **root.attrib})
    for result in results:
        file, name = legal(result.claim.file), legal(result.claim.name or result.claim.file)
        case = ElementTree.SubElement(
            suite, "testcase", name=name, classname=file, file=file, line=str(result.line)
        )
        if result.outcome.status != OK:
            lines = [legal(line) for line in explanation(result.outcome)]
            tag = "failure" if result.outcome.status == MISMATCH else result.outcome.status
            ElementTree.SubElement(case, tag, message=lines[0]).text = "\n".join(
                [f"{file}:{result.line}", *lines]
            )
    ElementTree.SubElement(suite, "system-out").text = summary(results)
    ElementTree.indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "us-ascii").decode() + "\n"


def _errata(results: Sequence[Result]) -> Iterator[str]:
    """Each row is a table of its own with fixed columns, so that pages can break between rows."""
    from bellcli.reader.parser import parse
    from bellcli.render.display import pieces
    from bellcli.render.latex import escape

    def words(text: str) -> str:
        runs = [
            [word[k : k + 5] for k in range(0, len(word), 5)] if len(word) > 12 else [word]
            for word in text.split()
        ]
        return " ".join(r"\allowbreak{}".join(map(escape, run)) for run in runs)

    def formula(text: str, room: float) -> str:
        """Maths that may break between its pieces; plain text if one of them is wider than the column."""
        try:
            parts = pieces(parse(text, ("s", "t", "x", "a")), room - 14)
        except BellError:
            return words(text)
        if text in ("value", "none", "undecided") or any(piece.width > room for piece in parts):
            return words(text)
        return "$\\displaystyle " + r"\allowbreak ".join(piece.gap + piece.text for piece in parts) + "$"

    def row(
        cells: list[str], widths: Sequence[float] = (0.24, 0.17, 0.24, 0.24), end: str = "[1.5ex]"
    ) -> str:
        columns = "".join(rf"p{{{width}\linewidth}}" for width in widths)
        body = " & ".join(rf"\raggedright {cell}" for cell in cells)
        return f"\\noindent\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{body} \\tabularnewline{end}\n\\end{{tabular}}\\par\n"

    yield row([rf"\textbf{{{name}}}" for name in ("where", "term", "claimed", "correct")], end=r" \hline")
    for result in results:
        where = words(f"{result.claim.file}:{result.line} {result.claim.name}")
        for term, claimed, correct in result.outcome.differences:
            yield row([where, formula(term, 58), formula(claimed, 82), formula(correct, 82)])
            where = ""
        if result.outcome.status in (ERROR, SKIPPED):
            yield row([where, words(f"{result.outcome.status}: {result.outcome.reason}")], (0.24, 0.7))
    yield f"\\medskip\\noindent {escape(summary(results))}.\n"
