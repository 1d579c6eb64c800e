"""Constants as text and as decimals."""
