"""Reads one side of a printed formula: its spelling, then its tree, and then the operators in that tree."""
