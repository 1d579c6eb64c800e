"""Transforms and inverses in closed form: an algorithm for rational functions, and rules and a table for the rest."""
