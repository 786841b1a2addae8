"""The weighted, degree-corrected stochastic block model.

It follows Karrer and Newman (2011) and Aicher, Jacobs and Clauset (2015). For its planted-partition
form, which finds communities, start at `model.py`. For its general form, which finds roles, start
at `dyads.py` and `table.py`.

May import `core` and `spectral`.
"""
