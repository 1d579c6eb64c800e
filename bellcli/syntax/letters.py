"""The Greek letters, by their names."""

_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
GREEK_LETTERS = {
    **dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _SMALL_GREEK.split())),
    **dict(zip("ΓΔΘΛΞΣΥΦΨΩ", _CAPITAL_GREEK.split())),
}
GREEK = frozenset(GREEK_LETTERS.values())
