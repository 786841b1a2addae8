"""A series of graphs, fitted together. Start at `series.py`.

May import `analysis`, `components`, `model`, `search` and `spectral`.
"""
