"""The model of correlation and covariance matrices, and its search. Arrays only.

May import `core` and `spectral`.
"""
