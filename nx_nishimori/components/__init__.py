"""From a method for one connected graph to an answer for any graph. Arrays only.

May import `spectral`.
"""
