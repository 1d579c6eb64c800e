"""Atoms, the rings that they generate, and arithmetic in normal form."""
