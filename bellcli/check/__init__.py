"""Finds claims in documents, and judges them. The data flows one way:

    sources  ->  finders  ->  claims  ->  judges  ->  outcome

`jobs/check.py` drives it, with `workers` to keep one claim's crash or timeout from the others.
"""
