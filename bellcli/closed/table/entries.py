"""The pairs. The first that fits is used, so a special case stands before its general formula.

The rules supply what is not here: factors t^n and s^n, shifts, delays, partial fractions, and all powers and
logarithms of t. `tests/test_closed_table.py` holds each entry against quadrature.

A&S is Abramowitz and Stegun, Handbook of Mathematical Functions (1964). Erdelyi is Erdelyi, Magnus,
Oberhettinger and Tricomi, Tables of Integral Transforms, volume 1 (1954). The number is that of a section.
"""

from __future__ import annotations

from bellcli.closed.table.pair import Pair, Use

FORWARD, INVERSE = Use.FORWARD, Use.INVERSE

_R, _Q = "sqrt(s^2 + a^2)", "sqrt(s^2 - a^2)"
_GAUSSIAN = "exp(s^2/(4*a^2))*erfc(s/(2*a))"
_AUXILIARY_F = "(Ci(a*s)*sin(a*s) + (pi/2 - Si(a*s))*cos(a*s))"  # DLMF 6.2.17
_AUXILIARY_G = "((pi/2 - Si(a*s))*sin(a*s) - Ci(a*s)*cos(a*s))"  # DLMF 6.2.18
_HALF_PSI = "(polygamma(0, s/(2*a) + 1/2) - polygamma(0, s/(2*a)))/(2*a)"
_LESS_C, _LESS_S = "(1/2 - fresnelc(s/(a*sqrt(2*pi))))", "(1/2 - fresnels(s/(a*sqrt(2*pi))))"
_AHEAD, _BEHIND = "exp(a*b)*erfc(a/(2*sqrt(t)) + b*sqrt(t))", "exp(-a*b)*erfc(a/(2*sqrt(t)) - b*sqrt(t))"
_WAVE = "sqrt(t^2 + 2*b*t)"

# fmt: off
ALGEBRAIC = [
    Pair("1/sqrt(t + a^2)", "sqrt(pi/s)*exp(a^2*s)*erfc(a*sqrt(s))", "a > 0", "0", "A&S 29.3"),
    Pair("1/(t + a)^nu", "a^(1 - nu)*exp(a*s)*expint(nu, a*s)", "a > 0, nu integer", "0", "A&S 29.3"),
    Pair("1/(t + a)^nu", "a^(1 - nu)*exp(a*s)*expint(nu, a*s)", "a > 0", "0", "A&S 29.3", INVERSE),
    Pair("1/(sqrt(t)*(t + a^2))", "pi*exp(a^2*s)*erfc(a*sqrt(s))/a", "a > 0", "0", "A&S 29.3"),
    Pair("(t + a)^(nu - 1)", "exp(a*s)*uppergamma(nu, a*s)/s^nu", "a > 0", "0", "Erdelyi 4.3"),
    Pair("t^nu/(t + a)", "gamma(nu + 1)*a^nu*exp(a*s)*uppergamma(-nu, a*s)", "a > 0, Re(nu) > -1", "0", "Erdelyi 4.3"),
    Pair("(t^2 + 2*a*t)^(nu - 1/2)", "gamma(nu + 1/2)*(2*a/s)^nu*exp(a*s)*besselk(nu, a*s)/sqrt(pi)",
         "a > 0, Re(nu) > -1/2", "0", "Erdelyi 4.3"),
    Pair("1/(t^2 + a^2)", f"{_AUXILIARY_F}/a", "a > 0", "0", "A&S 29.3"),
    Pair("t/(t^2 + a^2)", _AUXILIARY_G, "a > 0", "0", "A&S 29.3", INVERSE),
    Pair("(t^2 + a^2)^(nu - 1/2)", "sqrt(pi)*gamma(nu + 1/2)*(2*a/s)^nu*(struveh(nu, a*s) - bessely(nu, a*s))/2",
         "a > 0, nu integer", "0", "DLMF 11.5.2"),
    Pair("(t + sqrt(t^2 + a^2))^nu", "a^nu*(lommels2(1, nu, a*s) + nu*lommels2(0, nu, a*s))/s",
         "a > 0", "0", "Erdelyi 4.3", FORWARD),
    Pair("(t + sqrt(t^2 + a^2))^nu/sqrt(t^2 + a^2)", "a^nu*(lommels2(0, nu, a*s) + nu*lommels2(-1, nu, a*s))",
         "a > 0", "0", "Erdelyi 4.3", FORWARD),
    Pair("cosh(nu*asinh(t/a))", "lommels2(1, nu, a*s)/s", "a > 0", "0", "Erdelyi 4.10", INVERSE),
    Pair("sinh(nu*asinh(t/a))/nu", "lommels2(0, nu, a*s)/s", "a > 0", "0", "Erdelyi 4.10", INVERSE),
]

