"""Roots, logarithms and the values of functions, whose normal forms need decisions."""
