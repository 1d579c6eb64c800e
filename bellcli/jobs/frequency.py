"""Gives the variable of the transform the user's name again. The engines know it only as s.

No parameter may be called s, so every s in a result or in a message of an engine is that variable.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from bellcli.advice import with_letter
from bellcli.errors import BellError
from bellcli.notes import collect_notes
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Symbol, substitute

if TYPE_CHECKING:
    from bellcli.check.outcome import Outcome


class Renaming:
    """Writes `frequency` for s.

    >>> to_text(Renaming("p").tree(parse("sin(s)/s"))), Renaming("p").text("Watson's lemma needs Re(s) > 0")
    ('sin(p)/p', "Watson's lemma needs Re(p) > 0")
    """

    def __init__(self, frequency: str) -> None:
        self.frequency = frequency

    def name(self, name: str) -> str:
        return self.frequency if name == FREQUENCY else name

    def tree(self, node: Node) -> Node:
        return node if self.frequency == FREQUENCY else substitute(node, {FREQUENCY: Symbol(self.frequency)})

    def function(self, function: Function) -> Function:
        return Function(self.tree(function.expression), self.name(function.variable))

    def text(self, text: str) -> str:
        return with_letter(text, FREQUENCY, self.frequency)

    def remark(self, text: str | None) -> str | None:
        return text and self.text(text)

    def outcome(self, outcome: Outcome) -> Outcome:
        if self.frequency == FREQUENCY:
            return outcome
        differences = [type(item)(*map(self.text, item)) for item in outcome.differences]
        return outcome._replace(
            differences=differences, hint=self.remark(outcome.hint), reason=self.remark(outcome.reason)
        )

    @contextmanager
    def messages(self) -> Iterator[None]:
        """Renames in the notes that are made inside the block, and in an error that leaves it."""
        if self.frequency == FREQUENCY:
            yield
            return
        with collect_notes() as notes:
            try:
                yield
            except BellError as error:
                error.message, error.hint = self.text(error.message), self.remark(error.hint)
                error.args = (error.message,)
                raise
            notes[:] = map(self.text, notes)