EXPONENTIAL = [
    Pair("exp(-a^2*t^2)", f"sqrt(pi)*{_GAUSSIAN}/(2*a)", "a > 0", "-oo", "A&S 29.3"),
    Pair("t^(nu - 1)*exp(-a^2/(4*t))", "2*(a/(2*sqrt(s)))^nu*besselk(nu, a*sqrt(s))", "a > 0", "0", "Erdelyi 4.5",
         flat=True),
    Pair("t^(-nu - 1)*exp(-a^2/(4*t))", "2*(2*sqrt(s)/a)^nu*besselk(nu, a*sqrt(s))", "a > 0", "0", "Erdelyi 4.5",
         INVERSE, flat=True),
    Pair("a*exp(-a^2/(4*t))/(2*sqrt(pi)*t^(3/2))", "exp(-a*sqrt(s))", "a > 0", "0", "A&S 29.3", INVERSE, flat=True),
    Pair("exp(-a^2/(4*t))/sqrt(pi*t)", "exp(-a*sqrt(s))/sqrt(s)", "a > 0", "0", "A&S 29.3", INVERSE, flat=True),
    Pair("exp(-2*a*sqrt(t))/sqrt(pi*t)", "exp(a^2/s)*erfc(a/sqrt(s))/sqrt(s)", "", "0", "A&S 29.3"),
    Pair("exp(-2*a*sqrt(t))", "1/s - a*sqrt(pi)*exp(a^2/s)*erfc(a/sqrt(s))/s^(3/2)", "", "0", "Erdelyi 4.5"),
    Pair("exp(-a*exp(-b*t))", "lowergamma(s/b, a)/(b*a^(s/b))", "a > 0, b > 0", "0", "Erdelyi 4.5"),
    Pair("exp(-a*exp(-b*t))", "hyper([s/b], [s/b + 1], -a)/s", "b > 0", "0", "DLMF 8.5.1", FORWARD),
    Pair("exp(-a*exp(b*t))", "a^(s/b)*uppergamma(-s/b, a)/b", "a > 0, b > 0", "-oo", "Erdelyi 4.5"),
    Pair("(1 - exp(-a*t))^(nu - 1)", "gamma(nu)*gamma(s/a)/(a*gamma(s/a + nu))", "a > 0, Re(nu) > 0", "0",
         "Erdelyi 4.5"),
    Pair("1/(1 - exp(-a*t))", "-(polygamma(0, s/a) + EulerGamma + log(a))/a", "a > 0", "0", "DLMF 5.9.16",
         finite_part=True),
    Pair("t^nu/(1 - exp(-a*t))", "polygamma(nu, s/a)*(-1/a)^(nu + 1)", "a > 0, nu > 0, nu integer", "0",
         "A&S 6.4.1", INVERSE),
    Pair("1/(1 + exp(-a*t))", _HALF_PSI, "a > 0", "0", "Erdelyi 4.5", FORWARD),
    Pair("1/(1 + exp(-a*t))^2", f"1/(2*a) + (1 - s/a)*{_HALF_PSI}", "a > 0", "0", "Erdelyi 4.9", FORWARD),
    Pair("(1 - b*exp(-a*t))^(-nu)", "hyper([nu, s/a], [s/a + 1], b)/s", "a > 0, 1 > b", "0", "Erdelyi 4.5", FORWARD,
         last_resort=True),
]

