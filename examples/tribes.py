"""The alliances among the Gahuku-Gama subtribes, as the README shows them.

Writes tribes.png in the current folder. The data's credit is in tribes.csv.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import nx_nishimori as nn

G = nn.read_graph(Path(__file__).with_name("tribes.csv"))
result = nn.communities(G)
print(result)

figure, ax = plt.subplots(figsize=(7, 5), layout="constrained")
nn.plot.network(G, result, ax=ax)
figure.savefig("tribes.png", dpi=110)
