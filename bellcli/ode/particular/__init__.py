"""All polynomial solutions of an equation."""
