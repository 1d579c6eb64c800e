"""Finds claims in files, and holds them against the engines."""
