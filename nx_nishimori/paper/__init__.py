"""The paper as printed: Algorithms 1 and 2, propagation after them, and the rivals. Arrays only.

May import `spectral`, `sbm` and `components`.
"""
