"""The results of `check` as JUnit XML."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from xml.etree import ElementTree

from bellcli.check.claims import Finding, counts
from bellcli.check.outcome import ERROR, MISMATCH, OK, SKIPPED, Outcome

_NO_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The message of an outcome, and the lines of its body.
Explain = Callable[[Outcome], tuple[str, list[str]]]


def _legal(text: str) -> str:
    return _NO_XML.sub(lambda match: repr(match[0])[1:-1], text)


def _unique_names(findings: Sequence[Finding]) -> Iterator[str]:
    """CI systems merge tests of one name, so a name that repeats gains its place, and if need be a number."""
    names = [_legal(finding.claim.name or finding.claim.file) for finding in findings]
    uses = Counter(names)
    taken = set(names)
    numbers: Counter[str] = Counter()
    for name, finding in zip(names, findings):
        if uses[name] > 1:
            name = placed = f"{name} ({_legal(finding.claim.file)}:{finding.line})"
            while name in taken:
                numbers[placed] += 1
                name = f"{placed} #{numbers[placed] + 1}"
            taken.add(name)
        yield name


def junit(findings: Sequence[Finding], explain: Explain, summary: str) -> str:
    """It follows junit-10.xsd, of the xUnit plugin of Jenkins. That has no attribute for a line, so the body gives it."""
    total = counts(findings)
    sums = {"tests": str(len(findings)), "failures": str(total[MISMATCH]), "errors": str(total[ERROR])}
    skipped = {"skipped": str(total[SKIPPED])}
    root = ElementTree.Element("testsuites", sums)
    suite = ElementTree.SubElement(root, "testsuite", {"name": "bellcli check", **sums, **skipped})
    for finding, name in zip(findings, _unique_names(findings)):
        file = _legal(finding.claim.file)
        case = ElementTree.SubElement(suite, "testcase", {"name": name, "classname": file})
        if finding.outcome.status != OK:
            message, lines = explain(finding.outcome)
            tag = "failure" if finding.outcome.status == MISMATCH else finding.outcome.status
            detail = ElementTree.SubElement(case, tag, message=_legal(message))
            detail.text = _legal("\n".join([f"{file}:{finding.line}", *lines]))
    ElementTree.SubElement(suite, "system-out").text = summary
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "us-ascii").decode() + "\n"
