"""What the judges of a manuscript share. There, a general formula or a namesake must raise no alarm.

Each judge returns None for what turns out to be no claim of ours.
"""

from __future__ import annotations

import re

from bellcli.check.outcome import SKIPPED, Outcome

GENERAL = re.compile(
    r"\\(?:sum|prod|overset|int)|[_^]\s*\{?\s*\(?[nkjN]\s*[-+})]|_\s*[nkj]|(?<![A-Za-z\\])[fgyFGY]\s*(?:'|\(|\^\s*\{?\s*[(\\])"
)
DOTS = re.compile(r"\\[lc]?dots[a-z]?|\.\.\.|…")


def skipped(reason: str) -> Outcome:
    return Outcome(SKIPPED, reason=reason)
