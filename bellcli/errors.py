"""The errors that users see."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.advice import Advice, Option
from bellcli.named_tuple import NamedTuple


class Place(NamedTuple):
    """A stretch of the user's input."""

    source: str
    start: int
    end: int


class BellError(Exception):
    """A job cannot be done. The message names the cause, the hint a way out."""

    def __init__(self, message: str, hint: str | None = None, place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.place = place

    @staticmethod
    def wrapping(error: Exception) -> BellError:
        """Any failure as an error that can be shown to a user."""
        if isinstance(error, BellError):
            return error
        if isinstance(error, MemoryError):
            hint: str = Advice(
                "ask for less; if the machine has over 8 GB free, ", Option.NO_LIMITS, " raises the limit"
            )
            return LimitError("the job is past the limit on memory", hint)
        if isinstance(error, RecursionError):
            return LimitError("the input is past the limit on the depth of nesting")
        hint = "this is a fault in bellcli; BELLCLI_TRACEBACK=1 shows where"
        return BellError(f"internal error: {type(error).__name__}: {shorten(str(error), 200)}", hint)


class ReadError(BellError):
    """The input cannot be read."""


class UndecidedError(BellError):
    """The answer may exist, but it hangs on something that could not be proved."""


class LimitError(BellError):
    """The job is past one of the stated limits."""


class Refusal(BellError):
    """An error worded as the end of a sentence, which the part of the expression at fault will begin."""

    blamed = False  # whether that part has been put in front


class OutsideClass(Refusal):
    """The function has no expansion in powers and logarithms."""


class NeedMoreTerms(Refusal):
    """The working order is too low to go on. The message is for the user if no order helps."""


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is probably a misspelling of."""
    import difflib

    by_lower_case = {name.lower(): name for name in sorted(known)}
    matches = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def shorten(text: str, width: int = 70) -> str:
    """Text for a message, with the middle left out if it is long."""
    return text if len(text) <= width else f"{text[: width - 25]} ... {text[-20:]}"
