"""Files in and out. `read.py` tells the formats apart, and `write/` makes the exports.

May import `core`, `graph`, `describe`, `plot`, `temporal` and `result`.
"""
