"""Files out. `export.py` gathers what every format holds.

May import `core`, `graph`, `describe`, `plot`, `temporal` and `result`.
"""
