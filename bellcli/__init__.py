"""Exact Bell polynomials, Laplace series of nested functions, and polynomial solutions of ODEs."""

__version__ = "0.1.0"
