"""Holds a claim against the truth, and gives an `Outcome`. `series` and `solutions` are the ways in."""
