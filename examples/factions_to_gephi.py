"""From a table of ratings to a map of the factions.

Writes ratings.csv, factions.gexf (open it in Gephi) and factions.png in the current folder.
"""

import csv

import matplotlib.pyplot as plt

import nx_nishimori as nn

# A stand-in for your survey: 360 people in three factions, whose ratings are often misleading.
survey = nn.planted_graph(360, 12, k=3, sizes=(5, 4, 3), ratio=4, seed=1)
with open("ratings.csv", "w", newline="") as file:
    table = csv.writer(file)
    table.writerow(["From", "To", "Rating"])
    table.writerows((a, b, round(3 * w)) for a, b, w in survey.edges(data="weight"))

G = nn.read_graph("ratings.csv")
result = nn.communities(G)
print(result)
print(f"Overlap with the true factions: {nn.overlap(dict(survey.nodes('truth')), result):.2f}")

nn.write_gexf(G, result, "factions.gexf")

figure, (left, right) = plt.subplots(
    1, 2, figsize=(12, 5), width_ratios=(6, 5), layout="constrained"
)
nn.plot.network(G, result, ax=left)
nn.plot.matrix(G, result, ax=right)
figure.savefig("factions.png", dpi=110)
