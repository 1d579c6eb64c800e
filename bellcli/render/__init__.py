"""Results in each format. A module for each kind of result writes the plain ones, and `typeset` the LaTeX.

A small job must start quickly, so what only one format needs is imported when that format is chosen: LaTeX by
the module of each result, JSON and CSV in `style`, Rich in `table`, and matplotlib in `plot`.
"""
