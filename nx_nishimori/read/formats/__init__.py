"""Formats made for graphs: GEXF, GraphML, GML, Pajek and NetworkX's edge lists.

May import `adapters`.
"""