LOGARITHMIC = [
    Pair("log(1 + t/a)", "exp(a*s)*expint(1, a*s)/s", "a > 0", "0", "Erdelyi 4.6"),
    Pair("log(1 + t^2/a^2)", f"2*{_AUXILIARY_G}/s", "a > 0", "0", "Erdelyi 4.6"),
    Pair("atan(t/a)", f"{_AUXILIARY_F}/s", "a > 0", "0", "Erdelyi 4.8"),
    Pair("log(1 - exp(-a*t))", "-(polygamma(0, s/a + 1) + EulerGamma)/s", "a > 0", "-a", "Erdelyi 4.6"),
    Pair("log(exp(a*t) - 1)", "-(polygamma(0, s/a) + EulerGamma)/s", "a > 0", "0", "Erdelyi 4.6", INVERSE),
    Pair("log(1 + exp(-a*t))", "(log(2) - (polygamma(0, s/(2*a) + 1) - polygamma(0, s/(2*a) + 1/2))/2)/s",
         "a > 0", "-a", "Erdelyi 4.6", FORWARD),
    Pair("log((1 + exp(-a*t))/(1 - exp(-a*t)))", "(polygamma(0, s/(2*a) + 1/2) + EulerGamma + 2*log(2))/s",
         "a > 0", "-a", "Erdelyi 4.9", INVERSE),
    Pair("log(t)*cos(a*t)", "-(a*atan(a/s) + s*(EulerGamma + log(s^2 + a^2)/2))/(s^2 + a^2)", "a > 0", "0",
         "Erdelyi 4.7", INVERSE),
]

CIRCULAR = [
    Pair("t^(nu - 1)*sin(a*t)", "gamma(nu)*sin(nu*atan(a/s))/(s^2 + a^2)^(nu/2)", "a > 0, Re(nu) > 0", "0",
         "Erdelyi 4.7", INVERSE),
    Pair("t^(nu - 1)*cos(a*t)", "gamma(nu)*cos(nu*atan(a/s))/(s^2 + a^2)^(nu/2)", "a > 0, Re(nu) > 0", "0",
         "Erdelyi 4.7", INVERSE),
    Pair("sin(2*a*sqrt(t))", "a*sqrt(pi)*exp(-a^2/s)/s^(3/2)", "", "0", "A&S 29.3", FORWARD),
    Pair("cos(2*a*sqrt(t))/sqrt(pi*t)", "exp(-a^2/s)/sqrt(s)", "", "0", "A&S 29.3", FORWARD),
    Pair("sin(2*a*sqrt(t))/sqrt(pi*t)", "exp(-a^2/s)*erfi(a/sqrt(s))/sqrt(s)", "", "0", "Erdelyi 4.7"),
    Pair("cos(2*a*sqrt(t))", "1/s - a*sqrt(pi)*exp(-a^2/s)*erfi(a/sqrt(s))/s^(3/2)", "", "0", "Erdelyi 4.7"),
    Pair("sin(2*a*sqrt(t))/(pi*t)", "erf(a/sqrt(s))", "", "0", "A&S 29.3"),
    Pair("sinh(2*a*sqrt(t))/(pi*t)", "erfi(a/sqrt(s))", "", "0", "Erdelyi 4.9"),
    Pair("sinh(a*sqrt(t))*sin(a*sqrt(t))/sqrt(pi*t)", "sin(a^2/(2*s))/sqrt(s)", "", "0", "Erdelyi 5.8"),
    Pair("cosh(a*sqrt(t))*cos(a*sqrt(t))/sqrt(pi*t)", "cos(a^2/(2*s))/sqrt(s)", "", "0", "Erdelyi 5.8"),
    Pair("sin(a^2/(2*t))/sqrt(pi*t)", "exp(-a*sqrt(s))*sin(a*sqrt(s))/sqrt(s)", "a > 0", "0", "Erdelyi 4.7"),
    Pair("cos(a^2/(2*t))/sqrt(pi*t)", "exp(-a*sqrt(s))*cos(a*sqrt(s))/sqrt(s)", "a > 0", "0", "Erdelyi 4.7"),
    Pair("sin(a^2*t^2)", f"sqrt(pi/2)*({_LESS_C}*cos(s^2/(4*a^2)) + {_LESS_S}*sin(s^2/(4*a^2)))/a",
         "a > 0", "0", "Erdelyi 4.7"),
    Pair("cos(a^2*t^2)", f"sqrt(pi/2)*({_LESS_S}*cos(s^2/(4*a^2)) - {_LESS_C}*sin(s^2/(4*a^2)))/a",
         "a > 0", "0", "Erdelyi 4.7"),
]

