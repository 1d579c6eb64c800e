"""Polynomial and rational general solutions of an algebraic ODE F(x, y, y', ...) = 0.

Numbers of theorems and formulas cite Feng and Gao, "Polynomial General Solution for First Order ODEs with
Constant Coefficients" (2004). We call that class of equations classical. A general solution has as many free
constants as the order. The separant is the derivative of F by its highest derivative of y, and a regular
point is a zero of F at which the separant is not zero.

`solve` factors the `equation`, and hands each factor to `feng_gao`, `components` or `any_order`. The last two
expand the solution through one regular point (`taylor`): first modulo a prime (`modular`), and then exactly,
over the field of that point (`extension`). `families` writes the answers out.
"""
