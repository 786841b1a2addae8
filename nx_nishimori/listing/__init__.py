"""A graph as columns, and the rules that find its nodes and weights among them.

Text, workbooks and DataFrames all come through `edge_table.py`.

May import no other folder.
"""
