"""Delimited text: edge tables and square matrices.

May import `adapters`.
"""