ERROR_FUNCTIONS = [
    Pair("erf(a*t)", f"{_GAUSSIAN}/s", "a > 0", "0", "A&S 29.3", INVERSE),
    Pair("erfc(a*t)", f"(1 - {_GAUSSIAN})/s", "a > 0", "-oo", "A&S 29.3", FORWARD),
    Pair("erfc(a*sqrt(t))", "1/(sqrt(s + a^2)*(sqrt(s + a^2) + a))", "a > 0", "-a^2", "A&S 29.3", FORWARD),
    Pair("exp(a^2*t)*erf(a*sqrt(t))/a", "1/(sqrt(s)*(s - a^2))", "", "", "A&S 29.3"),
    Pair("exp(-a^2*t)*erfi(a*sqrt(t))/a", "1/(sqrt(s)*(s + a^2))", "", "", "A&S 29.3"),
    Pair("erfc(a*sqrt(t))/sqrt(t)", "2*atan(sqrt(s)/a)/sqrt(pi*s)", "a > 0", "-a^2", "Erdelyi 4.12"),
    Pair("erf(a*sqrt(t))/t", "2*asinh(a/sqrt(s))", "a > 0", "0", "Erdelyi 4.12", FORWARD),
    Pair("erfc(a*sqrt(t + b))", "(erfc(a*sqrt(b)) - a*exp(b*s)*erfc(sqrt(b)*sqrt(s + a^2))/sqrt(s + a^2))/s",
         "a > 0, b > 0", "-a^2", "Erdelyi 4.12", FORWARD),
    Pair("erfc(a/(2*sqrt(t)))", "exp(-a*sqrt(s))/s", "a > 0", "0", "A&S 29.3", flat=True),
    Pair(f"exp(b^2*t)*{_AHEAD}", "exp(-a*sqrt(s))/(sqrt(s)*(sqrt(s) + b))", "a > 0", "", "A&S 29.3", FORWARD,
         flat=True),
    Pair(f"exp(b^2*t)*({_BEHIND} + {_AHEAD})/2", "exp(-a*sqrt(s))/(s - b^2)", "a > 0", "", "Erdelyi 5.6", INVERSE,
         flat=True),
    Pair(f"exp(b^2*t)*({_BEHIND} - {_AHEAD})/(2*b)", "exp(-a*sqrt(s))/(sqrt(s)*(s - b^2))", "a > 0", "",
         "Erdelyi 5.6", INVERSE, flat=True),
]

