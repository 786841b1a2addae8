"""The Bethe-Hessian H, the non-backtracking B, the eigensolver, β_SG and embeddings. Arrays only.

May import `core`.
"""
