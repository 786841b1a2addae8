"""The default method on a whole graph: its fit, the refits behind its confidence, and its levels.

May import `spectral`, `model`, `correlations`, `components` and `search`.
"""
