"""Reads claims from TOML."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from bellcli.check.outcome import Claim
from bellcli.check.sources.escapes import damage, mark_escapes
from bellcli.errors import closest, shorten

_FORMULA = (str, int)
_SERIES = {
    "function": _FORMULA,
    "series": _FORMULA,
    "coefficients": list,
    "equals": _FORMULA,
    "set": dict,
    "var": str,
}
_KEYS: dict[str, dict[str, Any]] = {
    "laplace": _SERIES,
    "invert": _SERIES,
    "bell": {
        "n": int,
        "k": int,
        "nested": int,
        "ordinary": bool,
        "values": (list, str),
        "rule": _FORMULA,
        "equals": _FORMULA,
    },
    "odesolve": {"equation": str, "solution": (str, int, list), "rational": bool, "max_degree": int},
}
_NEEDED = {
    "laplace": [["function"], ["series", "coefficients", "equals"]],
    "invert": [["function"], ["series", "coefficients", "equals"]],
    "bell": [["n"], ["equals"]],
    "odesolve": [["equation"], ["solution"]],
}
_TYPE_NAMES = {str: "a string", int: "a whole number", bool: "true or false", list: "a list", dict: "a table"}


def _unknown(word: str, known: list[str], what: str) -> str:
    suggestion = closest(word, known)
    return f"unknown {what} '{shorten(word)}'; " + (
        f"did you mean '{suggestion}'?" if suggestion else f"use {', '.join(known)}"
    )


def _fault(kind: str, fields: dict[str, Any]) -> str | None:
    keys = {"name": (str, int), **_KEYS[kind]}
    for key, value in fields.items():
        if key not in keys:
            return _unknown(key, list(keys), "key")
        allowed = keys[key] if isinstance(keys[key], tuple) else (keys[key],)
        if type(value) not in allowed:
            return f"'{key}' must be {_TYPE_NAMES[allowed[0]]}"
        if value == []:
            return f"'{key}' is empty"
    for choices in _NEEDED[kind]:
        if sum(key in fields for key in choices) != 1:
            return (
                f"the claim needs {'exactly one of ' * (len(choices) > 1)}{' and '.join(map(repr, choices))}"
            )
    return "give 'values' or 'rule', not both" if {"values", "rule"} <= fields.keys() else None


def read_claims(path: str, text: str) -> Iterator[Claim]:
    try:
        document = tomllib.loads(
            text, parse_float=lambda digits: digits.replace("_", "")
        )  # decimals stay as written
        marked = tomllib.loads(mark_escapes(text))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = int(place[1]) if place else text.rstrip("\n").count("\n") + 1
        broken = text.split("\n")[line - 1]
        hint = "; write LaTeX in 'single quotes'" * ("\\" in broken) + "; the line holds a no-break space" * (
            "\xa0" in broken
        )
        yield Claim(path, line, "", "unreadable", {"reason": f"broken TOML on line {line}: {error}{hint}"})
        return
    starts: dict[str, list[int]] = {}
    for number, line_text in enumerate(text.split("\n"), 1):
        if match := re.match(r"""\s*(?:\[\[?\s*["']?([\w-]+)["']?\s*\]|([\w-]+)\s*=)""", line_text):
            starts.setdefault(match[1] or f"={match[2]}", []).append(number)
    claims = []
    for kind, tables in document.items():
        lines = starts.get(kind) or starts.get(f"={kind}") or [1]
        for index, fields in enumerate(tables if isinstance(tables, list) and tables else [tables]):
            fault: str | None
            if kind not in _KEYS:
                fault = _unknown(kind, list(_KEYS), "kind of claim")
            elif not isinstance(fields, dict):
                fault = f"a claim begins with [[{kind}]]"
            else:
                twin = marked[kind][index] if isinstance(tables, list) else marked[kind]
                fault = damage({**twin, "name": ""}) or _fault(kind, fields)
            name = str(fields.get("name", "")) if isinstance(fields, dict) else ""
            content = ("unreadable", {"reason": fault}) if fault else (kind, fields)
            claims.append(
                Claim(path, lines[min(index, len(lines) - 1)], name or f"{kind} {index + 1}", *content)
            )
    yield from sorted(claims, key=lambda claim: claim.line)
