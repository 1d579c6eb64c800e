"""The table of functions. One entry teaches the reader, the engines and the renderers a function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from flint import acb

EVEN, ODD = 1, -1


class Function(NamedTuple):
    name: str  # SymPy's name, used in all output
    aliases: str  # other spellings; those of three letters or more match in any case
    latex: str  # leading arguments (an order) become its subscript
    numeric: Callable[..., acb]  # an enclosure of the principal value
    series: str  # the rule, as module.function in bellcli.series.rules; empty if it has none
    arity: int = 1
    at_zero: int | None = None
    parity: int | None = None
    closed_forms: bool = True  # whether SymPy may simplify its value at a rational point


def _of_reciprocal(function: Callable[[acb], acb]) -> Callable[[acb], acb]:
    return lambda z: function(1 / z)


def _with_order(method: str) -> Callable[[acb, acb], acb]:
    return lambda order, z: getattr(z, method)(order)


def _hypergeometric(upper: list[acb], lower: list[acb], z: acb) -> acb:
    if (len(upper), len(lower)) == (2, 1):
        return z.hypgeom_2f1(upper[0], upper[1], lower[0])
    if (len(upper), len(lower)) == (1, 1):
        return z.hypgeom_1f1(upper[0], lower[0])
    if (len(upper), len(lower)) == (0, 1):
        return z.hypgeom_0f1(lower[0])
    return z.hypgeom([*upper], [*lower])


def _step(z: acb) -> acb:
    return acb(z.real.sgn() + 1) / 2


def _entire(
    name: str, aliases: str, latex: str, numeric: Any, series: str, at_zero: int, parity: int | None
) -> Function:
    """A function with no closed form at a rational point other than 0."""
    return Function(name, aliases, latex, numeric, series, 1, at_zero, parity, closed_forms=False)


def _operator(name: str) -> str:
    return rf"\operatorname{{{name}}}"


def _inverse(name: str, numeric: Any, at_zero: int | None = None, parity: int | None = None) -> Function:
    latex = rf"\arc{name}" if name in ("sin", "cos", "tan") else _operator(f"arc{name}")
    aliases = f"arc{name} ar{name} arg{name}" + {"tan": " arctg", "cot": " arcctg"}.get(name, "")
    return Function(f"a{name}", aliases, latex, numeric, f"inverse.a{name}", 1, at_zero, parity)


def _bessel(letter: str) -> Function:
    small = letter.lower()
    numeric = _with_order(f"bessel_{small}")
    return Function(
        f"bessel{small}", letter, letter, numeric, f"bessel.bessel_{small}", 2, closed_forms=False
    )


_TABLE = [
    Function("exp", "", r"\exp", acb.exp, "elementary.exp"),
    Function("log", "ln", r"\log", acb.log, "elementary.log"),
    Function("Abs", "abs", _operator("abs"), lambda z: acb(abs(z)), "elementary.absolute", at_zero=0),
    Function("Heaviside", "H HeavisideTheta UnitStep", "H", _step, ""),
    _entire("sin", "", r"\sin", acb.sin, "circular.sin", 0, ODD),
    _entire("cos", "", r"\cos", acb.cos, "circular.cos", 1, EVEN),
    _entire("tan", "tg", r"\tan", acb.tan, "circular.tan", 0, ODD),
    Function("cot", "ctg cotan", r"\cot", acb.cot, "circular.cot", parity=ODD, closed_forms=False),
    Function("sec", "", r"\sec", acb.sec, "circular.sec"),
    Function("csc", "cosec", r"\csc", acb.csc, "circular.csc"),
    _entire("sinh", "", r"\sinh", acb.sinh, "circular.sinh", 0, ODD),
    _entire("cosh", "", r"\cosh", acb.cosh, "circular.cosh", 1, EVEN),
    _entire("tanh", "", r"\tanh", acb.tanh, "circular.tanh", 0, ODD),
    Function("coth", "", r"\coth", acb.coth, "circular.coth", parity=ODD, closed_forms=False),
    Function("sech", "", _operator("sech"), acb.sech, "circular.sech"),
    Function("csch", "cosech", _operator("csch"), acb.csch, "circular.csch"),
    Function("sinc", "", _operator("sinc"), acb.sinc, "circular.sinc"),
    _inverse("sin", acb.asin, 0, ODD),
    _inverse("cos", acb.acos),
    _inverse("tan", acb.atan, 0, ODD),
    _inverse("cot", lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan()),
    _inverse("sec", _of_reciprocal(acb.acos)),
    _inverse("csc", _of_reciprocal(acb.asin)),
    _inverse("sinh", acb.asinh, 0, ODD),
    _inverse("cosh", acb.acosh),
    _inverse("tanh", acb.atanh, 0, ODD),
    _inverse("coth", _of_reciprocal(acb.atanh)),
    _inverse("sech", _of_reciprocal(acb.acosh)),
    _inverse("csch", _of_reciprocal(acb.asinh)),
    *map(_bessel, "JIYK"),
    Function("airyai", "Ai", _operator("Ai"), acb.airy_ai, "bessel.airy_ai"),
    Function("airybi", "Bi", _operator("Bi"), acb.airy_bi, "bessel.airy_bi"),
    Function("airyaiprime", "", _operator("Ai'"), lambda z: z.airy_ai(1), "bessel.airy_ai_prime"),
    Function("airybiprime", "", _operator("Bi'"), lambda z: z.airy_bi(1), "bessel.airy_bi_prime"),
    Function("elliptic_e", "E EllipticE ellipe", "E", acb.elliptic_e, "hypergeometric.elliptic_e"),
    Function("elliptic_k", "K EllipticK ellipk", "K", acb.elliptic_k, "hypergeometric.elliptic_k"),
    Function("hyper", "pFq hypergeom HypergeometricPFQ", "F", _hypergeometric, "hypergeometric.hyper", 3),
    _entire("erf", "", _operator("erf"), acb.erf, "integrals.erf", 0, ODD),
    Function("erfc", "", _operator("erfc"), acb.erfc, "integrals.erfc"),
    _entire("erfi", "", _operator("erfi"), acb.erfi, "integrals.erfi", 0, ODD),
    _entire("Si", "SinIntegral", _operator("Si"), acb.si, "integrals.si", 0, ODD),
    _entire("Shi", "SinhIntegral", _operator("Shi"), acb.shi, "integrals.shi", 0, ODD),
    Function("Ci", "CosIntegral", _operator("Ci"), acb.ci, "integrals.ci", closed_forms=False),
    Function("Chi", "CoshIntegral", _operator("Chi"), acb.chi, "integrals.chi", closed_forms=False),
    Function("Ei", "ExpIntegralEi", _operator("Ei"), acb.ei, "integrals.ei", closed_forms=False),
    _entire("fresnels", "", _operator("S"), acb.fresnel_s, "integrals.fresnel_s", 0, ODD),
    _entire("fresnelc", "", _operator("C"), acb.fresnel_c, "integrals.fresnel_c", 0, ODD),
    Function("gamma", "Gamma", r"\Gamma", acb.gamma, "gamma.gamma"),
    Function("polygamma", "", r"\psi", _with_order("polygamma"), "gamma.polygamma", 2),
    Function("zeta", "Zeta", r"\zeta", acb.zeta, ""),
    Function("LambertW", "W ProductLog", "W", acb.lambertw, "lambert.lambert_w", at_zero=0),
    Function("polylog", "Li", _operator("Li"), _with_order("polylog"), "polylog.polylog", 2),
]

FUNCTIONS = {function.name: function for function in _TABLE}
