"""How the command line spells the options that hints and notes point to."""

from __future__ import annotations

from bellcli.advice import Option, worded

FLAGS = {
    Option.ASSUMPTIONS: "--assume",
    Option.EGF: "--egf",
    Option.MAX_DEGREE: "--max-degree",
    Option.METHOD: "--method",
    Option.NO_LIMITS: "--no-limits",
    Option.PARAMETERS: "--set",
    Option.RATIONAL: "--rational",
    Option.ROOT: "--root",
    Option.START: "--start",
    Option.TIMEOUT: "--timeout",
    Option.VARIABLE: "--var",
}


def with_flags(text: str) -> str:
    return worded(text, FLAGS)
