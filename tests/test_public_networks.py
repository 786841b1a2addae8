"""Real networks. They are not part of the project, so these tests skip without them."""

import igraph as ig
import networkx as nx
import pytest
from scipy.stats import spearmanr
from sklearn.metrics import adjusted_rand_score

import nx_nishimori as nn
from common import DATA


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
    found = nn.communities(G, method=method, resamples=0)
    nodes = [node for node in G if node in labels]
    score = adjusted_rand_score([labels[i] for i in nodes], [found.labels[i] for i in nodes])
    assert score >= least
    assert (
        nn.communities(ig.Graph.from_networkx(G), method=method, resamples=0).membership
        == found.membership
    )


@pytest.mark.parametrize("name", ["bitcoin_otc", "slashdot"])
def test_the_papers_method_survives_hubs_without_a_warning(public_network, name):
    G, _ = public_network(name)
    found = nn.communities(G, method="nishimori")
    assert found.beta_sg < found.beta < float("inf")
    twin = nn.communities(ig.Graph.from_networkx(G), method="nishimori")
    assert twin.membership == found.membership


def test_bitcoin_traders_differ_in_standing(public_network):
    G = public_network("bitcoin_otc")[0]
    found = nn.communities(G, resamples=0)
    rated = [node for node, degree in G.degree if degree >= 10]
    mean_rating = [G.degree(node, "weight") / G.degree(node) for node in rated]
    assert spearmanr(mean_rating, [found.standing[node] for node in rated]).statistic > 0.7


def test_the_cold_war_has_five_blocs(public_network):
    found = nn.communities(public_network("cow_1961")[0])
    assert len({found.labels[state] for state in ("USA", "RUS", "EGY", "SEN", "ARG")}) == 5
    assert not found.independent


def test_trade_follows_continents_and_not_size(public_network):
    G, continents = public_network("world_trade")
    found = nn.communities(G, resamples=0)
    assert adjusted_rand_score([continents[node] for node in G], found.membership) > 0.35


def test_the_senate_has_two_parties(public_network):
    assert nn.communities(public_network("senate100")[0]).k == 2


def test_small_teams_of_authors_are_not_poured_into_a_large_group():
    if not (path := DATA / "formats/netscience.gml.gz").exists():
        pytest.skip("the public networks are not here")
    G = nn.read_graph(path, weight="value")
    found = nn.communities(G, resamples=0)
    assert all(
        len({frozenset(nx.node_connected_component(G, node)) for node in group}) == 1
        for group in found[: found.k]
    )
    assert found[found.k :] == [found.undetermined]


@pytest.mark.parametrize("evidence", ["auto", "both"])
def test_israel_is_not_among_its_enemies_and_the_warsaw_pact_is_firm(public_network, evidence):
    found = nn.communities(public_network("cow_1961")[0], evidence=evidence)
    assert found.labels["ISR"] != found.labels["EGY"]
    assert min(found.confidence[state] for state in ("RUS", "POL", "HUN", "BUL")) > 0.8


def test_most_tribes_are_sure_of_their_alliance(public_network):
    confidence = nn.communities(public_network("tribes")[0], resamples=12).confidence
    assert sum(chance >= 0.9 for chance in confidence.values()) > len(confidence) / 2


def test_two_parties_show_in_the_correlations_of_few_votes(public_network):
    G, parties = public_network("wider/senate114_corr")
    found = nn.communities(G)
    assert found.k == 2
    assert adjusted_rand_score([parties[node] for node in G], found.membership) > 0.85
