"""Real networks. They are not part of the project, so these tests skip without them."""

import igraph as ig
import pytest
from sklearn.metrics import adjusted_rand_score

import nx_nishimori as nn


@pytest.mark.parametrize(
    ("name", "method", "least"),
    [
        ("slovene", "nishimori", 1),
        ("house108", "nishimori", 0.9),
        ("senate100", "nishimori", 0.8),
        ("tribes", "auto", 1),
        ("house108", "auto", 0.9),
        ("football", "auto", 0.85),
        ("polblogs", "auto", 0.75),
    ],
)
def test_labels_are_recovered_alike_from_networkx_and_igraph(public_network, name, method, least):
    G, labels = public_network(name)
    found = nn.communities(G, method=method)
    nodes = [node for node in G if node in labels]
    score = adjusted_rand_score([labels[i] for i in nodes], [found.labels[i] for i in nodes])
    assert score >= least
    assert nn.communities(ig.Graph.from_networkx(G), method=method).membership == found.membership


@pytest.mark.parametrize("name", ["bitcoin_otc", "slashdot"])
def test_the_papers_method_survives_hubs_without_a_warning(public_network, name):
    G, _ = public_network(name)
    found = nn.communities(G, method="nishimori")
    assert found.beta_sg < found.beta < float("inf")
    twin = nn.communities(ig.Graph.from_networkx(G), method="nishimori")
    assert twin.membership == found.membership


def test_bitcoin_factions_leave_few_ratings_frustrated(public_network):
    assert nn.communities(public_network("bitcoin_otc")[0]).frustration < 0.15
