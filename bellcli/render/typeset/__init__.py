"""Each kind of result as LaTeX, built from the boxes of `latex` and the lines of `display`."""
