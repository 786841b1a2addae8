"""The weighted, degree-corrected stochastic block model, in its planted-partition form.

It follows Karrer and Newman (2011) and Aicher, Jacobs and Clauset (2015). Start at `model.py`.

May import `core`.
"""
