"""The stochastic block model: laws of weights, node effects, propagation, support. Arrays only.

May import `core`.
"""
