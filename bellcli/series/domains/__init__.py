"""Coefficient domains. The algorithms on power series take one as their first argument, as in FLINT's `gr`."""
