"""What every part shares: the graph as arrays, labels, checks, threads and compiled loops.

May import nothing else.
"""
