"""The default method's model of correlation and covariance matrices. Arrays only.

May import `spectral`.
"""
