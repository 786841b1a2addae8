"""Files in and out. `read.py` tells the formats apart, and `write/` makes the exports.

May import `core`, `graph`, `plot`, `temporal` and `result`.
"""
