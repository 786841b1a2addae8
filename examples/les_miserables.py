"""The groups among the characters of Les Misérables, as the README shows them.

Writes les_miserables.png in the current folder.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_nishimori as nn

G = nx.les_miserables_graph()
result = nn.communities(G)
print(result)

figure, ax = plt.subplots(figsize=(11, 6), layout="constrained")
nn.plot.network(G, result, ax=ax)
figure.savefig("les_miserables.png", dpi=120)
