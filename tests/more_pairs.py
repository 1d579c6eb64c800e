"""Pairs from the standard tables, and the quadrature that vouches for them.

A model wrote the pairs from its memory of Abramowitz and Stegun 29.3, Spiegel, Roberts and Kaufman, and Erdelyi,
without sight of our own table. They rest on the quadrature, which uses only SymPy's reader and mpmath.
"""

import itertools
import json

import mpmath
import support
import sympy
from support import call, s, t
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

# function | transform | assumptions
TABLE = {
    "exponential-polynomial": """
        t**2*sin(a*t) | 2*a*(3*s**2-a**2)/(s**2+a**2)**3 | a>0
        t*cosh(a*t) | (s**2+a**2)/(s**2-a**2)**2 | a>0
        cos(a*t)**2 | (s**2+2*a**2)/(s*(s**2+4*a**2)) | a>0
        sin(a*t+b) | (s*sin(b)+a*cos(b))/(s**2+a**2) | a>0, b>0
        exp(b*t)*cosh(a*t) | (s-b)/((s-b)**2-a**2) | a>0, b>0
        cos(a*t)*cosh(a*t) | s**3/(s**4+4*a**4) | a>0
        (1-exp(-t))**3 | 6/(s*(s+1)*(s+2)*(s+3)) |
        t**3*cos(a*t) | 6*(s**4-6*a**2*s**2+a**4)/(s**2+a**2)**4 | a>0
        sinh(a*t)**2 | 2*a**2/(s*(s**2-4*a**2)) | a>0
    """,
    "rational": """
        (a*exp(-a*t)-b*exp(-b*t))/(a-b) | s/((s+a)*(s+b)) | a>0, b>0, a!=b
        (sinh(a*t)-sin(a*t))/(2*a**3) | 1/(s**4-a**4) | a>0
        (cosh(a*t)+cos(a*t))/2 | s**3/(s**4-a**4) | a>0
        (exp(a*t)+2*exp(-a*t/2)*cos(sqrt(3)*a*t/2))/3 | s**2/(s**3-a**3) | a>0
        (a*t*cosh(a*t)-sinh(a*t))/(2*a**3) | 1/(s**2-a**2)**2 | a>0
        (t*sin(a*t)-a*t**2*cos(a*t))/(8*a**3) | s/(s**2+a**2)**3 | a>0
        ((8-a**2*t**2)*cos(a*t)-7*a*t*sin(a*t))/8 | s**5/(s**2+a**2)**3 | a>0
        (exp(-a*t)-cos(b*t)+a*sin(b*t)/b)/(a**2+b**2) | 1/((s+a)*(s**2+b**2)) | a>0, b>0
        (a*sin(b*t)-b*sin(a*t))/(a*b*(a**2-b**2)) | 1/((s**2+a**2)*(s**2+b**2)) | a>0, b>0, a!=b
    """,
    "delay": """
        t**2*Heaviside(t-a) | exp(-a*s)*(2/s**3+2*a/s**2+a**2/s) | a>0
        Heaviside(t-a)-Heaviside(t-a-b) | exp(-a*s)*(1-exp(-b*s))/s | a>0, b>0
        Heaviside(t-a)/sqrt(pi*(t-a)) | exp(-a*s)/sqrt(s) | a>0
        Heaviside(t-a)/t | expint(1,a*s) | a>0
        Heaviside(t-a)/sqrt(t**2-a**2) | besselk(0,a*s) | a>0
        log(t/a)*Heaviside(t-a) | expint(1,a*s)/s | a>0
        besseli(0,a*sqrt(t**2-b**2))*Heaviside(t-b) | exp(-b*sqrt(s**2-a**2))/sqrt(s**2-a**2) | a>0, b>0
        sqrt(a)*Heaviside(t-a)/(pi*t*sqrt(t-a)) | erfc(sqrt(a*s)) | a>0
        exp(-t)*cos(2*t)*Heaviside(t-pi) | (s+1)*exp(-pi*(s+1))/((s+1)**2+4) |
    """,
    "impulse": """
        DiracDelta(t-a,1) | s*exp(-a*s) | a>0
        DiracDelta(t)+(a-b)*exp(-b*t) | (s+a)/(s+b) | a>0, b>0
        DiracDelta(t,1)-a**2*cos(a*t) | s**3/(s**2+a**2) | a>0
        cos(t)*DiracDelta(t-pi) | -exp(-pi*s) |
        DiracDelta(2*t-1) | exp(-s/2)/2 |
        DiracDelta(t)-sqrt(a/t)*besselj(1,2*sqrt(a*t)) | exp(-a/s) | a>0
        DiracDelta(t)-a*besselj(1,a*t) | s/sqrt(s**2+a**2) | a>0
        DiracDelta(t)-4*a*exp(-a*t)*(1-a*t) | (s-a)**2/(s+a)**2 | a>0
    """,
    "piecewise": """
        Piecewise((t,t<1),(2-t,t<2),(0,True)) | (1-exp(-s))**2/s**2 |
        Piecewise((sin(pi*t/a),t<a),(0,True)) | pi*a*(1+exp(-a*s))/(a**2*s**2+pi**2) | a>0
        Piecewise((t**2,t<1),(1,True)) | 2/s**3-2*exp(-s)*(1/s**2+1/s**3) |
        Max(t,a) | a/s+exp(-a*s)/s**2 | a>0
        sign(t-a) | (2*exp(-a*s)-1)/s | a>0
        exp(-Abs(t-1)) | (exp(-1)-exp(-s))/(s-1)+exp(-s)/(s+1) |
        Piecewise((1/sqrt(pi*t),t<a),(0,True)) | erf(sqrt(a*s))/sqrt(s) | a>0
        Piecewise((1/(pi*sqrt(t*(2*a-t))),t<2*a),(0,True)) | exp(-a*s)*besseli(0,a*s) | a>0
    """,
    "periodic": """
        t-floor(t) | 1/s**2-exp(-s)/(s*(1-exp(-s))) |
        Max(sin(t),0) | 1/((s**2+1)*(1-exp(-pi*s))) |
        2*floor(t/(2*a))+2 | (1+coth(a*s))/s | a>0
        2*floor((t+a)/(2*a)) | 1/(s*sinh(a*s)) | a>0
        1-sign(cos(pi*t/(2*a))) | 1/(s*cosh(a*s)) | a>0
        floor(t)**2 | (exp(s)+1)/(s*(exp(s)-1)**2) |
        Abs(t-2*floor((t+1)/2)) | tanh(s/2)/s**2 |
        2*floor(t/(2*a))+1 | coth(a*s)/s | a>0
    """,
    "fractional-power": """
        t**(nu-1)*exp(-a*t)/gamma(nu) | 1/(s+a)**nu | a>0, nu>0
        exp(a*t)*(1+2*a*t)/sqrt(pi*t) | s/(s-a)**(3/2) | a>0
        cosh(2*sqrt(a*t))/sqrt(pi*t) | exp(a/s)/sqrt(s) | a>0
        sinh(2*sqrt(a*t))/sqrt(pi*a) | exp(a/s)/s**(3/2) | a>0
        cos(a*t)/sqrt(t) | sqrt(pi/2)*sqrt(sqrt(s**2+a**2)+s)/sqrt(s**2+a**2) | a>0
        (1+sqrt(t))**2 | 1/s+sqrt(pi)/s**(3/2)+1/s**2 |
        t**(nu-1)*sin(a*t) | gamma(nu)*sin(nu*atan(a/s))/(s**2+a**2)**(nu/2) | a>0, nu>0
        (1-exp(-a*t))/(2*sqrt(pi)*t**(3/2)) | 1/(sqrt(s+a)+sqrt(s))*a | a>0
    """,
    "log": """
        t*log(t) | (1-EulerGamma-log(s))/s**2 |
        2*(1-cosh(a*t))/t | log(1-a**2/s**2) | a>0
        2*(cos(b*t)-cos(a*t))/t | log((s**2+a**2)/(s**2+b**2)) | a>0, b>0
        sinh(a*t)/t | log((s+a)/(s-a))/2 | a>0
        log(1+a*t) | exp(s/a)*expint(1,s/a)/s | a>0
        exp(-b*t)*sin(a*t)/t | atan(a/(s+b)) | a>0, b>0
        (1-cos(t))/t**2 | atan(1/s)-s*log(1+1/s**2)/2 |
        cos(t)*Si(t)-sin(t)*Ci(t) | log(s)/(s**2+1) |
        sqrt(t)*log(t) | sqrt(pi)*(2-EulerGamma-log(4*s))/(2*s**(3/2)) |
    """,
    "erf": """
        exp(a**2*t)*erf(a*sqrt(t))/a | 1/(sqrt(s)*(s-a**2)) | a>0
        exp(-t**2/(4*a**2))/(a*sqrt(pi)) | exp(a**2*s**2)*erfc(a*s) | a>0
        1/sqrt(pi*t)+a*exp(a**2*t)*erf(a*sqrt(t)) | sqrt(s)/(s-a**2) | a>0
        erfc(sqrt(a*t)) | 1/(sqrt(s+a)*(sqrt(s+a)+sqrt(a))) | a>0
        exp(-a*t)*erf(sqrt((b-a)*t))/sqrt(b-a) | 1/((s+a)*sqrt(s+b)) | a>0, b>a
        sin(2*a*sqrt(t))/(pi*t) | erf(a/sqrt(s)) | a>0
        exp(-a*t)/sqrt(pi*t)+sqrt(a)*erf(sqrt(a*t)) | sqrt(s+a)/s | a>0
        (1+2*a**2*t)*exp(a**2*t)*erfc(a*sqrt(t))-2*a*sqrt(t/pi) | 1/(sqrt(s)+a)**2 | a>0
        exp(-a**2*t)*erfi(a*sqrt(t))/a | 1/(sqrt(s)*(s+a**2)) | a>0
    """,
    "bessel": """
        t*besselj(1,a*t)/a | 1/(s**2+a**2)**(3/2) | a>0
        a**nu*besseli(nu,a*t) | (s-sqrt(s**2-a**2))**nu/sqrt(s**2-a**2) | a>0, nu>0
        nu*a**nu*besselj(nu,a*t)/t | (sqrt(s**2+a**2)-s)**nu | a>0, nu>0
        sqrt(pi)*(t/(2*a))**(nu-1/2)*besselj(nu-1/2,a*t)/gamma(nu) | 1/(s**2+a**2)**nu | a>0, nu>0
        (t/a)**((nu-1)/2)*besseli(nu-1,2*sqrt(a*t)) | exp(a/s)/s**nu | a>0, nu>0
        a*exp(-a*t)*(besseli(1,a*t)+besseli(0,a*t)) | sqrt(s+2*a)/sqrt(s)-1 | a>0
        besselk(0,a*t) | acosh(s/a)/sqrt(s**2-a**2) | a>0
        1/sqrt(t*(t+2*a)) | exp(a*s)*besselk(0,a*s) | a>0
        besselj(0,a*t)-a*t*besselj(1,a*t) | s**2/(s**2+a**2)**(3/2) | a>0
        besselj(0,a*t)**2 | 2*elliptic_k(4*a**2/(s**2+4*a**2))/(pi*sqrt(s**2+4*a**2)) | a>0
    """,
    "exp-sqrt-s": """
        exp(-a**2/(4*t))/sqrt(pi*t) | exp(-a*sqrt(s))/sqrt(s) | a>0
        exp(-a**2/(4*t))/sqrt(pi*t)-b*exp(a*b+b**2*t)*erfc(b*sqrt(t)+a/(2*sqrt(t))) | exp(-a*sqrt(s))/(b+sqrt(s)) | a>0, b>0
        exp(a*b+b**2*t)*erfc(b*sqrt(t)+a/(2*sqrt(t))) | exp(-a*sqrt(s))/(sqrt(s)*(b+sqrt(s))) | a>0, b>0
        (t+a**2/2)*erfc(a/(2*sqrt(t)))-a*sqrt(t/pi)*exp(-a**2/(4*t)) | exp(-a*sqrt(s))/s**2 | a>0
        (a**2-2*t)*exp(-a**2/(4*t))/(4*sqrt(pi)*t**(5/2)) | sqrt(s)*exp(-a*sqrt(s)) | a>0
        t**(nu-1)*exp(-a/t) | 2*(a/s)**(nu/2)*besselk(nu,2*sqrt(a*s)) | a>0, nu>0
        exp(b**2*t)*(exp(-a*b)*erfc(a/(2*sqrt(t))-b*sqrt(t))+exp(a*b)*erfc(a/(2*sqrt(t))+b*sqrt(t)))/2 | exp(-a*sqrt(s))/(s-b**2) | a>0, b>0
        exp(-a**2/(4*t))/a | besselk(1,a*sqrt(s))/sqrt(s) | a>0
    """,
    "integral": """
        expint(1,a*t) | log(1+s/a)/s | a>0
        Ei(t) | -log(s-1)/s |
        1/(t+a)**2 | 1/a-s*exp(a*s)*expint(1,a*s) | a>0
        1/(t**2+1) | (pi/2-Si(s))*cos(s)+Ci(s)*sin(s) |
        Shi(t) | log((s+1)/(s-1))/(2*s) |
        uppergamma(nu,a*t) | gamma(nu)*(1-(1+s/a)**(-nu))/s | a>0, nu>0
        Integral((1-exp(-u))/u,(u,0,t)) | log(1+1/s)/s |
        Integral(sin(u)*cos(t-u),(u,0,t)) | s/(s**2+1)**2 |
        t*Si(t) | atan(1/s)/s**2+1/(s*(s**2+1)) |
    """,
    "composite": """
        (1-exp(-t))**(nu-1) | gamma(s)*gamma(nu)/gamma(s+nu) | nu>0
        1/(1+exp(-t)) | (polygamma(0,(s+1)/2)-polygamma(0,s/2))/2 |
        1/cosh(t) | (polygamma(0,(s+3)/4)-polygamma(0,(s+1)/4))/2 |
        log(1-exp(-t)) | -(polygamma(0,s+1)+EulerGamma)/s |
        t/sinh(t) | polygamma(1,(s+1)/2)/2 |
        1/t-1/(exp(t)-1) | polygamma(0,s+1)-log(s) |
        (exp(-a*t)-exp(-b*t))/(1-exp(-t)) | polygamma(0,s+b)-polygamma(0,s+a) | a>0, b>0
        (1+t)**nu | exp(s)*uppergamma(nu+1,s)/s**(nu+1) | nu>0
    """,
}
MORE_PAIRS = [
    dict(zip(("kind", "f", "F", "assume"), [kind, *map(str.strip, line.split("|"))]))
    for kind, lines in TABLE.items()
    for line in lines.strip().splitlines()
]

