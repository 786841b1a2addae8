"""What is believed about a graph: couplings, propagation and support. Arrays only.

May import `spectral`.
"""
