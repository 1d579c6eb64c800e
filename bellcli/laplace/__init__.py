"""The Laplace transform and its inverse, term by term."""
