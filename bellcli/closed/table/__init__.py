"""The table of transforms: general pairs, and the search for the one that fits a term."""
