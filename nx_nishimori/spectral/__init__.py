"""Operators, the eigensolver, temperatures and embeddings. Arrays only."""
