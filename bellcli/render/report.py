"""The results of `check`, in a compiler's manner and for CI systems. Every format ends with the counts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from bellcli.check.claims import Finding, counts
from bellcli.check.outcome import ERROR, MISMATCH, OK, PROVED, SKIPPED, VALUES, Outcome
from bellcli.render.style import Style, json_text, latex_text, printable
from bellcli.render.wording import Wording
from bellcli.syntax.text import unquoted

_MOST_DIFFERENCES = 20  # for people; JSON has them all


def worded_outcome(outcome: Outcome, wording: Wording) -> Outcome:
    """With a front end's names for the options. The other functions here take outcomes so worded."""
    return outcome._replace(
        hint=wording(outcome.hint or "") or None, reason=wording(outcome.reason or "") or None
    )


def worded_findings(findings: Iterable[Finding], wording: Wording) -> list[Finding]:
    return [Finding(claim, worded_outcome(outcome, wording)) for claim, outcome in findings]


def _evidence(evidence: str) -> str:
    meaning = {PROVED: "", VALUES: " (the sides agree at several points)"}
    return f"evidence: {evidence}" + meaning.get(evidence, " (the series agree that far)")


def explanation(outcome: Outcome) -> list[str]:
    """The lines that follow the status."""
    shown = outcome.differences[:_MOST_DIFFERENCES]
    lines = [unquoted(f"{term}: claimed {claimed}, correct {correct}") for term, claimed, correct in shown]
    if len(outcome.differences) > len(shown):
        lines.append(f"and {len(outcome.differences) - len(shown)} more")
    if outcome.evidence:
        lines.append(_evidence(outcome.evidence))
    if outcome.reason:
        lines.append(outcome.reason)
    if outcome.hint:
        lines.append(f"hint: {outcome.hint}")
    return lines


def summary(findings: Sequence[Finding]) -> str:
    noun = "claim" if len(findings) == 1 else "claims"
    totals = ", ".join(f"{count} {status}" for status, count in counts(findings).items())
    return f"{len(findings)} {noun}: {totals}"


def outcome_data(outcome: Outcome) -> dict[str, object]:
    differences = [{key: str(text) for key, text in item._asdict().items()} for item in outcome.differences]
    return {
        "status": outcome.status,
        "differences": differences,
        "hint": outcome.hint,
        "reason": outcome.reason,
        "evidence": outcome.evidence,
    }


def report_data(findings: Sequence[Finding]) -> dict[str, object]:
    entries = [
        {
            "file": finding.claim.file,
            "line": finding.line,
            "name": finding.claim.name,
            **outcome_data(finding.outcome),
        }
        for finding in findings
    ]
    return {"results": entries, "counts": counts(findings)}


def render_report(findings: Sequence[Finding], style: Style) -> Iterable[str]:
    if style.format == "json":
        return json_text(report_data(findings))
    if style.format == "latex":
        from bellcli.render.errata import errata

        return latex_text([], style._replace(inline=False), errata(findings, summary(findings)))
    if style.format == "table":
        return _table(findings, style)
    return {"text": _text, "github": _github, "junit": _junit}[style.format](findings)


def _text(findings: Sequence[Finding]) -> Iterator[str]:
    for finding in findings:
        name = f": {finding.claim.name}" if finding.claim.name else ""
        yield printable(f"{finding.claim.file}:{finding.line}: {finding.outcome.status}{name}") + "\n"
        yield from (f"    {printable(line)}\n" for line in explanation(finding.outcome))
    yield summary(findings) + "\n"


def _table(findings: Sequence[Finding], style: Style) -> list[str]:
    from bellcli.render.table import table

    rows = []
    for finding in findings:
        lines = explanation(finding.outcome)
        if finding.claim.name or not lines:
            lines.insert(0, finding.claim.name)
        rows.append([f"{finding.claim.file}:{finding.line}", finding.outcome.status, lines[0]])
        rows += [["", "", "  " + line] for line in lines[1:]]
    return table(style, "", ["place", "status", "claim"], rows, [summary(findings)])


def _github(findings: Sequence[Finding]) -> Iterator[str]:
    def escape(text: str, marks: str) -> str:
        return printable("".join(f"%{ord(c):02X}" if c in marks else c for c in text))

    for finding in findings:
        if finding.outcome.status != OK:
            level = "warning" if finding.outcome.status == SKIPPED else "error"
            file, title = (
                escape(text, "%\r\n:,")
                for text in (finding.claim.file, finding.claim.name or finding.outcome.status)
            )
            message = escape("\n".join(explanation(finding.outcome)), "%\r\n")
            yield f"::{level} file={file},line={finding.line},title={title}::{message}\n"
    yield summary(findings) + "\n"


def _junit(findings: Sequence[Finding]) -> Iterator[str]:
    from xml.etree import ElementTree

    def legal(text: str) -> str:
        return re.sub(
            "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", lambda match: repr(match[0])[1:-1], text
        )

    total = counts(findings)
    sums = {
        "tests": len(findings),
        "failures": total[MISMATCH],
        "errors": total[ERROR],
        "skipped": total[SKIPPED],
    }
    root = ElementTree.Element("testsuites", {key: str(value) for key, value in sums.items()})
    suite = ElementTree.SubElement(root, "testsuite", {"name": "bellcli check", **root.attrib})
    for finding in findings:
        file, name = legal(finding.claim.file), legal(finding.claim.name or finding.claim.file)
        case = ElementTree.SubElement(
            suite, "testcase", name=name, classname=file, file=file, line=str(finding.line)
        )
        if finding.outcome.status != OK:
            lines = [legal(line) for line in explanation(finding.outcome)]
            tag = "failure" if finding.outcome.status == MISMATCH else finding.outcome.status
            ElementTree.SubElement(case, tag, message=lines[0]).text = "\n".join(
                [f"{file}:{finding.line}", *lines]
            )
    ElementTree.SubElement(suite, "system-out").text = summary(findings)
    ElementTree.indent(root)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "us-ascii").decode() + "\n"
