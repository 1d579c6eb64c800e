"""True values of transforms and inverses, with an error that can be trusted."""
