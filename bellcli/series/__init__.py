"""Truncated series in powers and logarithms of a variable that tends to 0 from above."""