VALUES = {"a": sympy.Rational(7, 10), "b": sympy.Rational(13, 10), "nu": sympy.Rational(17, 12)}


def numeric(expression, variable):
    """An mpmath function, which also knows the two functions that SymPy lacks."""
    if expression.atoms(AppliedUndef):
        return sympy.lambdify(
            variable, expression, [{"lommels2": mpmath.lommels2, "struveh": mpmath.struveh}, "mpmath"]
        )
    return support.numeric(expression, variable)


def read(text, values=VALUES):
    """With numbers for the parameters, and endless sums of steps cut off far beyond the times that we look at."""
    expression = sympy.sympify(text, rational=True).subs(values)
    return expression.replace(
        sympy.Sum, lambda term, span: sum(term.subs(span[0], k) for k in range(span[1], min(span[2], 24) + 1))
    )


def split_impulses(signal):
    """The function without its impulses, and their transform."""
    transform = sympy.S.Zero
    for impulse in signal.atoms(sympy.DiracDelta):
        argument, order = (*impulse.args, 0)[:2]
        slope, mark = argument.diff(t), sympy.Dummy()
        weight = (
            signal.xreplace({impulse: mark}).diff(mark) * sympy.exp(-s * t) / (abs(slope) * (-slope) ** order)
        )
        transform += weight.diff(t, order).subs(t, -argument.subs(t, 0) / slope)
    return signal.replace(sympy.DiracDelta, lambda *_: sympy.S.Zero), transform


