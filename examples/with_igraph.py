"""The factions of a signed igraph graph, as a VertexClustering.

Writes clustering.png and clustering.graphml in the current folder.
"""

import igraph as ig
import matplotlib.pyplot as plt

import nx_nishimori as nn

g = ig.Graph.from_networkx(nn.planted_graph(120, 10, weights="signs", ratio=4, seed=1))

clustering = nn.community_nishimori(g, weights="weight")
print(clustering.summary())
print(clustering.result)
print(f"Overlap with the true factions: {nn.overlap(g.vs['truth'], clustering.membership):.2f}")
for group, part in enumerate(clustering.subgraphs()):
    print(f"Group {group} has {len(part.es.select(weight_lt=0))} negative ties inside it.")

clustering.result.annotate(g)
g.write_graphml("clustering.graphml")

# igraph's layouts want positive weights, so lay out the friendships alone.
friendships = g.subgraph_edges(g.es.select(sign=1), delete_vertices=False)
colours = ["#6b7f94" if sign > 0 else "#d55e0040" for sign in g.es["sign"]]
figure, ax = plt.subplots(figsize=(7, 7))
ig.plot(
    clustering,
    target=ax,
    layout=friendships.layout_kamada_kawai(),
    palette=ig.PrecalculatedPalette(["#0072b2", "#009e73", "#cc79a7", "#e69f00"]),
    vertex_size=12,
    edge_color=colours,
    edge_width=0.6,
)
figure.savefig("clustering.png")
