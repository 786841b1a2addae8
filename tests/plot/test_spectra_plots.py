import math

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import nx_nishimori as nn
from nx_nishimori.plot import spectra


@pytest.fixture
def ax():
    return Figure().add_subplot()


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found.get_xydata()


def test_the_spectrum_of_a_clique_is_drawn_with_its_own_prediction(ax):
    assert nn.plot.spectrum(nx.complete_graph(6), ax=ax) is ax
    points = ax.collections[0].get_offsets()
    moduli = np.sort(np.hypot(*np.asarray(points).T))
    assert moduli == pytest.approx([1] * 19 + [2] * 10 + [4])
    assert np.hypot(*line(ax, "edge of the bulk").T) == pytest.approx(2)
    assert line(ax, "inner eigenvalue")[0, 0] == pytest.approx(1)


def test_a_given_prediction_is_drawn(ax):
    G, predicted = nx.complete_graph(6), nn.theory.Spectrum((9.0,), (1.0,), 3.0)
    nn.plot.spectrum(G, beta=0.5, predicted=predicted, ax=ax)
    assert ax.collections[0].get_offsets()[:, 0].max() == pytest.approx(4 * math.tanh(0.5))
    assert line(ax, "outer eigenvalue")[0, 0] == 9
    assert np.hypot(*line(ax, "edge of the bulk").T) == pytest.approx(3)


def test_a_slow_spectrum_is_announced(ax, monkeypatch):
    monkeypatch.setattr(spectra, "SLOW_EDGES", 5)
    with pytest.warns(nn.NishimoriWarning, match="takes minutes"):
        nn.plot.spectrum(nx.complete_graph(5), ax=ax)


@pytest.mark.parametrize("n", [40, 300])
def test_the_curves_are_the_smallest_eigenvalues_of_h(ax, n):
    G = nn.planted_graph(n, 10, ratio=2.5)
    nn.plot.hessian_eigenvalues(G, ax=ax)
    (betas, first), (_, second) = line(ax, "smallest").T, line(ax, "next smallest").T
    exact = [np.linalg.eigvalsh(nn.bethe_hessian(G, beta=beta).toarray())[:2] for beta in betas]
    np.testing.assert_allclose(np.c_[first, second], exact, atol=0.01)
    marks = [line(ax, name)[0, 0] for name in (r"$\beta_F$", r"$\beta_{SG}$", r"$\hat\beta_N$")]
    assert marks == pytest.approx(nn.transitions(G))


@pytest.mark.parametrize("G", [nx.path_graph(20), nx.complete_graph(5), nx.path_graph(2)])
def test_graphs_that_lack_a_transition_are_drawn(ax, G):
    betas, smallest = line(nn.plot.hessian_eigenvalues(G, count=1, ax=ax), "smallest").T
    exact = np.linalg.eigvalsh(nn.bethe_hessian(G, beta=betas[-1]).toarray())[0]
    assert smallest[[0, -1]] == pytest.approx([1, exact], abs=1e-3)


def test_one_huge_weight_does_not_overflow(ax):
    G = nn.planted_graph(200, 10)
    G.add_edge(0, 1, weight=1e6)
    nn.plot.hessian_eigenvalues(G, betas=[0.3, 0.01], ax=ax)
    (_, hot), (_, cold) = line(ax, "smallest")
    assert -1 < cold < 0 < hot < 1


def test_the_lines_of_the_phase_diagram_meet_at_the_threshold(ax):
    nn.plot.phase_diagram(9, ax=ax)
    for name in (r"$1/\beta_F$", r"$1/\beta_{SG}$", r"$1/\beta_N$"):
        assert np.interp(2 / 3, *line(ax, name).T) == pytest.approx(1 / math.atanh(1 / 3))
    assert line(ax, r"$1/\beta_F$")[-1] == pytest.approx([1, 1 / math.atanh(1 / 9)])


@pytest.mark.parametrize(
    ("name", "first", "options", "error", "message"),
    [
        ("spectrum", nx.empty_graph(3), {}, ValueError, "no edges"),
        ("spectrum", np.ones((1500, 1500)), {}, ValueError, "GB.*operator=True"),
        ("spectrum", nx.path_graph(3), {"predicted": 2}, TypeError, "theory.Spectrum"),
        ("hessian_eigenvalues", nx.empty_graph(3), {}, ValueError, "no edges"),
        ("hessian_eigenvalues", nx.path_graph(3), {"count": 4}, ValueError, "3 nodes"),
        ("hessian_eigenvalues", nx.path_graph(3), {"betas": 1}, TypeError, "sequence"),
        ("hessian_eigenvalues", nx.path_graph(3), {"betas": []}, ValueError, "at least one"),
        ("phase_diagram", 1, {}, ValueError, "above 1"),
    ],
)
def test_bad_input_is_explained(ax, name, first, options, error, message):
    with pytest.raises(error, match=message):
        getattr(nn.plot, name)(first, ax=ax, **options)
