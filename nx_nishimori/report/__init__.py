"""A result in plain words. `content.py` says what, and `forms.py` sets it as text or HTML.

May import `story`.
"""
