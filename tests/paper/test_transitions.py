import math

import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn
from nx_nishimori.theory import Gaussian, Signs


@pytest.mark.parametrize("weights", ["gaussian", "signs"])
@pytest.mark.parametrize("degree", [5, 20])
def test_a_graph_shows_the_transitions_of_its_law_without_labels(weights, degree):
    G = nn.planted_graph(6000, degree, weights=weights, ratio=2)
    beta = G.graph["beta"]
    law = Gaussian(beta) if weights == "gaussian" else Signs((1 + math.tanh(beta)) / 2)
    assert nn.transitions(G) == pytest.approx(nn.theory.transitions(law, degree), rel=0.05)


@pytest.mark.parametrize("hubs", [False, True])
def test_beta_f_and_beta_n_are_the_zeros_of_the_smallest_eigenvalue(hubs):
    G = nn.planted_graph(400, 10, hubs=hubs)
    beta_f, beta_sg, beta_n = nn.transitions(G)
    betas = (0.99 * beta_f, 1.01 * beta_f, beta_sg, 0.99 * beta_n, 1.01 * beta_n)
    smallest = [np.linalg.eigvalsh(nn.bethe_hessian(G, beta=beta).toarray())[0] for beta in betas]
    assert np.sign(smallest).tolist() == [1, -1, -1, -1, 1]
    assert beta_n == nn.nishimori_temperature(G)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_transitions_scale_inversely_with_the_weights(unit):
    J = nx.to_scipy_sparse_array(nn.planted_graph(500, 10))
    assert np.array(nn.transitions(J * unit)) * unit == pytest.approx(nn.transitions(J), rel=1e-3)


def test_in_noise_all_three_are_beta_sg():
    G = nn.planted_graph(3000, 10, ratio=0)
    found = nn.transitions(G)
    assert found.beta_f == found.beta_sg == found.beta_n
    assert found.beta_sg == pytest.approx(G.graph["beta_sg"], rel=0.02)


def test_a_regular_ferromagnet_has_the_exact_values():
    found = nn.transitions(nx.random_regular_graph(5, 200, seed=0))
    assert found == pytest.approx((math.atanh(1 / 4), math.atanh(1 / 2), math.inf), rel=1e-3)


@pytest.mark.parametrize("G", [nx.empty_graph(0), nx.empty_graph(3), nx.star_graph(9)])
def test_a_forest_has_no_transition(G):
    assert nn.transitions(G) == (math.inf,) * 3
