"""Running notebooks in kernels, and keeping what they made."""
