"""`typing.NamedTuple` for the modules of a small job.

That one compiles the annotation of every field, which for thirty classes is a twentieth of the start-up.
This one leaves them as text. Its classes cannot be generic.
"""

from __future__ import annotations

from collections import namedtuple
from typing import TYPE_CHECKING, Any

__all__ = ["NamedTuple"]


class _Maker(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        if not bases:
            return super().__new__(cls, name, bases, body)
        fields = list(body["__annotations__"])
        defaults = [body[field] for field in fields if field in body]
        if len(bases) > 1 or any(field in body for field in fields[: len(fields) - len(defaults)]):
            raise TypeError(f"{name} must have one base, and its fields with defaults last")
        made = namedtuple(name, fields, defaults=defaults)  # type: ignore[misc]
        for key in body.keys() - set(fields):
            setattr(made, key, body[key])
        return made


if TYPE_CHECKING:
    from typing import NamedTuple
else:
    NamedTuple = _Maker("NamedTuple", (), {})
