"""What the ties say once the groups are known: who is against whom, who is torn, and balance.

May import no other folder.
"""