INTEGRALS = [
    Pair("cos(a*t)*Si(a*t) - sin(a*t)*Ci(a*t)", "a*log(s/a)/(s^2 + a^2)", "a > 0", "0", "A&S 29.3"),
    Pair("Si(a*t)", "atan(a/s)/s", "a > 0", "0", "A&S 29.3"),
    Pair("Ci(a*t)", "-log(1 + s^2/a^2)/(2*s)", "a > 0", "0", "A&S 29.3"),
    Pair("expint(1, a*t)", "log(1 + s/a)/s", "a > 0", "-a", "A&S 29.3"),
    Pair("Ei(a*t)", "-log(s/a - 1)/s", "a > 0", "a", "Erdelyi 4.12"),
    Pair("Chi(a*t)", "-log(s^2/a^2 - 1)/(2*s)", "a > 0", "a", "Erdelyi 4.12", FORWARD),
    Pair("Shi(a*t)", "atanh(a/s)/s", "a > 0", "a", "Erdelyi 4.12", FORWARD),
    Pair("expint(1, a^2/(4*t))", "2*besselk(0, a*sqrt(s))/s", "a > 0", "0", "Erdelyi 4.12", flat=True),
    Pair("lowergamma(nu, a*t)", "gamma(nu)*a^nu/(s*(s + a)^nu)", "a > 0, Re(nu) > 0", "0", "Erdelyi 4.12",
         last_resort=True),
    Pair("uppergamma(nu, a*t)", "gamma(nu)*(1 - a^nu/(s + a)^nu)/s", "a > 0, Re(nu) > 0", "-a", "Erdelyi 4.12",
         FORWARD),
    Pair("expint(nu, a*t)", "hyper([1, nu], [nu + 1], -s/a)/(nu*a)", "a > 0, Re(nu) > 0", "-a", "Erdelyi 4.12",
         FORWARD, last_resort=True),
]

