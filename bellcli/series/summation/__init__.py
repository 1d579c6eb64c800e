"""Sums and products of series, finite and endless."""
