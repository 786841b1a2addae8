"""H and B, the eigensolver, β_SG and embeddings. Arrays only.

May import no other folder.
"""
