"""The default method: how the groups that the model supports are found. Start at `pipeline.py`.

May import `spectral`, `sbm`, `correlations` and `components`.
"""
