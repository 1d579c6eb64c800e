"""Expression trees, and the way between them and text."""
