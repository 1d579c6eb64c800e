"""Coefficients as decimals: the engines run over balls, at a precision that rises until every digit holds."""
