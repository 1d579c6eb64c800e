"""Bell polynomials by every algorithm, and convolution powers. Numbers in brackets cite Taghavian."""
