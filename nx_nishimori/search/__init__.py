"""The default method: how a partition that the model supports is found. Arrays only.

May import `spectral`, `model`, `correlations` and `components`.
"""
