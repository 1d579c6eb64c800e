"""The table of functions. One entry teaches the reader, the engines and the renderers a function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from flint import acb

from bellcli.syntax.tree import MINUS_ONE, ONE, ZERO, Call, Node, Number, negate

EVEN, ODD = 1, -1


class Cut(NamedTuple):
    """A closed stretch of the real or the imaginary axis. An end that is None lies at infinity."""

    low: Node | None
    high: Node | None
    imaginary: bool = False


NEGATIVE_AXIS = (Cut(None, ZERO),)
FROM_ONE = (Cut(ONE, None),)
OUTSIDE_UNIT = (Cut(None, MINUS_ONE), Cut(ONE, None))
INSIDE_UNIT = (Cut(MINUS_ONE, ONE),)
OUTSIDE_I = (Cut(None, MINUS_ONE, imaginary=True), Cut(ONE, None, imaginary=True))
INSIDE_I = (Cut(MINUS_ONE, ONE, imaginary=True),)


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
    cuts: tuple[Cut, ...] = ()
    # For an argument z that grows, cases when:formula. `when` is any, real, + or - (real and large); in the
    # formula, u is some number in [-1, 1]. With no case, a transform of the function gets no numerical value.
    far: str = ""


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


def _plain(
    name: str,
    aliases: str,
    numeric: Any,
    series: str,
    parity: int | None,
    far: str,
    at_zero: int | None = None,
) -> Function:
    """A meromorphic function with no closed form at a rational point other than 0."""
    latex = (
        f"\\{name}" if name in _LATEX_NAMES else _operator({"fresnels": "S", "fresnelc": "C"}.get(name, name))
    )
    return Function(name, aliases, latex, numeric, series, 1, at_zero, parity, closed_forms=False, far=far)


def _operator(name: str) -> str:
    return rf"\operatorname{{{name}}}"


def _inverse(
    name: str, numeric: Any, cuts: tuple[Cut, ...], far: str, at_zero: int | None = None
) -> Function:
    latex = rf"\arc{name}" if name in ("sin", "cos", "tan") else _operator(f"arc{name}")
    aliases = f"arc{name} ar{name} arg{name}" + {"tan": " arctg", "cot": " arcctg"}.get(name, "")
    parity = ODD if at_zero == 0 else None
    return Function(
        f"a{name}", aliases, latex, numeric, f"inverse.a{name}", 1, at_zero, parity, cuts=cuts, far=far
    )


def _bessel(letter: str, far: str) -> Function:
    small = letter.lower()
    numeric, series = _with_order(f"bessel_{small}"), f"bessel.bessel_{small}"
    return Function(
        f"bessel{small}", letter, letter, numeric, series, 2, closed_forms=False, cuts=NEGATIVE_AXIS, far=far
    )


def _airy(name: str, alias: str, numeric: Any, series: str, far: str) -> Function:
    latex = _operator(name[4:6].capitalize() + "'" * name.endswith("prime"))
    return Function(name, alias, latex, numeric, f"bessel.{series}", far=far)


def _integral(name: str, alias: str, numeric: Any, far: str) -> Function:
    """One with a logarithm at 0."""
    series = f"integrals.{name.lower()}"
    return Function(
        name, alias, _operator(name), numeric, series, closed_forms=False, cuts=NEGATIVE_AXIS, far=far
    )


def _elliptic(letter: str, numeric: Any, far: str) -> Function:
    name, aliases = f"elliptic_{letter.lower()}", f"{letter} Elliptic{letter} ellip{letter.lower()}"
    return Function(name, aliases, letter, numeric, f"hypergeometric.{name}", cuts=FROM_ONE, far=far)


_LAMBERT_CUT = (Cut(None, negate(Call("exp", MINUS_ONE))),)
_LATEX_NAMES = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
_TABLE = [
    Function("exp", "", r"\exp", acb.exp, "elementary.exp"),
    Function("log", "ln", r"\log", acb.log, "elementary.log", cuts=NEGATIVE_AXIS),
    Function("Abs", "abs", _operator("abs"), lambda z: acb(abs(z)), "elementary.absolute", at_zero=0),
    Function("Heaviside", "H HeavisideTheta UnitStep", "H", _step, ""),
    _plain("sin", "", acb.sin, "circular.sin", ODD, "real:u; any:(exp(I z) - exp(-I z))/(2 I)", 0),
    _plain("cos", "", acb.cos, "circular.cos", EVEN, "real:u; any:(exp(I z) + exp(-I z))/2", 1),
    _plain("tan", "tg", acb.tan, "circular.tan", ODD, "", 0),
    _plain("cot", "ctg cotan", acb.cot, "circular.cot", ODD, ""),
    _plain("sec", "", acb.sec, "circular.sec", EVEN, ""),
    _plain("csc", "cosec", acb.csc, "circular.csc", ODD, ""),
    _plain("sinh", "", acb.sinh, "circular.sinh", ODD, "any:(exp(z) - exp(-z))/2", 0),
    _plain("cosh", "", acb.cosh, "circular.cosh", EVEN, "any:(exp(z) + exp(-z))/2", 1),
    _plain("tanh", "", acb.tanh, "circular.tanh", ODD, "+:1 + 2u exp(-2z); -:-1 + 2u exp(2z); real:u", 0),
    _plain("coth", "", acb.coth, "circular.coth", ODD, "any:1/tanh(z)"),
    _plain("sech", "", acb.sech, "circular.sech", EVEN, "+:2u exp(-z); real:u"),
    _plain("csch", "cosech", acb.csch, "circular.csch", ODD, "+:3u exp(-z); any:1/sinh(z)"),
    _plain("sinc", "", acb.sinc, "circular.sinc", EVEN, "real:u"),
    _inverse("sin", acb.asin, OUTSIDE_UNIT, "", 0),
    _inverse("cos", acb.acos, OUTSIDE_UNIT, ""),
    _inverse("tan", acb.atan, OUTSIDE_I, "+:pi/2 + u/z; -:-pi/2 + u/z; real:2u", 0),
    _inverse("cot", lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan(), INSIDE_I, "real:2u"),
    _inverse("sec", _of_reciprocal(acb.acos), INSIDE_UNIT, "any:acos(1/z)"),
    _inverse("csc", _of_reciprocal(acb.asin), INSIDE_UNIT, "any:asin(1/z)"),
    _inverse("sinh", acb.asinh, OUTSIDE_I, "+:log(2z) + u/z^2; -:u/z^2 - log(-2z); real:u z", 0),
    _inverse("cosh", acb.acosh, (Cut(None, ONE),), "+:log(2z) + u/z^2"),
    _inverse("tanh", acb.atanh, OUTSIDE_UNIT, "", 0),
    _inverse("coth", _of_reciprocal(acb.atanh), INSIDE_UNIT, "any:atanh(1/z)"),
    _inverse("sech", _of_reciprocal(acb.acosh), NEGATIVE_AXIS + FROM_ONE, ""),
    _inverse("csch", _of_reciprocal(acb.asinh), INSIDE_I, "any:asinh(1/z)"),
    _bessel("J", "+:u"),
    _bessel("I", "+:u exp(z)"),
    _bessel("Y", "+:u"),
    _bessel("K", "+:2u exp(-z)"),
    _airy("airyai", "Ai", acb.airy_ai, "airy_ai", "+:u exp(-z); real:u"),
    _airy("airybi", "Bi", acb.airy_bi, "airy_bi", "-:u; +:u exp(z^(3/2))"),
    _airy("airyaiprime", "", lambda z: z.airy_ai(1), "airy_ai_prime", "+:u exp(-z); -:u z"),
    _airy("airybiprime", "", lambda z: z.airy_bi(1), "airy_bi_prime", "-:u z"),
    _elliptic("E", acb.elliptic_e, "-:2u z"),
    _elliptic("K", acb.elliptic_k, "-:2u"),
    Function(
        "hyper",
        "pFq hypergeom HypergeometricPFQ",
        "F",
        _hypergeometric,
        "hypergeometric.hyper",
        3,
        cuts=FROM_ONE,
    ),
    _plain("erf", "", acb.erf, "integrals.erf", ODD, "+:1 + u/z^4; real:u", 0),
    _plain("erfc", "", acb.erfc, "integrals.erfc", None, "+:u exp(-z^2); real:1 + u"),
    _plain("erfi", "", acb.erfi, "integrals.erfi", ODD, "real:u exp(z^2)", 0),
    _plain("Si", "SinIntegral", acb.si, "integrals.si", ODD, "+:pi/2 + 2u/z; real:2u", 0),
    _plain("Shi", "SinhIntegral", acb.shi, "integrals.shi", ODD, "real:u cosh(z)", 0),
    _integral("Ci", "CosIntegral", acb.ci, "+:u"),
    _integral("Chi", "CoshIntegral", acb.chi, "+:u exp(z)"),
    _integral("Ei", "ExpIntegralEi", acb.ei, "+:u exp(z); -:u exp(z)"),
    _plain("fresnels", "", acb.fresnel_s, "integrals.fresnel_s", ODD, "real:u", 0),
    _plain("fresnelc", "", acb.fresnel_c, "integrals.fresnel_c", ODD, "real:u", 0),
    Function("gamma", "Gamma", r"\Gamma", acb.gamma, "gamma.gamma", far="+:u exp(z log(z))"),
    Function("polygamma", "", r"\psi", _with_order("polygamma"), "gamma.polygamma", 2, far="+:u z"),
    Function("zeta", "Zeta", r"\zeta", acb.zeta, ""),
    Function(
        "LambertW",
        "W ProductLog",
        "W",
        acb.lambertw,
        "lambert.lambert_w",
        1,
        0,
        cuts=_LAMBERT_CUT,
        far="+:u z",
    ),
    Function("polylog", "Li", _operator("Li"), _with_order("polylog"), "polylog.polylog", 2, cuts=FROM_ONE),
]

FUNCTIONS = {function.name: function for function in _TABLE}


def cuts_of(call: Call) -> tuple[Cut, ...]:
    """The cuts in the last argument. J and I of whole order have none, and neither has pFq for p <= q."""
    first = call.children[0]
    if call.name in ("besselj", "besseli") and isinstance(first, Number) and first.value.q == 1:
        return ()
    if call.name == "hyper" and len(first.children) <= len(call.children[1].children):
        return ()
    return FUNCTIONS[call.name].cuts if call.name in FUNCTIONS else ()
