"""A function as a textbook prints it. Among equal forms, the shortest is taken."""
