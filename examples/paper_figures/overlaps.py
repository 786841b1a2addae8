"""Figures 6 to 8: Algorithm 2 against its rivals.

As printed, Algorithm 2 cuts its eigenvector by 2-means; `communities` cuts by sign. That matters
for the rivals, so both are drawn: 2-means in solid lines, and the sign in dotted ones.
"""

from collections.abc import Iterable

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from sklearn.datasets import load_digits

import nx_nishimori as nn
from common import SAMPLES, Drawn, gaussian_graph, panels
from nx_nishimori.theory import Gaussian

STYLES = {
    "nishimori": {"color": "tab:red", "marker": "o"},
    "belief_propagation": {"color": "black", "marker": "x"},
    "spin_glass": {"color": "tab:blue", "marker": "s"},
    "mean_field": {"color": "tab:green", "marker": "^"},
    "laplacian": {"color": "tab:purple", "marker": "d"},
}
RATIO = r"$\beta_N/\beta_{SG}$"
# Each feature of the mixture has variance 1 in a class, and a mean of ± this. One product then
# has the right sign 99 times in 100 with all 512 features, and about 2 in 3 with 20.
SEPARATION = 0.35


def figure_6(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, axes = panels(1, 3)
    n, samples = (2000, 1) if quick else (30_000, SAMPLES)
    methods = ("nishimori", "belief_propagation", "mean_field", "laplacian")
    rows = []
    for ax, degree in zip(axes, (3, 15, 50), strict=True):
        curve = []
        for ratio in (1.5, 3) if quick else (0.8, 1.2, 1.5, 2, 3, 4):
            law = law_at(ratio, degree)
            graphs = (plant(gaussian_graph(n, degree, law, rng), rng) for _ in range(samples))
            curve.append({"degree": degree, "ratio": ratio, **mean_overlaps(graphs, methods)})
        draw_curves(ax, curve, "ratio", methods, xlabel=RATIO, title=f"c = {degree}, n = {n:,}")
        rows += curve
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure, rows


def figure_7(quick: bool, rng: np.random.Generator) -> Drawn:
    figure, axes = panels(2, 3, height=2.9)
    n, samples = (3000, 1) if quick else (30_000, SAMPLES)
    methods = ("nishimori", "spin_glass")

    def draw(ratio: float, hubs: bool) -> tuple[nx.Graph, np.ndarray]:
        G = nn.planted_graph(n, 10, ratio=ratio, hubs=hubs, seed=rng)
        return G, np.array([group for _, group in G.nodes(data="truth")])

    rows = []
    for (ax, *histograms), name in zip(axes, ("power law", "Erdős–Rényi"), strict=True):
        hubs, curve = name == "power law", []
        for ratio in (2, 3.6) if quick else (1.2, 1.5, 2, 2.8, 3.6, 4.5):
            graphs = (draw(ratio, hubs) for _ in range(samples))
            curve.append({"graph": name, "ratio": ratio, **mean_overlaps(graphs, methods)})
        draw_curves(ax, curve, "ratio", methods, xlabel=RATIO, title=f"{name}, n = {n:,}")
        rows += curve

        G, truth = draw(3.6, hubs)
        for histogram, method in zip(histograms, methods, strict=True):
            x = nn.communities(G, k=2, method=method).embedding[:, 0] * np.sqrt(n)
            for group in (0, 1):
                histogram.hist(x[truth == group], bins=80, range=(-3, 3), alpha=0.6)
            histogram.set(title=f"{method}, at {RATIO} = 3.6", xlabel="√n × entry, by true group")
    axes[0, 0].legend(fontsize="small")
    return figure, rows


def figure_8(quick: bool, rng: np.random.Generator) -> Drawn:
    """The paper's GAN features are not obtainable: a Gaussian mixture and real digits stand in."""
    figure, axes = panels(2, 2, width=5, height=3.1)
    n, samples = (1000, 1) if quick else (40_000, SAMPLES)
    methods = ("nishimori", "mean_field", "laplacian")
    datasets = {f"Gaussian mixture, n = {n:,}": mixture(n, 512, rng), "digits 3 and 8": digits()}
    rows = []
    for pair, (name, (X, truth)) in zip(axes, datasets.items(), strict=True):
        for ax, features in zip(pair, (X.shape[1], 20), strict=True):
            curve = []
            for degree in (5, 10) if quick else (2, 3, 5, 10, 15):
                graphs = (
                    (nn.correlation_graph(X, degree, features=features, seed=rng), truth)
                    for _ in range(samples)
                )
                scores = mean_overlaps(graphs, methods)
                curve.append({"data": name, "features": features, "degree": degree, **scores})
            draw_curves(ax, curve, "degree", methods, xlabel="c", title=f"{name}, κ = {features}")
            rows += curve
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure, rows


def law_at(ratio: float, degree: float) -> Gaussian:
    """The law of unit variance whose β_N/β_SG is `ratio`."""

    def excess(mean: float) -> float:
        betas = nn.theory.transitions(Gaussian(mean), degree)
        return betas.beta_n / betas.beta_sg - ratio

    return Gaussian(brentq(excess, 0, 10, xtol=1e-6))


def plant(J: sparse.csr_array, rng: np.random.Generator) -> tuple[sparse.csr_array, np.ndarray]:
    """Hide two equal groups in J, by turning the sign of the edges between them."""
    spins = rng.permutation(np.resize([1.0, -1.0], J.shape[0]))
    return sparse.diags_array(spins) @ J @ sparse.diags_array(spins), spins


def mixture(n: int, p: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    spins = np.resize(np.float32([1, -1]), n)
    return rng.standard_normal((n, p), np.float32) + SEPARATION * spins[:, None], spins


def digits() -> tuple[np.ndarray, np.ndarray]:
    X, digit = load_digits(return_X_y=True)
    chosen = np.isin(digit, (3, 8))
    return X[chosen], digit[chosen]


def mean_overlaps(graphs: Iterable[tuple], methods: Iterable[str]) -> dict:
    """Under `method`, the overlap of its labels; under `method_2means`, that of the paper's cut."""
    scores = {}
    for G, truth in graphs:
        for method in methods:
            found = nn.communities(G, k=2, method=method)
            scores.setdefault(method, []).append(nn.overlap(truth, found.membership))
            if method != "belief_propagation":
                cut = two_means(found.embedding[:, 0])
                scores.setdefault(f"{method}_2means", []).append(nn.overlap(truth, cut))
    return {name: np.mean(values) for name, values in scores.items()}


def two_means(x: np.ndarray) -> np.ndarray:
    """Exact on a line: the cut that leaves the most variance between the two sides."""
    ordered, below = np.sort(x.astype(float)), np.arange(1, len(x))
    between = np.cumsum(ordered - ordered.mean())[:-1] ** 2 / (below * (len(x) - below))
    return x > ordered[between.argmax()]


def draw_curves(ax, rows: list[dict], along: str, methods: Iterable[str], **labels: str) -> None:
    x = [row[along] for row in rows]
    for method in methods:
        style = STYLES[method] | {"markersize": 4}
        papers = [row.get(f"{method}_2means", row[method]) for row in rows]
        ax.plot(x, papers, label=method, **style)
        ax.plot(x, [row[method] for row in rows], ":", fillstyle="none", **style)
    ax.plot([], [], ":", color="grey", label="cut by sign, not 2-means")
    ax.set(ylim=(-0.03, 1.03), ylabel="overlap", **labels)
