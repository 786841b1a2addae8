"""What is believed about a graph: node effects, couplings, propagation, support. Arrays only.

May import no other folder.
"""
