"""Initial-value problems: the series of a solution, and closed forms by the Laplace transform."""
