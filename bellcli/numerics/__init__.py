"""True values of transforms and inverses, to set beside their series.

A value is a ball: a midpoint and a radius. Some radii are proved bounds and some are estimates, and each
module says which.

- `points` is the entry. It gathers the sums of a series (`sums`, `pade`, `borel`) and the true value at each
  point. `ranges` picks the points of a picture.
- `transform` integrates f(t) exp(-st). It leans on `growth` and `tails` for large t, on `quadrature` for
  the rest, on `ends` beside singular points, and on `fading` for an oscillation that keeps speeding up.
- `time_values` gives f(t). For a transform it leans on `formula` and on the package `inverse`.
- `existence` proves of some functions that they have no transform.
- `integrand` evaluates a tree on balls, and `accuracy` holds what the methods share about errors.
"""
