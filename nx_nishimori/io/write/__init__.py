"""Files out. `export.py` gathers what every format holds.

May import `core`, `graph`, `plot`, `temporal` and `result`.
"""