BESSEL = [
    Pair("besselj(0, a*t)", f"1/{_R}", "", "I*a, -I*a", "A&S 29.3"),
    Pair("besseli(0, a*t)", f"1/{_Q}", "", "a, -a", "A&S 29.3"),
    Pair("t^nu*besselj(nu, a*t)", "gamma(nu + 1/2)*(2*a)^nu/(sqrt(pi)*(s^2 + a^2)^(nu + 1/2))",
         "a > 0, Re(nu) > -1/2", "0", "A&S 29.3"),
    Pair("t^nu*besseli(nu, a*t)", "gamma(nu + 1/2)*(2*a)^nu/(sqrt(pi)*(s^2 - a^2)^(nu + 1/2))",
         "a > 0, Re(nu) > -1/2", "a", "A&S 29.3"),
    Pair("besselj(nu, a*t)", f"({_R} - s)^nu/(a^nu*{_R})", "a > 0, Re(nu) > -1", "0", "A&S 29.3"),
    Pair("besseli(nu, a*t)", f"(s - {_Q})^nu/(a^nu*{_Q})", "a > 0, Re(nu) > -1", "a", "A&S 29.3"),
    Pair("besselj(nu, a*t)/t", f"({_R} - s)^nu/(nu*a^nu)", "a > 0, Re(nu) > 0", "0", "A&S 29.3"),
    Pair("besseli(nu, a*t)/t", f"(s - {_Q})^nu/(nu*a^nu)", "a > 0, Re(nu) > 0", "a", "A&S 29.3"),
    Pair("besseli(nu, a*t)", f"(2*a)^nu/({_Q}*(sqrt(s - a) + sqrt(s + a))^(2*nu))", "a > 0, Re(nu) > -1", "a",
         "A&S 29.3", INVERSE),
    Pair("besseli(nu, a*t)/t", "(2*a)^nu/(nu*(sqrt(s - a) + sqrt(s + a))^(2*nu))", "a > 0, Re(nu) > 0", "a",
         "A&S 29.3", INVERSE),
    Pair("(1 - besselj(0, a*t))/t", f"log((s + {_R})/(2*s))", "a > 0", "0", "Erdelyi 4.14", FORWARD),
    Pair("(1 - besseli(0, a*t))/t", f"log((s + {_Q})/(2*s))", "a > 0", "a", "Erdelyi 4.16", FORWARD),
    Pair("bessely(0, a*t)", f"-2*asinh(s/a)/(pi*{_R})", "a > 0", "0", "Erdelyi 4.14"),
    Pair("besselk(0, a*t)", f"acosh(s/a)/{_Q}", "a > 0", "-a", "Erdelyi 4.16"),
    Pair("t*bessely(1, a*t)", f"-2*(s/(a*{_R}^2) + a*asinh(s/a)/{_R}^3)/pi", "a > 0", "0", "Erdelyi 4.14"),
    Pair("t*besselk(1, a*t)", f"s/(a*{_Q}^2) - a*acosh(s/a)/{_Q}^3", "a > 0", "-a", "Erdelyi 4.16"),
    Pair("bessely(nu, a*t)", f"(cos(pi*nu)*(a/(s + {_R}))^nu - ((s + {_R})/a)^nu)/(sin(pi*nu)*{_R})",
         "a > 0, 1 > nu, nu > 0", "0", "Erdelyi 4.14", FORWARD),
    Pair("besselk(nu, a*t)", f"pi*sinh(nu*acosh(s/a))/(sin(pi*nu)*{_Q})", "a > 0, 1 > nu, nu > 0", "-a",
         "Erdelyi 4.16", FORWARD),
    Pair("t^(nu/2)*besselj(nu, 2*a*sqrt(t))", "a^nu*exp(-a^2/s)/s^(nu + 1)", "a > 0, Re(nu) > -1", "0", "A&S 29.3"),
    Pair("t^(nu/2)*besseli(nu, 2*a*sqrt(t))", "a^nu*exp(a^2/s)/s^(nu + 1)", "a > 0, Re(nu) > -1", "0", "A&S 29.3"),
    Pair("besselj(1, 2*a*sqrt(t))/sqrt(t)", "(1 - exp(-a^2/s))/a", "", "0", "Erdelyi 4.14", FORWARD),
    Pair("besseli(1, 2*a*sqrt(t))/sqrt(t)", "(exp(a^2/s) - 1)/a", "", "0", "Erdelyi 4.16", FORWARD),
    Pair("besselj(2*nu, a*sqrt(t))/sqrt(t)", "sqrt(pi/s)*exp(-a^2/(8*s))*besseli(nu, a^2/(8*s))",
         "a > 0, Re(nu) > -1/2", "0", "Erdelyi 4.14"),
    Pair("besseli(2*nu, a*sqrt(t))/sqrt(t)", "sqrt(pi/s)*exp(a^2/(8*s))*besseli(nu, a^2/(8*s))",
         "a > 0, Re(nu) > -1/2", "0", "Erdelyi 4.16"),
    Pair("2*besselk(0, a*sqrt(t))/sqrt(pi*t)", "exp(a^2/(8*s))*besselk(0, a^2/(8*s))/sqrt(s)", "a > 0", "0", "A&S 29.3"),
    Pair("besselk(0, 2*a*sqrt(t))", "exp(a^2/s)*expint(1, a^2/s)/(2*s)", "a > 0", "0", "Erdelyi 4.16"),
    Pair("besselj(nu, a*sqrt(t))^2", "exp(-a^2/(2*s))*besseli(nu, a^2/(2*s))/s", "a > 0, Re(nu) > -1/2", "0",
         "Erdelyi 4.14"),
    Pair("besselj(nu, a*sqrt(t))*besselj(nu, b*sqrt(t))", "exp(-(a^2 + b^2)/(4*s))*besseli(nu, a*b/(2*s))/s",
         "a > 0, b > 0, Re(nu) > -1/2", "0", "Erdelyi 4.14", FORWARD),
    Pair("besselj(0, a*t)^2", "2*elliptic_k(4*a^2/(s^2 + 4*a^2))/(pi*sqrt(s^2 + 4*a^2))", "a > 0", "0", "Erdelyi 4.14"),
    Pair(f"(t/(t + 2*b))^(nu/2)*besselj(nu, a*{_WAVE})", f"a^nu*exp(b*(s - {_R}))/({_R}*(s + {_R})^nu)",
         "a > 0, b > 0, Re(nu) > -1", "0", "A&S 29.3"),
    Pair(f"(t/(t + 2*b))^(nu/2)*besseli(nu, a*{_WAVE})", f"a^nu*exp(b*(s - {_Q}))/({_Q}*(s + {_Q})^nu)",
         "a > 0, b > 0, Re(nu) > -1", "a", "A&S 29.3"),
    Pair(f"a*b*besselj(1, a*{_WAVE})/{_WAVE}", f"1 - exp(b*(s - {_R}))", "a > 0, b > 0", "0", "A&S 29.3"),
    Pair(f"a*b*besseli(1, a*{_WAVE})/{_WAVE}", f"exp(b*(s - {_Q})) - 1", "a > 0, b > 0", "a", "A&S 29.3"),
    Pair("besselj(0, a*t^2)", "pi*s*(besselj(1/4, s^2/(8*a))^2 + bessely(1/4, s^2/(8*a))^2)/(16*a)", "a > 0", "0",
         "Erdelyi 4.15"),
    Pair("besselj(nu, a*sinh(b*t))", "besseli((s/b + nu)/2, a/2)*besselk((s/b - nu)/2, a/2)/b",
         "a > 0, b > 0, Re(nu) > -1", "-b/2", "Erdelyi 4.15"),
    Pair("struveh(0, a*t)", f"2*asinh(a/s)/(pi*{_R})", "a > 0", "0", "Erdelyi 4.19", FORWARD),
]

