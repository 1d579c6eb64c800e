"""Rational general solutions of equations with x in their coefficients, or of higher order.

The general solution of an irreducible equation of order n is rational if the solution through a generic point
is a rational function of x. The n constants may enter algebraically, and parameters are generic.

- `decide` hands an equation to its method.
- `linear` and `riccati` decide their equations.
- `fuchs` and `balances` hold necessary conditions, which prove that others have no such solution.
- `search` finds the family of the rest, with `parametrize`, `conics` and `pencil` to keep roots out of it.
- `short` and `bases` choose the constants that make a family short, and `forms` writes it.
- `budget` bounds the work.
"""
