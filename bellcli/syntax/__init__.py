"""Expression trees, their text, and what is stated with them."""
