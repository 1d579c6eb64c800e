"""Turns the arguments of the Python API into trees and plain values, or refuses them."""
