"""Whether a constant is zero, real or positive: true, false or unknown."""
