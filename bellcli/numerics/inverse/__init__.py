"""The value of the inverse of a transform that has no closed form."""
