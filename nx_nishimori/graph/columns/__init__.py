"""Which columns of a table hold the nodes and the weights. Start at `edge_table.py`.

Text, workbooks and DataFrames all come through here.

May import `core`.
"""
