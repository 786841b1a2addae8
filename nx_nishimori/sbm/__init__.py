"""The stochastic block model: node effects, couplings, propagation and support. Arrays only.

May import no other folder.
"""