def breaks(signal, end):
    """The times before the end at which a step, a piece or a wave switches."""
    switches = {call.args[0] for call in signal.atoms(sympy.Heaviside, sympy.Abs, sympy.sign)}
    switches |= {call.args[0] - call.args[1] for call in signal.atoms(sympy.Max, sympy.Min, Relational)}
    switches |= {sympy.sin(sympy.pi * call.args[0]) for call in signal.atoms(sympy.floor)}
    grid, found = mpmath.linspace(0.01, end, 83), set()
    for switch in (numeric(switch, t) for switch in switches):
        for low, high in itertools.pairwise(grid):
            if switch(low) * switch(high) < 0:
                with mpmath.workdps(60):
                    found.add(mpmath.findroot(switch, (low, high), solver="anderson", verify=False))
    return sorted(found)


def integral(signal, point):
    """The transform of a signal at a point well to the right of its abscissa."""
    function, impulses = split_impulses(signal)
    at, end = numeric(function, t), mpmath.mpf(40) / point
    places = [0, *breaks(function, end)]
    places.append(places[-1] + mpmath.mpf(2) / point)

    def weighted(time):
        return at(time) * mpmath.exp(-point * time)

    def piece(low, high):
        def integrand(angle):  # the substitution softens a singularity at either end
            nearness = mpmath.sin(2 * angle)
            if nearness < 1e-20:
                return 0
            with mpmath.extraprec(-2 * mpmath.mag(nearness) + 20):  # for what cancels there
                return weighted(low + (high - low) * mpmath.sin(angle) ** 2) * (high - low) * nearness

        with mpmath.workdps(12 if low == 0 else 15):  # its error is absolute, and a later piece is small
            return mpmath.quad(integrand, [0, mpmath.pi / 2], maxdegree=5 if low == 0 else 3)

    tail = mpmath.quad(weighted, [places[-1], end], method="gauss-legendre", maxdegree=5)
    return sum(itertools.starmap(piece, itertools.pairwise(places))) + tail + value(impulses, s, point)


def value(expression, variable, point):
    with mpmath.workdps(30):
        return numeric(expression, variable)(mpmath.mpmathify(point))


def close(found, expected, tolerance=1e-8):
    return abs(found - expected) <= tolerance * abs(expected) + 1e-14


def agree(found, expected, variable):
    """Whether two transforms, or two signals with their impulses, have the same values."""
    if variable == s:
        return all(close(value(found, s, point), value(expected, s, point)) for point in (4.5, 3.25 + 5j))
    (found, impulses), (expected, wanted) = split_impulses(found), split_impulses(expected)
    first, second = numeric(found, t), numeric(expected, t)
    with mpmath.workdps(30):
        times = map(mpmath.mpf, (0.31, 0.83, 1.57, 2.45, 3.71, 6.9))
        return all(close(first(time), second(time)) for time in times) and agree(impulses, wanted, s)


def closed(command, expression, assume=""):
    """The JSON of a closed form, or None if there is said to be none."""
    result = call(
        command, "--closed", "-f", "json", *(["--assume", assume] if assume else []), "--", expression
    )
    if result.exit_code:
        assert "no closed form is known" in result.stderr, (expression, result.stderr)
        return None
    return json.loads(result.stdout)
