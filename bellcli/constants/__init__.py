"""Exact numbers: rational functions of parameters and irrational constants.

Each part imports only those before it: algebra, enclosure, decision, values, printing.
"""