HYPERGEOMETRIC = [
    Pair("t^mu*besselj(nu, a*t)",
         "gamma(mu + nu + 1)*(a/2)^nu*hyper([(mu + nu + 1)/2, (mu + nu)/2 + 1], [nu + 1], -a^2/s^2)"
         "/(gamma(nu + 1)*s^(mu + nu + 1))",
         "a > 0, Re(mu + nu) > -1", "0", "DLMF 10.22.49", FORWARD, last_resort=True),
    Pair("t^mu*besseli(nu, a*t)",
         "gamma(mu + nu + 1)*(a/2)^nu*hyper([(mu + nu + 1)/2, (mu + nu)/2 + 1], [nu + 1], a^2/s^2)"
         "/(gamma(nu + 1)*s^(mu + nu + 1))",
         "a > 0, Re(mu + nu) > -1", "a", "Erdelyi 4.16", FORWARD, last_resort=True),
    Pair("t^mu*besselj(nu, 2*a*sqrt(t))",
         "gamma(mu + nu/2 + 1)*a^nu*hyper([mu + nu/2 + 1], [nu + 1], -a^2/s)/(gamma(nu + 1)*s^(mu + nu/2 + 1))",
         "a > 0, Re(mu + nu/2) > -1", "0", "Erdelyi 4.14", FORWARD, last_resort=True),
    Pair("t^mu*besseli(nu, 2*a*sqrt(t))",
         "gamma(mu + nu/2 + 1)*a^nu*hyper([mu + nu/2 + 1], [nu + 1], a^2/s)/(gamma(nu + 1)*s^(mu + nu/2 + 1))",
         "a > 0, Re(mu + nu/2) > -1", "0", "Erdelyi 4.16", FORWARD, last_resort=True),
    Pair("t^mu*erfc(a*sqrt(t))",
         "gamma(mu + 3/2)*hyper([mu + 1, mu + 3/2], [mu + 2], -s/a^2)/(sqrt(pi)*(mu + 1)*a^(2*mu + 2))",
         "a > 0, Re(mu) > -1", "-a^2", "Erdelyi 4.12", FORWARD, last_resort=True),
    Pair("t^(mu + nu - 1)*hyper([nu], [mu + nu], -a*t)/gamma(mu + nu)", "1/(s^mu*(s + a)^nu)", "Re(mu + nu) > 0", "",
         "Erdelyi 5.4", INVERSE, last_resort=True),
]
# fmt: on

PAIRS = [
    *ALGEBRAIC,
    *EXPONENTIAL,
    *LOGARITHMIC,
    *CIRCULAR,
    *ERROR_FUNCTIONS,
    *INTEGRALS,
    *BESSEL,
    *HYPERGEOMETRIC,
]
