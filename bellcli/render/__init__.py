"""Results as text, tables, LaTeX, JSON and CSV. Nothing here does mathematics."""
