"""Readers of the formats that are made for graphs. Each returns a `Listing`.

May import `core` and `graph`.
"""
