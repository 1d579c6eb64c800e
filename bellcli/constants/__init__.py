"""Exact numbers: rational functions of parameters and irrational constants."""
