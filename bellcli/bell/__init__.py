"""Bell polynomials. `problem` defines them, `polynomials.bell` is the entry, and `algorithms` lists the methods.

Numbers of equations, lemmas and algorithms are those of Taghavian, "A fast algorithm for computing Bell
polynomials based on index break-downs using prime factorization" (2023), unless another source is named.
"""
