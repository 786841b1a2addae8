"""Files in. `any_file.py` picks the reader.

May import `listing`.
"""
