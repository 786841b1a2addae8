"""A series of graphs, fitted together. Start at `series.py`.

May import `components`, `detect`, `sbm` and `spectral`.
"""
