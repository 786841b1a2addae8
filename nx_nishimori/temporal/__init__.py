"""Groups through time. Start at `tracking.py`.

May import `core`, `graph`, `spectral`, `sbm`, `detect`, `describe`, `request` and `result`.
"""
