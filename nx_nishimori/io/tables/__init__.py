"""Delimited text and workbooks, as a grid of cells that holds an edge table or a matrix.

May import `core` and `graph`.
"""
