"""Files out. `export.py` gathers what every format holds.

May import `adapters`, `drawing`, `listing` and `story`.
"""
