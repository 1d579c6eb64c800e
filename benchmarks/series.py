"""Decimal coefficients and implicit series against PARI/GP and the cost of starting."""

from measure import START_UP, Comparison, bellcli, compare, pari

COSINES = "cos(cos(cos(cos(cos(t)))))"

# PARI works at its default of 38 digits, since 19 give a few wrong roundings to 15. As the formula is
# written, PARI keeps the inner cosine rational. It is far faster if its user makes t real from the start.
PARI_COSINES = "print(serlaplace(cos(cos(cos(cos(cos({}+O(t^1001))))))))"

# With y = x A^2 the equation is y = x exp(2y), so A is exp of the inverse of y exp(-2y).
PARI_TREES = "print(exp(serreverse(x*exp(-2*x+O(x^500)))))"


def main() -> None:
    cosines = bellcli("laplace", COSINES, "-n", 1000, "--decimal")
    compare(
        [
            Comparison(bellcli("laplace", "gamma(1+t)", "-n", 100, "--decimal"), START_UP, within=3),
            Comparison(bellcli("bell", 60, "--rule", "sin(j)", "--decimal"), START_UP, within=3),
            Comparison(bellcli("bell", 200, "--rule", "sqrt(j)", "--decimal"), START_UP, within=3),
            Comparison(cosines, pari(PARI_COSINES.format("t")), faster=10),
            Comparison(cosines, pari(PARI_COSINES.format("1.*t"))._replace(label="PARI/GP with `1.*t`")),
            Comparison(bellcli("series", "A(x) = exp(x*A(x)^2)", "-n", 500), pari(PARI_TREES), faster=20),
        ]
    )
