"""How a result looks, in Gephi and in Matplotlib alike: positions, sizes and colours.

May import `adapters`, `components`, `listing` and `spectral`.
"""
