"""From a transform to its signal."""
