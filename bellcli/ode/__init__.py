"""Polynomial and rational general solutions of algebraic ODEs. Numbers in brackets cite Feng and Gao."""
