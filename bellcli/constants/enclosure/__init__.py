"""Balls that contain the values of trees and constants."""
