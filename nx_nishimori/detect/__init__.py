"""The default method: the search for the groups that the model supports. Start at `pipeline.py`.

May import `core`, `spectral`, `sbm` and `correlations`.
"""
