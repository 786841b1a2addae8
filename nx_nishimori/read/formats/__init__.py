"""Formats made for graphs.

May import `listing`.
"""
