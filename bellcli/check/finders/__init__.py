"""Finds the claims in a text. No formula is read here, so a bad one costs only its own claim."""
